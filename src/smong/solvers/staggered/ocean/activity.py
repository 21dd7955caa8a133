"""Which blocks need which equations.

Every few steps each node is graded by its amplitude a = √(η² + h |u|² / g) against the rest
tolerance ε, and each block takes the highest grade in or near it.

    asleep   a ≤ ε so far              not stepped; a wall to its neighbours
    faint    a ≤ 100 ε                 linear equations; recorded only when graded
    gentle   a² / h ≤ ε / 10           linear equations
    steep    the rest, or a > h / 4    full equations

a² / h is the size of the nonlinear terms in one wavelength, and they add up over many. With no
tolerance, no block sleeps and all take the equations that the problem asks for.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.constants import GRAVITY
from smong.jit import kernel, stage
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean.layout import (
    BLOCK_COLUMNS,
    BLOCK_ROWS,
    FIRST_COLUMN,
    FIRST_ROW,
    HALO_COLUMNS,
    NEXT,
    QUARTER,
    TILE_BLOCKS,
    ZERO,
    Flow,
    larger,
    smaller,
)

Grades = NDArray[np.uint8]
# Each grade has the bits of those below it, so "or" finds the highest of eight at once.
ASLEEP, FAINT, GENTLE, STEEP = np.array([0, 1, 3, 7], np.uint8)
GRADE_EVERY = 8  # steps; and the nodes of margin, since a wave crosses under one node in a step
_FAINT_TOLERANCES = 100
_WAVELENGTHS = 10
_PER_GRAVITY = np.float32(1 / GRAVITY)
_COST = np.array([0, 1, 0, 2, 0, 0, 0, 1])  # of a node in the linear sweep, by grade


class Limits(NamedTuple):
    """The squares of the amplitudes at which the grades begin."""

    faint: np.floating
    gentle: np.floating
    steep_per_depth: np.floating


class Plan(NamedTuple):
    """The work of one step. It is the same for any number of threads, apart from the shares."""

    blocks: Grades
    runs: NDArray[np.int64]  # blocks of one grade side by side: first column, end, grade
    first_run: NDArray[np.int64]  # for each row of blocks
    bands: NDArray[np.int64]  # the rows at which each thread's part of the linear sweep begins
    tiles: NDArray[np.int64]
    shares: NDArray[np.int64]  # the tile at which each thread begins


def limits(tolerance: float, arrival_threshold: float, real: type[np.floating]) -> Limits:
    gentle = min(_FAINT_TOLERANCES * tolerance, arrival_threshold / 2)
    return Limits(real(tolerance**2), real(gentle**2), real(tolerance / _WAVELENGTHS))


@stage
def grade_row(
    grades: Grades, flow: Flow, bed: Field, row: int, start: int, end: int, limits: Limits
) -> None:
    j = np.uint64(row)
    for i in range(np.uint64(start), np.uint64(end)):
        level, ground, u, v = flow.surface[j, i], bed[j, i], flow.u[j, i], flow.v[j, i]
        square = level * level + (level - ground) * (u * u + v * v) * _PER_GRAVITY
        square = ZERO if (level <= ground) & (ground >= ZERO) else square
        # Low land next to the sea counts as shallow water, since it may flood.
        beside = smaller(abs(bed[j, i + NEXT]), abs(bed[j, i - NEXT]))
        beside = smaller(beside, smaller(abs(bed[j + NEXT, i]), abs(bed[j - NEXT, i])))
        depth = smaller(abs(ground), beside)
        steep = larger(limits.steep_per_depth * depth, limits.gentle)
        steep = larger(smaller(steep, (QUARTER * depth) * (QUARTER * depth)), limits.faint)
        grade = ASLEEP if square <= limits.faint else FAINT
        grade = grade if square <= limits.gentle else GENTLE
        grades[j, i] = grade if square <= steep else STEEP


@kernel
def grade_all(grades: Grades, flow: Flow, bed: Field, rows: int, columns: int, at: Limits) -> None:
    for row in range(FIRST_ROW, FIRST_ROW + rows):
        grade_row(grades, flow, bed, row, np.int64(FIRST_COLUMN), FIRST_COLUMN + columns, at)


def _spread(grades: NDArray[np.integer]) -> NDArray[np.integer]:
    """Each takes the highest grade among its neighbours."""
    for _ in range(2):
        wider = grades.copy(order="K")
        wider[1:] |= grades[:-1]
        wider[:-1] |= grades[1:]
        grades = wider.T
    return grades


def grade_blocks(nodes: Grades, earlier: Grades, least: Grades, highest: np.uint8) -> Grades:
    """The blocks' grades from the nodes'. A block that has woken stays awake."""
    eights = nodes[FIRST_ROW:-FIRST_ROW, FIRST_COLUMN:-FIRST_COLUMN].view(np.uint64)
    cells = _spread(np.bitwise_or.reduce(eights.reshape(-1, GRADE_EVERY, eights.shape[1]), axis=1))
    by_row = np.bitwise_or.reduce(cells.reshape(len(earlier), -1, cells.shape[1]), axis=1)
    packed = by_row[:, ::2] | by_row[:, 1::2]
    for bits in (32, 16, 8):
        packed |= packed >> bits
    blocks = (packed.astype(np.uint8) & highest) | least
    halos = _spread((blocks == STEEP).view(np.uint8))
    return blocks | (earlier & FAINT) | halos


@kernel
def _cut(blocks: Grades, rows: int, columns: int) -> tuple[NDArray[np.int64], ...]:
    runs, tiles = np.empty((blocks.size, 3), np.int64), np.empty((blocks.size, 4), np.int64)
    first_run = np.empty(len(blocks) + 1, np.int64)
    first_run[0] = count = steep = 0
    for j in range(blocks.shape[0]):
        start = 0
        for end in range(1, blocks.shape[1] + 1):
            grade = blocks[j, start]
            full = grade == STEEP and end - start == TILE_BLOCKS
            if end < blocks.shape[1] and blocks[j, end] == grade and not full:
                continue
            west, east = FIRST_COLUMN + start * BLOCK_COLUMNS, FIRST_COLUMN + end * BLOCK_COLUMNS
            if grade != ASLEEP:
                runs[count, 0], runs[count, 1], runs[count, 2] = west, east, grade
                count += 1
            if grade == STEEP:
                tiles[steep, 0], tiles[steep, 1] = FIRST_ROW + j * BLOCK_ROWS, west
                tiles[steep, 2] = min(BLOCK_ROWS, rows - j * BLOCK_ROWS)
                tiles[steep, 3] = min(east, FIRST_COLUMN + columns) - west
                steep += 1
            start = end
        first_run[j + 1] = count
    return runs[:count], first_run, tiles[:steep]


def _equal_parts(work: NDArray[np.integer], parts: int) -> NDArray[np.int64]:
    """Where to cut a sequence of jobs, from 0 to their number."""
    middles = np.cumsum(work) - work / 2
    cuts = np.searchsorted(middles, np.arange(parts + 1) * (work.sum() / parts))
    cuts[-1] = len(work)
    return cuts


def make_plan(blocks: Grades, shape: tuple[int, ...], threads: int) -> Plan:
    runs, first_run, tiles = _cut(blocks, *shape)
    by_row = np.repeat(_COST[blocks].sum(axis=1), BLOCK_ROWS)[: shape[0]]
    cuts = _equal_parts(by_row, threads)[1:-1] // 2 * 2  # a band needs two rows
    bands = np.array(
        [0, *sorted({cut for cut in cuts.tolist() if 0 < cut < shape[0] - 1}), shape[0]]
    )
    shares = _equal_parts(tiles[:, 2] * (tiles[:, 3] + 2 * HALO_COLUMNS), threads)
    return Plan(blocks, runs, first_run, bands + FIRST_ROW, tiles, shares)
