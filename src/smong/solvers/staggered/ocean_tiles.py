"""One step of the whole lattice: share the tiles among threads, step each, and wake blocks."""

import numba
import numpy as np
from numpy.typing import NDArray

from smong.jit import flush_denormals, inline, kernel, restore_denormals, threaded, vectorised
from smong.solvers.envelope import Envelope, note
from smong.solvers.protocol import Field
from smong.solvers.staggered import ocean_scheme as scheme
from smong.solvers.staggered.ocean_layout import (
    BLOCK_COLUMNS,
    BLOCK_ROWS,
    EAST,
    HALF,
    HALO_COLUMNS,
    HALO_ROWS,
    NORTH,
    ONE,
    TILE_BLOCKS,
    ZERO,
    Flow,
    Physics,
    Tile,
    larger,
    place,
)
from smong.solvers.staggered.ocean_sides import (
    NODES,
    X_FACES,
    Y_FACES,
    Sides,
    mirror,
    near_a_side,
    radiate,
)

Blocks = NDArray[np.bool_]
BUFFERS = 11
_WAKE_WITHIN = 6  # nodes from moving water: further than a step can reach
_HIGH_GROUND = np.float32(1e9)
_INFINITY = np.float32(np.inf)


@inline
def wake(woken: Blocks, first_row: int, last_row: int, column: int) -> None:
    """Wake the blocks near a piece of one column."""
    south = max(first_row - _WAKE_WITHIN, 0) // BLOCK_ROWS
    north = min((last_row + _WAKE_WITHIN) // BLOCK_ROWS, woken.shape[0] - 1)
    west = max(column - _WAKE_WITHIN, 0) // BLOCK_COLUMNS
    east = min((column + _WAKE_WITHIN) // BLOCK_COLUMNS, woken.shape[1] - 1)
    for row in range(south, north + 1):
        if not (woken[row, west] and woken[row, east]):  # a write would take the other cores' copy
            woken[row, west] = woken[row, east] = True


@kernel
def list_tiles(awake: Blocks, rows: int, columns: int) -> tuple[NDArray[np.int64], int]:
    """A row for each tile (its four numbers, and the work before it), and the work in all."""
    tiles = np.empty((awake.size + 1, 5), np.int64)
    count = work = 0
    for j in range(awake.shape[0]):
        run = 0
        for i in range(awake.shape[1]):
            run += awake[j, i]
            if run and (run == TILE_BLOCKS or i + 1 == awake.shape[1] or not awake[j, i + 1]):
                tile = tiles[count]
                tile[0], tile[1] = j * BLOCK_ROWS, (i + 1 - run) * BLOCK_COLUMNS
                tile[2] = min(BLOCK_ROWS, rows - tile[0])
                tile[3], tile[4] = min(run * BLOCK_COLUMNS, columns - tile[1]), work
                work += tile[2] * (tile[3] + 2 * HALO_COLUMNS)
                count, run = count + 1, 0
    return tiles[:count], work


@inline
def _with_halo(tile: Tile, rows: int, columns: int, reach: int) -> tuple[int, int, int, int]:
    south, north = max(tile.row - reach, 0), min(tile.row + tile.rows + reach, rows)
    west = max(tile.column - HALO_COLUMNS, 0)
    return south, north, west, min(tile.column + tile.columns + HALO_COLUMNS, columns)


@vectorised
def _load(
    surface: Field,
    bed: Field,
    u: Field,
    v: Field,
    flow: Flow,
    whole_bed: Field,
    awake: Blocks,
    tile: Tile,
    reach: int,
) -> None:
    """Copy a tile in. Sleeping blocks appear as high ground, so that no water is lost to them."""
    south, north, west, east = _with_halo(tile, whole_bed.shape[0], whole_bed.shape[1], reach)
    for row in range(south, north):
        j, start = np.uint64(row), np.uint64(place(tile, row, west))
        for n in range(np.uint64(east - west)):
            k, i = start + n, np.uint64(west) + n
            surface[k], bed[k] = flow.surface[j, i], whole_bed[j, i]
            u[k], v[k] = flow.u[j, i], flow.v[j, i]
    for block_row in range(south // BLOCK_ROWS, (north - 1) // BLOCK_ROWS + 1):
        for block in range(west // BLOCK_COLUMNS, (east - 1) // BLOCK_COLUMNS + 1):
            if awake[block_row, block]:
                continue
            bottom, left = block_row * BLOCK_ROWS, block * BLOCK_COLUMNS
            for row in range(max(bottom, south), min(bottom + BLOCK_ROWS, north)):
                for column in range(max(left, west), min(left + BLOCK_COLUMNS, east)):
                    k = np.uint64(place(tile, row, column))
                    surface[k] = bed[k] = _HIGH_GROUND


@vectorised
def _store(
    flow: Flow,
    envelope: Envelope,
    fastest: Field,
    first_moving: Field,
    last_moving: Field,
    before: Field,
    surface: Field,
    bed: Field,
    u: Field,
    v: Field,
    flux_x: Field,
    flux_y: Field,
    tile: Tile,
    physics: Physics,
    dt: float,
    time: float,
) -> None:
    """Copy a tile out and record it. For each column, find the fastest signal and what moves."""
    for n in range(np.uint64(tile.columns)):
        fastest[n], first_moving[n], last_moving[n] = ZERO, _INFINITY, -ONE
    for row in range(tile.row, tile.row + tile.rows):
        j, start = np.uint64(row), np.uint64(place(tile, row, tile.column))
        per_dx, per_dy = physics.per_dx[row + HALO_ROWS], physics.per_dy
        per_diagonal = np.sqrt(per_dx * per_dx + per_dy * per_dy)
        x, y = HALF / (dt * per_dx), HALF / (dt * per_dy * physics.width[row + HALO_ROWS])
        here = np.float32(row - tile.row)
        for n in range(np.uint64(tile.columns)):
            k, i = start + n, np.uint64(tile.column) + n
            flow.surface[j, i], flow.u[j, i], flow.v[j, i] = surface[k], u[k], v[k]
            depth = (ZERO if physics.linear else surface[k]) - bed[k]
            deepest = depth if physics.linear else larger(depth, before[k] - bed[k])
            # The mean velocity of the column: a trickle down a cliff does not count as a current.
            per_depth = ONE / deepest if deepest > physics.dry_depth else ZERO
            east = abs(flux_x[k] + flux_x[k - EAST]) * x * per_depth
            north = abs(flux_y[k] + flux_y[k - NORTH]) * y * per_depth
            note(envelope, j, i, surface[k], depth, east * east + north * north, time)
            celerity = np.sqrt(physics.gravity * larger(depth, ZERO))
            carried = ZERO if physics.linear else east * per_dx + north * per_dy
            finite = abs(surface[k] + u[k] + v[k]) < _INFINITY
            rate = celerity * per_diagonal + carried if finite else _INFINITY
            fastest[n] = larger(rate, fastest[n])
            moving = (east + north) * deepest > physics.rest_tolerance * celerity
            first_moving[n] = here if moving & (here < first_moving[n]) else first_moving[n]
            last_moving[n] = here if moving else last_moving[n]


@kernel
def _step_tile(
    tile: Tile,
    work: Field,
    old: Flow,
    new: Flow,
    whole_bed: Field,
    awake: Blocks,
    woken: Blocks,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    dt: float,
    time: float,
) -> tuple[float, float]:
    """Returns the inverse of the tile's longest stable step, and the water that entered it."""
    before, bed, u, v, after = work[0], work[1], work[2], work[3], work[4]
    flux_x, flux_y, a, b, c, d = work[5], work[6], work[7], work[8], work[9], work[10]
    edge, entered = near_a_side(tile, sides), 0.0
    yes, no = np.bool_(True), np.bool_(False)  # literals would compile each callee twice
    nodes, x_faces, y_faces = np.int64(NODES), np.int64(X_FACES), np.int64(Y_FACES)

    _load(before, bed, u, v, old, whole_bed, awake, tile, 2 if physics.linear else 5)
    if edge:
        mirror(before, nodes, no, tile, sides)
        mirror(bed, nodes, no, tile, sides)
        mirror(v, y_faces, no, tile, sides)
    scheme.accelerate(u, v, before, bed, yes, tile, physics, dt)
    if edge:
        mirror(u, x_faces, no, tile, sides)
    scheme.accelerate(v, u, before, bed, no, tile, physics, dt)
    if edge:
        mirror(v, y_faces, no, tile, sides)
    if physics.linear:
        scheme.transport_linear(after, flux_x, flux_y, before, bed, u, v, tile, physics, dt)
    else:
        scheme.give(a, b, c, d, before, bed, u, v, tile, physics, dt)
        scheme.transport(after, flux_x, flux_y, before, bed, a, b, c, d, tile, physics)
    if edge:
        entered = radiate(after, flux_x, flux_y, before, bed, tile, sides, physics, dt)
    scheme.push(u, v, after, bed, tile, physics, dt)
    if not physics.linear:
        if edge:
            mirror(u, x_faces, yes, tile, sides)
            mirror(v, y_faces, yes, tile, sides)
        scheme.advect(a, u, flux_x, flux_y, after, bed, yes, tile, physics)
        scheme.advect(b, v, flux_x, flux_y, after, bed, no, tile, physics)
        u, v = a, b

    fastest, first, last = c, d, d[tile.columns :]
    _store(
        new, envelope, fastest, first, last, before, after, bed, u, v, flux_x, flux_y,
        tile, physics, dt, time,
    )  # fmt: skip
    rate = 0.0
    for n in range(tile.columns):
        rate = max(rate, fastest[n])
        if last[n] >= 0:
            wake(woken, tile.row + int(first[n]), tile.row + int(last[n]), tile.column + n)
    return rate, entered


@threaded
def sweep(
    tiles: NDArray[np.int64],
    shares: NDArray[np.int64],
    results: NDArray[np.float64],
    work: Field,
    old: Flow,
    new: Flow,
    bed: Field,
    awake: Blocks,
    woken: Blocks,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    dt: float,
    time: float,
) -> None:
    """Step every tile. The tiles do not depend on the threads, and so neither does the answer."""
    for thread in numba.prange(len(shares) - 1):
        mode = flush_denormals()
        for t in range(shares[thread], shares[thread + 1]):
            tile = Tile(tiles[t, 0], tiles[t, 1], tiles[t, 2], tiles[t, 3])
            results[0, t], results[1, t] = _step_tile(
                tile, work[thread], old, new, bed, awake, woken, envelope, sides, physics, dt, time
            )
        restore_denormals(mode)
