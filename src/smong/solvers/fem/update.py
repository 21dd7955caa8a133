"""From a row's gains to a row of the next stage or the next state."""

import numpy as np

from smong.jit import inline, vectorised
from smong.solvers.envelope import Envelope, note
from smong.solvers.fem.layout import F0, F1, NEXT, STRIDE, TWO, ZERO, Index, Physics
from smong.solvers.fem.rates import flow, net
from smong.solvers.protocol import Field


@vectorised
def update_row(
    edges: Field,
    lines: tuple[Index, Index],
    area: Field,
    stored: tuple[Field, Field, Field],
    weights: tuple[float, ...],
    row: Index,
    first: Index,
    count: Index,
    state: Field,
    final: bool,
    carry: float,
    target: Field,
) -> None:
    """One row of a `Stage`. The compiler makes a loop for each value of `final`."""
    a, b, c = stored
    for field in range(Index(3)):
        start = field * Index(STRIDE) + NEXT
        for k in range(count):
            at, size = (field, row, first + k), area[row + NEXT, first + k + NEXT]
            rate = net(edges, lines[0] + start + k, lines[1] + start + k) / size
            past = weights[1] * a[at] + weights[2] * b[at] + weights[3] * c[at]
            value = state[at] + (weights[0] * rate + past)
            if final:
                state[at] = value
            else:
                target[at], c[at] = value, rate + carry * c[at]


@inline
def _worst(so_far: float, value: float) -> float:
    """The greater, or NaN once either is."""
    return value if (value > so_far) | (value != value) else so_far


@vectorised
def settle_row(
    levels: Field,
    m: Field,
    n: Field,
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
        level, ground = levels[row, column], bed[row, column]
        depth, u, v = flow(level, m[row, column], n[row, column], ground, physics)
        m[row, column], n[row, column] = depth * u, depth * v
        surface[row, column] = max(level, ground)
        speed_squared = u * u + v * v
        note(envelope, row, column, level, depth, speed_squared, time)

        speed, celerity = np.sqrt(speed_squared), np.sqrt(physics.gravity * depth)
        peaks[k + F0] = _worst(peaks[k + F0], celerity + TWO * speed + ZERO * level)
        height = max(abs(level), speed * celerity / physics.gravity) if depth > ZERO else ZERO
        peaks[k + F1] = max(peaks[k + F1], height)
