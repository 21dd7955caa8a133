"""The arrays that the compiled loops share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from smong.solvers.protocol import Field

TILE = 32  # nodes along the side of a square that is computed or skipped as a whole
MAX_RUN = 48  # tiles in a row that are swept together
HALO = 2  # nodes that the stencil reaches

# A thread keeps its last RING rows in flat buffers, a field every STRIDE values. The stride is a
# constant so that the compiler can see that fields do not overlap; the extra 16 values hold the
# halo and spread the fields over the cache's sets.
RING = 4
STRIDE = MAX_RUN * TILE + 16
NODE_FIELDS, BEND_FIELDS, EDGE_FIELDS = 5, 6, 5

# Signed indices and float64 literals would each stop a float32 loop from vectorising.
Index = np.uint64
NEXT = Index(1)
F0, F1, F2, F3, F4, F5 = (Index(field * STRIDE) for field in range(6))
ZERO, HALF, ONE, TWO, TINY = (np.float32(value) for value in (0, 0.5, 1, 2, 1e-12))


class Domain(NamedTuple):
    """The mesh and the bed. `normals` and `area` have a margin of one node, filled with zeros."""

    bed: Field
    normals: Field  # (edge direction, x or y, row, column), m
    area: Field  # m²
    per_dx: Field  # 1/m, for each row
    per_dy: np.floating
    side_normals: Field  # (west, east, south or north; x or y; node), m; zero on a wall
    awake: NDArray[np.bool_]  # for each tile


class Physics(NamedTuple):
    gravity: np.floating
    dry_depth: np.floating
    manning: np.floating  # g n²
    linear_friction: np.floating
    max_friction: np.floating  # 1/s
    damping: np.floating


class Report(NamedTuple):
    """What a step leaves for its caller, beside the new state."""

    surface: Field
    signal: Field  # for each tile, the greatest √(gH) + 2 |u|; infinite after a blow-up
    motion: Field  # for each tile, the height of the greatest wave, m
