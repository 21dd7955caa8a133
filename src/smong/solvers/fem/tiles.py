"""Which tiles of the mesh are worth computing."""

import numpy as np
from numpy.typing import NDArray

from smong.jit import kernel
from smong.solvers.fem.layout import TILE
from smong.solvers.protocol import Field


def tile_maxima(values: Field) -> Field:
    for axis in (1, 0):
        values = np.maximum.reduceat(values, np.arange(0, values.shape[axis], TILE), axis)
    return values


def wake(awake: NDArray[np.bool_], stirred: NDArray[np.bool_]) -> None:
    """Wake the stirred tiles and their neighbours, which no wave can cross in one step."""
    wide = stirred.copy()
    wide[:, 1:] |= stirred[:, :-1]
    wide[:, :-1] |= stirred[:, 1:]
    awake |= wide
    awake[1:] |= wide[:-1]
    awake[:-1] |= wide[1:]


@kernel
def lift_nodes(
    rise: Field,
    bottom: int,
    left: int,
    level: Field,
    bed: Field,
    surface: Field,
    area: Field,
    motion: Field,
) -> float:
    """Raise the bed and the water, and note the wave in `motion`. Returns the m³ displaced."""
    displaced = 0.0
    for row in range(bottom, bottom + rise.shape[0]):
        for column in range(left, left + rise.shape[1]):
            height = rise[row - bottom, column - left]
            if height == 0:
                continue
            at, tile = (row, column), (row // TILE, column // TILE)
            before = np.float64(level[at])
            level[at] += height
            bed[at] += height
            surface[at] = max(level[at], bed[at])
            displaced += (level[at] - before) * area[row + 1, column + 1]
            if not (level[at] <= bed[at] or abs(level[at]) <= motion[tile]):
                motion[tile] = abs(level[at]) if np.isfinite(level[at]) else np.inf
    return displaced
