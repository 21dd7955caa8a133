"""Speed of the source: Mentawai's uplift as a run computes it, and with no shortcut."""

import time

from benchmarks.case import mentawai
from smong.source.deformation import displacement
from smong.source.load import load_fault


def measure() -> dict[str, float]:
    event = mentawai(1.0)
    fault, seconds = load_fault(event.source, event.box), {}
    for exact in (False, True):
        displacement(fault, mentawai(30.0).lattice, exact=exact)  # compile
        start = time.perf_counter()
        displacement(fault, event.lattice, exact=exact)
        seconds[exact] = time.perf_counter() - start
    pairs = int((fault.slip != 0).sum()) * event.lattice.size
    return {
        "seconds": seconds[False],
        "exact_seconds": seconds[True],
        "million_subfault_nodes_per_second": pairs / seconds[True] / 1e6,
    }
