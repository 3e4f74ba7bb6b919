"""Collecting the rules about pairs of classes, and packing them for the kernels."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from islands.errors import InputError
from islands.model.arrays import relation
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.reference import BLOCK_WORDS
from islands.solvers.general.kernels.state import Pairs
from islands.solvers.general.model import Array, firsts, flatten, whole

MOST_PAIRS = 40_000_000  # that could clash, each counted from both sides
MOST_LINKS = 5_000_000
_REVERSED = {c.BEFORE: c.AFTER, c.JUST_BEFORE: c.JUST_AFTER}


def _refuse(name: str, what: str, limit: int) -> InputError:
    return InputError(
        f"{name}: it has more than {limit:,} {what}, which is the limit. "
        "Split the problem, or the rules that name the most classes, into smaller ones."
    )


class PairRules:
    def __init__(self, name: str, classes: int) -> None:
        self._name, self._classes = name, classes
        self._cliques: dict[int, list[tuple[Sequence[int], int]]] = {
            c.TOO_CLOSE: [],
            c.OVERLAPPING: [],
        }
        self._hard_sets: list[csr_array] = []
        self._links: list[tuple[int, int, int, int, int]] = []

    def keep_apart(self, members: Sequence[int], column: int, cost: int) -> None:
        """Each pair costs this, or is forbidden if it is HARD, when too close or overlapping."""
        if cost and len(members) > 1:
            self._cliques[column].append((members, cost))

    def forbid_overlaps(self, sets: csr_array) -> None:
        """[set, class] No two classes of a set may overlap."""
        self._hard_sets.append(sets)

    def link(self, first: int, second: int, kind: int, cost: int, value: int = 0) -> None:
        if not cost:
            return
        if len(self._links) >= 2 * MOST_LINKS:
            raise _refuse(self._name, "pairs of classes in rules", MOST_LINKS)
        self._links.append((first, second, kind, value, cost))
        self._links.append((second, first, _REVERSED.get(kind, kind), value, cost))

    def link_all(self, members: Sequence[int], kind: int, cost: int, value: int = 0) -> None:
        for first, second in combinations(members, 2):
            self.link(first, second, kind, cost, value)

    def packed(self, may_share: csr_array | None = None) -> Pairs:
        """`may_share` is [class, class]: those that sectioning could give a student in common."""
        soft = [self._soft(column) for column in self._cliques]
        hard = [self._hard(column) for column in self._cliques]
        possible = hard[0] + hard[1] + soft[0].astype(bool) + soft[1].astype(bool)
        possible = possible if may_share is None else possible + may_share
        possible = possible > diags_array(np.ones(self._classes, bool), dtype=bool)
        if possible.nnz > MOST_PAIRS:
            raise _refuse(self._name, "pairs of classes that could clash", MOST_PAIRS)
        keys = self._keys(possible)
        cost = np.zeros((len(keys), 2), np.int64)
        for column in self._cliques:
            for matrix, is_hard in (soft[column], False), (hard[column], True):
                own = self._keys(matrix)
                off_diagonal = own // self._stride != own % self._stride
                rows = np.searchsorted(keys, own[off_diagonal])
                cost[rows, column] = c.HARD if is_hard else matrix.data[off_diagonal]
        return self._as_bitsets(keys, cost)

    @property
    def _stride(self) -> int:
        return (self._classes // (64 * BLOCK_WORDS) + 1) * 64 * BLOCK_WORDS

    def _keys(self, matrix: csr_array) -> Array:
        matrix.sort_indices()
        rows = np.arange(self._classes, dtype=np.int64) * self._stride
        return np.repeat(rows, np.diff(matrix.indptr)) + matrix.indices

    def _members(self, cliques: list[Sequence[int]]) -> csr_array:
        return relation(*flatten(cliques), (len(cliques), self._classes))

    def _soft(self, column: int) -> csr_array:
        chosen = [clique for clique in self._cliques[column] if clique[1] != c.HARD]
        members = self._members([clique for clique, _ in chosen]).astype(np.int64)
        weighted = members.copy()
        weighted.data *= np.repeat(whole(cost for _, cost in chosen), np.diff(members.indptr))
        return members.T.tocsr() @ weighted

    def _hard(self, column: int) -> csr_array:
        sets = [self._members([clique for clique, cost in self._cliques[column] if cost == c.HARD])]
        sets += self._hard_sets if column == c.OVERLAPPING else []
        members = vstack(sets, format="csr", dtype=bool)
        return members.T.tocsr() @ members

    def _as_bitsets(self, keys: Array, cost: Array) -> Pairs:
        opens_block = np.diff(keys // (64 * BLOCK_WORDS), prepend=-1) != 0
        word = (np.cumsum(opens_block) - 1) * BLOCK_WORDS + keys // 64 % BLOCK_WORDS
        opening = keys[opens_block]
        possible, active = np.zeros((2, len(opening) * BLOCK_WORDS), np.int64)
        bits = 1 << keys % 64
        np.bitwise_or.at(possible, word, bits)
        matters = cost.any(axis=1)
        np.bitwise_or.at(active, word[matters], bits[matters])
        counts = np.bitwise_count(possible.view(np.uint64)).astype(np.int64)
        links = whole(np.reshape(self._links, (-1, 5)))
        is_hard = links[:, 4] == c.HARD
        links = np.concatenate([np.unique(links[is_hard], axis=0), links[~is_hard]])
        owners = 2 * links[:, 0] + (links[:, 4] != c.HARD)
        return Pairs(
            first_block=firsts(opening // self._stride, self._classes),
            block_word=whole(opening % self._stride // (64 * BLOCK_WORDS) * BLOCK_WORDS),
            possible=possible,
            active=active,
            rank=np.cumsum(counts) - counts,
            cost=cost,
            first_link=firsts(owners, 2 * self._classes),
            links=whole(links[np.lexsort((links[:, 2], owners)), 1:]),
        )
