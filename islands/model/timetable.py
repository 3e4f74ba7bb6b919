"""A time and a room for each meeting, and a section for each student who has a choice."""

from dataclasses import dataclass, field, replace
from enum import IntFlag
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from islands.model.arrays import NOWHERE, Flags, Integers
from islands.model.former import Former


class Lock(IntFlag):
    """What a run that is given the timetable must leave as it is."""

    NONE = 0
    TIME = 1
    ROOM = 2
    BOTH = 3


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
    locks: Integers | None = None  # [meeting] a `Lock`; None if nothing is locked

    # What the file that it was read from also said. None of this makes two timetables differ.
    former: Former | None = None
    header: tuple[tuple[str, str], ...] = ()  # an ITC-2019 solution's author, runtime and so on
    missing_sections: str = ""  # the name of the sections file, if it was needed and not found

    @classmethod
    def empty(cls, meetings: int) -> "Timetable":
        return cls(np.full(meetings, NOWHERE, np.int32), np.full(meetings, NOWHERE, np.int32))

    @property
    def placed(self) -> Flags:
        return (self.slots != NOWHERE) & (self.rooms != NOWHERE)

    @property
    def held(self) -> Integers:
        """[meeting] Its `Lock`. An unplaced meeting has nothing to lock.

        In an earlier timetable, one whose room has gone still has its time.
        """
        if self.locks is None:
            return np.zeros(len(self.slots), np.int32)
        has = np.where(self.placed, Lock.BOTH, np.where(self.slots == NOWHERE, 0, Lock.TIME))
        return (self.locks & has).astype(np.int32)

    def locked(self, part: Lock) -> Flags:
        """[meeting] Whether that part of it is locked."""
        return self.held & int(part) != 0

    def with_locks(self, locks: ArrayLike | None) -> "Timetable":
        """The same placements, with a `Lock` for each meeting."""
        given = np.asarray(0 if locks is None else locks, np.int32)
        each = np.broadcast_to(given, self.slots.shape).copy()
        return replace(self, locks=each if each.any() else None)

    def renumbered(self, source: np.ndarray) -> "Timetable":
        """Each meeting takes all that belonged to the one that `source` names, of its own event."""
        former = self.former
        if former is not None:
            now = [*np.argsort(source).tolist(), NOWHERE]
            meetings = tuple(replace(old, meeting=now[old.meeting]) for old in former.meetings)
            unlisted = tuple(now[meeting] for meeting in former.unlisted)
            former = replace(former, meetings=meetings, unlisted=unlisted)
        locks = None if self.locks is None else self.locks[source]
        slots, rooms = self.slots[source], self.rooms[source]
        return replace(self, slots=slots, rooms=rooms, locks=locks, former=former)

    def compact(self) -> dict[str, np.ndarray]:
        """For sending and storing. A large term's sections take a third of the room this way."""
        students, events = (column.copy() for column in self.sections.T)  # contiguous is quicker
        begins = np.ones(len(students), bool)
        np.not_equal(students[1:], students[:-1], out=begins[1:])
        starts = np.flatnonzero(begins)
        arrays = {
            "slots": self.slots,
            "rooms": self.rooms,
            "students": students[starts],
            "counts": np.diff(starts, append=len(students)),
            "events": events,
        }
        if self.locks is not None:
            arrays["locks"] = self.locks
        return {name: _narrowed(array) for name, array in arrays.items()}

    @classmethod
    def from_compact(cls, arrays: dict[str, np.ndarray]) -> "Timetable":
        sections = np.empty((len(arrays["events"]), 2), np.int32)
        sections[:, 0] = np.repeat(arrays["students"], arrays["counts"])
        sections[:, 1] = arrays["events"]
        slots, rooms = arrays["slots"].astype(np.int32), arrays["rooms"].astype(np.int32)
        return cls(slots, rooms, sections).with_locks(arrays.get("locks"))

    def __reduce__(self) -> tuple[Any, ...]:
        if not len(self.sections) and self.locks is None:
            return Timetable, (self.slots, self.rooms)
        return Timetable.from_compact, (self.compact(),)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
            and np.array_equal(self.sections, other.sections)
            and np.array_equal(self.held, other.held)
        )


def _narrowed(array: np.ndarray) -> np.ndarray:
    fits = array.max(initial=0) <= np.iinfo(np.int16).max
    return array.astype(np.int16 if fits else np.int32)
