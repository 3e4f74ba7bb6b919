"""Random draws, as the compiled code makes them."""

from collections import Counter
from itertools import permutations

import numba
import numpy as np

from islands.solvers.jit.rng import below, new_rng
from islands.solvers.paper.chance import shuffle


def test_draws_made_side_by_side_are_independent():
    """With overflow left undefined, the compiler folds the second of two draws to 0."""
    draw_two = numba.njit(lambda stream: (below(stream, 3), below(stream, 3)))
    stream = new_rng(np.random.SeedSequence(1))
    counts = Counter(draw_two(stream) for _ in range(900))
    assert len(counts) == 9
    assert 65 < min(counts.values()) <= max(counts.values()) < 135


def test_every_order_is_as_likely_as_any_other():
    compiled = numba.njit(lambda stream, numbers: shuffle(stream, numbers))
    stream, numbers, counts = (
        new_rng(np.random.SeedSequence(1)),
        np.zeros(3, np.int32),
        Counter(),
    )
    for _ in range(600):
        compiled(stream, numbers)
        counts[tuple(numbers.tolist())] += 1
    assert set(counts) == set(permutations(range(3)))
    assert 65 < min(counts.values()) <= max(counts.values()) < 135
