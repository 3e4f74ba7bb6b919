"""Collecting the rules about pairs of meetings, and packing them for the kernels."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from operator import add

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from islands.model.arrays import relation
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.general.kernels.native.records import Table, table
from islands.solvers.general.kernels.rows import Link, PairCost
from islands.solvers.general.kernels.rules.of_pairs import pair_rule
from islands.solvers.general.kernels.state import Pairs
from islands.solvers.general.lowering.arrays import Array, as_int, firsts, flatten, too_large

MOST_PAIRS = 40_000_000  # that could clash, each counted from both sides
MOST_LINKS = 5_000_000
_REMEDY = "Split the problem, or the rules that name the most meetings, into smaller ones."


class PairRules:
    def __init__(self, name: str, meetings: int) -> None:
        self._name, self._meetings = name, meetings
        self._cliques: dict[str, list[tuple[Sequence[int], int]]] = {
            "too_close": [],
            "overlapping": [],
        }
        self._hard_sets: list[csr_array] = []
        self._links: list[tuple[int, int, int, int, int]] = []

    def keep_apart(self, members: Sequence[int], column: str, cost: int) -> None:
        """Each pair costs this, or is forbidden if it is HARD, when too close or overlapping."""
        if cost and len(members) > 1:
            self._cliques[column].append((members, cost))

    def forbid_overlaps(self, sets: csr_array) -> None:
        """[set, meeting] No two meetings of a set may overlap."""
        self._hard_sets.append(sets)

    def link(self, first: int, second: int, name: str, cost: int, value: int = 0) -> None:
        if not cost:
            return
        if len(self._links) >= 2 * MOST_LINKS:
            raise too_large(self._name, "pairs of meetings in rules", MOST_LINKS, _REMEDY)
        case = pair_rule[name]
        self._links.append((first, second, case.number, value, cost))
        self._links.append(
            (second, first, pair_rule[case.traits.mirror or name].number, value, cost)
        )

    def link_all(self, members: Sequence[int], name: str, cost: int, value: int = 0) -> None:
        for first, second in combinations(members, 2):
            self.link(first, second, name, cost, value)

    def packed(self, may_share: csr_array | None = None) -> Pairs:
        """`may_share` is [meeting, meeting]: those that sections could give a student in common."""
        soft = {column: self._soft(column) for column in self._cliques}
        hard = {column: self._hard(column) for column in self._cliques}
        possible = reduce(add, (each.astype(bool) for each in (*hard.values(), *soft.values())))
        possible = possible if may_share is None else possible + may_share
        possible = possible > diags_array(np.ones(self._meetings, bool), dtype=bool)
        if possible.nnz > MOST_PAIRS:
            raise too_large(self._name, "pairs of meetings that could clash", MOST_PAIRS, _REMEDY)
        keys = self._keys(possible)
        cost = table(PairCost, len(keys))
        for column in self._cliques:
            for matrix, is_hard in (soft[column], False), (hard[column], True):
                own = self._keys(matrix)
                off_diagonal = own // self._stride != own % self._stride
                rows = np.searchsorted(keys, own[off_diagonal])
                cost[column][rows] = c.HARD if is_hard else matrix.data[off_diagonal]
        return self._as_bitsets(keys, cost)

    @property
    def _stride(self) -> int:
        return (self._meetings // (64 * BLOCK_WORDS) + 1) * 64 * BLOCK_WORDS

    def _keys(self, matrix: csr_array) -> Array:
        matrix.sort_indices()
        rows = np.arange(self._meetings, dtype=np.int64) * self._stride
        return np.repeat(rows, np.diff(matrix.indptr)) + matrix.indices

    def _members(self, cliques: list[Sequence[int]]) -> csr_array:
        return relation(*flatten(cliques), (len(cliques), self._meetings))

    def _soft(self, column: str) -> csr_array:
        chosen = [clique for clique in self._cliques[column] if clique[1] != c.HARD]
        members = self._members([clique for clique, _ in chosen]).astype(np.int64)
        weighted = members.copy()
        weighted.data *= np.repeat(as_int(cost for _, cost in chosen), np.diff(members.indptr))
        return members.T.tocsr() @ weighted

    def _hard(self, column: str) -> csr_array:
        sets = [self._members([clique for clique, cost in self._cliques[column] if cost == c.HARD])]
        sets += self._hard_sets if column == "overlapping" else []
        members = vstack(sets, format="csr", dtype=bool)
        return members.T.tocsr() @ members

    def _as_bitsets(self, keys: Array, cost: Table[PairCost]) -> Pairs:
        opens_block = np.diff(keys // (64 * BLOCK_WORDS), prepend=-1) != 0
        word = (np.cumsum(opens_block) - 1) * BLOCK_WORDS + keys // 64 % BLOCK_WORDS
        opening = keys[opens_block]
        possible, active = np.zeros((2, len(opening) * BLOCK_WORDS), np.int64)
        bits = 1 << keys % 64
        np.bitwise_or.at(possible, word, bits)
        matters = (cost["too_close"] | cost["overlapping"]) != 0
        np.bitwise_or.at(active, word[matters], bits[matters])
        counts = np.bitwise_count(possible.view(np.uint64)).astype(np.int64)
        first_link, links = self._packed_links()
        return Pairs(
            first_block=firsts(opening // self._stride, self._meetings),
            block_word=as_int(opening % self._stride // (64 * BLOCK_WORDS) * BLOCK_WORDS),
            possible=possible,
            active=active,
            rank=np.cumsum(counts) - counts,
            cost=cost,
            first_link=first_link,
            links=links,
        )

    def _packed_links(self) -> tuple[Array, Table[Link]]:
        listed = as_int(np.reshape(self._links, (-1, 5)))
        *_, cost = listed.T
        listed = np.concatenate([np.unique(listed[cost == c.HARD], axis=0), listed[cost != c.HARD]])
        meeting, other, kind, value, cost = listed.T
        owners = 2 * meeting + (cost != c.HARD)
        order = np.lexsort((kind, owners))
        columns = {"other": other, "kind": kind, "value": value, "cost": cost}
        links = table(Link, len(order), **{name: each[order] for name, each in columns.items()})
        return firsts(owners, 2 * self._meetings), links
