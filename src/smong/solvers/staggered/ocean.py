"""The 2-D staggered solver, on the sphere or a plane. `ocean_scheme` has its equations."""

from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from smong.constants import EARTH_ROTATION, GRAVITY
from smong.errors import BlowUpError
from smong.jit import kernel
from smong.solvers.envelope import Envelope
from smong.solvers.protocol import Field, Problem, Solver, Window
from smong.solvers.staggered.ocean_layout import (
    BLOCK_COLUMNS,
    BLOCK_ROWS,
    BUFFER_SIZE,
    HALO_ROWS,
    Flow,
    Physics,
)
from smong.solvers.staggered.ocean_sides import Sides
from smong.solvers.staggered.ocean_tiles import BUFFERS, Blocks, list_tiles, sweep, wake

COURANT = 0.9
# The step changes only outside this range: one that wavers can pump energy into the shortest waves.
_COURANT_RANGE = (0.75, 0.95)
_MAX_SLOWDOWN = 1e4
_EDGES = (np.s_[:, 0], np.s_[:, -1], np.s_[0, :], np.s_[-1, :])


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
        self.time = 0.0
        self._problem, self._physics = problem, _physics(problem)
        self.bed = np.array(problem.bed, problem.dtype, order="C")
        self._flow = _initial_flow(problem, self.bed)
        self._spare = Flow(*(np.array(field) for field in self._flow))
        sides = problem.boundaries
        self._boundaries = (sides.west, sides.east, sides.south, sides.north)
        self._sides = self._still_sides()
        dx, dy = problem.lattice.spacing_m()
        self._cell_area = float(dx.max() * dy)
        self._entered = 0.0
        self._woken = self._initial_blocks()
        self._work = np.empty((0, BUFFERS, BUFFER_SIZE), problem.dtype)
        self._plan()
        self.dt = stable_step(problem)
        self._first_rate = COURANT * problem.step_fraction / self.dt  # stands for sleeping water

    @property
    def surface(self) -> Field:
        return self._flow.surface

    @property
    def awake_nodes(self) -> int:
        """How many nodes the last step computed."""
        return int(self._tiles[:, 2] @ self._tiles[:, 3])

    def velocity(self) -> tuple[Field, Field]:
        depth = self._depth()
        depth[depth <= self._problem.dry_depth] = 0
        is_open = self._sides.is_open
        east = _at_nodes(self._flow.u, depth, is_open[:2])
        return east, _at_nodes(self._flow.v.T, depth.T, is_open[2:]).T

    def step(self, envelope: Envelope) -> None:
        threads = numba.get_num_threads()
        if len(self._shares) != threads + 1 or self._woken.tobytes() != self._awake.tobytes():
            self._plan()
        for side, boundary in enumerate(self._boundaries):
            if callable(boundary):
                self._sides.entering[side] = boundary(self.time + self.dt / 2)
        self.time += self.dt
        real = self._problem.dtype
        sweep(
            self._tiles, self._shares, self._results, self._work, self._flow, self._spare, self.bed,
            self._awake, self._woken, envelope, self._sides, self._physics,
            real(self.dt), real(self.time),
        )  # fmt: skip
        self._flow, self._spare = self._spare, self._flow
        rates, entered = self._results
        self._entered += float(entered.sum()) * self._cell_area
        self._choose_step(float(rates.max(initial=self._first_rate)))

    def lift(self, window: Window, rise: Field) -> None:
        rows, columns = (range(n)[part] for n, part in zip(self.bed.shape, window, strict=True))
        shaped = np.empty((len(rows), len(columns)), self._problem.dtype)
        shaped[...] = rise
        self._entered += self._cell_area * _lift(
            self._flow.surface, self._spare.surface, self.bed, self._woken,
            rows.start, columns.start, shaped, self._physics,
        )  # fmt: skip

    def volume(self) -> float:
        by_row = _row_sums(self.surface) - _row_sums(self.bed)
        by_row *= self._physics.width[HALO_ROWS:-HALO_ROWS]
        return float(_row_sums(by_row[None])[0]) * self._cell_area - self._entered

    def state(self) -> dict[str, NDArray[Any]]:
        arrays = {**self._flow._asdict(), "bed": self.bed, "woken": self._woken}
        clock = np.array([self.time, self.dt, self._entered])
        return {name: array.copy() for name, array in arrays.items()} | {"clock": clock}

    def restore(self, state: dict[str, NDArray[Any]]) -> None:
        for flow in (self._flow, self._spare):
            for name, field in flow._asdict().items():
                field[...] = state[name]
        self.bed[...], self._woken[...] = state["bed"], state["woken"]
        self.time, self.dt, self._entered = map(float, state["clock"])

    def _depth(self) -> Field:
        return np.maximum(-self.bed, 0) if self._problem.linear else self.surface - self.bed

    def _still_sides(self) -> Sides:
        """The sea outside stays at the level that each side starts with."""
        levels = np.full((4, max(self.bed.shape)), -np.inf)
        for level, edge in zip(levels, _EDGES, strict=True):
            surface, bed = self.surface[edge], self.bed[edge]
            level[: len(bed)] = (
                0 if self._problem.linear else np.where(surface > bed, surface, -np.inf)
            )
        is_open = np.array([boundary != "wall" for boundary in self._boundaries])
        return Sides(is_open, levels, np.zeros(4), *self.bed.shape)

    def _initial_blocks(self) -> Blocks:
        rows, columns = self.bed.shape
        woken = np.zeros((-(-rows // BLOCK_ROWS), -(-columns // BLOCK_COLUMNS)), bool)
        for boundary, edge in zip(self._boundaries, _EDGES, strict=True):
            woken[edge] |= callable(boundary)
        _wake_disturbed(woken, self._flow, self.bed, self._physics)
        return woken

    def _plan(self) -> None:
        """Cut the blocks that are awake into tiles, and give each thread equal work."""
        threads = numba.get_num_threads()
        self._awake = self._woken.copy()
        self._tiles, work = list_tiles(self._awake, *self.bed.shape)
        self._shares = np.searchsorted(self._tiles[:, 4], np.arange(threads + 1) * work / threads)
        self._results = np.zeros((2, len(self._tiles)))
        if len(self._work) < threads:
            self._work = _aligned_zeros((threads, BUFFERS, BUFFER_SIZE), self.bed.dtype)

    def _choose_step(self, rate: float) -> None:
        if not rate < _MAX_SLOWDOWN * self._first_rate:
            raise self._blow_up()
        fraction = self._problem.step_fraction
        if not _COURANT_RANGE[0] <= self.dt * rate / fraction <= _COURANT_RANGE[1]:
            self.dt = COURANT * fraction / rate

    def _blow_up(self) -> BlowUpError:
        with np.errstate(all="ignore"):
            wildness = abs(self._flow.u) + abs(self._flow.v) + np.sqrt(abs(self._depth()))
            wildness[~np.isfinite(self.surface)] = np.nan
        row, column = np.unravel_index(wildness.argmax(), wildness.shape)
        lattice = self._problem.lattice
        return BlowUpError(lattice.x[column], lattice.y[row], self.time, lattice.geographic)


def _physics(problem: Problem) -> Physics:
    lattice, real = problem.lattice, problem.dtype
    dx, dy = lattice.spacing_m()
    rotation = EARTH_ROTATION if lattice.geographic and problem.coriolis else 0.0
    by_row = (1 / dx, dx / dx.max(), 2 * rotation * np.sin(np.radians(lattice.y)))
    per_dx, width, coriolis = (np.pad(row, HALO_ROWS, "reflect").astype(real) for row in by_row)
    return Physics(
        per_dx=per_dx,
        width=width,
        coriolis=coriolis,
        per_dy=real(1 / dy),
        gravity=real(GRAVITY),
        drag=real(0 if problem.linear else GRAVITY * problem.manning**2),
        linear_friction=real(problem.linear_friction),
        dry_depth=real(problem.dry_depth),
        rest_tolerance=real(problem.rest_tolerance),
        linear=bool(problem.linear),
    )


def _initial_flow(problem: Problem, bed: Field) -> Flow:
    surface, u, v = (np.zeros_like(bed) for _ in range(3))
    if problem.surface is not None:
        surface[...] = problem.surface
    np.maximum(surface, bed, out=surface)
    if problem.velocity is not None:
        wet = surface - bed > problem.dry_depth
        u[:, :-1] = _on_faces(problem.velocity[0], wet)
        v[:-1] = _on_faces(problem.velocity[1].T, wet.T).T
    return Flow(surface, u, v)


def _on_faces(velocity: Field, wet: NDArray[np.bool_]) -> Field:
    """The mean over the wet nodes on either side of each face, along the last axis."""
    moving = np.where(wet, velocity, 0)
    return (moving[:, :-1] + moving[:, 1:]) / np.where(wet[:, :-1] & wet[:, 1:], 2, 1)


def _at_nodes(velocity: Field, depth: Field, is_open: NDArray[np.bool_]) -> Field:
    """The mean over the faces on either side of each node, weighted by their depths."""
    weight = np.pad(np.minimum(depth[:, :-1], depth[:, 1:]), ((0, 0), (1, 1)))
    flux = weight * np.pad(velocity[:, :-1], ((0, 0), (1, 1)))
    total = weight[:, :-1] + weight[:, 1:]
    mean = np.divide(flux[:, :-1] + flux[:, 1:], total, out=np.zeros_like(depth), where=total > 0)
    mean[:, [0, -1]] *= is_open
    return mean


def _row_sums(field: Field) -> NDArray[np.float64]:
    """By the trapezoid rule, since the cells on a side are half cells."""
    ends = field[:, [0, -1]].sum(axis=1, dtype=float)
    return field.sum(axis=1, dtype=float) - ends / 2


def _aligned_zeros(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Field:
    """Zeros that start on a cache line, so that a vector does not straddle two."""
    size = int(np.prod(shape)) * dtype.itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


@kernel
def _displaced(surface: float, bed: float, physics: Physics) -> bool:
    """Whether there is water off the sea level, or ground that has sunk below it."""
    return not (abs(surface) <= physics.rest_tolerance or (surface <= bed and bed >= 0))


@kernel
def _wake_disturbed(woken: Blocks, flow: Flow, bed: Field, physics: Physics) -> None:
    for j in range(bed.shape[0]):
        for i in range(bed.shape[1]):
            flowing = flow.u[j, i] != 0 or flow.v[j, i] != 0
            if flowing or _displaced(flow.surface[j, i], bed[j, i], physics):
                wake(woken, j, j, i)


@kernel
def _lift(
    surface: Field,
    spare: Field,
    bed: Field,
    woken: Blocks,
    row: int,
    column: int,
    rise: Field,
    physics: Physics,
) -> float:
    """Returns the water made by rounding a deep bed more coarsely than its surface."""
    rows, columns = bed.shape
    rounding = 0.0
    for j in range(row, row + rise.shape[0]):
        width = physics.width[j + HALO_ROWS] * (0.5 if j == 0 or j == rows - 1 else 1.0)
        for i in range(column, column + rise.shape[1]):
            depth = np.float64(surface[j, i]) - bed[j, i]
            surface[j, i] += rise[j - row, i - column]
            bed[j, i] += rise[j - row, i - column]
            spare[j, i] = surface[j, i]  # a sleeping block is not copied across
            gain = np.float64(surface[j, i]) - bed[j, i] - depth
            rounding += gain * width * (0.5 if i == 0 or i == columns - 1 else 1.0)
            if _displaced(surface[j, i], bed[j, i], physics):
                wake(woken, j, j, i)
    return rounding
