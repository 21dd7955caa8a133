"""The right-hand sides of Alfiany and Watanabe 2018, eq. 11 to 15, one row of nodes at a time.

    dη/dt = -div q
    dq/dt = -div(q u) - g H grad η - (g n² |u| / H^(4/3) + τ) q

η is the surface, H the depth, u the velocity and q = H u = (M, N) the discharge. The nodal
derivative of eq. 24 equals a sum over the edges ij that meet at node i,

    A_i (grad f)_i = Σ_j n_ij (f_i + f_j) / 2,

with A the area of the dual cell and n its face's normal, so each edge is computed once and water
is conserved. Three things are added to the paper's form; docs/methods/fem.md gives the reasons.

- Damping: a fourth difference, which removes waves a few nodes long.
- Sharpening of η in the pressure term, which cancels the leading error in a wave's speed.
- On rough edges, hydrostatic reconstruction and a Rusanov flux.

`here`, `above` and `out` are offsets of rows in the buffers of `layout`. Buffered nodes start two
columns before `first`; bends and edges start one column before it.
"""

import numpy as np

from smong.jit import inline, vectorised
from smong.solvers.cube_root import inverse_cube_root
from smong.solvers.fem.layout import (
    F0,
    F1,
    F2,
    F3,
    F6,
    NEXT,
    ONE,
    STRIDE,
    TINY,
    TWO,
    ZERO,
    Index,
    Physics,
    single,
    whole_vectors,
)
from smong.solvers.protocol import Field

Triple = tuple[float, float, float]  # a value each for η, M and N

SURFACE, DEPTH, U, V = F0, F1, F2, F3  # the fields of a node
ALONG_X, ALONG_Y, SHARPER = F0, F3, F6  # of a bend: two triples and a height
# What the three edges that leave a node bring to it, and to each of their far ends: four triples.
OWN, TO_EAST, TO_NORTH, TO_NORTH_EAST = (Index(3 * k * STRIDE) for k in range(4))

MAX_FROUDE = single(10)  # q / H means little in a film, so its speed is bounded
MAX_BEND = single(0.1)  # of the least depth nearby, so that nothing bends at a shore
# An edge turns from smooth to rough as either of these goes from its first value to its second.
STEEP = single(0.25), single(1)  # the jump in the surface over the lesser depth
CLIFF = single(4), single(8)  # the greater depth over the lesser


@inline
def flow(surface: float, m: float, n: float, bed: float, physics: Physics) -> Triple:
    """The depth and velocity of a node; all are zero if it is dry."""
    depth = surface - bed if surface - bed > physics.dry_depth else ZERO
    most = MAX_FROUDE * MAX_FROUDE * physics.gravity * depth * depth
    per_depth = most / max(max(most * depth, m * m + n * n), TINY * TINY)
    return depth, m * per_depth, n * per_depth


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
        column, o = first + k, out + k
        surface, ground = state[0, row, column], bed[row, column]
        m, n = state[1, row, column], state[2, row, column]
        nodes[o + SURFACE] = max(surface, ground)
        nodes[o + DEPTH], nodes[o + U], nodes[o + V] = flow(surface, m, n, ground, physics)


@inline
def _put(buffer: Field, at: Index, values: Triple) -> None:
    buffer[at + F0], buffer[at + F1], buffer[at + F2] = values


@inline
def _along(nodes: Field, a: Index, b: Index, c: Index) -> tuple[float, float, float, float]:
    """The least depth of three nodes in a line, and the second differences of η, u and v."""
    return (
        min(min(nodes[a + DEPTH], nodes[b + DEPTH]), nodes[c + DEPTH]),
        nodes[a + SURFACE] + nodes[c + SURFACE] - TWO * nodes[b + SURFACE],
        nodes[a + U] + nodes[c + U] - TWO * nodes[b + U],
        nodes[a + V] + nodes[c + V] - TWO * nodes[b + V],
    )


@inline
def _bounded(bend: float, depth: float) -> float:
    return max(min(bend, MAX_BEND * depth), -MAX_BEND * depth)


@inline
def _weighted(weight: float, depth: float, surface: float, u: float, v: float) -> Triple:
    return weight * _bounded(surface, depth), weight * depth * u, weight * depth * v


@vectorised
def bend_row(
    nodes: Field,
    lines: tuple[Index, Index, Index],
    area: Field,
    row: Index,
    first: Index,
    count: Index,
    per_spacing: tuple[float, float],
    physics: Physics,
    bends: Field,
    out: Index,
) -> None:
    """Second differences at the nodes of the middle line, for damping and sharpening."""
    per_dx, per_dy = physics.damping * per_spacing[0], physics.damping * per_spacing[1]
    for k in range(whole_vectors(count + Index(2))):
        below, i, above = lines[0] + k + NEXT, lines[1] + k + NEXT, lines[2] + k + NEXT
        x, y = _along(nodes, i - NEXT, i, i + NEXT), _along(nodes, below, i, above)
        diagonal = _along(nodes, below - NEXT, i, above + NEXT)
        speed = np.sqrt(physics.gravity * nodes[i + DEPTH]) + abs(nodes[i + U]) + abs(nodes[i + V])
        size = speed * area[row, first + k]
        _put(bends, out + k + ALONG_X, _weighted(size * per_dx, *x))
        _put(bends, out + k + ALONG_Y, _weighted(size * per_dy, *y))
        bend = _bounded(x[1] + y[1] + diagonal[1], min(min(x[0], y[0]), diagonal[0]))
        bends[out + k + SHARPER] = -physics.sharpening * bend


@inline
def _roughness(jump: float, depth_i: float, depth_j: float) -> float:
    """0 where the paper's centred form is safe, and 1 at a shore, a bore or a cliff."""
    per_depth = ONE / max(min(depth_i, depth_j), TINY)
    steep = (abs(jump) * per_depth - STEEP[0]) / (STEEP[1] - STEEP[0])
    cliff = (max(depth_i, depth_j) * per_depth - CLIFF[0]) / (CLIFF[1] - CLIFF[0])
    return min(max(max(steep, cliff), ZERO), ONE)


@vectorised
def is_smooth(nodes: Field, lines: tuple[Index, Index], count: Index) -> bool:
    """A quick proof that no edge is rough: all nodes are near the first in depth and surface."""
    depth, surface = nodes[lines[0] + NEXT + DEPTH], nodes[lines[0] + NEXT + SURFACE]
    least = TWO * depth / (CLIFF[0] + ONE)
    smooth = True
    for k in range(count):
        for i in (lines[0] + k + NEXT, lines[1] + k + NEXT):
            smooth &= abs(nodes[i + DEPTH] - depth) < depth - least
            smooth &= abs(nodes[i + SURFACE] - surface) < STEEP[0] * least / TWO
    return smooth


@inline
def _edge(
    nodes: Field,
    i: Index,
    j: Index,
    normal: tuple[float, float],
    sharper: float,
    damping: Triple,
    gravity: float,
    smooth: bool,
) -> tuple[Triple, Triple]:
    """What leaves node i along an edge, and what arrives at node j."""
    surface_i, h_i, u_i, v_i = nodes[i + SURFACE], nodes[i + DEPTH], nodes[i + U], nodes[i + V]
    surface_j, h_j, u_j, v_j = nodes[j + SURFACE], nodes[j + DEPTH], nodes[j + U], nodes[j + V]
    nx, ny = normal
    across_i, across_j = u_i * nx + v_i * ny, u_j * nx + v_j * ny
    jump = surface_j - surface_i
    if smooth:  # the paper's centred form
        from_i, from_j = h_i * across_i, h_j * across_j
        water = from_i + from_j
    else:
        rough = _roughness(jump, h_i, h_j)
        # Hydrostatic reconstruction (Audusse et al. 2004): only water above both beds crosses.
        sill = max(surface_i - h_i, surface_j - h_j)
        level_i, level_j = max(surface_i, sill), max(surface_j, sill)
        h_i, h_j = h_i + rough * (level_i - sill - h_i), h_j + rough * (level_j - sill - h_j)
        jump, sharper = level_j - level_i, (ONE - rough) * sharper
        wave = np.sqrt(gravity * max(h_i, h_j) * (nx * nx + ny * ny))
        rusanov = rough * (max(abs(across_i), abs(across_j)) + wave)
        from_i, from_j = h_i * (across_i + rusanov), h_j * (across_j - rusanov)
        water = h_i * across_i + h_j * across_j - rusanov * jump

    water += damping[0]
    x, y = damping[1] + from_i * u_i + from_j * u_j, damping[2] + from_i * v_i + from_j * v_j
    head = gravity * (jump + sharper)
    push_i, push_j = head * h_i, head * h_j
    return (water, x + push_i * nx, y + push_i * ny), (water, x - push_j * nx, y - push_j * ny)


@inline
def _difference(bends: Field, i: Index, j: Index) -> Triple:
    return bends[j] - bends[i], bends[j + F1] - bends[i + F1], bends[j + F2] - bends[i + F2]


@inline
def _three_edges(
    nodes: Field,
    lines: tuple[Index, Index],
    bends: Field,
    bend_lines: tuple[Index, Index],
    normals: Field,
    row: Index,
    first: Index,
    k: Index,
    gravity: float,
    smooth: bool,
    edges: Field,
    out: Index,
) -> None:
    i, above, column, o = lines[0] + k + NEXT, lines[1] + k + NEXT, first + k, out + k
    b, b_above = bend_lines[0] + k, bend_lines[1] + k

    normal = normals[0, 0, row, column], normals[0, 1, row, column]
    sharper = bends[b + NEXT + SHARPER] - bends[b + SHARPER]
    damping = _difference(bends, b + ALONG_X, b + NEXT + ALONG_X)
    east, arrives = _edge(nodes, i, i + NEXT, normal, sharper, damping, gravity, smooth)
    _put(edges, o + TO_EAST, arrives)

    normal = normals[1, 0, row, column], normals[1, 1, row, column]
    sharper = bends[b_above + SHARPER] - bends[b + SHARPER]
    damping = _difference(bends, b + ALONG_Y, b_above + ALONG_Y)
    north, arrives = _edge(nodes, i, above, normal, sharper, damping, gravity, smooth)
    _put(edges, o + TO_NORTH, arrives)

    normal = normals[2, 0, row, column], normals[2, 1, row, column]
    sharper = bends[b_above + NEXT + SHARPER] - bends[b + SHARPER]
    damping = ZERO, ZERO, ZERO
    slant, arrives = _edge(nodes, i, above + NEXT, normal, sharper, damping, gravity, smooth)
    _put(edges, o + TO_NORTH_EAST, arrives)

    edges[o + OWN + F0] = -(east[0] + north[0] + slant[0])
    edges[o + OWN + F1] = -(east[1] + north[1] + slant[1])
    edges[o + OWN + F2] = -(east[2] + north[2] + slant[2])


@vectorised
def edge_row(
    nodes: Field,
    lines: tuple[Index, Index],
    bends: Field,
    bend_lines: tuple[Index, Index],
    normals: Field,
    row: Index,
    first: Index,
    count: Index,
    gravity: float,
    edges: Field,
    out: Index,
) -> None:
    """The three edges that leave each of `count` nodes of the first line."""
    given = nodes, lines, bends, bend_lines, normals, row, first
    if is_smooth(nodes, lines, count + NEXT):  # the open sea, at half the cost
        for k in range(whole_vectors(count)):
            _three_edges(*given, k, gravity, True, edges, out)
    else:
        for k in range(whole_vectors(count)):
            _three_edges(*given, k, gravity, False, edges, out)


@vectorised
def friction_row(
    nodes: Field,
    here: Index,
    area: Field,
    row: Index,
    first: Index,
    count: Index,
    physics: Physics,
    edges: Field,
    out: Index,
) -> None:
    """Eq. 14 and 15. In a film they are too stiff for an explicit step, hence the bound."""
    for k in range(whole_vectors(count + NEXT)):
        i, o = here + k + NEXT, out + k + OWN
        depth, u, v = nodes[i + DEPTH], nodes[i + U], nodes[i + V]
        root = inverse_cube_root(max(depth, TINY))
        manning = physics.manning * np.sqrt(u * u + v * v) * ((root * root) * (root * root))
        rate = min(manning + physics.linear_friction, physics.max_friction)
        drag = rate * depth * area[row, first + k]
        edges[o + F1] -= drag * u
        edges[o + F2] -= drag * v


@inline
def net(edges: Field, below: Index, here: Index) -> float:
    """All that a node gains: its rate times its area."""
    diagonal = edges[below - NEXT + TO_NORTH_EAST]
    return edges[here + OWN] + edges[here - NEXT + TO_EAST] + (edges[below + TO_NORTH] + diagonal)
