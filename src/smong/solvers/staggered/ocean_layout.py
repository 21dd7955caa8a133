"""How the 2-D staggered solver lays out its data.

`u[j, i]` lies on the face east of node (j, i), and `v[j, i]` on the face north of it. The lattice
is cut into blocks, which sleep until the water near them moves. A tile is a run of blocks that are
awake. It is copied with a halo into flat buffers that fit the cache, and takes a whole step there.
"""

from typing import NamedTuple

import numpy as np

from smong.jit import inline
from smong.solvers.protocol import Field

BLOCK_ROWS, BLOCK_COLUMNS = 32, 16
TILE_BLOCKS = 16
# A step reads five nodes away. The columns' halo rounds a row up to whole vectors.
HALO_ROWS, HALO_COLUMNS = 6, 8
STRIDE = TILE_BLOCKS * BLOCK_COLUMNS + 2 * HALO_COLUMNS
BUFFER_SIZE = (BLOCK_ROWS + 2 * HALO_ROWS) * STRIDE

# Unsigned offsets and single-precision constants keep the loops vectorised, in either precision.
EAST, NORTH = np.uint64(1), np.uint64(STRIDE)
ZERO, QUARTER, HALF, ONE, TWO, FOUR = np.array([0, 0.25, 0.5, 1, 2, 4], np.float32)
TINY = np.float32(1e-30)


class Flow(NamedTuple):
    surface: Field
    u: Field
    v: Field


class Tile(NamedTuple):
    """The first node of a tile and its size, without the halo."""

    row: int
    column: int
    rows: int
    columns: int


class Physics(NamedTuple):
    """Constants in the solver's precision. Arrays hold a value for each row, and for the halo."""

    per_dx: Field
    width: Field  # of the row's cells, relative to the widest
    coriolis: Field
    per_dy: np.floating
    gravity: np.floating
    drag: np.floating  # g n²
    linear_friction: np.floating
    dry_depth: np.floating
    rest_tolerance: np.floating
    linear: bool


@inline
def larger(a: float, b: float) -> float:
    return a if a > b else b


@inline
def smaller(a: float, b: float) -> float:
    return a if a < b else b


@inline
def rows_of(tile: Tile, south: int, north: int) -> range:
    """A tile's rows in its buffers, and so many more on each side."""
    return range(HALO_ROWS - south, HALO_ROWS + tile.rows + north)


@inline
def cells_of(tile: Tile, row: int) -> range:
    """One row's places in the buffers, with its halo. What wraps round never reaches the tile."""
    count = -(-tile.columns // BLOCK_COLUMNS) * BLOCK_COLUMNS + 2 * HALO_COLUMNS
    return range(np.uint64(row * STRIDE), np.uint64(row * STRIDE + count))


@inline
def place(tile: Tile, row: int, column: int) -> int:
    """Where a node of the lattice lies in a tile's buffers."""
    return (row - tile.row + HALO_ROWS) * STRIDE + column - tile.column + HALO_COLUMNS
