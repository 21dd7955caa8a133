"""Sixteen numbers as one value in compiled code.

LLVM's own vectoriser gives up on loops that keep neighbours in registers or branch a vector at a
time, so the solvers ask for vectors outright. They compile to whatever width the processor has.

`Lanes` take + - * / abs min max and comparisons, with their own kind or with a number, which takes
their precision. A comparison gives `Flags`, which take & | ~. A `Cursor` points into an array:
`cursor[n]` is the `Lanes` that start n values on, and `cursor + n` is another cursor. Nothing
checks bounds. As on x86, `min` and `max` give their second argument if either is NaN.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending
from numba.core import cgutils, types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from smong.jit import fused

WIDTH = 16
# For annotations: these exist only in compiled code.
Lanes: TypeAlias = Any
Flags: TypeAlias = Any
Cursor: TypeAlias = Any

_intrinsic: Any = extending.intrinsic  # its own annotations count the typing context as an argument
_WORD = ir.IntType(32)
_LINE = 64  # bytes


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    """Zeros that start on a cache line, so that a vector does not straddle two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + _LINE, np.uint8)
    start = -raw.ctypes.data % _LINE
    return raw[start : start + size].view(dtype).reshape(shape)


class _Of(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"{type(self).__name__}({dtype})")


class _Lanes(_Of): ...


class _Flags(_Of): ...


class _Cursor(_Of): ...


_FLAGS = _Flags(types.boolean)


def _vector(element: Any) -> Any:
    return ir.VectorType(element, WIDTH)


@register_model(_Lanes)
@register_model(_Flags)
@register_model(_Cursor)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        element = manager.lookup(kind.dtype)
        if isinstance(kind, _Cursor):
            super().__init__(manager, kind, element.get_data_type().as_pointer())
        else:
            super().__init__(manager, kind, _vector(element.get_value_type()))


def _common(*kinds: Any) -> Any:
    """The one kind of `Lanes` among some arguments, if all the others are numbers."""
    vectors = [*{kind for kind in kinds if not isinstance(kind, types.Number)}]
    return vectors[0] if len(vectors) == 1 and isinstance(vectors[0], _Lanes) else None


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
    if kind == wanted:
        return value
    single = context.cast(builder, value, kind, wanted.dtype)
    first = builder.insert_element(_vector(single.type)(None), single, _WORD(0))
    return builder.shuffle_vector(first, first, _vector(_WORD)(None))


def _call(builder: Any, name: str, returns: Any, *values: Any) -> Any:
    element = "f32" if values[0].type.element == ir.FloatType() else "f64"
    signature = ir.FunctionType(returns, [value.type for value in values])
    name = f"llvm.{name}.v{WIDTH}{element}"
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def _define(function: Any, emit: Callable[[Any, Any, Any], Any], result: Any = None) -> None:
    """Teach numba a function of two arguments, of which at least one is `Lanes`."""
    type_callable(function)(lambda _: lambda a, b: _common(a, b) and (result or _common(a, b)))

    @lower_builtin(function, _Lanes, _Lanes)
    @lower_builtin(function, _Lanes, types.Number)
    @lower_builtin(function, types.Number, _Lanes)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        wanted, given = _common(*signature.args), zip(values, signature.args, strict=True)
        return emit(builder, *(_as_lanes(context, builder, *each, wanted) for each in given))


def _define_unary(function: Any, kind: type, emit: Callable[[Any, Any], Any]) -> None:
    type_callable(function)(lambda _: lambda a: a if isinstance(a, kind) else None)
    lower_builtin(function, kind)(lambda _, builder, __, values: emit(builder, values[0]))


def _define_logic(function: Any, name: str) -> None:
    type_callable(function)(lambda _: lambda a, b: a if a == b == _FLAGS else None)
    lower_builtin(function, _Flags, _Flags)(lambda _, to, __, values: getattr(to, name)(*values))


def _is_product(value: Any) -> bool:
    return getattr(value, "opname", "") == "fmul"


def _add(builder: Any, a: Any, b: Any) -> Any:
    """A product is fused with its sum here, as written.

    Left to LLVM, two copies of one loop would round differently, and so would two thread counts.
    """
    if _is_product(b):
        return _call(builder, "fmuladd", a.type, *b.operands, a)
    return _add(builder, b, a) if _is_product(a) else builder.fadd(a, b)


def _subtract(builder: Any, a: Any, b: Any) -> Any:
    if _is_product(b):
        return _call(builder, "fmuladd", a.type, builder.fneg(b.operands[0]), b.operands[1], a)
    return _add(builder, builder.fneg(b), a) if _is_product(a) else builder.fsub(a, b)


def _comparison(symbol: str) -> Any:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


def _choice(symbol: str) -> Any:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


for _name, _emit in {
    "add": _add,
    "sub": _subtract,
    "mul": ir.IRBuilder.fmul,
    "truediv": ir.IRBuilder.fdiv,
}.items():
    _define(getattr(operator, _name), _emit)
    _define(getattr(operator, f"i{_name}"), _emit)
for _name, _code in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define(getattr(operator, _name), _comparison(_code), _FLAGS)
_define(max, _choice(">"))
_define(min, _choice("<"))
_define_logic(operator.and_, "and_")
_define_logic(operator.or_, "or_")
_define_unary(operator.invert, _Flags, ir.IRBuilder.not_)
_define_unary(operator.neg, _Lanes, ir.IRBuilder.fneg)
_define_unary(abs, _Lanes, lambda builder, a: _call(builder, "fabs", a.type, a))


@_intrinsic
def sqrt(_: Any, value: Any) -> Any:
    return value(value), lambda _, builder, __, given: _call(builder, "sqrt", given[0].type, *given)


@_intrinsic
def where(_: Any, flags: Any, yes: Any, no: Any) -> Any:
    wanted = _common(yes, no)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = zip(values[1:], signature.args[1:], strict=True)
        return builder.select(values[0], *(_as_lanes(context, builder, *a, wanted) for a in given))

    return (wanted(flags, yes, no), generate) if wanted and flags == _FLAGS else None


@_intrinsic
def filled(_: Any, like: Any, number: Any) -> Any:
    """A number in every lane, in the precision of an array, a cursor or other lanes."""
    wanted = _Lanes(like.dtype)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_lanes(context, builder, values[1], number, wanted)

    return wanted(like, number), generate


def _window(start: int) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.shuffle_vector(*values, _vector(_WORD)([*range(start, start + WIDTH)]))

    return generate


@_intrinsic
def behind(_: Any, previous: Any, own: Any) -> Any:
    """For each lane of `own`, the value before it in the row."""
    return own(previous, own), _window(WIDTH - 1)


@_intrinsic
def ahead(_: Any, own: Any, following: Any) -> Any:
    """For each lane of `own`, the value after it in the row."""
    return own(own, following), _window(1)


@_intrinsic
def largest(_: Any, value: Any) -> Any:
    """Of the lanes that are not NaN."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, "vector.reduce.fmax", values[0].type.element, values[0])

    return value.dtype(value), generate


@_intrinsic
def total(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = [builder.extract_element(values[0], _WORD(lane)) for lane in range(WIDTH)]
        while len(parts) > 1:
            parts = [builder.fadd(a, b) for a, b in zip(parts[::2], parts[1::2], strict=True)]
        return parts[0]

    return value.dtype(value), generate


def _packed(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.zext(builder.bitcast(values[0], ir.IntType(WIDTH)), ir.IntType(64))


@_intrinsic
def which(_: Any, flags: Any) -> Any:
    """An integer with a bit for each lane, the first lowest."""
    return types.int64(_FLAGS), _packed


@_intrinsic
def any_of(_: Any, flags: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.as_bool_bit(builder, _packed(context, builder, signature, values))

    return types.boolean(_FLAGS), generate


@_intrinsic
def bits_of(_: Any, value: Any) -> Any:
    """Each lane's float32 bits as a whole number, which is close to a scaled logarithm."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        single = builder.fptrunc(values[0], _vector(ir.FloatType()))
        return builder.sitofp(builder.bitcast(single, _vector(_WORD)), values[0].type)

    return value(value), generate


@_intrinsic
def from_bits(_: Any, bits: Any) -> Any:
    """The inverse of `bits_of`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        whole = builder.fptosi(values[0], _vector(_WORD))
        return builder.fpext(builder.bitcast(whole, _vector(ir.FloatType())), values[0].type)

    return bits(bits), generate


@_intrinsic
def cursor(_: Any, array: Any, index: Any) -> Any:
    """A cursor on the element that a tuple indexes. The array's rows must have no gaps."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        view = context.make_array(array)(context, builder, values[0])
        parts = zip(cgutils.unpack_tuple(builder, values[1]), index, strict=True)
        place = [context.cast(builder, *part, types.intp) for part in parts]
        return cgutils.get_item_pointer(context, builder, array, view, place)

    fits = isinstance(array, types.Array) and len(index) == array.ndim
    return (_Cursor(array.dtype)(array, index), generate) if fits else None


def _moved(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.gep(values[0], [context.cast(builder, values[1], signature.args[1], types.intp)])


def _is_offset(place: Any, offset: Any) -> bool:
    return isinstance(place, _Cursor) and isinstance(offset, types.Integer)


type_callable(operator.add)(lambda _: lambda a, b: a if _is_offset(a, b) else None)
lower_builtin(operator.add, _Cursor, types.Integer)(_moved)
type_callable(operator.sub)(lambda _: lambda a, b: a if _is_offset(a, b) else None)
lower_builtin(operator.sub, _Cursor, types.Integer)(
    lambda context, builder, kinds, given: _moved(
        context, builder, kinds, (given[0], builder.neg(given[1]))
    )
)


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = _vector(context.get_data_type(signature.args[0].dtype))
    address = builder.bitcast(_moved(context, builder, signature, values), kind.as_pointer())
    loaded = builder.load(address, align=1, typ=kind)
    is_flags = signature.return_type == _FLAGS
    return builder.icmp_unsigned("!=", loaded, kind(None)) if is_flags else loaded


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    place, _, kind = signature.args
    lanes = _as_lanes(context, builder, values[2], kind, _Lanes(place.dtype))
    address = _moved(context, builder, signature, values)
    builder.store(lanes, builder.bitcast(address, lanes.type.as_pointer()), align=1)
    return context.get_dummy_value()


def _loaded(place: Any, offset: Any) -> Any:
    if not _is_offset(place, offset):
        return None
    return _FLAGS if place.dtype == types.boolean else _Lanes(place.dtype)


def _stored(place: Any, offset: Any, value: Any) -> Any:
    fits = _is_offset(place, offset) and _common(_Lanes(place.dtype), value)
    return types.none if fits else None


type_callable(operator.getitem)(lambda _: _loaded)
lower_builtin(operator.getitem, _Cursor, types.Integer)(_load)
type_callable(operator.setitem)(lambda _: _stored)
lower_builtin(operator.setitem, _Cursor, types.Integer, types.Any)(_store)


@fused
def load(table: Any, row: int, start: int) -> Lanes:
    return cursor(table, (row, start))[0]


@fused
def store(table: Any, row: int, start: int, value: Lanes) -> None:
    cursor(table, (row, start))[0] = value


@_intrinsic
def stream(_: Any, place: Any, offset: Any, value: Any) -> Any:
    """`place[offset] = value` past the cache, which saves reading what is overwritten.

    It must start on a cache line. Other threads are sure to see it only after `take_ticket`.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _moved(context, builder, signature, values)
        written = builder.store(
            values[2], builder.bitcast(address, values[2].type.as_pointer()), _LINE
        )
        written.set_metadata("nontemporal", builder.module.add_metadata([_WORD(1)]))

    return types.void(place, offset, _Lanes(place.dtype)), generate


@_intrinsic
def peek(_: Any, place: Any, offset: Any) -> Any:
    """One value, where `place[offset]` gives sixteen."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _moved(context, builder, signature, values)
        return context.unpack_value(builder, place.dtype, address)

    return place.dtype(place, offset), generate


@_intrinsic
def poke(_: Any, place: Any, offset: Any, number: Any) -> Any:
    """Set one value."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        value = context.cast(builder, values[2], number, place.dtype)
        context.pack_value(builder, place.dtype, value, _moved(context, builder, signature, values))

    return types.void(place, offset, number), generate


@_intrinsic
def prefetch(_: Any, place: Any) -> Any:
    """Start fetching a cursor's cache line. It is a hint, and harmless at any address."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        to_read, second_cache, as_data = _WORD(0), _WORD(2), _WORD(1)
        given = builder.bitcast(values[0], cgutils.voidptr_t), to_read, second_cache, as_data
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in given])
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), given
        )

    return types.void(place), generate
