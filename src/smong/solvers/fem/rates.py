"""The right-hand sides of Alfiany and Watanabe 2018, eq. 11 to 15, one row of nodes at a time.

    dη/dt = -div q
    dq/dt = -div(q u) - g H grad η - (g n² |u| / H^(4/3) + τ) q

η is the surface, H the depth, u the velocity and q = H u = (M, N) the discharge. The nodal
derivative of eq. 24 equals a sum over the edges ij that meet at node i,

    A_i (grad f)_i = Σ_j n_ij (f_i + f_j) / 2,

with A the area of the dual cell and n its face's normal, so each edge is computed once and water
is conserved. Two terms are added to the paper's: a fourth difference that damps waves a few nodes
long, and on rough edges hydrostatic reconstruction with a Rusanov flux. docs/methods/fem.md gives
the reasons.

Arguments such as `here`, `above` and `out` are offsets of rows in the buffers of `layout`. Place
p of a buffered row is column `first + p - HALO`. No loop has a branch.
"""

import numpy as np

from smong.jit import inline, vectorised
from smong.solvers.fem.layout import (
    EDGE_FIELDS,
    F0,
    F1,
    F2,
    F3,
    F4,
    F5,
    HALF,
    HALO,
    NEXT,
    ONE,
    STRIDE,
    TINY,
    TWO,
    ZERO,
    Index,
    Physics,
)
from smong.solvers.protocol import Field

SURFACE, DEPTH, U, V, CELERITY = F0, F1, F2, F3, F4  # the fields of a node
MASS, LEAVES_X, LEAVES_Y, ARRIVES_X, ARRIVES_Y = F0, F1, F2, F3, F4  # the fields of an edge
TO_EAST, TO_NORTH, TO_NORTH_EAST = (Index(k * EDGE_FIELDS * STRIDE) for k in range(3))

MAX_FROUDE = np.float32(10)  # q / H means little in a film, so its speed is bounded
# An edge turns from smooth to rough as each of these goes from its first value to its second.
STEEP = np.float32(0.1), np.float32(0.5)  # the jump in the surface over the lesser depth
CLIFF = np.float32(4), np.float32(8)  # the greater depth over the lesser


@inline
def flow(
    surface: float, m: float, n: float, bed: float, physics: Physics
) -> tuple[float, float, float, float]:
    """Depth, velocity and wave speed of a node; all are zero if it is dry."""
    wet = surface - bed > physics.dry_depth
    depth = surface - bed if wet else ZERO
    celerity = np.sqrt(physics.gravity * depth)
    limit = MAX_FROUDE * celerity
    per_depth = limit / max(max(limit * depth, np.sqrt(m * m + n * n)), TINY)
    return depth, m * per_depth, n * per_depth, celerity


@vectorised
def load_nodes(
    state: Field,
    bed: Field,
    row: Index,
    first: Index,
    count: Index,
    physics: Physics,
    nodes: Field,
    out: Index,
) -> None:
    """Buffer `count` nodes of a row, from column `first` on."""
    for k in range(count):
        column, p = first + k, out + k
        surface, ground = state[0, row, column], bed[row, column]
        m, n = state[1, row, column], state[2, row, column]
        depth, u, v, celerity = flow(surface, m, n, ground, physics)
        nodes[p + SURFACE], nodes[p + DEPTH] = max(surface, ground), depth
        nodes[p + U], nodes[p + V], nodes[p + CELERITY] = u, v, celerity


@inline
def _bend(nodes: Field, a: Index, b: Index, c: Index, weight: float) -> tuple[float, float, float]:
    """Weighted second differences along three nodes, fading to nothing at shores and bores."""
    depth = min(min(nodes[a + DEPTH], nodes[b + DEPTH]), nodes[c + DEPTH])
    celerity = min(min(nodes[a + CELERITY], nodes[b + CELERITY]), nodes[c + CELERITY])
    surface = nodes[a + SURFACE] + nodes[c + SURFACE] - TWO * nodes[b + SURFACE]
    u = nodes[a + U] + nodes[c + U] - TWO * nodes[b + U]
    v = nodes[a + V] + nodes[c + V] - TWO * nodes[b + V]
    speed = celerity + abs(nodes[b + U]) + abs(nodes[b + V])
    for_velocity = weight * speed * max(depth - abs(surface), ZERO)
    return for_velocity / max(depth, TINY) * surface, for_velocity * u, for_velocity * v


@vectorised
def bend_row(
    nodes: Field,
    below: Index,
    here: Index,
    above: Index,
    area: Field,
    row: Index,
    first: Index,
    count: Index,
    along_x: float,
    along_y: float,
    bends: Field,
    out: Index,
) -> None:
    """The inner half of the damping. Differencing it twice more can only take energy away."""
    for k in range(count + Index(2)):
        p, size = k + NEXT, area[row, first + k]
        i, o = here + p, out + p
        bends[o + F0], bends[o + F1], bends[o + F2] = _bend(
            nodes, i - NEXT, i, i + NEXT, along_x * size
        )
        bends[o + F3], bends[o + F4], bends[o + F5] = _bend(
            nodes, below + p, i, above + p, along_y * size
        )


@inline
def _roughness(jump: float, depth_i: float, depth_j: float) -> float:
    """0 where the paper's centred form is safe, and 1 at a shore, a bore or a cliff."""
    per_depth = ONE / max(min(depth_i, depth_j), TINY)
    steep = (abs(jump) * per_depth - STEEP[0]) / (STEEP[1] - STEEP[0])
    cliff = (max(depth_i, depth_j) * per_depth - CLIFF[0]) / (CLIFF[1] - CLIFF[0])
    return min(max(max(steep, cliff), ZERO), ONE)


@vectorised
def edge_row(
    nodes: Field,
    here: Index,
    there: Index,
    normals: Field,
    direction: Index,
    row: Index,
    first: Index,
    count: Index,
    gravity: float,
    edges: Field,
    out: Index,
) -> None:
    """What crosses each edge of one direction, from node i in `here` to node j in `there`."""
    for k in range(count + NEXT):
        i, j, o = here + k + NEXT, there + k + NEXT, out + k + NEXT
        nx = HALF * normals[direction, 0, row, first + k]
        ny = HALF * normals[direction, 1, row, first + k]
        surface_i, depth_i = nodes[i + SURFACE], nodes[i + DEPTH]
        surface_j, depth_j = nodes[j + SURFACE], nodes[j + DEPTH]
        u_i, v_i, u_j, v_j = nodes[i + U], nodes[i + V], nodes[j + U], nodes[j + V]
        rough = _roughness(surface_j - surface_i, depth_i, depth_j)

        # Hydrostatic reconstruction (Audusse et al. 2004): only water above the higher bed crosses.
        sill = max(surface_i - depth_i, surface_j - depth_j)
        level_i, level_j = max(surface_i, sill), max(surface_j, sill)
        h_i = depth_i + rough * (level_i - sill - depth_i)
        h_j = depth_j + rough * (level_j - sill - depth_j)
        jump = level_j - level_i

        across_i, across_j = u_i * nx + v_i * ny, u_j * nx + v_j * ny
        wave = HALF * np.sqrt(gravity * max(h_i, h_j) * (nx * nx + ny * ny))
        rusanov = rough * (max(abs(across_i), abs(across_j)) + wave)
        from_i, from_j = h_i * (across_i + rusanov), h_j * (across_j - rusanov)
        carried_x, carried_y = from_i * u_i + from_j * u_j, from_i * v_i + from_j * v_j
        push_i, push_j = gravity * jump * h_i, gravity * jump * h_j

        edges[o + MASS] = h_i * across_i + h_j * across_j - rusanov * jump
        edges[o + LEAVES_X], edges[o + LEAVES_Y] = carried_x + push_i * nx, carried_y + push_i * ny
        edges[o + ARRIVES_X] = carried_x - push_j * nx
        edges[o + ARRIVES_Y] = carried_y - push_j * ny


@inline
def inverse_cube_root(x: float) -> float:
    """Good to 1e-9. Unlike the library's power function, it vectorises."""
    third = np.float32(1 / 3)
    bits = np.float32(np.float32(x).view(np.int32))
    root = np.int32(np.float32(0x54A2_1D2A) - third * bits).view(np.float32) + ZERO * x
    for _ in range(3):  # Newton's method
        root += third * root * (ONE - x * root * root * root)
    return root


@inline
def _net(edges: Field, here: Index, below: Index, leaves: Index, arrives: Index) -> float:
    """What the six edges of a node bring to it."""
    east = edges[here + TO_EAST + arrives - NEXT] - edges[here + TO_EAST + leaves]
    north = edges[below + TO_NORTH + arrives] - edges[here + TO_NORTH + leaves]
    diagonal = edges[below + TO_NORTH_EAST + arrives - NEXT] - edges[here + TO_NORTH_EAST + leaves]
    return east + north + diagonal


@inline
def _damping(bends: Field, below: Index, here: Index, above: Index) -> float:
    along_x = bends[here - NEXT] + bends[here + NEXT] - TWO * bends[here]
    return along_x + (bends[below + F3] + bends[above + F3] - TWO * bends[here + F3])


@vectorised
def gather_row(
    nodes: Field,
    here: Index,
    edges: Field,
    edge_rows: tuple[Index, Index],
    bends: Field,
    bend_rows: tuple[Index, Index, Index],
    area: Field,
    row: Index,
    first: Index,
    count: Index,
    physics: Physics,
    rates: Field,
) -> None:
    """The rates of η, M and N. Unlike the other buffers, `rates` has no halo."""
    for k in range(count):
        p = k + Index(HALO)
        i, lower, level = here + p, edge_rows[0] + p, edge_rows[1] + p
        a, b, c = bend_rows[0] + p, bend_rows[1] + p, bend_rows[2] + p
        mass = _net(edges, level, lower, MASS, MASS) - _damping(bends, a, b, c)
        x = _net(edges, level, lower, LEAVES_X, ARRIVES_X) - _damping(bends, a + F1, b + F1, c + F1)
        y = _net(edges, level, lower, LEAVES_Y, ARRIVES_Y) - _damping(bends, a + F2, b + F2, c + F2)

        # Eq. 14 and 15. In a film they are too stiff for an explicit step, hence the bound.
        depth, u, v = nodes[i + DEPTH], nodes[i + U], nodes[i + V]
        root = inverse_cube_root(max(depth, TINY))
        manning = physics.manning * np.sqrt(u * u + v * v) * (root * root) * (root * root)
        drag = depth * min(manning + physics.linear_friction, physics.max_friction)

        per_area = ONE / area[row, first + k + NEXT]
        rates[k + F0] = mass * per_area
        rates[k + F1], rates[k + F2] = x * per_area - drag * u, y * per_area - drag * v
