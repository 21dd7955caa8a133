"""Speed of the source: Mentawai's uplift as a run computes it, and the rate with no shortcut."""

import time

from benchmarks.case import mentawai
from smong.geometry.lattice import Lattice
from smong.source.deformation import displacement
from smong.source.load import load_fault


def measure() -> dict[str, float]:
    event = mentawai(1.0)
    fault, coarse = load_fault(event.source, event.box), mentawai(4.0).lattice

    def seconds(lattice: Lattice, exact: bool) -> float:
        displacement(fault, mentawai(30.0).lattice, exact=exact)  # compile
        start = time.perf_counter()
        displacement(fault, lattice, exact=exact)
        return time.perf_counter() - start

    pairs = int((fault.slip != 0).sum()) * coarse.size
    return {
        "seconds": seconds(event.lattice, exact=False),
        "million_subfault_nodes_per_second": pairs / seconds(coarse, exact=True) / 1e6,
    }
