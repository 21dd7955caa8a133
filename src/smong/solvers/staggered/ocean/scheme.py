"""The stages of one step of the shallow-water equations on a staggered grid.

    ∂η/∂t + ∇·(h u) = 0                                           h = η - z
    ∂u/∂t + (∇·(h u u) - u ∇·(h u)) / h = -g ∇η - f k × u - (τ + g n² |u| / h^(4/3)) u

η is the surface and z the bed, both on nodes; u is the velocity across the faces between them.
The advection is that of Stelling and Duinmeijer (2003), which conserves momentum at a bore.
Velocity and surface leapfrog each other, and a step runs through the stages below in order.

Every array here is a tile's flat buffer. A flux is the depth that crosses a face in one step.
"""

import numpy as np

from smong.jit import inline, stage
from smong.solvers.cube_root import inverse_cube_root
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean.layout import (
    EAST,
    FOUR,
    HALF,
    HALO_COLUMNS,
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
    row_widths,
    rows_of,
    smaller,
)


@inline
def _minmod(a: float, b: float) -> float:
    return larger(smaller(a, b), smaller(larger(a, b), ZERO))


@inline
def _face_depth(level: float, crest: float, bed: float, other_bed: float) -> float:
    """The depth under `level` midway, but at most twice that of `crest` over the higher bed.

    The cap is the harmonic mean's limit, which is what a long wave feels at a step.
    """
    return smaller(level - HALF * (bed + other_bed), TWO * (crest - larger(bed, other_bed)))


@inline
def _is_open(surface: Field, bed: Field, a: int, b: int, physics: Physics) -> bool:
    return larger(surface[a], surface[b]) - larger(bed[a], bed[b]) > physics.dry_depth


@inline
def _moving_depth(surface: Field, bed: Field, a: int, b: int) -> float:
    """The depth that moves with the face between two nodes."""
    level, crest = HALF * (surface[a] + surface[b]), larger(surface[a], surface[b])
    return _face_depth(level, crest, bed[a], bed[b])


@inline
def _slowed(along: float, across: float, depth: float, physics: Physics, dt: float) -> float:
    """Friction by backward Euler, solved exactly, so that a film flows at its terminal speed."""
    linear = ONE + dt * physics.linear_friction
    if physics.drag == ZERO:
        return along * (ONE / linear)
    root = inverse_cube_root(depth)
    speed = np.sqrt(along * along + across * across)
    quadratic = FOUR * dt * physics.drag * speed * (root * root) * (root * root)
    return TWO * along / (linear + np.sqrt(linear * linear + quadratic))


@inline
def _round(across: Field, a: int, b: int, aside: int) -> float:
    """The other component's mean over the four faces round the one between two nodes."""
    return QUARTER * ((across[a] + across[b]) + (across[a - aside] + across[b - aside]))


@stage
def accelerate(
    result: Field,
    along: Field,
    across: Field,
    newest_across: Field,
    surface: Field,
    bed: Field,
    eastward: bool,
    tile: Tile,
    physics: Physics,
    dt: float,
) -> None:
    """The slope's push, rotation and friction, on one component of the velocity.

    The second component is turned by the first one's new value, so inertial circles stay closed.
    """
    ahead, aside = (EAST, NORTH) if eastward else (NORTH, EAST)
    for row in rows_of(tile, 4, 4 + eastward):
        push = dt * physics.gravity * (physics.per_dx[row] if eastward else physics.per_dy)
        f = physics.coriolis[row]
        turn = dt * (f if eastward else -HALF * (f + physics.coriolis[row + 1]))
        for k in cells_of(tile, row, HALO_COLUMNS):
            b = k + ahead
            other, turned = _round(across, k, b, aside), _round(newest_across, k, b, aside)
            free = along[k] - push * (surface[b] - surface[k]) + turn * turned
            slowed = _slowed(free, other, _moving_depth(surface, bed, k, b), physics, dt)
            result[k] = slowed if _is_open(surface, bed, k, b, physics) else ZERO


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


@stage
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
    for row in rows_of(tile, 3, 4):
        south_width, north_width, per_width = row_widths(physics, row)
        x, y = dt * physics.per_dx[row], dt * physics.per_dy
        for k in cells_of(tile, row, HALO_COLUMNS):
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


@stage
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
    for row in rows_of(tile, 2, 3):
        per_width = ONE / physics.width[row]
        for k in cells_of(tile, row, HALO_COLUMNS):
            x, y = east[k] - west[k + EAST], north[k] - south[k + NORTH]
            loss_x, loss_y = x - (east[k - EAST] - west[k]), y - (north[k - NORTH] - south[k])
            flux_x[k], flux_y[k] = x, y
            after[k] = larger(bed[k], surface[k] - (loss_x + loss_y * per_width))  # rounding only


@stage
def look_ahead(
    u_end: Field,
    v_end: Field,
    u: Field,
    v: Field,
    surface: Field,
    bed: Field,
    tile: Tile,
    physics: Physics,
    dt: float,
) -> None:
    """The velocities at the step's end. Advecting these makes the scheme second order in time."""
    half = HALF * dt * physics.gravity
    for row in rows_of(tile, 2, 2):
        x, y = half * physics.per_dx[row], half * physics.per_dy
        for k in cells_of(tile, row, HALO_COLUMNS):
            east = u[k] - x * (surface[k + EAST] - surface[k])
            north = v[k] - y * (surface[k + NORTH] - surface[k])
            u_end[k] = east if _is_open(surface, bed, k, k + EAST, physics) else ZERO
            v_end[k] = north if _is_open(surface, bed, k, k + NORTH, physics) else ZERO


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


@stage
def advect(
    velocity: Field,
    at_end: Field,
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
    for row in rows_of(tile, 0, 0):
        _, north_width, per_width = row_widths(physics, row)
        half_y = HALF * (per_width if eastward else ONE / north_width)
        for k in cells_of(tile, row, 0):
            b = k + ahead
            w, e = HALF * (flux_x[k - EAST] + flux_x[b - EAST]), HALF * (flux_x[k] + flux_x[b])
            s = half_y * (flux_y[k - NORTH] + flux_y[b - NORTH])
            n = half_y * (flux_y[k] + flux_y[b])
            depth = _moving_depth(surface, bed, k, b)
            # Where a step replaces all the water, the result stays among its neighbours' values.
            per_depth = ONE / larger(depth, (abs(w) + abs(e)) + (abs(s) + abs(n)) + TINY)
            gain = _carried(at_end, k, EAST, w, e, HALF * (w + e) * per_depth)
            gain += _carried(at_end, k, NORTH, s, n, HALF * (s + n) * per_depth)
            # Water that stays brings its look-ahead with it; without this a bore loses momentum.
            gain += ((w - e) + (s - n)) * (at_end[k] - velocity[k])
            carried = velocity[k] + gain * per_depth
            velocity[k] = carried if _is_open(surface, bed, k, b, physics) else ZERO
