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
from smong.geometry.mesh import SIDES, Mesh
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import Physics, Stage
from smong.solvers.fem.schedule import run_stages
from smong.solvers.fem.sides import entering_waves
from smong.solvers.fem.start import (
    build_domain,
    initial_report,
    initial_state,
    initial_surface,
    turn,
)
from smong.solvers.fem.stepping import CORRECT, HISTORY, PREDICT, RUNGE_KUTTA, Rule
from smong.solvers.fem.tiles import lift_nodes, tile_maxima, wake
from smong.solvers.protocol import Field, Problem, Solver, Window

DAMPING = 1 / 64  # the shortest wave along a row loses its height at the rate √(gH) / 4 dx
SHARPENING = 1 / 6  # twice the 1/12 of the consistent mass matrix, since it acts on η alone
COURANT = 0.475  # the limit of dt (√(gH) + 2 |u|) / min(dx, dy); von Neumann's analysis gives 0.486
HEADROOM = 0.97  # of that limit for a new step, since each change of step costs a restart
SHORTEST_STEP = 1e-3  # of the first one
MAX_FRICTION = 0.5  # of the discharge in one step


def create(problem: Problem) -> Solver:
    return FiniteElements(problem)


def stable_step(problem: Problem) -> float:
    """The first time step, in seconds, of a problem that starts at rest."""
    bed = np.asarray(problem.bed, problem.dtype)
    depth = initial_surface(problem, bed) - bed
    signal = np.sqrt(GRAVITY * tile_maxima(depth))
    return HEADROOM * _longest_step(problem, signal, _per_spacing(problem.lattice))


def _per_spacing(lattice: Lattice) -> Field:
    """The inverse length in the Courant number, for each band of tiles."""
    dx, dy = lattice.spacing_m()
    return tile_maxima(1 / np.minimum(dx, dy)[:, None])


def _longest_step(problem: Problem, signal: Field, per_spacing: Field) -> float:
    floor = np.sqrt(GRAVITY * problem.dry_depth)  # keeps the step finite on a mesh that starts dry
    pace = float(np.max(np.maximum(signal, floor) * per_spacing)) / COURANT
    return problem.step_fraction / max(pace, problem.linear_friction / MAX_FRICTION)


class FiniteElements:
    """A `Solver`. A `mesh` other than the lattice's own must have about the same spacing."""

    def __init__(
        self,
        problem: Problem,
        mesh: Mesh | None = None,
        damping: float = DAMPING,
        sharpening: float = SHARPENING,
    ) -> None:
        if min(problem.lattice.shape) < 3:
            raise ValueError("fem needs at least three rows and three columns of nodes")
        self.time = 0.0
        self._problem, self._damping, self._sharpening = problem, damping, sharpening
        self._domain = domain = build_domain(problem, mesh or Mesh.on(problem.lattice))
        self._state = initial_state(problem, domain.bed)
        self._trial = np.zeros_like(self._state)
        self._history = [np.zeros_like(self._state) for _ in range(HISTORY)]  # newest first
        self._known = 0  # how many of those rates are spaced by the present step
        self._inflows = np.zeros(HISTORY)  # m³/s, at the same times
        self._gained = 0.0  # m³ that came through the sides
        self._ground = self._integral(domain.bed)
        self._report = initial_report(self._state, domain.bed, problem.dry_depth)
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
        return turn(self._problem.lattice, self._state[1] / depth, self._state[2] / depth, -1)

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
        rows, columns = range(self.bed.shape[0])[window[0]], range(self.bed.shape[1])[window[1]]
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
        area = self._domain.area[1:-1, 1 : field.shape[1] + 1]
        return float(np.einsum("ij,ij->", field, area, dtype=float))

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
        state, trial, (a, b, c) = self._state, self._trial, self._history
        predictor = self._stage(PREDICT, state, trial, (a, b, c))
        corrector = self._stage(CORRECT, trial, state, (c, a, b))
        present, predicted = self._run((predictor, corrector), envelope)
        self._remember(present)
        self._gained += self.dt * float(np.dot(CORRECT.weights, [predicted, *self._inflows]))

    def _runge_kutta(self, envelope: Envelope) -> None:
        state, trial, k1 = self._state, self._trial, self._history[-1]
        other, k23 = np.zeros((2, *state.shape), state.dtype)
        stages = (
            self._stage(RUNGE_KUTTA[0], state, trial, (k23, k23, k1)),
            self._stage(RUNGE_KUTTA[1], trial, other, (k1, k1, k23)),
            self._stage(RUNGE_KUTTA[2], other, trial, (k1, k1, k23), carry=1),
            self._stage(RUNGE_KUTTA[3], trial, state, (k1, k23, k23)),
        )
        q1, q2 = self._run(stages[:2], envelope)
        q3, q4 = self._run(stages[2:], envelope)
        self._remember(q1)
        self._gained += self.dt * float(np.dot(RUNGE_KUTTA[3].weights, [q4, q1, q2 + q3, 0]))

    def _remember(self, inflow: float) -> None:
        """The oldest rates have just been overwritten with the newest."""
        self._history.insert(0, self._history.pop())
        self._inflows[:] = inflow, *self._inflows[:-1]

    def _stage(
        self,
        rule: Rule,
        source: Field,
        target: Field,
        stored: tuple[Field, Field, Field],
        carry: float = 0,
    ) -> Stage:
        state, real, time = self._state, self._problem.dtype, self.time + rule.at * self.dt
        weights = tuple(real(self.dt * weight) for weight in rule.weights)
        waves, final = entering_waves(self._problem.boundaries, time), target is state
        return Stage(state, source, target, *stored, weights, real(carry), final, waves, real(time))

    def _run(self, stages: tuple[Stage, Stage], envelope: Envelope) -> list[float]:
        problem, real = self._problem, self._problem.dtype
        physics = Physics(
            gravity=real(GRAVITY),
            dry_depth=real(problem.dry_depth),
            manning=real(GRAVITY * problem.manning**2),
            linear_friction=real(problem.linear_friction),
            max_friction=real(MAX_FRICTION / self.dt),
            damping=real(self._damping),
            sharpening=real(self._sharpening),
        )
        return run_stages(stages, self._domain, physics, envelope, self._report)
