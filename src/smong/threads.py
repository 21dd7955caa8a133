"""Running a kernel on several threads at once.

Unlike `numba.prange`, plain threads take nested tuples, and do not compile the kernel thrice.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any

import numba


@cache
def _workers(process: int) -> ThreadPoolExecutor:
    """A forked process gets its own."""
    config: Any = numba.config
    return ThreadPoolExecutor(config.NUMBA_NUM_THREADS)


def together(kernel: Callable[..., None], shares: Sequence[Any], *common: Any) -> None:
    """Call `kernel(share, *common)` for each share, the first on this thread."""
    others = [_workers(os.getpid()).submit(kernel, share, *common) for share in shares[1:]]
    try:
        kernel(shares[0], *common)
    finally:
        wait(others)
    for other in others:
        other.result()
