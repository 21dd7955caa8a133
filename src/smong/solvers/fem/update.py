"""From a row of rates to a row of the next stage or the next state."""

import numpy as np

from smong.jit import inline, vectorised
from smong.solvers.envelope import Envelope, note
from smong.solvers.fem.layout import F0, F1, F2, STRIDE, TINY, TWO, ZERO, Index, Physics
from smong.solvers.fem.rates import flow
from smong.solvers.protocol import Field


@vectorised
def combine_row(
    state: Field,
    rates: Field,
    a: Field,
    b: Field,
    c: Field,
    weights: Field,
    row: Index,
    first: Index,
    count: Index,
    values: Field,
) -> None:
    """The state plus a weighted sum of the new rates and three stored ones."""
    w, wa, wb, wc = weights[0], weights[1], weights[2], weights[3]
    for field in range(Index(3)):
        start = field * Index(STRIDE)
        for k in range(count):
            at = field, row, first + k
            change = w * rates[start + k] + wa * a[at] + wb * b[at] + wc * c[at]
            values[start + k] = state[at] + change


@vectorised
def store_row(
    values: Field, row: Index, first: Index, count: Index, add: bool, target: Field
) -> None:
    for field in range(Index(3)):
        start = field * Index(STRIDE)
        for k in range(count):
            at = field, row, first + k
            target[at] = values[start + k] + (target[at] if add else ZERO)


@inline
def _worst(so_far: float, value: float) -> float:
    """The greater, or NaN once either is."""
    return value if (value > so_far) | (value != value) else so_far


@vectorised
def settle_row(
    values: Field,
    bed: Field,
    row: Index,
    first: Index,
    count: Index,
    physics: Physics,
    envelope: Envelope,
    time: float,
    surface: Field,
    peaks: Field,
) -> None:
    """End a step: stop dry nodes, and record the row.

    A multistep method can draw a node a little below its bed. The state keeps that debt, so that
    no water is made, and later inflow repays it. `peaks` gathers each column's greatest signal
    speed and wave height.
    """
    for k in range(count):
        column = first + k
        level, m, n, ground = values[k + F0], values[k + F1], values[k + F2], bed[row, column]
        depth, u, v, celerity = flow(level, m, n, ground, physics)
        values[k + F1], values[k + F2] = depth * u, depth * v
        surface[row, column] = max(level, ground)
        speed_squared = u * u + v * v
        note(envelope, row, column, level, depth, speed_squared, time)

        speed = np.sqrt(speed_squared)
        peaks[k + F0] = _worst(peaks[k + F0], celerity + TWO * speed + ZERO * level)
        height = max(abs(level), speed * celerity / physics.gravity) if depth > TINY else ZERO
        peaks[k + F1] = max(peaks[k + F1], height)
