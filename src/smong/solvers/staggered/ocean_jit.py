"""Two things that the 2-D staggered solver needs of the compiler, beyond `smong.jit`."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.extending import intrinsic

from smong.jit import FAST, _compile, _DistinctArrays


class _Stage(_DistinctArrays):
    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_LoweringApart if step is NativeLowering else step, name)
            for step, name in pipeline.passes
        ]
        return [pipeline]


class _LowerApart(Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("noinline")


@register_pass(mutates_CFG=True, analysis_only=False)
class _LoweringApart(NativeLowering):
    _name = "lowering_apart"
    lowering_class = _LowerApart


def stage(function: Callable[..., Any]) -> Any:
    """Like `vectorised`, for a large loop that allocates nothing.

    It counts no references, and is never inlined: LLVM takes a minute over many such loops in one.
    """
    return _compile(function, fastmath=FAST, pipeline_class=_Stage, _nrt=False)


@intrinsic
def prefetch(_: Any, array: Any, row: Any, column: Any) -> Any:
    """In compiled code: start fetching an element's cache line. It may lie outside the array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        view = context.make_array(array)(context, builder, arguments[0])
        address = cgutils.get_item_pointer(context, builder, array, view, arguments[1:])
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        call = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(call, [builder.bitcast(address, cgutils.voidptr_t), word(0), word(2), word(1)])

    return types.void(array, types.intp, types.intp), generate
