"""What a problem states. `problem.Problem` validates it, and answers questions about it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers, Relation
from islands.model.extras import Extras
from islands.model.offerings import Offerings
from islands.model.reading import Origins, Skipped
from islands.model.timetable import Timetable
from islands.model.week import Week
from islands.model.weights import Weights


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ProblemData:
    name: str
    source: Literal["tim", "tables", "ctt", "itc2019"]  # decides how timetables are written
    week: Week

    events: tuple[str, ...]  # identifiers
    titles: tuple[str, ...]  # [event] the name people know it by, or ""
    rooms: tuple[str, ...]
    features: tuple[str, ...]
    students: tuple[str, ...]
    teachers: tuple[str, ...]

    meetings: Integers  # [event] a week; may be 0
    seats: Integers  # [event] needed
    capacity: Integers  # [room]
    group_size: Integers  # [student] people
    needs: Flags  # [event, feature]
    offers: Flags  # [room, feature]
    enrolment: Relation  # [student, event]
    teaching: Relation  # [teacher, event]

    closed: Flags  # [slot] to everyone
    event_unavailable: Flags  # [event, slot]
    room_unavailable: Flags  # [room, slot]
    student_unavailable: Flags  # [student, slot]
    teacher_unavailable: Flags  # [teacher, slot]

    order: Integers  # [pair, 2] each meeting of the first event precedes each of the second
    pinned_slot: Integers  # [meeting] or NOWHERE
    pinned_room: Integers  # [meeting] or NOWHERE; only where the slot is pinned too

    weights: Weights = field(default_factory=Weights)
    # The timetable being re-planned. A meeting whose room has gone keeps its slot here.
    previous: Timetable | None = None

    # A plain problem has neither of these.
    extras: Extras | None = None
    offerings: Offerings | None = None

    # Warnings from reading it that may hide a clash. They are repeated beside every verdict.
    warnings: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    origins: Origins = field(default_factory=Origins)

    @property
    def meeting_count(self) -> int:
        return int(self.first_meeting[-1])

    @cached_property
    def first_meeting(self) -> Integers:
        """[event + 1] An event's meetings run from its entry up to the next one."""
        return np.concatenate([[0], np.cumsum(self.meetings)]).astype(np.int32)

    @cached_property
    def event_of(self) -> Integers:
        """[meeting]"""
        return np.repeat(np.arange(len(self.events), dtype=np.int32), self.meetings)

    @cached_property
    def people(self) -> Integers:
        """[event] How many are enrolled."""
        return (self.enrolment.T @ self.group_size).astype(np.int32)

    @cached_property
    def suitable(self) -> Flags:
        """[event, room] Whether the room has the seats and the features, and may be used."""
        seated, extras = self.seats[:, None] <= self.capacity, self.extras
        equipped = ~_shares_a_feature(self.needs, ~self.offers)
        if extras is None:
            return equipped & seated
        named = extras.listed_rooms.copy()
        pinned = self.pinned_room != NOWHERE
        named[self.event_of[pinned], self.pinned_room[pinned]] = True
        entitled = _shares_a_feature(self.needs, extras.reserved_for)
        allowed = entitled | named | ~extras.reserved_for.any(axis=1)
        allowed &= extras.listed_rooms | ~extras.listed_rooms.any(axis=1, keepdims=True)
        allowed &= ~extras.roomless[:, None]
        return equipped & (seated | extras.soft_seats[:, None]) & allowed


def _shares_a_feature(needs: Flags, rooms: Flags) -> Flags:
    """[event, room] from [event, feature] and [room, feature]. Most events need the same things."""
    kinds: dict[bytes, int] = {}
    kind_of = np.array([kinds.setdefault(row.tobytes(), len(kinds)) for row in needs], np.intp)
    distinct = needs[np.unique(kind_of, return_index=True)[1]]
    return (distinct.astype(np.float32) @ rooms.T.astype(np.float32) > 0)[kind_of]
