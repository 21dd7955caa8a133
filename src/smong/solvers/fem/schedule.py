"""Sharing bands among threads. The order changes no result, only what is still in the cache."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise

import numba
import numpy as np
from numpy.typing import NDArray

from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import Domain, Physics, Report, Stage
from smong.solvers.fem.sweep import sweep_bands

TILES_PER_THREAD = 20  # fewer do not repay the waking of one

Jobs = list[tuple[int, int]]  # stages and bands


@cache
def _workers(count: int, process: int) -> ThreadPoolExecutor:
    """Plain threads, which unlike `prange` need no compiling. A forked process gets its own."""
    return ThreadPoolExecutor(count)


def _shares(awake: NDArray[np.bool_]) -> list[range]:
    """Neighbouring bands for each thread, with about equal numbers of awake tiles."""
    work = awake.sum(axis=1)
    threads = min(numba.get_num_threads(), 1 + int(work.sum()) // TILES_PER_THREAD)
    if threads == 1:
        return [range(len(work))]
    cuts = np.searchsorted(work.cumsum() - work / 2, work.sum() * np.arange(1, threads) / threads)
    return [range(a, b) for a, b in pairwise([0, *cuts, len(work)]) if a < b]


def _chase(bands: range) -> tuple[Jobs, Jobs]:
    """The second stage follows a band behind the first, and so finds its data in the cache.

    It needs the first to be done on both sides, so a share's outer bands wait for a later round.
    """
    now = []
    for band in bands:
        now.append((0, band))
        if band - 1 > bands.start:
            now.append((1, band - 1))
    return now, [(1, band) for band in {bands[0], bands[-1]}]


def run_stages(
    stages: tuple[Stage, Stage],
    domain: Domain,
    physics: Physics,
    envelope: Envelope,
    report: Report,
) -> list[float]:
    """Carry out two stages in turn. Returns their inflows through the sides in m³/s."""
    shares, inflows = _shares(domain.awake), np.zeros((len(stages), len(domain.awake)))
    given = stages, domain, physics, envelope, report, inflows
    for own, *others in zip(*map(_chase, shares), strict=True):
        pool = _workers(numba.get_num_threads(), os.getpid())
        running = [pool.submit(sweep_bands, *given, np.array(jobs)) for jobs in others]
        sweep_bands(*given, np.array(own))
        for other in running:
            other.result()
    return inflows.sum(axis=1).tolist()
