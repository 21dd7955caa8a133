"""One step of the linear equations, in place, in one sweep over the rows.

    ∂η/∂t + ∇·(d u) = 0        ∂u/∂t = -g ∇η - f k × u - τ u

d is the still depth, and zero on land and in sleeping blocks. This is the limit of `scheme`
for small waves, face for face. Steep blocks take the values that their tiles have just computed.
"""

from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import flush_denormals, restore_denormals
from smong.jit import inline, stage, threaded
from smong.solvers.envelope import Envelope, note
from smong.solvers.protocol import Field
from smong.solvers.staggered.ocean.activity import GENTLE, STEEP, Grades, Limits, Plan, grade_row
from smong.solvers.staggered.ocean.layout import (
    BLOCK_COLUMNS,
    BLOCK_ROWS,
    FIRST_COLUMN,
    FIRST_ROW,
    HALF,
    NEXT,
    ONE,
    QUARTER,
    TWO,
    ZERO,
    Clock,
    Flow,
    Physics,
    fetch,
    node_speed,
    row_widths,
    smaller,
    tile_at,
)
from smong.solvers.staggered.ocean.sides import Sides, cell_share, inflow

_AHEAD = 3  # rows


class Sea(NamedTuple):
    """The arrays of a sweep, besides the flow."""

    depth: Field
    bed: Field
    grades: Grades
    entered: NDArray[np.float64]  # by row, in metres on a full cell


@inline
def _runs_of(plan: Plan, row: int) -> range:
    block = (row - FIRST_ROW) // BLOCK_ROWS
    return range(plan.first_run[block], plan.first_run[block + 1])


@inline
def _copy(field: Field, source: Field, j: int, columns: range) -> None:
    for i in columns:
        field[j, i] = source[j, i]


@inline
def _face_depth(a: float, b: float) -> float:
    return smaller(HALF * (a + b), TWO * smaller(a, b))


@inline
def _mean_across(across: Field, depth: Field, j: int, i: int, east: int, north: int) -> float:
    """Twice a node's flux over its depth, along the other axis."""
    own = depth[j, i]
    behind = across[j - east, i - north] * _face_depth(own, depth[j - east, i - north])
    return (behind + across[j, i] * _face_depth(own, depth[j + east, i + north])) / own


@stage
def _accelerate(
    along: Field,
    across: Field,
    surface: Field,
    depth: Field,
    steep: Field,
    eastward: bool,
    row: int,
    last: int,
    plan: Plan,
    physics: Physics,
    clock: Clock,
) -> None:
    """Step one component along a row. `last` is the lattice's last index along the other axis."""
    dt, first = clock.between, np.uint64(FIRST_ROW if eastward else FIRST_COLUMN)
    j, east, north = np.uint64(row), np.uint64(eastward), np.uint64(not eastward)
    push = dt * physics.gravity * (physics.per_dx[row] if eastward else physics.per_dy)
    f = physics.coriolis[row]
    turn = QUARTER * dt * (f if eastward else -HALF * (f + physics.coriolis[row + 1]))
    kept = ONE / (ONE + dt * physics.linear_friction)
    plain_turn = ZERO if clock.long_run else turn
    for run in _runs_of(plan, row):
        columns = range(np.uint64(plan.runs[run, 0]), np.uint64(plan.runs[run, 1]))
        if plan.runs[run, 2] == STEEP:
            _copy(along, steep, j, columns)
            continue
        # Over a rough bed, the plain mean of four velocities lets rotation make energy. Weighted by
        # depth it does no work, but costs more, and the difference takes hours to show.
        if clock.long_run:
            for i in columns:
                other = _mean_across(across, depth, j, i, east, north)
                other += _mean_across(across, depth, j + north, i + east, east, north)
                across_index = j if eastward else i
                half_cell = (across_index == first) | (across_index == np.uint64(last))
                along[j, i] += turn * (other + other if half_cell else other)
        for i in columns:
            other = across[j, i] + across[j + north, i + east]
            other += across[j - east, i - north] + across[j + north - east, i + east - north]
            free = (
                along[j, i]
                - push * (surface[j + north, i + east] - surface[j, i])
                + plain_turn * other
            )
            wet = smaller(depth[j, i], depth[j + north, i + east]) > ZERO
            along[j, i] = kept * free if wet else ZERO


@inline
def _fluxes(u: Field, v: Field, depth: Field, j: int, i: int) -> tuple[float, float, float, float]:
    """Through a node's western, eastern, southern and northern faces, in m²/s."""
    own = depth[j, i]
    return (
        u[j, i - NEXT] * _face_depth(depth[j, i - NEXT], own),
        u[j, i] * _face_depth(own, depth[j, i + NEXT]),
        v[j - NEXT, i] * _face_depth(depth[j - NEXT, i], own),
        v[j, i] * _face_depth(own, depth[j + NEXT, i]),
    )


@inline
def _flux_weights(physics: Physics, row: int, dt: float) -> tuple[float, float, float]:
    """The fall of the surface for a unit flux along the row, southward and northward."""
    south, north, per_width = row_widths(physics, row)
    y = dt * physics.per_dy * per_width
    return dt * physics.per_dx[row], y * south, y * north


@stage
def _transport(
    flow: Flow, depth: Field, steep: Field, row: int, plan: Plan, physics: Physics, dt: float
) -> None:
    j, (x, south, north) = np.uint64(row), _flux_weights(physics, row, dt)
    for run in _runs_of(plan, row):
        columns = range(np.uint64(plan.runs[run, 0]), np.uint64(plan.runs[run, 1]))
        if plan.runs[run, 2] == STEEP:
            _copy(flow.surface, steep, j, columns)
            continue
        for i in columns:
            w, e, s, n = _fluxes(flow.u, flow.v, depth, j, i)
            flow.surface[j, i] -= x * (e - w) + (north * n - south * s)


@stage
def _record(
    envelope: Envelope, flow: Flow, depth: Field, row: int, start: int, end: int, time: float
) -> None:
    j = np.uint64(row)
    for k in range(np.uint64(start - FIRST_COLUMN), np.uint64(end - FIRST_COLUMN)):
        i = k + np.uint64(FIRST_COLUMN)
        w, e, s, n = _fluxes(flow.u, flow.v, depth, j, i)
        east = node_speed((w + e) * (HALF / depth[j, i]), flow.u[j, i - NEXT], flow.u[j, i])
        north = node_speed((s + n) * (HALF / depth[j, i]), flow.v[j - NEXT, i], flow.v[j, i])
        speed = east * east + north * north
        note(envelope, np.uint64(row - FIRST_ROW), k, flow.surface[j, i], depth[j, i], speed, time)


@inline
def _finish_side(
    flow: Flow, depth: Field, row: int, column: int, sides: Sides, physics: Physics, dt: float
) -> float:
    """Make a node's cell a half cell, and let water through. Returns what entered."""
    still = np.float64(depth[row, column])
    if still == 0:
        return 0.0
    w, e, s, n = _fluxes(flow.u, flow.v, depth, np.uint64(row), np.uint64(column))
    x, south, north = _flux_weights(physics, row, dt)
    loss_x, loss_y = x * (e - w), north * n - south * s
    on = (
        column == FIRST_COLUMN,
        column == sides.last_column,
        row == FIRST_ROW,
        row == sides.last_row,
    )
    before = np.float64(flow.surface[row, column]) + loss_x + loss_y
    after = walled = before - loss_x * (1 + on[0] + on[1]) - loss_y * (1 + on[2] + on[3])
    for side in range(4):
        if on[side] and sides.is_open[side]:
            spacing = physics.per_dx[row] if side < 2 else physics.per_dy
            level = sides.still_level[side, row if side < 2 else column]
            excess = (before + after) / 2 - (level if level > -np.inf else 0.0)
            reach = np.sqrt(physics.gravity) * dt * spacing
            after += inflow(excess, still, still, sides.entering[side], 0.0, reach)
    flow.surface[row, column] = after
    return (after - walled) * physics.width[row] * cell_share(sides, row, column)


@stage
def _finish_sides(
    flow: Flow, depth: Field, row: int, plan: Plan, sides: Sides, physics: Physics, dt: float
) -> float:
    entered = 0.0
    stride = 1 if row == FIRST_ROW or row == sides.last_row else sides.last_column - FIRST_COLUMN
    for run in _runs_of(plan, row):
        if plan.runs[run, 2] != STEEP:
            start, end = plan.runs[run, 0], min(plan.runs[run, 1], sides.last_column + 1)
            first = start if stride == 1 or start == FIRST_COLUMN else sides.last_column
            for column in range(first, end, stride):
                entered += _finish_side(flow, depth, row, column, sides, physics, dt)
    return entered


@stage
def _sweep_band(
    first: int,
    end: int,
    seam_only: bool,
    flow: Flow,
    steep: Flow,
    sea: Sea,
    plan: Plan,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    clock: Clock,
    limits: Limits,
    grading: bool,
) -> None:
    """Step some rows. The velocities on the seams between bands are stepped before any band."""
    mode = flush_denormals()
    surface, u, v, depth = flow.surface, flow.u, flow.v, sea.depth
    top, right = sides.last_row, sides.last_column
    if seam_only:
        for row in range(max(first - 1, FIRST_ROW), min(first, top) + 1):
            _accelerate(u, v, surface, depth, steep.u, np.True_, row, top, plan, physics, clock)
        if first > FIRST_ROW:
            _accelerate(
                v, u, surface, depth, steep.v, np.False_, first - 1, right, plan, physics, clock
            )
    for row in range(first, first if seam_only else end):
        runs, ahead = _runs_of(plan, row), row + _AHEAD
        west, east = (
            (plan.runs[runs.start, 0], plan.runs[runs.stop - 1, 1]) if len(runs) else (0, 0)
        )
        fetch(surface, ahead, west, east)
        if row < end - 2:
            _accelerate(u, v, surface, depth, steep.u, np.True_, row + 1, top, plan, physics, clock)
        fetch(u, ahead, west, east)
        if row < end - 1:
            _accelerate(v, u, surface, depth, steep.v, np.False_, row, right, plan, physics, clock)
        fetch(v, ahead, west, east)
        _transport(flow, depth, steep.surface, row, plan, physics, clock.dt)
        sea.entered[row] = _finish_sides(flow, depth, row, plan, sides, physics, clock.dt)
        fetch(depth, ahead, west, east)
        for run in runs:
            start, stop = plan.runs[run, 0], min(plan.runs[run, 1], sides.last_column + 1)
            if plan.runs[run, 2] == GENTLE or (grading and plan.runs[run, 2] != STEEP):
                _record(envelope, flow, depth, row, start, stop, clock.end)
                for field in (envelope[0], envelope[1], envelope[2], envelope[3]):
                    fetch(field, row + 1 - FIRST_ROW, start - FIRST_COLUMN, stop - FIRST_COLUMN)
            elif plan.runs[run, 2] == STEEP:
                for field in steep:
                    fetch(field, ahead, start, stop)
            if grading:
                grade_row(sea.grades, flow, sea.bed, row, start, stop, limits)
    restore_denormals(mode)


@stage
def _mend_rims(
    flow: Flow, depth: Field, rims: Field, plan: Plan, sides: Sides, physics: Physics, dt: float
) -> None:
    """Give a tile's neighbours what it lost, in place of the linear flux, to keep the volume."""
    for t in range(len(plan.tiles)):
        row, column, rows, columns = tile_at(plan.tiles, t)
        for j in range(row, row + rows):
            x = dt * physics.per_dx[j]
            for side, i, face in (
                (0, column - 1, column - 1),
                (1, column + columns, column + columns - 1),
            ):
                if _is_linear(plan, sides, j, i):
                    linear = x * flow.u[j, face] * _face_depth(depth[j, face], depth[j, face + 1])
                    missed = rims[t, side, j - row] - (linear if side else -linear)
                    flow.surface[j, i] += TWO * missed if i == sides.last_column else missed
        for side, j, face in ((2, row - 1, row - 1), (3, row + rows, row + rows - 1)):
            y = dt * physics.per_dy * HALF * (physics.width[face] + physics.width[face + 1])
            scale = (TWO if j == sides.last_row else ONE) / physics.width[j]
            for west in range(column, column + columns, BLOCK_COLUMNS):
                if _is_linear(plan, sides, j, west):
                    for i in range(west, min(west + BLOCK_COLUMNS, column + columns)):
                        linear = (
                            y * flow.v[face, i] * _face_depth(depth[face, i], depth[face + 1, i])
                        )
                        missed = rims[t, side, i - column] - (linear if side == 3 else -linear)
                        flow.surface[j, i] += scale * missed


@inline
def _is_linear(plan: Plan, sides: Sides, row: int, column: int) -> bool:
    if not (FIRST_ROW <= row <= sides.last_row and FIRST_COLUMN <= column <= sides.last_column):
        return False
    block = np.uint64(row - FIRST_ROW) // np.uint64(BLOCK_ROWS)
    return plan.blocks[block, np.uint64(column - FIRST_COLUMN) // np.uint64(BLOCK_COLUMNS)] != STEEP


@threaded
def sweep(
    flow: Flow,
    steep: Flow,
    rims: Field,
    sea: Sea,
    plan: Plan,
    envelope: Envelope,
    sides: Sides,
    physics: Physics,
    clock: Clock,
    limits: Limits,
    grading: bool,
) -> None:
    """Step every block that is awake and, if `grading`, grade its nodes afresh."""
    bands = plan.bands
    for seam in bands:
        _sweep_band(
            seam, seam, np.True_,
            flow, steep, sea, plan, envelope, sides, physics, clock, limits, grading,
        )  # fmt: skip
    for band in numba.prange(len(bands) - 1):
        _sweep_band(
            bands[band], bands[band + 1], np.False_,
            flow, steep, sea, plan, envelope, sides, physics, clock, limits, grading,
        )  # fmt: skip
    _mend_rims(flow, sea.depth, rims, plan, sides, physics, clock.dt)
