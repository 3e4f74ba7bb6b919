"""Short vectors of integers for kernels, which LLVM maps to whatever the processor has.

Numba vectorises long loops by itself, but not the few operations on a few words that make up a
move. A vector supports `& | ^ ~ + - *`, with another vector or with a number on the right.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Vector: TypeAlias = Any

# Elements in a vector, by the type of the array it is loaded from.
WORDS = 8  # int64
LINKS = 32  # int32
COUNTERS = 32  # int16
MASKED = 16  # the int32 cells that one `add_where` covers
_COUNTS = {64: WORDS, 32: LINKS, 16: COUNTERS}
_CACHE_LINE = 64


def aligned_zeros(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """A vector that straddles two cache lines takes twice as long to load or store."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(shape)


class _VectorType(types.Type):
    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"Vector{bits}")


def _ir_type(bits: int, count: int | None = None) -> ir.VectorType:
    return ir.VectorType(ir.IntType(bits), count or _COUNTS[bits])


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        super().__init__(manager, vector, _ir_type(vector.bits))


def _broadcast(builder: Any, number: Any, vector: ir.VectorType) -> Any:
    """A 64-bit number in every element."""
    zero = ir.Constant(ir.IntType(32), 0)
    first = builder.insert_element(vector(None), builder.trunc(number, vector.element), zero)
    return builder.shuffle_vector(first, first, _ir_type(32, vector.count)(None))


def _define_operator(functions: tuple[Callable[..., Any], ...], instruction: str) -> None:
    def typer(left: Any, right: Any) -> Any:
        fits = left == right or isinstance(right, types.Integer)
        return left if isinstance(left, _VectorType) and fits else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = values
        if isinstance(signature.args[1], types.Integer):
            number = context.cast(builder, right, signature.args[1], types.int64)
            right = _broadcast(builder, number, left.type)
        return getattr(builder, instruction)(left, right)

    for function in functions:
        type_callable(function)(lambda _: typer)
        lower_builtin(function, _VectorType, _VectorType)(generate)
        lower_builtin(function, _VectorType, types.Integer)(generate)


_define_operator((operator.and_, operator.iand), "and_")
_define_operator((operator.or_, operator.ior), "or_")
_define_operator((operator.xor, operator.ixor), "xor")
_define_operator((operator.add, operator.iadd), "add")
_define_operator((operator.sub, operator.isub), "sub")
_define_operator((operator.mul, operator.imul), "mul")
type_callable(operator.invert)(
    lambda _: lambda vector: vector if isinstance(vector, _VectorType) else None
)
lower_builtin(operator.invert, _VectorType)(lambda _, builder, __, values: builder.not_(values[0]))


def _row_pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """The address of `array[row]`, for a C-ordered array with one vector a row."""
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, values[0])
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, values[1], builder.extract_value(array.shape, 0))
    rows = builder.bitcast(array.data, _ir_type(kind.dtype.bitwidth).as_pointer())
    return builder.gep(rows, [values[1]])


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, values), align=2)

    return _VectorType(array.dtype.bitwidth)(array, types.int64), generate


@intrinsic
def store(_: Any, array: Any, row: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _row_pointer(context, builder, signature, values), align=2)

    return types.void(array, types.int64, _VectorType(array.dtype.bitwidth)), generate


@intrinsic
def zeros_for(_: Any, array: Any) -> Any:
    """A vector like the array's rows, all zero."""
    bits = array.dtype.bitwidth
    return _VectorType(bits)(array), lambda *_: _ir_type(bits)(None)


def _call(builder: Any, name: str, result: Any, vector: Any) -> Any:
    full_name = f"llvm.{name}.v{vector.type.count}{vector.type.element}"
    kind = ir.FunctionType(result, [vector.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [vector])


@intrinsic
def count_bits(_: Any, vector: Any) -> Any:
    """Each element's popcount."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, "ctpop", values[0].type, values[0])

    return vector(vector), generate


@intrinsic
def total(_: Any, vector: Any) -> Any:
    """The sum of a vector of 64-bit elements."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, "vector.reduce.add", ir.IntType(64), values[0])

    return types.int64(_VectorType(64)), generate


def _comparison_with_zero(comparison: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = values[0].type
        flags = builder.icmp_signed(comparison, values[0], vector(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(vector.count)), ir.IntType(64))

    return intrinsic(lambda _, vector: (types.int64(vector), generate))


# Each gives a word with a bit for each element that passes.
where_nonzero = _comparison_with_zero("!=")
where_negative = _comparison_with_zero("<")


@intrinsic
def add_where(_: Any, table: Any, row: Any, start: Any, mask: Any, amount: Any) -> Any:
    """Add to `table[row, start + n]` for each bit n of a 16-bit mask."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        array = context.make_array(table)(context, builder, values[0])
        vector = _ir_type(32, MASKED)
        first = cgutils.get_item_pointer(
            context, builder, table, array, values[1:3], boundscheck=context.enable_boundscheck
        )
        pointer = builder.bitcast(first, vector.as_pointer())
        chosen = builder.bitcast(values[3], _ir_type(1, MASKED))
        cells = builder.load(pointer, align=4)
        raised = builder.add(cells, _broadcast(builder, values[4], vector))
        builder.store(builder.select(chosen, raised, cells), pointer, align=4)

    return types.void(table, types.int64, types.int64, types.uint16, types.int64), generate


@intrinsic
def copy_into(_: Any, target: Any, source: Any) -> Any:
    """Copy between two C-ordered arrays of one type and size."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        to, origin = (context.make_array(target)(context, builder, value) for value in values)
        cgutils.raw_memcpy(builder, to.data, origin.data, to.nitems, to.itemsize)

    return types.void(target, target), generate
