"""Scores of a model against observations."""

import numpy as np
from numpy.typing import ArrayLike


def willmott(model: ArrayLike, observed: ArrayLike) -> float:
    """Willmott's (1981) index of agreement: 1 is perfect, 0 is none."""
    m, o = np.asarray(model, dtype=float), np.asarray(observed, dtype=float)
    potential = np.sum((np.abs(m - o.mean()) + np.abs(o - o.mean())) ** 2)
    return float(1 - np.sum((m - o) ** 2) / potential) if potential else 1.0


def aida(model: ArrayLike, observed: ArrayLike) -> tuple[float, float]:
    """Aida's (1978) K and kappa: the geometric mean and spread of observed / modelled height."""
    ratios = np.log(np.asarray(observed, dtype=float) / np.asarray(model, dtype=float))
    return float(np.exp(ratios.mean())), float(np.exp(ratios.std()))
