"""Bit masks that are one word long or four, so that code for a day's periods is written once.

A function takes `one`, which is 1 or `wide_one()`, and Numba compiles it for each. So a short day
pays nothing for the long ones. A wide mask has the operators of an integer that masks need.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from islands.solvers.general.kernels.native.reference import element, tag
from islands.solvers.jit.compiling import IS_INTERPRETED

WIDE_WORDS = 4
_WORD, _WIDE = ir.IntType(64), ir.IntType(64 * WIDE_WORDS)


class _Wide(types.Type):
    pass


class _PlainWide(int):
    """Marks the `one` of wide masks in a debugger, where every mask is Python's integer."""


_wide = _Wide("wide")
register_model(_Wide)(lambda manager, kind: models.PrimitiveModel(manager, kind, _WIDE))


def _define(operations: tuple[Any, ...], result: Any, emit: Callable[..., Any]) -> None:
    def result_type(first: Any, second: Any = _wide) -> Any:
        fits = first == _wide and isinstance(second, _Wide | types.Integer)
        return result if fits else None

    def generate(_: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *(builder.sext(value, _WIDE) for value in values))

    for operation in operations:
        if emit.__code__.co_argcount == 2:
            type_callable(operation)(lambda _: lambda mask: result_type(mask))
            lower_builtin(operation, _Wide)(generate)
        else:
            type_callable(operation)(lambda _: lambda mask, other: result_type(mask, other))
            lower_builtin(operation, _Wide, types.Any)(generate)


_define((operator.and_, operator.iand), _wide, lambda builder, a, b: builder.and_(a, b))
_define((operator.or_, operator.ior), _wide, lambda builder, a, b: builder.or_(a, b))
_define((operator.xor,), _wide, lambda builder, a, b: builder.xor(a, b))
_define((operator.add,), _wide, lambda builder, a, b: builder.add(a, b))
_define((operator.sub,), _wide, lambda builder, a, b: builder.sub(a, b))
_define((operator.lshift,), _wide, lambda builder, a, b: builder.shl(a, b))
_define((operator.rshift,), _wide, lambda builder, a, b: builder.ashr(a, b))
_define((operator.neg,), _wide, lambda builder, a: builder.neg(a))
_define((operator.invert,), _wide, lambda builder, a: builder.not_(a))
_define((operator.eq,), types.boolean, lambda builder, a, b: builder.icmp_signed("==", a, b))
_define((operator.ne,), types.boolean, lambda builder, a, b: builder.icmp_signed("!=", a, b))


def _of_mask(plain: Callable[[int], int], emit: Callable[[Any, Any], Any]) -> Any:
    """A function from a mask of either length to a number."""

    def generate(_: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.trunc(emit(builder, values[0]), _WORD)

    return plain if IS_INTERPRETED else intrinsic(lambda _, mask: (types.int64(mask), generate))


words_in = _of_mask(
    lambda one: WIDE_WORDS if isinstance(one, _PlainWide) else 1,
    lambda builder, mask: _WORD(mask.type.width // 64),
)
count_bits = _of_mask(lambda mask: int(mask).bit_count(), lambda builder, mask: builder.ctpop(mask))
bit_length = _of_mask(
    lambda mask: int(mask).bit_length(),
    lambda builder, mask: builder.sub(
        mask.type(mask.type.width), builder.ctlz(mask, ir.IntType(1)(0))
    ),
)
low_word = _of_mask(lambda mask: (mask + 2**63) % 2**64 - 2**63, lambda builder, mask: mask)


def _plain_read(array: Any, index: int, one: int) -> int:
    words = words_in(one)
    return sum(array[index * words + word] % 2**64 << 64 * word for word in range(words))


def _read(_: Any, array: Any, index: Any, one: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[2].type
        first = builder.mul(values[1], _WORD(kind.width // 64))
        pointer = element(context, builder, signature.args, [values[0], first])
        loaded = builder.load(builder.bitcast(pointer, kind.as_pointer()), align=8)
        return tag(builder, loaded, "int64")

    return one(array, types.int64, one), generate


# `read_mask(array, index, one)` reads from an array of int64 that holds masks, low words first.
read_mask: Any = _plain_read if IS_INTERPRETED else intrinsic(_read)
wide_one: Any = (
    (lambda: _PlainWide(1))
    if IS_INTERPRETED
    else intrinsic(lambda _: (_wide(), lambda *_: _WIDE(1)))
)
