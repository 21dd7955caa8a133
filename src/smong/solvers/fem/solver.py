"""The finite-element solver of Alfiany and Watanabe 2018, in its stable form.

It solves the nonlinear shallow-water equations (see `rates`) for the surface η and the discharge
(M, N) on linear triangles, and steps them by ABM4 (see `stepping`). On the sphere the mesh is a
Gauss-Krüger map, and M and N lie along the map's axes.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smong.constants import GRAVITY
from smong.errors import BlowUpError
from smong.geometry.lattice import Lattice
from smong.geometry.mesh import EDGES, SIDES, Mesh, projection_for
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import TILE, Domain, Physics, Report
from smong.solvers.fem.sides import open_normals, outside_levels
from smong.solvers.fem.stepping import CORRECT, HISTORY, PREDICT, RUNGE_KUTTA, Rule
from smong.solvers.fem.sweep import ADD, FINISH, KEEP, Stage, sweep
from smong.solvers.fem.tiles import lift_nodes, tile_maxima, wake
from smong.solvers.protocol import Field, Problem, Solver, Window

DAMPING = 1 / 32
COURANT = 0.75  # the limit of dt (√(gH) + 2 |u|) ∛(1/dx³ + 1/dy³), by von Neumann's analysis
HEADROOM = 0.95  # of that limit for a new step, since each change of step costs a restart
SHORTEST_STEP = 1e-3  # of the first one
MAX_FRICTION = 0.5  # of the discharge in one step


def create(problem: Problem) -> Solver:
    return FiniteElements(problem)


def stable_step(problem: Problem) -> float:
    """The first time step, in seconds, of a problem that starts at rest."""
    depth = np.maximum((0 if problem.surface is None else problem.surface) - problem.bed, 0)
    signal = np.sqrt(GRAVITY * tile_maxima(depth))
    return HEADROOM * _longest_step(problem, signal, _per_spacing(problem.lattice))


def _per_spacing(lattice: Lattice) -> Field:
    """The inverse length in the Courant number, for each band of tiles."""
    dx, dy = lattice.spacing_m()
    return tile_maxima(np.cbrt(dx**-3.0 + dy**-3.0)[:, None])


def _longest_step(problem: Problem, signal: Field, per_spacing: Field) -> float:
    floor = np.sqrt(GRAVITY * problem.dry_depth)  # keeps the step finite on a mesh that starts dry
    pace = float(np.max(np.maximum(signal, floor) * per_spacing)) / COURANT
    return problem.step_fraction / max(pace, problem.linear_friction / MAX_FRICTION)


def build_domain(problem: Problem, mesh: Mesh) -> Domain:
    real, (rows, columns) = problem.dtype, problem.lattice.shape
    normals = np.zeros((len(EDGES), 2, rows + 2, columns + 2), real)
    for k, (up, right) in enumerate(EDGES):
        inner = normals[k, :, 1 : rows + 1 - up, 1 : columns + 1 - right]
        inner[0], inner[1] = mesh.dual_normals((up, right))
    dx, dy = problem.lattice.spacing_m()
    return Domain(
        bed=np.array(problem.bed, real, order="C"),
        normals=normals,
        area=np.pad(mesh.dual_areas().astype(real), 1),
        per_dx=(1 / dx).astype(real),
        per_dy=real(1 / dy),
        side_normals=open_normals(mesh, problem.boundaries).astype(real),
        awake=np.zeros((-(-rows // TILE), -(-columns // TILE)), bool),
    )


def _turn(lattice: Lattice, x: Field, y: Field, sense: int) -> tuple[Field, Field]:
    """A vector from east and north to the map's axes, or back if `sense` is -1."""
    if not lattice.geographic:
        return x, y
    angle = projection_for(lattice).convergence(lattice.x, lattice.y[:, None]).astype(x.dtype)
    cos, sin = np.cos(angle), sense * np.sin(angle)
    return cos * x - sin * y, sin * x + cos * y


def _initial_state(problem: Problem, bed: Field) -> Field:
    state = np.zeros((3, *bed.shape), bed.dtype)
    state[0] = np.maximum(bed, 0 if problem.surface is None else problem.surface)
    if problem.velocity is not None:
        depth = state[0] - bed
        depth[depth <= problem.dry_depth] = 0
        u, v = _turn(problem.lattice, *problem.velocity, sense=1)
        state[1], state[2] = depth * u, depth * v
    return state


class FiniteElements:
    """A `Solver`. A `mesh` other than the lattice's own must have about the same spacing."""

    def __init__(self, problem: Problem, mesh: Mesh | None = None) -> None:
        self.time = 0.0
        self._problem = problem
        self._domain = domain = build_domain(problem, mesh or Mesh.on(problem.lattice))
        self._state = _initial_state(problem, domain.bed)
        self._trial = np.zeros_like(self._state)
        self._history = [np.zeros_like(self._state) for _ in range(HISTORY)]  # newest first
        self._known = 0  # how many of those rates are spaced by the present step
        self._inflows = np.zeros(HISTORY)  # m³/s, at the same times
        self._gained = 0.0  # m³ that came through the sides
        self._ground = self._integral(domain.bed)
        self._report = self._survey()
        self._per_spacing = _per_spacing(problem.lattice)
        self._first_dt = self.dt = HEADROOM * self._stable_step()
        self._wake()

    @property
    def bed(self) -> Field:
        return self._domain.bed

    @property
    def surface(self) -> Field:
        return self._report.surface

    def velocity(self) -> tuple[Field, Field]:
        depth = self.surface - self.bed
        depth[depth <= self._problem.dry_depth] = np.inf
        return _turn(self._problem.lattice, self._state[1] / depth, self._state[2] / depth, -1)

    def volume(self) -> float:
        return self._integral(self._state[0]) - self._ground - self._gained

    def step(self, envelope: Envelope) -> None:
        if not self.dt > 0:
            raise self._blow_up()
        if self._known < HISTORY:
            self._runge_kutta(envelope)
            self._known += 1
        else:
            self._adams(envelope)
        self.time += self.dt
        self._wake()
        self._adapt_step()

    def lift(self, window: Window, rise: Field) -> None:
        rows, columns = (
            range(size)[part] for size, part in zip(self.bed.shape, window, strict=True)
        )
        rise = np.ascontiguousarray(rise, self.bed.dtype).reshape(len(rows), len(columns))
        fields = self._state[0], self.bed, self.surface, self._domain.area, self._report.motion
        self._ground += lift_nodes(rise, rows.start, columns.start, *fields)
        self._wake()

    def state(self) -> dict[str, NDArray[Any]]:
        numbers = self.time, self.dt, self._first_dt, self._known, self._gained, self._ground
        return self._arrays() | {"numbers": np.array(numbers)}

    def restore(self, state: dict[str, NDArray[Any]]) -> None:
        for name, array in self._arrays().items():
            array[...] = state[name]
        numbers = state["numbers"].tolist()
        self.time, self.dt, self._first_dt, known, self._gained, self._ground = numbers
        self._known = int(known)

    def _arrays(self) -> dict[str, NDArray[Any]]:
        arrays = {"state": self._state, "bed": self.bed, "awake": self._domain.awake}
        rates = {f"rates_{age}": rates for age, rates in enumerate(self._history)}
        return arrays | rates | self._report._asdict() | {"inflows": self._inflows}

    def _integral(self, field: Field) -> float:
        return float(np.einsum("ij,ij->", field, self._domain.area[1:-1, 1:-1], dtype=float))

    def _survey(self) -> Report:
        """What a step would report of the present state."""
        surface = np.maximum(self._state[0], self.bed)
        depth = surface - self.bed
        wet = depth > self._problem.dry_depth
        speed = np.hypot(*self._state[1:]) / np.where(wet, depth, 1)
        signal = tile_maxima(np.sqrt(GRAVITY * depth) + 2 * speed)
        height = np.maximum(np.abs(surface), speed * np.sqrt(depth / GRAVITY))
        return Report(surface, signal, tile_maxima(height * wet))

    def _wake(self) -> None:
        stirred = self._report.motion > self._problem.rest_tolerance
        for side, tiles in SIDES.items():
            if callable(getattr(self._problem.boundaries, side)):
                stirred[tiles] = True
        wake(self._domain.awake, stirred)

    def _stable_step(self) -> float:
        return _longest_step(self._problem, self._report.signal, self._per_spacing)

    def _adapt_step(self) -> None:
        """Follow the flow's speed, seldom, since ABM4 needs equal steps."""
        stable = self._stable_step()
        if not stable > SHORTEST_STEP * self._first_dt:
            raise self._blow_up()
        if not stable / 1.25 < self.dt <= stable:
            self.dt, self._known = HEADROOM * stable, 0

    def _blow_up(self) -> BlowUpError:
        with np.errstate(all="ignore"):
            depth = np.maximum(self._state[0] - self.bed, self._problem.dry_depth)
            signal = np.sqrt(GRAVITY * depth) + 2 * np.hypot(*self._state[1:]) / depth
        rows, columns = np.nonzero(~np.isfinite(signal) | (signal == signal.max()))
        middle, lattice = len(rows) // 2, self._problem.lattice
        x, y = float(lattice.x[columns[middle]]), float(lattice.y[rows[middle]])
        return BlowUpError(x, y, self.time, lattice.geographic)

    def _adams(self, envelope: Envelope) -> None:
        state, trial, oldest = self._state, self._trial, self._history[-1]
        self._remember(self._run(PREDICT, state, trial, self._history, KEEP, oldest, envelope))
        inflow = self._run(CORRECT, trial, state, self._history, FINISH, oldest, envelope)
        self._gained += self.dt * float(np.dot(CORRECT.weights, [inflow, *self._inflows]))

    def _runge_kutta(self, envelope: Envelope) -> None:
        state, trial, k1 = self._state, self._trial, self._history[-1]
        other, k23 = np.zeros((2, *state.shape), state.dtype)
        plan = [
            (state, trial, KEEP, k1),
            (trial, other, KEEP, k23),
            (other, trial, ADD, k23),
            (trial, state, FINISH, k23),
        ]
        q1, q2, q3, q4 = (
            self._run(rule, source, target, [k1, k23, k23], action, kept, envelope)
            for rule, (source, target, action, kept) in zip(RUNGE_KUTTA, plan, strict=True)
        )
        self._remember(q1)
        self._gained += self.dt * float(np.dot(RUNGE_KUTTA[-1].weights, [q4, q1, q2 + q3, 0]))

    def _remember(self, inflow: float) -> None:
        """The oldest rates have just been overwritten with the newest."""
        self._history.insert(0, self._history.pop())
        self._inflows[:] = inflow, *self._inflows[:-1]

    def _run(
        self,
        rule: Rule,
        source: Field,
        target: Field,
        stored: list[Field],
        action: int,
        kept: Field,
        envelope: Envelope,
    ) -> float:
        problem, real, time = self._problem, self._problem.dtype, self.time + rule.at * self.dt
        physics = Physics(
            gravity=real(GRAVITY),
            dry_depth=real(problem.dry_depth),
            manning=real(GRAVITY * problem.manning**2),
            linear_friction=real(problem.linear_friction),
            max_friction=real(MAX_FRICTION / self.dt),
            damping=real(DAMPING),
        )
        weights = (self.dt * np.array(rule.weights)).astype(real)
        levels = outside_levels(problem.boundaries, time)
        a, b, c = stored
        stage = Stage(
            self._state, source, a, b, c, weights, target, action, kept, levels, real(time)
        )
        return sweep(stage, self._domain, physics, envelope, self._report)
