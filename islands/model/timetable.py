"""A slot and a room for each meeting."""

from dataclasses import dataclass

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers


@dataclass(frozen=True, eq=False)
class Timetable:
    """Slots and rooms by meeting, counted from 0. An unplaced meeting has -1 for both."""

    slots: Integers
    rooms: Integers

    @classmethod
    def empty(cls, meetings: int) -> "Timetable":
        return cls(np.full(meetings, NOWHERE, np.int32), np.full(meetings, NOWHERE, np.int32))

    @property
    def placed(self) -> Flags:
        return (self.slots != NOWHERE) & (self.rooms != NOWHERE)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
        )
