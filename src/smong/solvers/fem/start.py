"""From a `Problem` to the arrays that the solver starts with."""

import numpy as np

from smong.constants import GRAVITY
from smong.geometry.lattice import Lattice
from smong.geometry.mesh import EDGES, SIDES, Mesh, projection_for
from smong.solvers.fem.layout import TILE, Domain, Report, padded
from smong.solvers.fem.sides import side_normals, still_levels
from smong.solvers.fem.tiles import tile_maxima
from smong.solvers.protocol import Field, Problem


def build_domain(problem: Problem, mesh: Mesh) -> Domain:
    real, (rows, columns) = problem.dtype, problem.lattice.shape
    bed = np.array(problem.bed, real, order="C")
    area = padded(mesh.dual_areas(), bed.shape, real)
    # Two corners lie in one triangle each, and would limit the step. They weigh as the other two.
    area[[1, rows], [columns, 1]] *= 2
    normals = np.empty((len(EDGES), 2, *area.shape), real)
    for k, edge in enumerate(EDGES):
        normals[k] = [padded(part / 2, bed.shape, real) for part in mesh.dual_normals(edge)]
    dx, dy = problem.lattice.spacing_m()
    return Domain(
        bed=bed,
        normals=normals,
        area=area,
        per_dx=(1 / dx).astype(real),
        per_dy=real(1 / dy),
        side_normals=side_normals(mesh).astype(real),
        side_levels=still_levels(initial_surface(problem, bed), bed, problem.boundaries),
        walls=np.array([getattr(problem.boundaries, side) == "wall" for side in SIDES]),
        awake=np.zeros((-(-rows // TILE), -(-columns // TILE)), bool),
    )


def turn(lattice: Lattice, x: Field, y: Field, sense: int) -> tuple[Field, Field]:
    """A vector from east and north to the map's axes, or back if `sense` is -1."""
    if not lattice.geographic:
        return x, y
    angle = projection_for(lattice).convergence(lattice.x, lattice.y[:, None]).astype(x.dtype)
    cos, sin = np.cos(angle), sense * np.sin(angle)
    return cos * x - sin * y, sin * x + cos * y


def initial_surface(problem: Problem, bed: Field) -> Field:
    return np.maximum(bed, 0 if problem.surface is None else problem.surface, dtype=bed.dtype)


def initial_state(problem: Problem, bed: Field) -> Field:
    state = np.zeros((3, *bed.shape), bed.dtype)
    state[0] = initial_surface(problem, bed)
    if problem.velocity is not None:
        depth = state[0] - bed
        depth[depth <= problem.dry_depth] = 0
        u, v = turn(problem.lattice, *problem.velocity, sense=1)
        state[1], state[2] = depth * u, depth * v
    return state


def initial_report(state: Field, bed: Field, dry_depth: float) -> Report:
    surface = np.maximum(state[0], bed)
    depth = surface - bed
    wet = depth > dry_depth
    speed = np.hypot(state[1], state[2]) / np.where(wet, depth, 1)
    signal = tile_maxima(np.sqrt(GRAVITY * depth) + 2 * speed)
    height = np.maximum(np.abs(surface), speed * np.sqrt(depth / GRAVITY))
    return Report(surface, signal, tile_maxima(height * wet))
