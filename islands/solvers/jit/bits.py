"""Bit tricks on 64-bit words.

Words are signed, like every other integer in the kernels: Numba turns a mix of signed and
unsigned into a float.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import types
from numba.extending import intrinsic

from islands.solvers.jit.compiling import inline

# Tables hold narrow unsigned numbers, whose sums Numba would keep unsigned.
signed: Callable[[Any], int] = cast(Any, np.int64)


def _word_function(emit: Callable[..., Any], arguments: int) -> Any:
    signature = types.int64(*[types.int64] * arguments)

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return emit(builder, context.get_constant(types.boolean, False), *values)

    if arguments == 1:
        return intrinsic(lambda _, word: (signature, generate))
    return intrinsic(lambda _, word, other: (signature, generate))


popcount = _word_function(lambda builder, _, word: builder.ctpop(word), 1)
lowest_bit = _word_function(lambda builder, false, word: builder.cttz(word, false), 1)  # 64 for 0
shift_down = _word_function(lambda builder, _, word, places: builder.lshr(word, places), 2)
# Numba promises LLVM that a signed `+` or `*` never overflows, and LLVM acts on it. These wrap.
wrapping_add = _word_function(lambda builder, _, word, other: builder.add(word, other), 2)
wrapping_multiply = _word_function(lambda builder, _, word, other: builder.mul(word, other), 2)


@inline
def bit(index: int) -> int:
    """The bit for `index` within its word, which is word `index >> 6` of a bitset."""
    return 1 << (index & 63)


@inline
def without_lowest(word: int) -> int:
    return word & wrapping_add(word, -1)


def pack(flags: np.ndarray) -> np.ndarray:
    """Rows of flags as rows of words, with at least one word a row."""
    words = max(1, -(-flags.shape[1] // 64))
    packed = np.zeros((len(flags), 8 * words), np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view("<i8")
