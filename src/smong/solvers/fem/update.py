"""From a vector's rates to its trial state, and on to its next state."""

import numpy as np

from smong.constants import GRAVITY
from smong.jit import fused
from smong.lanes import WIDTH, Cursor, Lanes, any_of, poke, sqrt
from smong.solvers.envelope import Envelope, note_arrival, note_maxima
from smong.solvers.fem.layout import Pass, Physics, Triple, get, plus
from smong.solvers.fem.rates import flow


@fused
def _blend(weights: tuple[float, ...], f: Triple, a: Triple, b: Triple, c: Triple) -> Triple:
    weight = weights[0]
    total = plus((weight * f[0], weight * f[1], weight * f[2]), weights[1], a)
    return plus(plus(total, weights[2], b), weights[3], c)


@fused
def changes(plan: Pass, rates: Triple, past: tuple[Cursor, ...]) -> tuple[Triple, Triple]:
    """From the state to the trial, and to the target but for the trial's own rates."""
    a, b, c = get(past[0], WIDTH), get(past[1], WIDTH), get(past[2], WIDTH)
    return _blend(plan.first, rates, a, b, c), _blend(plan.second[1:], rates, a, b, c)


@fused
def settle(
    state: Triple,
    bed: Lanes,
    place: tuple[int, int],
    time: float,
    physics: Physics,
    envelope: Envelope,
    stirred: Cursor,
) -> tuple[Triple, Lanes]:
    """End a step: stop dry nodes, and record the rest. Returns the state and its signal speed.

    A multistep method can draw a node a little below its bed. The state keeps that debt, so that
    no water is made, and later inflow repays it.
    """
    level, (depth, u, v) = state[0], flow(state, bed, physics)
    speed_squared, wet = u * u + v * v, depth > envelope.wet_depth
    note_maxima(envelope, *place, wet, level, speed_squared)
    note_arrival(envelope, *place, wet, level, time)

    still = physics.rest_tolerance
    if any_of((depth > 0) & (abs(level) > still) | (speed_squared * depth > GRAVITY * still**2)):
        poke(stirred, 0, True)
    signal = sqrt(GRAVITY * depth) + 2 * sqrt(speed_squared) + 0 * level
    return (level, depth * u, depth * v), min(signal, np.inf)  # so NaN becomes infinite
