"""Maxima and arrival times, gathered row by row as a solver steps."""

from typing import NamedTuple

import numpy as np

from smong.jit import inline
from smong.solvers.protocol import Field


class Envelope(NamedTuple):
    """Arrays of the lattice's shape and the solver's precision; compiled code takes it whole."""

    max_surface: Field  # -inf until wet
    max_speed_squared: Field
    arrival_time: Field  # +inf until the surface leaves `rest_level` by more than `threshold`
    rest_level: Field  # the surface before the earthquake plus the ground's own movement
    threshold: np.floating
    wet_depth: np.floating  # a thinner film counts as dry


def start_envelope(surface: Field, bed: Field, threshold: float, wet_depth: float) -> Envelope:
    real = surface.dtype.type
    return Envelope(
        max_surface=np.where(surface - bed > wet_depth, surface, real(-np.inf)),
        max_speed_squared=np.zeros(surface.shape, real),
        arrival_time=np.full(surface.shape, np.inf, real),
        rest_level=np.array(surface, order="C"),
        threshold=real(threshold),
        wet_depth=real(wet_depth),
    )


@inline
def note(
    envelope: Envelope,
    row: int,
    column: int,
    surface: float,
    depth: float,
    speed_squared: float,
    time: float,
) -> None:
    """Record one node. It has no branches, so a loop over unsigned columns stays vectorised."""
    wet = depth > envelope.wet_depth
    top = envelope.max_surface[row, column]
    envelope.max_surface[row, column] = surface if wet & (surface > top) else top
    fastest = envelope.max_speed_squared[row, column]
    faster = wet & (speed_squared > fastest)
    envelope.max_speed_squared[row, column] = speed_squared if faster else fastest
    first = envelope.arrival_time[row, column]
    moved = wet & (abs(surface - envelope.rest_level[row, column]) > envelope.threshold)
    envelope.arrival_time[row, column] = time if moved & (time < first) else first
