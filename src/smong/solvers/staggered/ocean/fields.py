"""Setting up, reading and lifting the 2-D staggered solver's fields, between steps."""

import numpy as np
from numpy.typing import NDArray

from smong.constants import EARTH_ROTATION, GRAVITY
from smong.jit import vectorised
from smong.solvers.protocol import Field, Problem
from smong.solvers.staggered.ocean.layout import (
    BLOCK_COLUMNS,
    BLOCK_ROWS,
    FIRST_COLUMN,
    FIRST_ROW,
    NEXT,
    ZERO,
    Flow,
    Physics,
    smaller,
)
from smong.solvers.staggered.ocean.sides import Sides, cell_share


def physics_of(problem: Problem) -> Physics:
    lattice, real = problem.lattice, problem.dtype
    dx, dy = lattice.spacing_m()
    rotation = EARTH_ROTATION if lattice.geographic and problem.coriolis else 0.0
    by_row = (1 / dx, dx / dx.max(), 2 * rotation * np.sin(np.radians(lattice.y)))
    per_dx, width, coriolis = (np.pad(row, FIRST_ROW, "reflect").astype(real) for row in by_row)
    return Physics(
        per_dx=per_dx,
        width=width,
        coriolis=coriolis,
        per_dy=real(1 / dy),
        gravity=real(GRAVITY),
        drag=real(GRAVITY * problem.manning**2),
        linear_friction=real(problem.linear_friction),
        dry_depth=real(problem.dry_depth),
    )


def on_faces(velocity: Field, wet: NDArray[np.bool_]) -> Field:
    """The mean over the wet nodes on either side of each face, along the last axis."""
    moving = np.where(wet, velocity, 0)
    return (moving[:, :-1] + moving[:, 1:]) / np.where(wet[:, :-1] & wet[:, 1:], 2, 1)


def at_nodes(
    velocity: Field, surface: Field, depth: Field, lag: Field | float, is_open: NDArray[np.bool_]
) -> Field:
    """The mean over the faces on either side of each node, weighted by their depths.

    The faces are first brought up to the surface's time: `lag` is g dt / 2 dx. A film on a slope
    is not, since friction holds it back.
    """
    weight, rise = np.minimum(depth[:, :-1], depth[:, 1:]), np.diff(surface)
    now = velocity[:, :-1] - np.asarray(lag, rise.dtype) * rise * (abs(rise) < weight)
    weight, flux = (np.pad(part, ((0, 0), (1, 1))) for part in (weight, weight * now))
    total = weight[:, :-1] + weight[:, 1:]
    mean = np.divide(flux[:, :-1] + flux[:, 1:], total, out=np.zeros_like(depth), where=total > 0)
    mean[:, [0, -1]] *= is_open
    return mean


def row_sums(field: Field) -> NDArray[np.float64]:
    """By the trapezoid rule, since the cells on a side are half cells."""
    return field.sum(axis=1, dtype=float) - field[:, [0, -1]].sum(axis=1, dtype=float) / 2


@vectorised
def fill_depth(
    depth: Field, bed: Field, blocks: NDArray[np.bool_], sides: Sides, dry: float
) -> None:
    """Set the still depth in some blocks."""
    for row in range(FIRST_ROW, sides.last_row + 1):
        j = np.uint64(row)
        for block in range(blocks.shape[1]):
            if blocks[(row - FIRST_ROW) // BLOCK_ROWS, block]:
                west = FIRST_COLUMN + block * BLOCK_COLUMNS
                east = min(west + BLOCK_COLUMNS, sides.last_column + 1)
                for i in range(np.uint64(west), np.uint64(east)):
                    depth[j, i] = -bed[j, i] if -bed[j, i] > dry else ZERO


@vectorised
def lift(
    flow: Flow,
    bed: Field,
    rounding: NDArray[np.float64],
    rise: Field,
    first_row: int,
    first_column: int,
    sides: Sides,
    physics: Physics,
) -> None:
    """`rounding` gains, by column, the water made by rounding a deep bed more than its surface."""
    for n in range(rise.shape[0]):
        j, west = np.uint64(first_row + n), np.uint64(first_column)
        weight = physics.width[j] * cell_share(sides, first_row + n, 0)
        for k in range(np.uint64(rise.shape[1])):
            i = west + k
            depth = np.float64(flow.surface[j, i]) - bed[j, i]
            flow.surface[j, i] += rise[np.uint64(n), k]
            bed[j, i] += rise[np.uint64(n), k]
            rounding[i] += weight * (np.float64(flow.surface[j, i]) - bed[j, i] - depth)


@vectorised
def push(flow: Flow, depth: Field, sides: Sides, physics: Physics, dt: float) -> None:
    """Accelerate the sea by its slope, for a time that may be negative."""
    for row in range(FIRST_ROW, sides.last_row + 1):
        j, surface = np.uint64(row), flow.surface
        x, y = dt * physics.gravity * physics.per_dx[row], dt * physics.gravity * physics.per_dy
        for i in range(np.uint64(FIRST_COLUMN), np.uint64(sides.last_column + 1)):
            east, north = surface[j, i + NEXT] - surface[j, i], surface[j + NEXT, i] - surface[j, i]
            flow.u[j, i] -= x * east if smaller(depth[j, i], depth[j, i + NEXT]) > ZERO else ZERO
            flow.v[j, i] -= y * north if smaller(depth[j, i], depth[j + NEXT, i]) > ZERO else ZERO
