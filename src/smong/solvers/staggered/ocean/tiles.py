"""One step of the full equations, on each tile that needs them."""

import numba
import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import flush_denormals, restore_denormals
from smong.jit import stage, threaded
from smong.solvers.envelope import Envelope, note
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean import scheme
from smong.solvers.staggered.ocean.layout import (
    EAST,
    FIRST_COLUMN,
    FIRST_ROW,
    HALF,
    HALO_COLUMNS,
    INFINITY,
    NORTH,
    ONE,
    STRIDE,
    ZERO,
    Clock,
    Flow,
    Physics,
    Tile,
    cells_of,
    fetch,
    larger,
    node_speed,
    place,
    rows_of,
    tile_at,
)
from smong.solvers.staggered.ocean.sides import (
    NODES,
    X_FACES,
    Y_FACES,
    Sides,
    mirror,
    near_a_side,
    radiate,
)

BUFFERS = 11
_NEEDED, _NONE = np.int64(5), np.int64(0)  # rows of halo
_YES, _NO = np.True_, np.False_


@stage
def _fetch(first: Field, second: Field, tile: Tile, halo: int) -> None:
    """A tile's rows are too short for the processor to foresee them."""
    for row in rows_of(tile, halo, halo):
        fetch(first, row, tile.column - halo, tile.column + tile.columns + halo)
        fetch(second, row, tile.column - halo, tile.column + tile.columns + halo)


@stage
def _load(buffer: Field, field: Field, tile: Tile) -> None:
    for row in rows_of(tile, _NEEDED, _NEEDED):
        cells, west = cells_of(tile, row, HALO_COLUMNS), np.uint64(tile.column - HALO_COLUMNS)
        for k in cells:
            buffer[k] = field[np.uint64(row), west + (k - cells.start)]


@stage
def _store(field: Field, buffer: Field, tile: Tile) -> None:
    for row in rows_of(tile, 0, 0):
        first = np.uint64(place(tile, row, tile.column))
        for n in range(np.uint64(tile.columns)):
            field[np.uint64(row), np.uint64(tile.column) + n] = buffer[first + n]


@stage
def _keep_rim(rim: Field, flux_x: Field, flux_y: Field, tile: Tile) -> None:
    """What left through each face of the tile's western, eastern, southern and northern edges."""
    first = place(tile, tile.row, tile.column)
    for n in range(tile.rows):
        k = first + n * STRIDE
        rim[0, n], rim[1, n] = -flux_x[k - 1], flux_x[k + tile.columns - 1]
    for n in range(tile.columns):
        k = first + n - STRIDE
        rim[2, n], rim[3, n] = -flux_y[k], flux_y[k + tile.rows * STRIDE]


@stage
def _record(
    envelope: Envelope,
    rates: Field,
    before: Field,
    after: Field,
    bed: Field,
    flux_x: Field,
    flux_y: Field,
    u: Field,
    v: Field,
    tile: Tile,
    physics: Physics,
    clock: Clock,
) -> float:
    """Show a tile to the envelope, and return the inverse of its longest stable step."""
    columns = np.uint64(tile.columns)
    for n in range(columns):
        rates[n] = ZERO
    for row in rows_of(tile, 0, 0):
        j, first = np.uint64(row - FIRST_ROW), np.uint64(place(tile, row, tile.column))
        per_dx, per_dy = physics.per_dx[row], physics.per_dy
        scale = physics.gravity * (per_dx * per_dx + per_dy * per_dy)
        x, y = HALF / (clock.dt * per_dx), HALF / (clock.dt * per_dy * physics.width[row])
        for n in range(columns):
            k, i = first + n, np.uint64(tile.column - FIRST_COLUMN) + n
            depth, deepest = after[k] - bed[k], larger(after[k], before[k]) - bed[k]
            per_depth = ONE / deepest if deepest > physics.dry_depth else ZERO
            east = node_speed((flux_x[k] + flux_x[k - EAST]) * x * per_depth, u[k - EAST], u[k])
            north = node_speed((flux_y[k] + flux_y[k - NORTH]) * y * per_depth, v[k - NORTH], v[k])
            note(envelope, j, i, after[k], depth, east * east + north * north, clock.end)
            rate = np.sqrt(scale * depth) + east * per_dx + north * per_dy
            rates[n] = larger(rate if rate < INFINITY else INFINITY, rates[n])
    fastest = rates[0]
    for n in range(columns):
        fastest = larger(rates[n], fastest)
    return fastest


@stage
def _step_tile(
    tile: Tile,
    following: Tile,
    work: Field,
    rim: Field,
    old: Flow,
    new: Flow,
    whole_bed: Field,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    clock: Clock,
) -> tuple[float, float]:
    before, bed, u, v, after = work[0], work[1], work[2], work[3], work[4]
    flux_x, flux_y, a, b, c, d = work[5], work[6], work[7], work[8], work[9], work[10]
    edge, entered = near_a_side(tile, sides), 0.0
    recorded = Tile(tile.row - FIRST_ROW, tile.column - FIRST_COLUMN, tile.rows, tile.columns)
    _load(before, old.surface, tile)
    _load(bed, whole_bed, tile)
    _load(a, old.u, tile)
    _load(b, old.v, tile)
    if edge:
        mirror(before, NODES, _NO, tile, sides)
        mirror(bed, NODES, _NO, tile, sides)
        mirror(a, X_FACES, _NO, tile, sides)
        mirror(b, Y_FACES, _NO, tile, sides)
    _fetch(envelope.max_surface, envelope.max_speed_squared, recorded, _NONE)
    scheme.accelerate(u, a, b, b, before, bed, _YES, tile, physics, clock.between)
    if edge:
        mirror(u, X_FACES, _NO, tile, sides)
    _fetch(envelope.arrival_time, envelope.rest_level, recorded, _NONE)
    scheme.accelerate(v, b, a, u, before, bed, _NO, tile, physics, clock.between)
    if edge:
        mirror(v, Y_FACES, _NO, tile, sides)
    _fetch(new.u, new.v, tile, _NONE)
    scheme.give(a, b, c, d, before, bed, u, v, tile, physics, clock.dt)
    _fetch(new.surface, new.surface, tile, _NONE)
    scheme.transport(after, flux_x, flux_y, before, bed, a, b, c, d, tile, physics)
    if edge:
        entered = radiate(after, flux_x, flux_y, before, bed, tile, sides, physics, clock.dt)
    scheme.look_ahead(a, b, u, v, after, bed, tile, physics, clock.dt)
    if edge:
        mirror(a, X_FACES, _YES, tile, sides)
        mirror(b, Y_FACES, _YES, tile, sides)
    _fetch(old.surface, whole_bed, following, _NEEDED)
    scheme.advect(u, a, flux_x, flux_y, after, bed, _YES, tile, physics)
    _fetch(old.u, old.v, following, _NEEDED)
    scheme.advect(v, b, flux_x, flux_y, after, bed, _NO, tile, physics)
    _keep_rim(rim, flux_x, flux_y, tile)
    _store(new.surface, after, tile)
    _store(new.u, u, tile)
    _store(new.v, v, tile)
    return _record(
        envelope, c, before, after, bed, flux_x, flux_y, u, v, tile, physics, clock
    ), entered


@threaded
def step_tiles(
    tiles: NDArray[np.int64],
    shares: NDArray[np.int64],
    results: NDArray[np.float64],
    rims: Field,
    work: Field,
    old: Flow,
    new: Flow,
    bed: Field,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    clock: Clock,
) -> None:
    """For each tile, `results` gets the inverse of its stable step and the water that entered."""
    for thread in numba.prange(len(shares) - 1):
        mode = flush_denormals()
        for t in range(shares[thread], shares[thread + 1]):
            tile, following = tile_at(tiles, t), tile_at(tiles, min(t + 1, len(tiles) - 1))
            results[0, t], results[1, t] = _step_tile(
                tile,
                following,
                work[thread],
                rims[t],
                old,
                new,
                bed,
                envelope,
                sides,
                physics,
                clock,
            )
        restore_denormals(mode)
