"""The stages of one step of the shallow-water equations on a staggered grid.

    ∂η/∂t + ∇·(h u) = 0                                           h = η - z
    ∂u/∂t + (∇·(h u u) - u ∇·(h u)) / h = -g ∇η - f k × u - (τ + g n² |u| / h^(4/3)) u

η is the surface and z the bed, both on nodes; u is the velocity across the faces between them.
The advection is that of Stelling and Duinmeijer (2003), which conserves momentum at a bore. A step
is half a push by the slope, the transport of water, the other half push, and the advection. The
linear equations keep the depth at -z, and drop the advection and Manning's n.

Every array here is a tile's flat buffer. A flux is the depth that crosses a face in one step.
"""

import numpy as np

from smong.jit import inline, vectorised
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean_layout import (
    EAST,
    FOUR,
    HALF,
    NORTH,
    ONE,
    QUARTER,
    TINY,
    TWO,
    ZERO,
    Physics,
    Tile,
    cells_of,
    larger,
    rows_of,
    smaller,
)

_THIRD = np.float32(1 / 3)
_CUBE_ROOT_BITS = np.float32(0x54A2FA8C)


@inline
def _minmod(a: float, b: float) -> float:
    return larger(smaller(a, b), smaller(larger(a, b), ZERO))


@inline
def _inverse_cube_root(x: float) -> float:
    """To 2 parts in 10⁵, from the exponent's bits and Newton's method: `pow` is not vectorised."""
    bits = np.float32(np.float32(x).view(np.int32))
    root = np.int32(_CUBE_ROOT_BITS - _THIRD * bits).view(np.float32)
    root = root * _THIRD * (FOUR - x * root * root * root)
    return root * _THIRD * (FOUR - x * root * root * root)


@inline
def _face_depth(level: float, crest: float, bed: float, other_bed: float) -> float:
    """The depth under `level` midway, but at most twice that of `crest` over the higher bed.

    The cap is the harmonic mean's limit, which is what a long wave feels at a step.
    """
    return smaller(level - HALF * (bed + other_bed), TWO * (crest - larger(bed, other_bed)))


@inline
def _wet_depth(surface: Field, bed: Field, a: int, b: int, physics: Physics) -> float:
    """The depth that moves with the face between two nodes, or zero if the face is closed."""
    crest = ZERO if physics.linear else larger(surface[a], surface[b])
    depth = _face_depth(HALF * (surface[a] + surface[b]), crest, bed[a], bed[b])
    depth = ONE if physics.linear else depth
    return depth if crest - larger(bed[a], bed[b]) > physics.dry_depth else ZERO


@inline
def _slowed(along: float, across: float, depth: float, physics: Physics, dt: float) -> float:
    """Friction by backward Euler, solved exactly, so that a film flows at its terminal speed."""
    linear = ONE + dt * physics.linear_friction
    if physics.drag == ZERO:
        return along * (ONE / linear)
    root = _inverse_cube_root(depth)
    speed = np.sqrt(along * along + across * across)
    quadratic = FOUR * dt * physics.drag * speed * (root * root) * (root * root)
    return TWO * along / (linear + np.sqrt(linear * linear + quadratic))


@vectorised
def accelerate(
    along: Field,
    across: Field,
    surface: Field,
    bed: Field,
    eastward: bool,
    tile: Tile,
    physics: Physics,
    dt: float,
) -> None:
    """Half a step of the slope's push and a whole one of rotation and friction, on one component.

    The second component sees the first one's new value, which keeps inertial circles closed.
    """
    ahead, aside = (EAST, NORTH) if eastward else (NORTH, EAST)
    reach = 1 if physics.linear else 4
    for j in rows_of(tile, reach, reach + eastward):
        row = tile.row + j
        push = HALF * dt * physics.gravity * (physics.per_dx[row] if eastward else physics.per_dy)
        f = physics.coriolis[row]
        turn = dt * (f if eastward else -HALF * (f + physics.coriolis[row + 1]))
        for k in cells_of(tile, j):
            b = k + ahead
            other = QUARTER * ((across[k] + across[b]) + (across[k - aside] + across[b - aside]))
            free = along[k] - push * (surface[b] - surface[k]) + turn * other
            depth = _wet_depth(surface, bed, k, b, physics)
            slowed = _slowed(free, other, depth, physics, dt)
            along[k] = slowed if depth > ZERO else ZERO


@inline
def _depths_beside(surface: Field, bed: Field, k: int, step: int) -> tuple[float, float]:
    """The depths on the faces behind and ahead of a node, from its own limited surface."""
    level = surface[k]
    rise = HALF * _minmod(level - surface[k - step], surface[k + step] - level)
    behind = _face_depth(level - rise, level, bed[k], bed[k - step])
    ahead = _face_depth(level + rise, level, bed[k], bed[k + step])
    return larger(behind, ZERO), larger(ahead, ZERO)


@inline
def _leaving(depth: float, change: float, courant: float) -> float:
    return larger(depth + smaller(change, depth), ZERO) * larger(courant, ZERO)


@inline
def _row_widths(physics: Physics, row: int) -> tuple[float, float, float]:
    """The widths of a row's southern and northern faces, and the inverse of its own."""
    width = physics.width
    return (
        HALF * (width[row - 1] + width[row]),
        HALF * (width[row] + width[row + 1]),
        ONE / width[row],
    )


@vectorised
def give(
    west: Field,
    east: Field,
    south: Field,
    north: Field,
    surface: Field,
    bed: Field,
    u: Field,
    v: Field,
    tile: Tile,
    physics: Physics,
    dt: float,
) -> None:
    """What each node gives to its four neighbours, which is never more than it holds."""
    for j in rows_of(tile, 3, 4):
        south_width, north_width, per_width = _row_widths(physics, tile.row + j)
        x, y = dt * physics.per_dx[tile.row + j], dt * physics.per_dy
        for k in cells_of(tile, j):
            hw, he = _depths_beside(surface, bed, k, EAST)
            hs, hn = _depths_beside(surface, bed, k, NORTH)
            cw, ce = -x * u[k - EAST], x * u[k]
            cs, cn = -y * south_width * v[k - NORTH], y * north_width * v[k]
            # Depths half a step on make the transport second order in time.
            change = -HALF * ((hw * cw + he * ce) + (hs * cs + hn * cn) * per_width)
            w, e = _leaving(hw, change, cw), _leaving(he, change, ce)
            s, n = _leaving(hs, change, cs), _leaving(hn, change, cn)
            wanted, held = (w + e) + (s + n) * per_width, surface[k] - bed[k]
            share = held / wanted if wanted > held else ONE
            west[k], east[k], south[k], north[k] = share * w, share * e, share * s, share * n


@vectorised
def transport(
    after: Field,
    flux_x: Field,
    flux_y: Field,
    surface: Field,
    bed: Field,
    west: Field,
    east: Field,
    south: Field,
    north: Field,
    tile: Tile,
    physics: Physics,
) -> None:
    """The net fluxes and the new surface, from what the nodes give."""
    for j in rows_of(tile, 2, 3):
        per_width = ONE / physics.width[tile.row + j]
        for k in cells_of(tile, j):
            x, y = east[k] - west[k + EAST], north[k] - south[k + NORTH]
            loss_x, loss_y = x - (east[k - EAST] - west[k]), y - (north[k - NORTH] - south[k])
            flux_x[k], flux_y[k] = x, y
            after[k] = larger(bed[k], surface[k] - (loss_x + loss_y * per_width))  # rounding only


@inline
def _still_depth(bed: Field, a: int, b: int) -> float:
    return _face_depth(ZERO, ZERO, bed[a], bed[b])


@vectorised
def transport_linear(
    after: Field,
    flux_x: Field,
    flux_y: Field,
    surface: Field,
    bed: Field,
    u: Field,
    v: Field,
    tile: Tile,
    physics: Physics,
    dt: float,
) -> None:
    """The fluxes and the new surface of the linear equations."""
    for j in rows_of(tile, 1, 1):
        south_width, north_width, per_width = _row_widths(physics, tile.row + j)
        x, y = dt * physics.per_dx[tile.row + j], dt * physics.per_dy
        for k in cells_of(tile, j):
            w = x * u[k - EAST] * _still_depth(bed, k - EAST, k)
            e = x * u[k] * _still_depth(bed, k, k + EAST)
            s = y * south_width * v[k - NORTH] * _still_depth(bed, k - NORTH, k)
            n = y * north_width * v[k] * _still_depth(bed, k, k + NORTH)
            flux_x[k], flux_y[k] = e, n
            after[k] = surface[k] - ((e - w) + (n - s) * per_width)


@vectorised
def push(
    u: Field, v: Field, surface: Field, bed: Field, tile: Tile, physics: Physics, dt: float
) -> None:
    """The second half of the slope's push."""
    reach = 0 if physics.linear else 2
    half = HALF * dt * physics.gravity
    for j in rows_of(tile, reach, reach):
        x, y = half * physics.per_dx[tile.row + j], half * physics.per_dy
        for k in cells_of(tile, j):
            east = u[k] - x * (surface[k + EAST] - surface[k])
            north = v[k] - y * (surface[k + NORTH] - surface[k])
            u[k] = east if _wet_depth(surface, bed, k, k + EAST, physics) > ZERO else ZERO
            v[k] = north if _wet_depth(surface, bed, k, k + NORTH, physics) > ZERO else ZERO


@inline
def _carried(
    velocity: Field, k: int, step: int, behind: float, ahead: float, courant: float
) -> float:
    """The momentum, relative to a face's own, that the fluxes behind and ahead of it bring in."""
    back, front = velocity[k] - velocity[k - step], velocity[k + step] - velocity[k]
    far_back = velocity[k - step] - velocity[k - step - step]
    far_front = velocity[k + step + step] - velocity[k + step]
    weight = HALF * larger(ONE - abs(courant), ZERO)  # Lax and Wendroff's, limited by minmod
    own = weight * _minmod(back, front)
    entering = weight * _minmod(far_back, back) - back if behind > ZERO else -own
    leaving = own if ahead > ZERO else front - weight * _minmod(front, far_front)
    return behind * entering - ahead * leaving


@vectorised
def advect(
    result: Field,
    velocity: Field,
    flux_x: Field,
    flux_y: Field,
    surface: Field,
    bed: Field,
    eastward: bool,
    tile: Tile,
    physics: Physics,
) -> None:
    """Carry one component with the same fluxes that moved the water."""
    ahead = EAST if eastward else NORTH
    for j in rows_of(tile, 0, 0):
        _, north_width, per_width = _row_widths(physics, tile.row + j)
        half_y = HALF * (per_width if eastward else ONE / north_width)
        for k in cells_of(tile, j):
            b = k + ahead
            w, e = HALF * (flux_x[k - EAST] + flux_x[b - EAST]), HALF * (flux_x[k] + flux_x[b])
            s = half_y * (flux_y[k - NORTH] + flux_y[b - NORTH])
            n = half_y * (flux_y[k] + flux_y[b])
            depth = _wet_depth(surface, bed, k, b, physics)
            # Where a step replaces all the water, the result stays among its neighbours' values.
            per_depth = ONE / larger(depth, (abs(w) + abs(e)) + (abs(s) + abs(n)) + TINY)
            gain = _carried(velocity, k, EAST, w, e, HALF * (w + e) * per_depth)
            gain += _carried(velocity, k, NORTH, s, n, HALF * (s + n) * per_depth)
            result[k] = velocity[k] + gain * per_depth if depth > ZERO else ZERO
