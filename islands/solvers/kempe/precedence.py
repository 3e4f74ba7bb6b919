"""Meetings that must come before or after others."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline


class Precedence(NamedTuple):
    """Each ordered pair is listed under both of its meetings."""

    first_entry: np.ndarray  # [meeting + 1] into the next two
    other: np.ndarray  # [entry]
    direction: np.ndarray  # [entry] 1 if the other comes later, -1 if earlier


def new_precedence(pairs: np.ndarray, meetings: int) -> Precedence:
    owners, others = pairs.T.ravel(), pairs[:, ::-1].T.ravel()
    by_owner = np.argsort(owners, kind="stable")
    return Precedence(
        first_entry=np.searchsorted(owners[by_owner], np.arange(meetings + 1)),
        other=others[by_owner].astype(np.uint16),
        direction=np.repeat(np.array([1, -1], np.int8), len(pairs))[by_owner],
    )


@inline
def is_reversed(precedence: Precedence, slots: np.ndarray, entry: int, slot: int) -> bool:
    """Whether the entry's other meeting is on the wrong side of the slot.

    Sharing the slot is not tested here, because it counts as a clash.
    """
    other_slot = slots[precedence.other[entry]]
    return other_slot != NOWHERE and (other_slot - slot) * precedence.direction[entry] < 0


@inline
def keeps_precedence(precedence: Precedence, slots: np.ndarray, meeting: int, slot: int) -> bool:
    for entry in range(precedence.first_entry[meeting], precedence.first_entry[meeting + 1]):
        if is_reversed(precedence, slots, entry, slot):
            return False
    return True
