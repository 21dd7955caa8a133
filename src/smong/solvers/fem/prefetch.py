"""Asking for memory early. A sweep reads more rows at once than a processor follows by itself."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic
from numpy.typing import NDArray

from smong.jit import inline
from smong.solvers.envelope import Envelope
from smong.solvers.fem.layout import CACHE_LINE, HALO, Domain, Stage
from smong.solvers.protocol import Field


@intrinsic
def _prefetch(_: Any, address: Any) -> Any:
    """A hint that changes no value, and is harmless at any address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        call = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        to_read, second_cache, as_data = flag(0), flag(2), flag(1)
        pointer = builder.inttoptr(arguments[0], cgutils.voidptr_t)
        builder.call(call, [pointer, to_read, second_cache, as_data])

    return types.void(types.intp), generate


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
            _prefetch(ahead[k] + start + offset)  # type: ignore[call-arg]
