"""Open and wave-making sides: an upwind flux between each node and the sea outside it.

That sea is still at level zero, or carries a simple wave inward. What comes from inside leaves
either way. A wall needs no code, since nothing crosses it.
"""

import numpy as np

from smong.geometry.mesh import SIDES, Mesh
from smong.jit import kernel
from smong.solvers.fem.layout import F0, F1, F2, HALO, Domain, Index
from smong.solvers.fem.rates import DEPTH, SURFACE, U, V
from smong.solvers.protocol import Boundaries, Field

WEST, EAST, SOUTH, NORTH = range(4)  # the order of SIDES


def open_normals(mesh: Mesh, boundaries: Boundaries) -> Field:
    """`Domain.side_normals`."""
    normals = np.zeros((4, 2, max(mesh.x.shape)))
    for k, side in enumerate(SIDES):
        if getattr(boundaries, side) != "wall":
            outward = np.array(mesh.side_normals(side))
            normals[k, :, : outward.shape[1]] = outward
    # Two corners lie in one triangle each. Open both ways, so small a cell would limit the step.
    rows, columns = mesh.x.shape
    for a, i, b, j in ((WEST, rows - 1, NORTH, 0), (EAST, 0, SOUTH, columns - 1)):
        if normals[a].any() and normals[b].any():
            normals[a, :, i] /= 2
            normals[b, :, j] /= 2
    return normals


def outside_levels(boundaries: Boundaries, time: float) -> Field:
    """The surface of the wave that enters through each side, in metres."""
    kinds = (getattr(boundaries, side) for side in SIDES)
    return np.array([kind(time) if callable(kind) else 0 for kind in kinds], dtype=float)


@kernel
def _outflow(
    surface: float, depth: float, across: float, level: float, gravity: float
) -> tuple[float, float]:
    """Water, and momentum along the outward normal, that leave through a metre of a side."""
    bed = surface - depth
    outside = max(level - bed, 0.0)
    celerity = np.sqrt(gravity * outside)
    entering = -2 * (celerity - np.sqrt(gravity * max(-bed, 0.0)))
    speed = max(abs(across) + np.sqrt(gravity * depth), abs(entering) + celerity)
    jump = max(level, bed) - surface
    q_in, q_out = depth * across, outside * entering
    push = gravity * (depth + outside) / 2 * jump
    water = (q_in + q_out - speed * jump) / 2
    return water, (q_in * across + q_out * entering + push - speed * (q_out - q_in)) / 2


@kernel
def cross_sides(
    nodes: Field,
    here: Index,
    domain: Domain,
    levels: Field,
    gravity: float,
    row: int,
    first: int,
    count: int,
    rates: Field,
) -> float:
    """Add the sides' share to a row of rates. Returns the inflow in m³/s."""
    rows, columns = domain.bed.shape
    inflow = 0.0
    for side in range(4):
        if (side == SOUTH and row > 0) or (side == NORTH and row < rows - 1):
            continue
        start = max(first, columns - 1 if side == EAST else 0)
        for column in range(start, min(first + count, 1 if side == WEST else columns)):
            along = row if side < SOUTH else column
            nx, ny = domain.side_normals[side, 0, along], domain.side_normals[side, 1, along]
            length = np.sqrt(np.float64(nx * nx + ny * ny))
            if length == 0:
                continue
            k, i = Index(column - first), here + Index(column - first + HALO)
            u, v, nx, ny = nodes[i + U], nodes[i + V], nx / length, ny / length
            across = u * nx + v * ny
            surface, depth = np.float64(nodes[i + SURFACE]), np.float64(nodes[i + DEPTH])
            water, momentum = _outflow(surface, depth, across, levels[side], np.float64(gravity))
            share, leaving = length / domain.area[row + 1, column + 1], max(water, 0.0)
            rates[k + F0] -= share * water
            rates[k + F1] -= share * (momentum * nx + leaving * (u - across * nx))
            rates[k + F2] -= share * (momentum * ny + leaving * (v - across * ny))
            inflow -= length * water
    return inflow
