"""The 2-D staggered solver, on the sphere or a plane.

`scheme` has the full equations and `linear` their limit for small waves.
`activity` decides which blocks of the lattice take which, and which are left asleep.
"""

from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from smong.constants import GRAVITY
from smong.errors import BlowUpError
from smong.solvers.envelope import Envelope
from smong.solvers.protocol import Field, Problem, Solver, Window
from smong.solvers.staggered.ocean import activity, fields, layout
from smong.solvers.staggered.ocean.layout import FIRST_COLUMN, FIRST_ROW, Clock, Flow
from smong.solvers.staggered.ocean.linear import Sea, sweep
from smong.solvers.staggered.ocean.sides import Sides
from smong.solvers.staggered.ocean.tiles import BUFFERS, step_tiles

COURANT = 0.9
# The step changes only outside this range: one that wavers can pump energy into the shortest waves.
_COURANT_RANGE = (0.75, 0.95)
_MAX_SLOWDOWN = 1e4
_MARGIN_BED = 1e9  # far from the sea level, so that the margin is not graded as a shore
_EDGES: tuple[Any, ...] = (np.s_[:, 0], np.s_[:, -1], np.s_[0, :], np.s_[-1, :])


def create(problem: Problem) -> Solver:
    return Ocean(problem)


def stable_step(problem: Problem) -> float:
    """The first step in seconds. Later ones are shorter while the flow is faster."""
    dx, dy = problem.lattice.spacing_m()
    level = 0 if problem.surface is None or problem.linear else problem.surface
    depth = np.maximum((level - problem.bed).max(axis=1), max(problem.dry_depth, 1e-6))
    rate = np.sqrt(GRAVITY * depth) * np.hypot(1 / dx, 1 / dy)
    if problem.velocity is not None and not problem.linear:
        u, v = (np.where(level > problem.bed, abs(part), 0) for part in problem.velocity)
        rate += (u / dx[:, None] + v / dy).max(axis=1)
    return COURANT * problem.step_fraction / float(np.nanmax(rate))


class Ocean:
    """See `smong.solvers.protocol.Solver`."""

    def __init__(self, problem: Problem) -> None:
        self.time, self.dt = 0.0, stable_step(problem)
        self._last_dt, self._steps, self._entered = 0.0, 0, 0.0
        self._first_rate = COURANT * problem.step_fraction / self.dt  # stands for gentle water
        self._problem, self._physics = problem, fields.physics_of(problem)
        self._fastest_turn = float(abs(self._physics.coriolis).max())
        rows, columns = shape = problem.lattice.shape
        self._inside = np.s_[FIRST_ROW : FIRST_ROW + rows, FIRST_COLUMN : FIRST_COLUMN + columns]
        whole = layout.with_margin(shape)
        bed, depth, *flows = layout.aligned_zeros((8, *whole), problem.dtype)
        self._flow, self._spare = Flow(*flows[:3]), Flow(*flows[3:])
        self._sea = Sea(depth, bed, np.zeros(whole, np.uint8), np.zeros(whole[0]))
        self._fill(problem)

        sides = problem.boundaries
        self._boundaries = (sides.west, sides.east, sides.south, sides.north)
        self._sides = self._still_sides()
        self._highest = activity.GENTLE if problem.linear else activity.STEEP
        self._blocks = np.zeros(layout.block_counts(shape), np.uint8)
        self._least = np.full_like(self._blocks, 0 if problem.rest_tolerance else self._highest)
        for boundary, edge in zip(self._boundaries, _EDGES, strict=True):
            if callable(boundary):
                self._least[edge] = self._highest
        self._lifted = True
        self._threads = 0  # that the plan was made for
        self._work: Field = np.empty(0)

    @property
    def bed(self) -> Field:
        return self._view(self._sea.bed)

    @property
    def surface(self) -> Field:
        return self._view(self._flow.surface)

    def velocity(self) -> tuple[Field, Field]:
        depth = self._depth()
        depth[depth <= self._problem.dry_depth] = 0
        surface, u, v = map(self._view, self._flow)
        dx, dy = self._problem.lattice.spacing_m()
        lag, is_open = GRAVITY * self._last_dt / 2, self._sides.is_open
        east = fields.at_nodes(u, surface, depth, lag / dx[:, None], is_open[:2])
        return east, fields.at_nodes(v.T, surface.T, depth.T, lag / dy, is_open[2:]).T

    def step(self, envelope: Envelope) -> None:
        problem, real = self._problem, self._problem.dtype
        limits = activity.limits(problem.rest_tolerance, float(envelope.threshold), real)
        self._prepare(limits)
        between, long_run = (self._last_dt + self.dt) / 2, bool(self.time * self._fastest_turn > 1)
        clock = Clock(real(self.dt), real(between), real(self.time + self.dt), long_run)
        self.time, self._last_dt, self._steps = self.time + self.dt, self.dt, self._steps + 1
        plan, shared = self._plan, (envelope, self._sides, self._physics, clock)
        if not problem.linear:
            step_tiles(
                plan.tiles, plan.shares, self._results, self._rims, self._work,
                self._flow, self._spare, self._sea.bed, *shared,
            )  # fmt: skip
        rates, entered = self._results
        self._entered += float(entered.sum())
        if problem.linear or problem.rest_tolerance:
            grading = self._steps % activity.GRADE_EVERY == 0
            sweep(self._flow, self._spare, self._rims, self._sea, plan, *shared, limits, grading)
            self._entered += float(self._sea.entered.sum())
            if grading:
                self._regrade()
            # No tile watches the linear equations. A NaN soon spreads to every eighth row.
            if grading and problem.linear and not np.isfinite(self.surface[::8].sum()):
                raise self._blow_up()
        else:
            self._flow, self._spare = self._spare, self._flow
        self._choose_step(float(rates.max(initial=self._first_rate)))

    def lift(self, window: Window, rise: Field) -> None:
        rows, columns = (range(n)[part] for n, part in zip(self.bed.shape, window, strict=True))
        if rise.shape != (len(rows), len(columns)):
            rise = np.full((len(rows), len(columns)), rise)
        rounding = np.zeros(self._sea.bed.shape[1])
        # The velocities are half a step behind, and must feel the old slope until now.
        self._push(self._last_dt / 2)
        fields.lift(
            self._flow, self._sea.bed, rounding, np.ascontiguousarray(rise, self._problem.dtype),
            FIRST_ROW + rows.start, FIRST_COLUMN + columns.start, self._sides, self._physics,
        )  # fmt: skip
        self._push(-self._last_dt / 2)
        self._entered += fields.row_sums(rounding[None, FIRST_COLUMN:][:, : self.bed.shape[1]])[0]
        self._fill_depth(self._blocks > 0)
        self._lifted = True

    def volume(self) -> float:
        by_row = fields.row_sums(self.surface) - fields.row_sums(self.bed)
        by_row *= self._physics.width[FIRST_ROW:-FIRST_ROW]
        dx, dy = self._problem.lattice.spacing_m()
        return float((fields.row_sums(by_row[None])[0] - self._entered) * dx.max() * dy)

    def state(self) -> dict[str, NDArray[Any]]:
        arrays = {**self._flow._asdict(), "bed": self._sea.bed, "blocks": self._blocks}
        counters = [self.time, self.dt, self._last_dt, self._entered, self._steps, self._lifted]
        copies = {name: array.copy() for name, array in arrays.items()}
        return copies | {"grades": self._sea.grades.copy(), "counters": np.array(counters)}

    def restore(self, state: dict[str, NDArray[Any]]) -> None:
        for name, field in self._flow._asdict().items():
            field[...] = state[name]
        self._sea.bed[...], self._sea.grades[...] = state["bed"], state["grades"]
        self.time, self.dt, self._last_dt, self._entered, steps, lifted = state["counters"].tolist()
        self._steps, self._lifted, self._threads = int(steps), bool(lifted), 0
        self._blocks, self._sea.depth[...] = state["blocks"].copy(), 0
        self._fill_depth(self._blocks > 0)

    def _view(self, field: Field) -> Field:
        return field[self._inside]

    def _depth(self) -> Field:
        return np.maximum(-self.bed, 0) if self._problem.linear else self.surface - self.bed

    def _fill(self, problem: Problem) -> None:
        self._sea.bed[...] = _MARGIN_BED
        self.bed[...] = problem.bed
        np.maximum(0 if problem.surface is None else problem.surface, self.bed, out=self.surface)
        if problem.velocity is not None:
            wet = self._depth() > problem.dry_depth
            self._view(self._flow.u)[:, :-1] = fields.on_faces(problem.velocity[0], wet)
            self._view(self._flow.v)[:-1] = fields.on_faces(problem.velocity[1].T, wet.T).T

    def _still_sides(self) -> Sides:
        """The sea outside stays at the level that each side starts with."""
        levels = np.full((4, max(self._sea.bed.shape)), -np.inf)
        firsts = (FIRST_ROW, FIRST_ROW, FIRST_COLUMN, FIRST_COLUMN)
        for level, first, edge in zip(levels, firsts, _EDGES, strict=True):
            surface, bed = self.surface[edge], self.bed[edge]
            level[first : first + len(bed)] = np.where(surface > bed, surface, -np.inf)
        is_open = np.array([boundary != "wall" for boundary in self._boundaries])
        rows, columns = self.bed.shape
        return Sides(is_open, levels, np.zeros(4), FIRST_ROW + rows - 1, FIRST_COLUMN + columns - 1)

    def _push(self, dt: float) -> None:
        real = self._problem.dtype
        fields.push(self._flow, self._sea.depth, self._sides, self._physics, real(dt))

    def _fill_depth(self, blocks: NDArray[np.bool_]) -> None:
        sea = self._sea
        fields.fill_depth(sea.depth, sea.bed, blocks, self._sides, self._physics.dry_depth)

    def _prepare(self, limits: activity.Limits) -> None:
        if self._lifted:
            if self._problem.rest_tolerance:
                activity.grade_all(
                    self._sea.grades, self._flow, self._sea.bed, *self.bed.shape, limits
                )
            self._regrade()
            self._lifted = False
        if self._threads != (threads := numba.get_num_threads()):
            self._plan = activity.make_plan(self._blocks, self.bed.shape, threads)
            self._results = np.zeros((2, len(self._plan.tiles)))
            self._rims = np.empty((len(self._plan.tiles), 4, layout.STRIDE), self.bed.dtype)
            if len(self._work) < threads:
                self._work = layout.aligned_zeros(
                    (threads, BUFFERS, layout.BUFFER_SIZE), self.bed.dtype
                )
            self._threads = threads
        for side, boundary in enumerate(self._boundaries):
            if callable(boundary):
                self._sides.entering[side] = boundary(self.time + self.dt / 2)

    def _regrade(self) -> None:
        blocks = activity.grade_blocks(self._sea.grades, self._blocks, self._least, self._highest)
        if (woken := (blocks > 0) & (self._blocks == 0)).any():
            self._fill_depth(woken)
        if not np.array_equal(blocks, self._blocks):
            self._blocks, self._threads = blocks, 0

    def _choose_step(self, rate: float) -> None:
        if not rate < _MAX_SLOWDOWN * self._first_rate:
            raise self._blow_up()
        fraction = self._problem.step_fraction
        if not _COURANT_RANGE[0] <= self.dt * rate / fraction <= _COURANT_RANGE[1]:
            self.dt = COURANT * fraction / rate

    def _blow_up(self) -> BlowUpError:
        with np.errstate(all="ignore"):
            wildness = abs(self._view(self._flow.u)) + abs(self._view(self._flow.v))
            wildness += np.sqrt(abs(self.surface - self.bed))
        row, column = np.unravel_index(wildness.argmax(), wildness.shape)
        lattice = self._problem.lattice
        return BlowUpError(lattice.x[column], lattice.y[row], self.time, lattice.geographic)
