"""Particles for half of a symmetric tank: water, three rows of bed, and the piston."""

import numpy as np

from smong.solvers.sph.particles import Tank
from smong.studies.piston.cases import Case

BED_ROWS = 3  # enough to fill the kernel


def piston_tank(case: Case, rows: int, length: float) -> Tank:
    """A square lattice with `rows` in the depth h, and `length` in depths."""
    step, columns = 1 / rows, round(length * rows)
    thickness = BED_ROWS * step
    x, z = np.meshgrid(
        (np.arange(columns) + 0.5) * step, -np.arange(step / 2, 1 + case.rise + thickness, step)
    )
    water = z > case.bed(x) + 1e-9 * np.sign(np.sin(np.pi * rows * z))  # ties go each way in turn
    piston = ~water & (x < case.half_width)
    shell = z > case.bed(x + thickness) - thickness
    skirt = piston & (x > case.half_width - thickness)  # comes into view as the piston rises
    keep = water | skirt | (shell & (z > -1 - thickness))

    # Near the surface particles bear on each other, and a square stack would topple. So the second
    # row starts in the hollows of its neighbours, with one particle in each end wall.
    keep[1] = False
    hollows = np.arange(columns + 1) * step
    extra = np.ones(columns + 1, bool)
    x, z = np.r_[x[keep], hollows], np.r_[z[keep], -1.5 * step * extra]
    h = case.depth_m
    masks = np.r_[water[keep], extra], np.r_[piston[keep], ~extra]
    return Tank(x * h, z * h, np.zeros_like(x), *masks, step * h, hollows[-1] * h)
