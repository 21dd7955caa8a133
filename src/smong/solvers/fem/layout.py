"""The arrays that the compiled loops share, and how they lie in memory."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.jit import inline, kernel
from smong.solvers.protocol import Field

TILE = 32  # nodes along the side of a square that is computed or skipped as a whole
MAX_RUN = 56  # tiles in a row that are swept together
HALO = 2  # nodes that the stencil reaches
LANES = 16  # values in the widest vector
CACHE_LINE = 64  # bytes

# A thread keeps its last few rows in flat buffers, a field every STRIDE values. The stride is a
# constant so that the compiler can see that fields do not overlap.
STRIDE = MAX_RUN * TILE + LANES
NODE_RING, BEND_RING, EDGE_RING = (3, 4), (2, 7), (2, 12)  # rows, and fields in each

# Signed indices and float64 literals would each stop a float32 loop from vectorising.
Index = np.uint64
NEXT = Index(1)
F0, F1, F2, F3, F4, F5, F6 = (Index(field * STRIDE) for field in range(7))
single: Any = np.float32
ZERO, ONE, TWO, TINY = (single(value) for value in (0, 1, 2, 1e-12))


class Domain(NamedTuple):
    """The mesh and the bed. `normals` and `area` have the margin of `padded`."""

    bed: Field
    normals: Field  # (edge direction, x or y, row, column): half of each dual face's normal, m
    area: Field  # m²
    per_dx: Field  # 1/m, for each row
    per_dy: np.floating
    side_normals: Field  # (west, east, south or north; x or y; node), m
    side_levels: Field  # (side, node): of the still sea outside
    walls: NDArray[np.bool_]  # for each side
    awake: NDArray[np.bool_]  # for each tile


class Physics(NamedTuple):
    gravity: np.floating
    dry_depth: np.floating
    manning: np.floating  # g n²
    linear_friction: np.floating
    max_friction: np.floating  # 1/s
    damping: np.floating
    sharpening: np.floating


class Report(NamedTuple):
    """What a step leaves for its caller, beside the new state."""

    surface: Field
    signal: Field  # for each tile, the greatest √(gH) + 2 |u|; infinite after a blow-up
    motion: Field  # for each tile, the height of the greatest wave, m


class Stage(NamedTuple):
    """target = state + weights · (the rates of source, a, b, c). Each array holds η, M and N."""

    state: Field
    source: Field
    target: Field
    a: Field
    b: Field
    c: Field  # unless the stage is final, it becomes the new rates plus `carry` times itself
    weights: tuple[np.floating, ...]  # s
    carry: np.floating
    final: bool  # then the target is the state
    waves: Field  # the surface of the wave that enters through each side
    time: np.floating


class Buffers(NamedTuple):
    """One thread's workspace."""

    nodes: Field
    bends: Field
    edges: Field
    peaks: Field
    ahead: NDArray[np.intp]  # addresses of the rows that will be needed next


@kernel
def _aligned(rows: int, fields: int, like: Field) -> Field:
    spare = np.empty(rows * fields * STRIDE + 2 * LANES, like.dtype)
    return spare[-np.intp(spare.ctypes.data) % CACHE_LINE // spare.itemsize :]


@kernel
def make_buffers(like: Field) -> Buffers:
    nodes, bends = _aligned(*NODE_RING, like), _aligned(*BEND_RING, like)
    edges, peaks = _aligned(*EDGE_RING, like), _aligned(1, 2, like)
    return Buffers(nodes, bends, edges, peaks, np.empty(32, np.intp))


def padded(values: Field, shape: tuple[int, int], real: type[np.floating]) -> Field:
    """Values on nodes or edges amid zeros, so that node (i, j) is at [i + 1, j + 1]."""
    result = np.zeros((shape[0] + 2, shape[1] + 2 + LANES), real)
    result[1 : len(values) + 1, 1 : values.shape[1] + 1] = values
    return result


@inline
def slot(row: int, ring: tuple[int, int]) -> Index:
    """Where a row starts in its buffer."""
    return Index(row % ring[0] * ring[1] * STRIDE)


@inline
def whole_vectors(count: Index) -> Index:
    """Computing a few values that nobody reads is quicker than ending a loop one by one."""
    return (count + Index(LANES - 1)) // Index(LANES) * Index(LANES)
