"""The lattice's four sides, which pass through its outermost nodes.

Each side is first a mirror, and so a wall. An open one then lets through the flux that keeps the
incoming Riemann invariant at the value of the sea outside (Flather's condition, made nonlinear):

    q = h (2 (c - c₀) - 4 (cᵢ - c₀))        c = √(g h), outward

where c₀ belongs to the still sea and cᵢ to the still sea plus the wave that enters.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.jit import inline, stage
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean.layout import (
    FIRST_COLUMN,
    FIRST_ROW,
    HALO_COLUMNS,
    HALO_ROWS,
    STRIDE,
    Physics,
    Tile,
    place,
)

# Typed constants: numba would compile a callee anew for each literal.
NODES, X_FACES, Y_FACES = np.arange(3)
_GHOSTS = 2
_REACH = 3  # how far into a tile's halo the new surface is needed


class Sides(NamedTuple):
    """The first axis of each array is west, east, south, north."""

    is_open: NDArray[np.bool_]
    still_level: NDArray[np.float64]  # by row or column; -inf on land
    entering: NDArray[np.float64]  # the wave's surface, midway through the step
    last_row: int
    last_column: int


@inline
def cell_share(sides: Sides, row: int, column: int) -> float:
    """The part of a node's cell that is inside the lattice."""
    along = 0.5 if row == FIRST_ROW or row == sides.last_row else 1.0
    return along * (0.5 if column == FIRST_COLUMN or column == sides.last_column else 1.0)


@inline
def inflow(
    excess: float, depth: float, still: float, wave: float, crest: float, reach: float
) -> float:
    """The rise of a side's half cell in one step, for which `reach` is √g dt / dx.

    `excess` is its surface over the still sea midway through the step, were the side a wall.
    `crest` is the entering `wave` as far as it adds to the depth: zero in the linear equations.
    """
    outward = 4 * reach * depth / (np.sqrt(depth) + np.sqrt(still))
    roots = np.sqrt(max(still + crest, 0.0)) + np.sqrt(still)
    inward = 8 * reach * depth / roots if still > 0 else 0.0
    return (inward * wave - outward * excess) / (1 + outward / 2)


@inline
def near_a_side(tile: Tile, sides: Sides) -> bool:
    north, east = tile.row + tile.rows + HALO_ROWS, tile.column + tile.columns + HALO_COLUMNS
    first = tile.row == FIRST_ROW or tile.column == FIRST_COLUMN
    return first or north > sides.last_row or east > sides.last_column


@stage
def mirror(field: Field, kind: int, through_open: bool, tile: Tile, sides: Sides) -> None:
    """Fill the ghosts. A velocity into a side is reversed, unless it may pass `through_open`."""
    height, width = tile.rows + 2 * HALO_ROWS, tile.columns + 2 * HALO_COLUMNS
    for axis in range(2):
        if axis:
            step, run, extent, length, shift = STRIDE, 1, height, width, HALO_ROWS - tile.row
            first, last, normal = FIRST_ROW + shift, sides.last_row + shift, kind == Y_FACES
        else:
            step, run, extent, length, shift = 1, STRIDE, width, height, HALO_COLUMNS - tile.column
            first, last, normal = FIRST_COLUMN + shift, sides.last_column + shift, kind == X_FACES
        for depth in range(1, _GHOSTS + 1):
            for end in range(2):
                ghost = last + depth - normal if end else first - depth
                image = last - depth if end else first + depth - normal
                if 0 <= ghost < extent:
                    flip = normal and not (through_open and sides.is_open[2 * axis + end])
                    for n in range(length):
                        value = field[np.uint64(image * step + n * run)]
                        field[np.uint64(ghost * step + n * run)] = -value if flip else value


@inline
def _side_near(tile: Tile, sides: Sides, side: int) -> tuple[range, range]:
    """The rows and columns of a side's nodes in and round a tile."""
    south, north = FIRST_ROW, sides.last_row
    west, east = FIRST_COLUMN, sides.last_column
    if side < 2:
        west = east = east if side % 2 else west
    else:
        south = north = north if side % 2 else south
    return (
        range(max(south, tile.row - _REACH), min(north + 1, tile.row + tile.rows + _REACH)),
        range(max(west, tile.column - _REACH), min(east + 1, tile.column + tile.columns + _REACH)),
    )


@stage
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
        if not sides.is_open[side]:
            continue
        rows, columns = _side_near(tile, sides, side)
        wave = sides.entering[side]
        for row in rows:
            width = physics.width[row]
            spacing = physics.per_dx[row] if side < 2 else physics.per_dy
            reach = np.sqrt(physics.gravity) * dt * spacing
            for column in columns:
                k = place(tile, row, column)
                depth, walled = np.float64(before[k] - bed[k]), np.float64(after[k])
                if depth <= physics.dry_depth:
                    continue
                level = max(sides.still_level[side, row if side < 2 else column], bed[k])
                excess = (before[k] + walled) / 2 - level
                gain = inflow(excess, depth, level - bed[k], wave, wave, reach)
                after[k] = max(walled + gain, bed[k])
                gain = after[k] - walled
                # The ghost face carries it, so that the side's own flux is the mean of two faces.
                flux, back, amount = (
                    (flux_x, 1, gain) if side < 2 else (flux_y, STRIDE, gain * width)
                )
                flux[k if side % 2 else k - back] += -amount if side % 2 else amount
                if 0 <= row - tile.row < tile.rows and 0 <= column - tile.column < tile.columns:
                    entered += gain * width * cell_share(sides, row, column)
    return entered
