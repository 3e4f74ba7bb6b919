"""A timetabling problem, whatever file it came from."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from islands.model.arrays import NOWHERE, Flags, Integers, Relation, relation
from islands.model.data import ProblemData
from islands.model.fingerprint import fingerprint
from islands.model.validation import validate
from islands.model.week import STANDARD_WEEK, Week


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Problem(ProblemData):
    """Events to place, and the rules to place them by.

    An event meets once or more a week, and it is meetings that get a slot and a room. They are
    numbered event by event, so in a benchmark file meeting and event are the same thing.
    """

    def __post_init__(self) -> None:
        validate(self)

    @classmethod
    def build(
        cls, *, enrolment: Relation, capacity: ArrayLike, week: Week = STANDARD_WEEK, **given: Any
    ) -> "Problem":
        """A problem from the fields given; the rest are empty, or numbered from 0 if names."""
        students, events = enrolment.shape
        capacity = np.asarray(capacity, np.int32)
        teaching = given.pop("teaching", relation([], [], (0, events)))
        rooms, teachers = len(capacity), teaching.shape[0]
        features = np.shape(given["offers"])[1] if "offers" in given else 0
        meetings = int(np.sum(given.get("meetings", events)))
        arrays = {
            "meetings": np.ones(events, np.int32),
            "group_size": np.ones(students, np.int32),
            "needs": np.zeros((events, features), bool),
            "offers": np.zeros((rooms, features), bool),
            "closed": np.zeros(week.slots, bool),
            "event_unavailable": np.zeros((events, week.slots), bool),
            "room_unavailable": np.zeros((rooms, week.slots), bool),
            "student_unavailable": np.zeros((students, week.slots), bool),
            "teacher_unavailable": np.zeros((teachers, week.slots), bool),
            "order": np.zeros((0, 2), np.int32),
            "pinned_slot": np.full(meetings, NOWHERE, np.int32),
            "pinned_room": np.full(meetings, NOWHERE, np.int32),
        }
        for key in arrays.keys() & given.keys():
            arrays[key] = np.asarray(given.pop(key), arrays[key].dtype)
        arrays["order"] = arrays["order"].reshape(-1, 2)
        seats = given.pop("seats", None)
        arrays["seats"] = np.asarray(
            enrolment.T @ arrays["group_size"] if seats is None else seats, np.int32
        )
        counts = {
            "events": events,
            "rooms": rooms,
            "features": features,
            "students": students,
            "teachers": teachers,
        }
        names = {key: tuple(map(str, range(count))) for key, count in counts.items()}
        values: dict[str, Any] = {"name": "problem", "source": "tables", "titles": ("",) * events}
        values |= names | arrays | given
        return cls(enrolment=enrolment, teaching=teaching, capacity=capacity, week=week, **values)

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

    @cached_property
    def scored_weeks(self) -> list[int]:
        """The weeks of term, from 0, whose mean soft cost, rounded up, is the problem's.

        They are those with any class. Where all events meet in the same weeks it is only the first
        of them, and a weighted `unavailable` row counts if it names any of them.
        """
        if self.extras is None or not self.meetings.any():
            return [0]
        weeks = self.extras.weeks[self.meetings > 0]
        teaching = np.flatnonzero(weeks.any(axis=0)).tolist()
        return teaching[:1] if (weeks == weeks[0]).all() else teaching

    @property
    def beyond_plain(self) -> list[str]:
        """In words, what it uses that a solver for one-period meetings cannot honour."""
        if self.offerings is not None:
            return ["ITC-2019's times and distributions"]
        return [] if self.extras is None else ["durations, weeks, sections, room lists or rules"]

    @cached_property
    def available(self) -> Flags:
        """[event, slot] Whether the event and all its people are free. Rooms are not considered."""
        absent = self.enrolment.T @ self.student_unavailable
        absent += self.teaching.T @ self.teacher_unavailable
        return (absent == 0) & ~self.event_unavailable & ~self.closed

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the rules, the same however the file was saved or named.

        Weights and the previous timetable belong to a run, and are left out.
        """
        return fingerprint(self)

    def label(self, meeting: int) -> str:
        """How messages name a meeting."""
        event = self.event_of[meeting]
        name = f"event {self.events[event]}" if self.source == "tim" else self.events[event]
        if self.meetings[event] == 1:
            return name
        return f"{name} (meeting {meeting - self.first_meeting[event] + 1})"

    def __getstate__(self) -> dict[str, Any]:
        """Without the cached arrays, which are quicker to compute again than to send."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        return (
            f"<Problem {self.name!r}: {len(self.events)} events, {len(self.rooms)} rooms, "
            f"{len(self.students)} students, {self.week.slots} slots>"
        )


def _shares_a_feature(needs: Flags, rooms: Flags) -> Flags:
    """[event, room] from [event, feature] and [room, feature]. Most events need the same things."""
    kinds: dict[bytes, int] = {}
    kind_of = np.array([kinds.setdefault(row.tobytes(), len(kinds)) for row in needs], np.intp)
    distinct = needs[np.unique(kind_of, return_index=True)[1]]
    return (distinct.astype(np.float32) @ rooms.T.astype(np.float32) > 0)[kind_of]
