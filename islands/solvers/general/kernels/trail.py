"""Changing cached figures so that a move can be undone."""

from islands.solvers.general.kernels.linking import inline
from islands.solvers.general.kernels.reference import address_of, write_at
from islands.solvers.general.kernels.state import TRAILED, Array, Search


@inline
def update(search: Search, array: Array, index: int, value: int) -> None:
    move = search.move
    entry = move.counts[TRAILED]
    move.trail[2 * entry] = address_of(array, index)
    move.trail[2 * entry + 1] = array[index]
    move.counts[TRAILED] = entry + 1
    array[index] = value


@inline
def roll_back(search: Search, mark: int) -> None:
    """Undo the updates made since the trail was `mark` long."""
    move = search.move
    for entry in range(move.counts[TRAILED] - 1, mark - 1, -1):
        write_at(move.trail[2 * entry], move.trail[2 * entry + 1])
    move.counts[TRAILED] = mark
