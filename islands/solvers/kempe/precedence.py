"""Meetings that must come before or after others."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline


class Order(NamedTuple):
    """Each ordered pair is listed under both of its meetings."""

    first_entry: np.ndarray  # [meeting + 1] into the next two
    other: np.ndarray  # [entry]
    direction: np.ndarray  # [entry] 1 if the other comes later, -1 if earlier


def new_order(pairs: np.ndarray, meetings: int) -> Order:
    owners, others = pairs.T.ravel(), pairs[:, ::-1].T.ravel()
    by_owner = np.argsort(owners, kind="stable")
    return Order(
        first_entry=np.searchsorted(owners[by_owner], np.arange(meetings + 1)),
        other=others[by_owner].astype(np.uint16),
        direction=np.repeat(np.array([1, -1], np.int8), len(pairs))[by_owner],
    )


@inline
def is_reversed(order: Order, slots: np.ndarray, entry: int, slot: int) -> bool:
    """Whether the entry's other meeting is on the wrong side of the slot. Level is a clash."""
    other_slot = slots[order.other[entry]]
    return other_slot != NOWHERE and (other_slot - slot) * order.direction[entry] < 0


@inline
def keeps_order(order: Order, slots: np.ndarray, meeting: int, slot: int) -> bool:
    for entry in range(order.first_entry[meeting], order.first_entry[meeting + 1]):
        if is_reversed(order, slots, entry, slot):
            return False
    return True
