"""The power in Manning's law, in a form that vectorises."""

import numpy as np

from smong.jit import inline

_ONE, _THIRD = np.float32(1), np.float32(1 / 3)
_BITS = np.float32(0x54A2_1D2A)  # less a third of a number's bits, it gives the root within 4%


@inline
def inverse_cube_root(x: np.floating) -> np.floating:
    """Good to 2 parts in 10⁵, by two steps of Newton's method."""
    bits = np.float32(np.float32(x).view(np.int32))
    root = np.int32(_BITS - _THIRD * bits).view(np.float32)
    better = root + _THIRD * root * (_ONE - x * root * root * root)
    return better + _THIRD * better * (_ONE - x * better * better * better)
