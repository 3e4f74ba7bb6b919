"""Random numbers for kernels: SplitMix64, with its state in an array so that it can be saved."""

import math

import numpy as np

from islands.solvers.jit.bits import shift_down, wrapping_add, wrapping_multiply
from islands.solvers.jit.compiling import inline

_INCREMENT = 0x9E3779B97F4A7C15 - 2**64
_FIRST_MIX = 0xBF58476D1CE4E5B9 - 2**64
_SECOND_MIX = 0x94D049BB133111EB - 2**64


def new_rng(seed: np.random.SeedSequence) -> np.ndarray:
    return seed.generate_state(1, np.uint64).view(np.int64)


@inline
def random_word(rng: np.ndarray) -> int:
    word = rng[0] = wrapping_add(rng[0], _INCREMENT)
    word = wrapping_multiply(word ^ shift_down(word, 30), _FIRST_MIX)
    word = wrapping_multiply(word ^ shift_down(word, 27), _SECOND_MIX)
    return word ^ shift_down(word, 31)


@inline
def below(rng: np.ndarray, limit: int) -> int:
    """An integer from 0 up to, but not including, `limit` (under 2**31)."""
    return (shift_down(random_word(rng), 32) * limit) >> 32


@inline
def uniform(rng: np.ndarray) -> float:
    """A number in [0, 1)."""
    return shift_down(random_word(rng), 11) * 2.0**-53


@inline
def exponential(rng: np.ndarray) -> float:
    """Within 0.06 of minus the logarithm of a uniform number, and always above 0.

    A float's bits, read as an integer, are a piecewise linear logarithm. That is quicker than a
    library's, and the same on every machine.
    """
    bits = np.float64(shift_down(random_word(rng), 11) | 1).view(np.int64)
    return (((1023 + 53) << 52) - bits) * (math.log(2) * 2.0**-52)
