"""Random draws, as the compiled code makes them."""

from collections import Counter
from itertools import permutations

import numba
import numpy as np

from islands.solvers.jit.rng import below, new_rng
from islands.solvers.paper.chance import shuffle


def test_draws_made_side_by_side_are_independent():
    """With overflow left undefined, the compiler folds the second of two draws to 0."""
    draw_two = numba.njit(lambda rng: (below(rng, 3), below(rng, 3)))
    rng = new_rng(np.random.SeedSequence(1))
    counts = Counter(draw_two(rng) for _ in range(900))
    assert len(counts) == 9
    assert 65 < min(counts.values()) <= max(counts.values()) < 135


def test_every_order_is_as_likely_as_any_other():
    compiled = numba.njit(lambda rng, numbers: shuffle(rng, numbers))
    rng, numbers, counts = (
        new_rng(np.random.SeedSequence(1)),
        np.zeros(3, np.int32),
        Counter(),
    )
    for _ in range(600):
        compiled(rng, numbers)
        counts[tuple(numbers.tolist())] += 1
    assert set(counts) == set(permutations(range(3)))
    assert 65 < min(counts.values()) <= max(counts.values()) < 135
