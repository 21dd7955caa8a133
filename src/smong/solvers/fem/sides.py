"""The sides of the mesh.

Through an open or wave-making side passes an upwind flux between each node and the sea outside.
That sea stays at the level that the side starts with, or carries a simple wave inward on level
zero. A wall lets no water through, and pushes back on flow towards it.
"""

import numpy as np

from smong.geometry.mesh import SIDES, Mesh
from smong.jit import kernel
from smong.solvers.fem.layout import F0, F1, F2, HALO, Domain, Index
from smong.solvers.fem.rates import DEPTH, OWN, SURFACE, U, V
from smong.solvers.protocol import Boundaries, Field

WEST, EAST, SOUTH, NORTH = range(4)  # the order of SIDES


def side_normals(mesh: Mesh) -> Field:
    """`Domain.side_normals`."""
    normals = np.zeros((4, 2, max(mesh.x.shape)))
    for k, side in enumerate(SIDES):
        outward = np.array(mesh.side_normals(side))
        normals[k, :, : outward.shape[1]] = outward
    return normals


def still_levels(surface: Field, bed: Field, boundaries: Boundaries) -> Field:
    """`Domain.side_levels`."""
    levels = np.zeros((4, max(bed.shape)), bed.dtype)
    for k, (side, nodes) in enumerate(SIDES.items()):
        if not callable(getattr(boundaries, side)):
            level, ground = surface[nodes], bed[nodes]
            levels[k, : len(level)] = np.where(level > ground, level, np.minimum(ground, 0))
    return levels


def entering_waves(boundaries: Boundaries, time: float) -> Field:
    """The surface of the wave that enters through each side, in metres."""
    kinds = (getattr(boundaries, side) for side in SIDES)
    return np.array([kind(time) if callable(kind) else 0 for kind in kinds], dtype=float)


@kernel
def _outflow(
    surface: float, depth: float, across: float, still: float, wave: float, gravity: float
) -> tuple[float, float]:
    """Water, and momentum along the outward normal, that leave through a metre of a side."""
    bed, level = surface - depth, still + wave
    outside = max(level - bed, 0.0)
    celerity = np.sqrt(gravity * outside)
    entering = -2 * (celerity - np.sqrt(gravity * max(still - bed, 0.0)))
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
    waves: Field,
    gravity: float,
    row: int,
    first: int,
    count: int,
    edges: Field,
    out: Index,
) -> float:
    """Add the sides' share to a row's gains. Returns the inflow in m³/s."""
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
            o, i = out + OWN + Index(column - first + 1), here + Index(column - first + HALO)
            u, v, nx, ny = nodes[i + U], nodes[i + V], nx / length, ny / length
            across = u * nx + v * ny
            surface, depth = np.float64(nodes[i + SURFACE]), np.float64(nodes[i + DEPTH])
            if domain.walls[side]:
                water, momentum = 0.0, np.sqrt(gravity * depth) * depth * across / 2
            else:
                sea = np.float64(domain.side_levels[side, along]), waves[side]
                water, momentum = _outflow(surface, depth, across, *sea, np.float64(gravity))
            leaving = max(water, 0.0)
            edges[o + F0] -= length * water
            edges[o + F1] -= length * (momentum * nx + leaving * (u - across * nx))
            edges[o + F2] -= length * (momentum * ny + leaving * (v - across * ny))
            inflow -= length * water
    return inflow
