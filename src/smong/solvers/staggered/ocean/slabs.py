"""Sharing the rows among threads. Where they are cut changes no result."""

from itertools import pairwise
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from smong.lanes import aligned_zeros
from smong.solvers.staggered.ocean.full import RING_ROWS
from smong.solvers.staggered.ocean.layout import (
    BLOCK_ROWS,
    FULL_REACH,
    HALO,
    LINEAR_REACH,
    MARGIN,
    STEPS_PER_PASS,
    Plan,
    Sea,
    Slab,
)

_LEAST_BANDS = -(-HALO // BLOCK_ROWS)  # so that a halo lies within the next slab
_LEAST_COST = 20_000  # less does not repay the waking of a thread


def most(rows: int) -> int:
    config: Any = numba.config
    return max(min(config.NUMBA_NUM_THREADS, rows // (_LEAST_BANDS * BLOCK_ROWS)), 1)


class Slabs:
    def __init__(self, sea: Sea) -> None:
        self._sea, count = sea, most(sea.rows)
        shape = count, STEPS_PER_PASS, RING_ROWS, sea.bed.shape[1]
        self._rings = aligned_zeros(shape, sea.bed.dtype)
        self._rates = aligned_zeros(
            (count, 8 * STEPS_PER_PASS), float
        )  # each in its own cache line
        self._slabs: list[Slab] = []

    def cut(self, costs: NDArray[np.int64], threads: int) -> None:
        """Give each thread about the same share of the bands' costs."""
        sea, count = self._sea, min(threads, len(self._rings), 1 + costs.sum() // _LEAST_COST)
        middles, seams = costs.cumsum() - costs / 2, [0]
        for band in np.searchsorted(middles, costs.sum() * np.arange(1, count) / count).tolist():
            if seams[-1] + _LEAST_BANDS <= band <= sea.rows // BLOCK_ROWS - _LEAST_BANDS:
                seams.append(band)
        ends = [-MARGIN, *(band * BLOCK_ROWS for band in seams[1:]), sea.rows + MARGIN]
        self._slabs = [
            Slab(first, end, len(sea.bed) + 2 * HALO * k, self._rings[k], self._rates[k])
            for k, (first, end) in enumerate(pairwise(ends))
        ]

    def ready(self, plan: Plan, steps: int) -> list[Slab]:
        """The slabs, with fresh copies of the rows that so many steps will read."""
        flow, rows = self._sea.flow, steps * (FULL_REACH if len(plan.steep) else LINEAR_REACH)
        for south, north in pairwise(self._slabs):
            seam, after, before = north.first + MARGIN, south.copies + HALO, north.copies + HALO
            flow[:, after : after + rows] = flow[:, seam : seam + rows]
            flow[:, before - rows : before] = flow[:, seam - rows : seam]
        self._rates[...] = 0
        return self._slabs

    def fastest_rate(self) -> float:
        """The inverse of the longest stable step in the last pass."""
        return float(self._rates.max())
