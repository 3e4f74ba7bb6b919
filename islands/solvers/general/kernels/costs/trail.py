"""Changing cached figures so that a move can be undone."""

from islands.solvers.general.kernels.native.linking import inline
from islands.solvers.general.kernels.native.reference import address_of, write_at
from islands.solvers.general.kernels.state import Array, Search


@inline
def update(search: Search, array: Array, index: int, value: int) -> None:
    move = search.move
    entry = move.counts.trailed
    move.trail[2 * entry] = address_of(array, index)
    move.trail[2 * entry + 1] = array[index]
    move.counts.trailed = entry + 1
    array[index] = value


@inline
def roll_back(search: Search, mark: int) -> None:
    """Undo the updates made since the trail was `mark` long."""
    move = search.move
    for entry in range(move.counts.trailed - 1, mark - 1, -1):
        write_at(move.trail[2 * entry], move.trail[2 * entry + 1])
    move.counts.trailed = mark
