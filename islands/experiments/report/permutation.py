"""Permutation tests, which stay valid for few runs and for ties.

Each p-value is the share of the rearrangements of the data whose statistic is at least as extreme
as the observed one. It is exact where they can all be counted quickly, and otherwise estimated from
seeded random ones. SciPy's exact methods assume no ties, and its `permutation_test` is too slow for
the thousands of tests in one report.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Scores = NDArray[np.int64]  # whole numbers, so that equal statistics compare equal
Method = Literal["exact", "permutation", "normal"]

RESAMPLES = 19_999  # the observed arrangement makes 20,000
_SEED = 0
_BATCH_CELLS = 1_000_000  # bounds the memory for resampling

# Limits on the work of an exact test.
_MOST_TABLE_UPDATES = 6_000_000  # enough for the ranks of 30 runs against 30
_MOST_SIGNS = 500
_MOST_RANK_SUM_VECTORS = 500_000


class PValue(NamedTuple):
    p: float
    method: Method


def two_sample_tests(pairs: Sequence[tuple[Scores, Scores]]) -> list[PValue]:
    """Two-sided tests of each pair's difference in means: on ranks, Mann and Whitney's test.

    As in SciPy, the p-value is twice the smaller tail. Pairs of one size share their resamples.
    """
    results: dict[int, PValue] = {}
    by_size = defaultdict(list)
    for index, pair in enumerate(pairs):
        smaller, larger = sorted(pair, key=len)
        scores = _reduced(np.concatenate([smaller, larger]))
        if (p := _exact_two_sample(scores, len(smaller))) is not None:
            results[index] = PValue(p, "exact")
        else:
            by_size[len(smaller), len(scores)].append((index, scores))
    for (size, _), tests in by_size.items():
        indices, rows = zip(*tests, strict=True)
        results |= zip(indices, _listed_two_sample(np.array(rows), size), strict=True)
    return [results[index] for index in range(len(pairs))]


def paired_test(differences: Scores) -> PValue:
    """A two-sided test of the sum, each sign being a coin toss: on signed ranks, Wilcoxon's."""
    sizes = np.abs(differences[differences != 0])
    observed = int(min(differences[differences > 0].sum(), -differences[differences < 0].sum()))
    if len(sizes) > _MOST_SIGNS:
        rng = np.random.default_rng(_SEED)
        sums = (rng.integers(2, size=(n, len(sizes))) @ sizes for n in _batches(len(sizes)))
        return _estimated(sum(np.sum(batch <= observed) for batch in sums), tails=2)
    chances = np.zeros(observed + 1)  # [sum of the positive ones] as far as the observed sum
    chances[0] = 1
    for size in sizes.tolist():
        chances[size:] += chances[:-size]
        chances /= 2
    return PValue(_probability(2 * chances.sum()), "exact")


def blocked_test(ranks: Scores) -> PValue:
    """Friedman's test on ranks by [block, treatment], which are shuffled within each block."""
    ranks = ranks[np.ptp(ranks, axis=1) > 0]  # a block that ties throughout tells nothing
    if len(ranks) < 2:
        return PValue(1.0, "exact")
    # Friedman's statistic rises with this, and the correction for ties is the same in any shuffle.
    observed = np.square(ranks.sum(axis=0)).sum()
    if (distribution := _rank_sum_vectors(ranks)) is not None:
        sums, chances = distribution
        return PValue(_probability(chances[np.square(sums).sum(axis=1) >= observed].sum()), "exact")
    rng, extreme = np.random.default_rng(_SEED), 0
    for count in _batches(ranks.size):
        sums = rng.permuted(np.tile(ranks, (count, 1, 1)), axis=2).sum(axis=1)
        extreme += np.sum(np.square(sums).sum(axis=1) >= observed)
    return _estimated(extreme, tails=1)


def _reduced(scores: Scores) -> Scores:
    """The smallest whole numbers, from 0, that give the same test."""
    scores = scores - scores.min()
    return scores // max(1, int(np.gcd.reduce(scores)))


def _exact_two_sample(scores: Scores, size: int) -> float | None:
    """By counting the subsets that have each sum. The first `size` scores are the observed one."""
    positive = sorted(scores[scores > 0].tolist())
    most = min(size, len(positive))
    highest = sum(positive[-most:])
    if len(positive) * most * highest > _MOST_TABLE_UPDATES:
        return None
    subsets = np.zeros((most + 1, highest + 1))  # [positive scores in it, their sum]
    subsets[0, 0] = 1
    for seen, score in enumerate(positive):
        rows = min(seen + 1, most)
        columns = sum(positive[seen + 1 - rows : seen]) + 1
        subsets[1 : rows + 1, score : score + columns] += subsets[:rows, :columns]
    # The rest of each subset are zeros. Leaving them until now makes many runs at cost 0 cheap.
    zeros, total = len(scores) - len(positive), math.comb(len(scores), size)
    chances = [math.comb(zeros, size - count) / total for count in range(most + 1)] @ subsets
    observed = scores[:size].sum()
    return _probability(2 * min(chances[: observed + 1].sum(), chances[observed:].sum()))


def _listed_two_sample(scores: Scores, size: int) -> list[PValue]:
    """For scores by [test, run], by listing every subset of `size` runs, or else random ones."""
    total = math.comb(scores.shape[1], size)
    observed = scores[:, :size].sum(axis=1)
    below, above = np.zeros((2, len(scores)), int)
    factors = scores.T.astype(float)  # only floats are multiplied quickly; they are exact to 2**53
    for members in _subsets(scores.shape[1], size, every=total <= RESAMPLES, width=len(scores)):
        sums = members @ factors
        below += np.sum(sums <= observed, axis=0)
        above += np.sum(sums >= observed, axis=0)
    tails = np.minimum(below, above).tolist()
    if total <= RESAMPLES:
        return [PValue(_probability(2 * tail / total), "exact") for tail in tails]
    return [_estimated(tail, tails=2) for tail in tails]


def _subsets(runs: int, size: int, every: bool, width: int) -> Iterator[NDArray[np.float64]]:
    """Batches of [subset, run], with 1 for a member, to be multiplied by `width` columns."""
    if every:
        chosen = np.array(list(combinations(range(runs), size)))
        for start in range(0, len(chosen), step := _batch_size(max(runs, width))):
            members = np.zeros((len(batch := chosen[start : start + step]), runs))
            np.put_along_axis(members, batch, 1, axis=1)
            yield members
    else:
        rng, first = np.random.default_rng(_SEED), (np.arange(runs) < size).astype(float)
        for count in _batches(max(runs, width)):
            yield rng.permuted(np.tile(first, (count, 1)), axis=1)


def _rank_sum_vectors(ranks: Scores) -> tuple[Scores, NDArray[np.float64]] | None:
    """Every sorted vector of the treatments' rank sums and its chance, block by block."""
    treatments, work = ranks.shape[1], 0
    sums, chances = np.sort(ranks[:1]), np.ones(1)
    for block in ranks[1:].tolist():
        work += len(sums) * math.factorial(treatments)
        if work > _MOST_RANK_SUM_VECTORS:
            return None
        shuffles = np.array(sorted(set(permutations(block))))
        sums = np.sort((sums[:, None] + shuffles).reshape(-1, treatments))
        order = np.lexsort(sums.T)
        firsts = np.flatnonzero(np.diff(sums[order], axis=0, prepend=-1).any(axis=1))
        chances = np.add.reduceat(chances[order // len(shuffles)], firsts) / len(shuffles)
        sums = sums[order[firsts]]
    return sums, chances


def _batch_size(width: int) -> int:
    return max(1, _BATCH_CELLS // width)


def _batches(width: int) -> Iterator[int]:
    """Sizes that add up to `RESAMPLES`."""
    step = _batch_size(width)
    return (min(step, RESAMPLES - start) for start in range(0, RESAMPLES, step))


def _estimated(extreme: int, tails: int) -> PValue:
    """Counting the observed arrangement among the random ones keeps the test valid, and p > 0."""
    return PValue(_probability(tails * (extreme + 1) / (RESAMPLES + 1)), "permutation")


def _probability(value: float) -> float:
    """Rounded, so that an exact 0.05 never passes for less."""
    return min(1.0, float(f"{value:.13g}"))
