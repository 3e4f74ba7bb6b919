"""What a problem states. `problem.Problem` validates it, and adds what follows from it."""

from dataclasses import dataclass, field
from typing import Literal

from islands.model.arrays import Flags, Integers, Relation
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
