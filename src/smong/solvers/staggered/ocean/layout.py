"""How the 2-D staggered solver lays out its data.

`u[j, i]` lies on the face east of node (j, i), and `v[j, i]` on the face north of it. Arrays have
a margin round the lattice, and rows and columns count from its corner. The lattice is cut into
blocks, each stepped according to how much its water moves. A tile is a run of blocks that need the
full equations: it is copied with a halo into flat buffers that fit the cache.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import prefetch_element
from smong.jit import inline
from smong.solvers.protocol import Field

BLOCK_ROWS, BLOCK_COLUMNS = 32, 16
TILE_BLOCKS = 16
# A step reads five nodes away. The columns' halo and margin keep rows to whole vectors.
HALO_ROWS, HALO_COLUMNS = 6, 8
FIRST_ROW, FIRST_COLUMN = HALO_ROWS, BLOCK_COLUMNS
STRIDE = TILE_BLOCKS * BLOCK_COLUMNS + 2 * HALO_COLUMNS
BUFFER_SIZE = (BLOCK_ROWS + 2 * HALO_ROWS) * STRIDE

# Unsigned offsets and single-precision constants keep the loops vectorised, in either precision.
NEXT = np.uint64(1)  # along either axis of a whole field
EAST, NORTH = np.uint64(1), np.uint64(STRIDE)  # in a buffer
ZERO, QUARTER, HALF, ONE, TWO, FOUR = np.array([0, 0.25, 0.5, 1, 2, 4], np.float32)
TINY, INFINITY = np.float32(1e-30), np.float32(np.inf)
_LINE = 64  # bytes


class Flow(NamedTuple):
    """The velocities are half a step behind the surface."""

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
    """Constants in the solver's precision. Arrays hold a value for each row."""

    per_dx: Field
    width: Field  # of the row's cells, relative to the widest
    coriolis: Field
    per_dy: np.floating
    gravity: np.floating
    drag: np.floating  # g n²
    linear_friction: np.floating
    dry_depth: np.floating


class Clock(NamedTuple):
    dt: np.floating
    between: np.floating  # from the middle of the last step to the middle of this one
    end: np.floating
    long_run: bool  # whether the Earth's rotation has had time to turn a current


def block_counts(shape: tuple[int, ...]) -> tuple[int, int]:
    return -(-shape[0] // BLOCK_ROWS), -(-shape[1] // BLOCK_COLUMNS)


def with_margin(shape: tuple[int, ...]) -> tuple[int, int]:
    rows, columns = block_counts(shape)
    return rows * BLOCK_ROWS + 2 * FIRST_ROW, columns * BLOCK_COLUMNS + 2 * FIRST_COLUMN


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> Field:
    """Zeros that start on a cache line, so that a vector does not straddle two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + _LINE, np.uint8)
    start = -raw.ctypes.data % _LINE
    return raw[start : start + size].view(dtype).reshape(shape)


@inline
def larger(a: float, b: float) -> float:
    return a if a > b else b


@inline
def smaller(a: float, b: float) -> float:
    return a if a < b else b


@inline
def fetch(field: Field, row: int, start: int, end: int) -> None:
    """Ask for part of a row, so that memory works while the processor is busy with other rows."""
    for column in range(start, end + _LINE // field.itemsize - 1, _LINE // field.itemsize):
        prefetch_element(field, row, column)


@inline
def node_speed(flux_over_depth: float, behind: float, ahead: float) -> float:
    """The column's mean speed along one axis, but no more than that on its faces.

    So a trickle down a cliff is no current in the sea, and nor is the first film on dry land.
    """
    return smaller(larger(abs(behind), abs(ahead)), abs(flux_over_depth))


@inline
def row_widths(physics: Physics, row: int) -> tuple[float, float, float]:
    """The widths of a row's southern and northern faces, and the inverse of its own."""
    own = physics.width[row]
    return HALF * (physics.width[row - 1] + own), HALF * (own + physics.width[row + 1]), ONE / own


@inline
def tile_at(tiles: NDArray[np.int64], t: int) -> Tile:
    return Tile(tiles[t, 0], tiles[t, 1], tiles[t, 2], tiles[t, 3])


@inline
def rows_of(tile: Tile, south: int, north: int) -> range:
    """A tile's rows, and so many more on each side."""
    return range(tile.row - south, tile.row + tile.rows + north)


@inline
def place(tile: Tile, row: int, column: int) -> int:
    """Where a node lies in a tile's buffers."""
    return (row - tile.row + HALO_ROWS) * STRIDE + column - tile.column + HALO_COLUMNS


@inline
def cells_of(tile: Tile, row: int, halo: int) -> range:
    """One row's places in the buffers. What wraps round from the halo never reaches the tile."""
    first = place(tile, row, tile.column - halo)
    count = -(-tile.columns // BLOCK_COLUMNS) * BLOCK_COLUMNS + 2 * halo
    return range(np.uint64(first), np.uint64(first + count))
