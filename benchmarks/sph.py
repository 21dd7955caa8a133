"""Speed of the SPH solver on case B1 at the default spacing, with sampling and list building."""

import time
from dataclasses import replace

from smong.paths import RESOURCES
from smong.studies.piston.plan import DEFAULT, table_runs
from smong.studies.piston.simulate import simulate


def measure() -> dict[str, float]:
    run = table_runs(RESOURCES / "piston_cases.csv", DEFAULT)["cases/B1"]
    simulate(replace(run, duration=0.1))  # compile
    start = time.perf_counter()
    record = simulate(run)
    seconds = time.perf_counter() - start
    return {
        "seconds": seconds,
        "million_particle_steps_per_second": record.particles * record.steps / seconds / 1e6,
    }
