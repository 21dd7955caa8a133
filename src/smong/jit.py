"""The project's numba decorators, with a cache that follows edits across files."""

import inspect
import platform
import shutil
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.compiler import Compiler
from numba.extending import intrinsic

from smong.fingerprint import fingerprint
from smong.paths import cache_folder

# Everything in fast-math except the promise of no NaN or infinity, so that a blow-up is visible,
# and reassociation, so that a value does not depend on which vector lane computed it.
FAST = {"nsz", "arcp", "contract", "afn"}
_CONFIG: Any = numba.config
_STALE_AFTER_S = 30 * 86400
_X86 = platform.machine().lower() in ("x86_64", "amd64")
_FLUSH_BITS = 0x8040  # MXCSR: flush to zero, and denormals are zero


class _DistinctArrays(Compiler):
    """Tells LLVM that array arguments do not overlap, without which wide loops stay scalar."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


@cache
def _cache_for(source: Path) -> Path:
    root = cache_folder() / "numba"
    current = root / f"{source.stem}-{fingerprint(source, Path(__file__).resolve())}"
    if not current.exists():
        for old in root.glob(f"{source.stem}-*"):
            if time.time() - old.stat().st_mtime > _STALE_AFTER_S:
                shutil.rmtree(old, ignore_errors=True)
    return current


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    # numba reads CACHE_DIR once, as the function is decorated.
    usual = _CONFIG.CACHE_DIR
    _CONFIG.CACHE_DIR = str(_cache_for(Path(inspect.getfile(function)).resolve()))
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    finally:
        _CONFIG.CACHE_DIR = usual


def kernel(function: Callable[..., Any]) -> Any:
    """Compile with strict IEEE arithmetic."""
    return _compile(function)


def inline(function: Callable[..., Any]) -> Any:
    """Compile a scalar helper that must melt into the vectorised loop that calls it."""
    return _compile(function, fastmath=FAST, forceinline=True)


def vectorised(function: Callable[..., Any]) -> Any:
    """Compile an inner loop. An array that it writes must not overlap any other argument."""
    return _compile(function, fastmath=FAST, pipeline_class=_DistinctArrays)


def threaded(function: Callable[..., Any]) -> Any:
    """Compile an outer loop that shares out work with `numba.prange`."""
    return _compile(function, parallel=True)


def set_threads(count: int) -> None:
    """Limit the threads of `threaded` loops, which Snakemake does not do."""
    numba.set_num_threads(max(1, min(count, _CONFIG.NUMBA_NUM_THREADS)))


def _mxcsr(builder: Any, name: str, slot: Any) -> None:
    signature = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t])
    call = cgutils.get_or_insert_function(builder.module, signature, f"llvm.x86.sse.{name}")
    builder.call(call, [builder.bitcast(slot, cgutils.voidptr_t)])


@intrinsic
def flush_denormals(_: Any) -> Any:
    """In compiled code: round denormal numbers to zero on this thread, and return the old mode.

    The tail ahead of a wave front is full of them, and x86 processors handle them slowly.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        slot = cgutils.alloca_once_value(builder, ir.IntType(32)(0))
        if not _X86:
            return builder.load(slot)
        _mxcsr(builder, "stmxcsr", slot)
        old = builder.load(slot)
        builder.store(builder.or_(old, old.type(_FLUSH_BITS)), slot)
        _mxcsr(builder, "ldmxcsr", slot)
        return old

    return types.uint32(), generate


@intrinsic
def restore_denormals(_: Any, mode: Any) -> Any:
    """In compiled code: go back to the mode that `flush_denormals` returned."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        if _X86:
            _mxcsr(builder, "ldmxcsr", cgutils.alloca_once_value(builder, arguments[0]))

    return types.void(types.uint32), generate
