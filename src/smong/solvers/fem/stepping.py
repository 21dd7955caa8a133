"""The Adams-Bashforth-Moulton pair of fourth order in PECE mode, started by Runge-Kutta.

A pass over the mesh evaluates the rates twice: f at a source, and then F at the trial.

    trial  = y + dt first · (f, a, b, c)
    target = y + dt second · (F, f, a, b, c)

y is the state, and a, b and c are stored rates, which the tables below name.
"""

from typing import NamedTuple


class Rule(NamedTuple):
    at: tuple[float, float]  # the times of the two evaluations, as fractions of the step
    first: tuple[float, float, float, float]
    second: tuple[float, float, float, float, float]


HISTORY = 3  # past rates that Adams-Bashforth needs, and so steps that Runge-Kutta takes

# The source is y, and a, b, c = f_(n-1), f_(n-2), f_(n-3).
ADAMS = Rule((0, 1), (55 / 24, -59 / 24, 37 / 24, -9 / 24), (9 / 24, 19 / 24, -5 / 24, 1 / 24, 0))
# The source is y, so f = k1 and F = k2.
RUNGE_KUTTA_OUT = Rule((0, 1 / 2), (1 / 2, 0, 0, 0), (1 / 2, 0, 0, 0, 0))
# The source is the last target, so f = k3 and F = k4; a, b = k1, k2.
RUNGE_KUTTA_HOME = Rule((1 / 2, 1), (1, 0, 0, 0), (1 / 6, 1 / 3, 1 / 6, 1 / 3, 0))
