"""Particles in memory: one float32 table, with a row for each field and a column for each slot."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float32]
Array = NDArray[np.float64]

SMOOTHING = 1.3  # smoothing length over particle spacing
SUPPORT = 2 * SMOOTHING  # radius of the kernel over particle spacing
COURANT = 1.3  # spacings that sound may cross in a step

# fmt: off
(
    X, Z,                   # position, m
    U, W,                   # velocity, m/s
    DRIFT_X, DRIFT_Z,       # velocity plus shifting, m/s: how the particle itself moves
    HEAD,                   # enthalpy + g z, m²/s²: uniform in still water
    STRESS_XX, STRESS_XZ,   # sub-particle stress over density, m²/s²; zz = -xx
    EXCESS,                 # density / reference density - 1
    WATER, PISTON,          # 1 or 0; a particle that is neither belongs to the fixed bed
    LOOSE,                  # 1 for water, but 0 if it lies in an end wall and so must stay there
    # A step is too short to add to a float32 position, so steps are summed apart from it.
    ANCHOR_X, ANCHOR_Z, MOVED_X, MOVED_Z,
) = range(FIELDS := 17)
# fmt: on


@dataclass(frozen=True)
class Tank:
    """Water and bed at the start, at rest, between mirrors at x = 0 and x = length. SI units."""

    x: Array
    z: Array
    head: Array  # the height to which each particle's pressure would lift water
    water: NDArray[np.bool_]
    piston: NDArray[np.bool_]
    spacing: float  # the square root of a particle's area
    length: float
