"""Asking for memory early. A sweep reads more rows at once than a processor follows by itself."""

import numpy as np
from numpy.typing import NDArray

from smong.intrinsics import prefetch
from smong.jit import inline
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import CACHE_LINE, HALO, Domain, Stage
from smong.solvers.protocol import Field


@inline
def _list(array: Field, row: int, column: int, ahead: NDArray[np.intp], listed: int) -> int:
    """Add the address of one place in each plane of an array."""
    rows, columns = array.shape[-2:]
    for start in range(0, array.size, rows * columns):
        place = start + row * columns + column
        ahead[listed] = np.intp(array.ctypes.data) + place * array.itemsize
        listed += 1
    return listed


@inline
def list_rows(
    stage: Stage,
    domain: Domain,
    envelope: Envelope,
    surface: Field,
    row: int,
    first: int,
    ahead: NDArray[np.intp],
) -> int:
    """Fill `ahead` with what a sweep needs after the edges of `row`. Returns how many there are."""
    listed = _list(stage.source, row + HALO + 1, first, ahead, 0)
    for plane in (domain.bed, domain.area):
        listed = _list(plane, row + HALO + 1, first, ahead, listed)
    listed = _list(domain.normals, row + 2, first, ahead, listed)
    for fields in (stage.a, stage.b, stage.c, stage.target):
        listed = _list(fields, row, first, ahead, listed)
    if stage.final:
        top, speed, arrival, rest = envelope[:4]
        for plane in (surface, top, speed, arrival, rest):
            listed = _list(plane, row, first, ahead, listed)
    return listed


@inline
def request(ahead: NDArray[np.intp], listed: int, start: int, length: int) -> None:
    """Ask for `length` bytes of each listed row, `start` bytes in."""
    for k in range(listed):
        for offset in range(0, length, CACHE_LINE):
            prefetch(ahead[k] + start + offset)
