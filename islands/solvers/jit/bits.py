"""Bit tricks on 64-bit words.

Words are signed, like every other integer in the kernels: Numba turns a mix of signed and
unsigned into a float.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import types
from numba.extending import intrinsic

from islands.solvers.jit.compiling import IS_INTERPRETED, inline

# Tables hold narrow unsigned numbers, whose sums Numba would keep unsigned.
signed: Callable[[Any], int] = cast(Any, np.int64)
_ALL = 2**64 - 1


def _word_function(plain: Callable[..., int], emit: Callable[..., Any]) -> Any:
    """One instruction; or, for a debugger, what `plain` makes of the words read as unsigned."""
    if IS_INTERPRETED:
        return lambda *words: np.uint64(plain(*(int(w) & _ALL for w in words)) & _ALL).view(
            np.int64
        )
    arguments = plain.__code__.co_argcount
    signature = types.int64(*[types.int64] * arguments)

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return emit(builder, context.get_constant(types.boolean, False), *values)

    if arguments == 1:
        return intrinsic(lambda _, word: (signature, generate))
    return intrinsic(lambda _, word, other: (signature, generate))


popcount = _word_function(lambda a: a.bit_count(), lambda builder, _, a: builder.ctpop(a))
lowest_bit = _word_function(
    lambda a: (a & -a).bit_length() - 1 if a else 64,
    lambda builder, false, a: builder.cttz(a, false),
)
shift_up = _word_function(lambda a, b: a << b, lambda builder, _, a, b: builder.shl(a, b))
shift_down = _word_function(lambda a, b: a >> b, lambda builder, _, a, b: builder.lshr(a, b))
# Numba promises LLVM that a signed `+` or `*` never overflows, and LLVM acts on it. These wrap.
wrapping_add = _word_function(lambda a, b: a + b, lambda builder, _, a, b: builder.add(a, b))
wrapping_multiply = _word_function(lambda a, b: a * b, lambda builder, _, a, b: builder.mul(a, b))


@inline
def bit(index: int) -> int:
    """The bit for `index` within its word, which is word `index >> 6` of a bitset."""
    return shift_up(1, index & 63)


@inline
def without_lowest(word: int) -> int:
    return word & wrapping_add(word, -1)


def pack(flags: np.ndarray) -> np.ndarray:
    """Rows of flags as rows of words, with at least one word a row."""
    words = max(1, -(-flags.shape[1] // 64))
    packed = np.zeros((len(flags), 8 * words), np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view("<i8")
