"""A time and a room for each meeting, and a section for each student who has a choice."""

from dataclasses import dataclass, field

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers


@dataclass(frozen=True, eq=False)
class Timetable:
    """Slots and rooms by meeting, counted from 0. An unplaced meeting has -1 for both.

    A meeting's slot is the one in which it starts; in an ITC-2019 problem it is an index into
    `offerings.times`. A placed meeting that needs no room has the room -2.
    """

    slots: Integers
    rooms: Integers
    # [pair, 2] A student, and an event that they were put in. Sorted, and without repeats.
    sections: Integers = field(default_factory=lambda: np.zeros((0, 2), np.int32))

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
            and np.array_equal(self.sections, other.sections)
        )
