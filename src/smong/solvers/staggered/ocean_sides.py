"""The lattice's four sides, which pass through its outermost nodes.

Each side is first a mirror, and so a wall. An open one then lets through the flux that keeps the
incoming Riemann invariant at the value of the sea outside (Flather's condition, made nonlinear):

    q = h (2 (c - c₀) - 4 (cᵢ - c₀))        c = √(g h), outward

where c₀ belongs to the still sea and cᵢ to the still sea plus the wave that enters.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.jit import inline, kernel
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean_layout import (
    HALO_COLUMNS,
    HALO_ROWS,
    STRIDE,
    Physics,
    Tile,
    place,
)

NODES, X_FACES, Y_FACES = 0, 1, 2
_GHOSTS = 2


class Sides(NamedTuple):
    """The first axis of each array is west, east, south, north."""

    is_open: NDArray[np.bool_]
    still_level: NDArray[np.float64]  # along each side; -inf on land
    entering: NDArray[np.float64]  # the wave's surface, midway through the step
    rows: int
    columns: int


@inline
def near_a_side(tile: Tile, sides: Sides) -> bool:
    north, east = tile.row + tile.rows + HALO_ROWS, tile.column + tile.columns + HALO_COLUMNS
    return tile.row == 0 or tile.column == 0 or north >= sides.rows or east >= sides.columns


@kernel
def mirror(field: Field, kind: int, through_open: bool, tile: Tile, sides: Sides) -> None:
    """Fill the ghosts. A velocity into a side is reversed, unless it may pass `through_open`."""
    height, width = tile.rows + 2 * HALO_ROWS, tile.columns + 2 * HALO_COLUMNS
    for axis in range(2):
        step, run, extent, length = (
            (STRIDE, 1, height, width) if axis else (1, STRIDE, width, height)
        )
        first = HALO_ROWS - tile.row if axis else HALO_COLUMNS - tile.column
        last = first + (sides.rows if axis else sides.columns) - 1
        normal = int(kind == (Y_FACES if axis else X_FACES))
        for depth in range(1, _GHOSTS + 1):
            for end in range(2):
                ghost = last + depth - normal if end else first - depth
                image = last - depth if end else first + depth - normal
                if 0 <= ghost < extent:
                    passes = through_open and sides.is_open[2 * axis + end]
                    sign = -1 if normal and not passes else 1
                    for n in range(length):
                        field[ghost * step + n * run] = sign * field[image * step + n * run]


@inline
def _edge_node(sides: Sides, side: int, n: int) -> tuple[int, int]:
    if side < 2:
        return n, side * (sides.columns - 1)
    return (side - 2) * (sides.rows - 1), n


@inline
def _admittance(depth: float, still: float, wave: float, gravity: float) -> tuple[float, float]:
    """The outward flux for a metre of surface above the still sea, and inward for one of wave."""
    root, still_root = np.sqrt(depth), np.sqrt(still)
    scale = 2 * depth * np.sqrt(gravity)
    inward = 2 * scale / (np.sqrt(max(still + wave, 0.0)) + still_root) if still > 0 else 0.0
    return scale / (root + still_root), inward


@kernel
def radiate(
    after: Field,
    flux_x: Field,
    flux_y: Field,
    before: Field,
    bed: Field,
    tile: Tile,
    sides: Sides,
    physics: Physics,
    dt: float,
) -> float:
    """Let water through the open sides. Returns what entered the tile, in metres on a full cell."""
    entered = 0.0
    for side in range(4):
        start, count = (tile.row, tile.rows) if side < 2 else (tile.column, tile.columns)
        length = sides.rows if side < 2 else sides.columns
        for n in range(max(start - 3, 0), min(start + count + 3, length) * sides.is_open[side]):
            row, column = _edge_node(sides, side, n)
            j, i = row - tile.row, column - tile.column
            if not (-3 <= j < tile.rows + 3 and -3 <= i < tile.columns + 3):
                break
            k = place(tile, row, column)
            level, wave = max(sides.still_level[side, n], bed[k]), sides.entering[side]
            still = -float(bed[k]) if physics.linear else level - bed[k]
            depth = still if physics.linear else float(before[k] - bed[k])
            if depth <= physics.dry_depth:
                continue
            outward, inward = _admittance(
                depth, still, wave * (not physics.linear), physics.gravity
            )
            # The edge's cells are half cells. The surface is taken midway through the step.
            scale = 2 * dt * (physics.per_dx[row + HALO_ROWS] if side < 2 else physics.per_dy)
            excess = 0.5 * (before[k] + after[k]) - level
            gain = scale * (inward * wave - outward * excess) / (1 + 0.5 * scale * outward)
            walled = float(after[k])
            after[k] = walled + gain if physics.linear else max(walled + gain, bed[k])
            gain, width = after[k] - walled, physics.width[row + HALO_ROWS]
            flux, ghost, through = (flux_x, 1, gain) if side < 2 else (flux_y, STRIDE, gain * width)
            flux[k if side % 2 else k - ghost] += -through if side % 2 else through
            if 0 <= j < tile.rows and 0 <= i < tile.columns:
                entered += gain * width * (0.25 if n == 0 or n == length - 1 else 0.5)
    return entered
