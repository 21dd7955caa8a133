"""The Adams-Bashforth-Moulton pair of fourth order in PECE mode, started by Runge-Kutta.

Each stage evaluates the rates f at the last stage's result, and forms

    y_n + dt (w0 f + w1 a + w2 b + w3 c)

from three stored rates, which the tables below name.
"""

from typing import NamedTuple


class Rule(NamedTuple):
    at: float  # the time of the evaluation, as a fraction of the step
    weights: tuple[float, float, float, float]


HISTORY = 3  # past rates that Adams-Bashforth needs, and so steps that Runge-Kutta takes

# a, b, c = f_(n-1), f_(n-2), f_(n-3)
PREDICT = Rule(0, (55 / 24, -59 / 24, 37 / 24, -9 / 24))
# a, b, c = f_n, f_(n-1), f_(n-2)
CORRECT = Rule(1, (9 / 24, 19 / 24, -5 / 24, 1 / 24))
# a = k1, b = k2 + k3
RUNGE_KUTTA = (
    Rule(0, (1 / 2, 0, 0, 0)),
    Rule(1 / 2, (1 / 2, 0, 0, 0)),
    Rule(1 / 2, (1, 0, 0, 0)),
    Rule(1, (1 / 6, 1 / 6, 1 / 3, 0)),
)
