"""What the file of an earlier timetable said that the problem can no longer express.

A timetable's arrays hold indices, so a room, time or event that has gone has no place in them.
It is kept here in words, for the comparison of two timetables. No solver reads it.
"""

from dataclasses import dataclass

from islands.model.arrays import NOWHERE


@dataclass(frozen=True, kw_only=True)
class FormerMeeting:
    """A placed meeting. Whatever is None is as the timetable and the problem now have it."""

    meeting: int = NOWHERE  # NOWHERE if the problem no longer has it
    event: str  # what it was called
    number: int = 1
    slot: int = NOWHERE  # NOWHERE if the problem no longer has its time
    time: str | None = None
    room: str | None = None
    length: str | None = None  # such as "2 periods" or "50 minutes"
    weeks: str | None = None
    teachers: tuple[str, ...] | None = None
    people: int | None = None  # who attended, if it has gone


@dataclass(frozen=True, kw_only=True)
class Former:
    meetings: tuple[FormerMeeting, ...] = ()
    unlisted: tuple[int, ...] = ()  # meetings that the file did not mention
    sections: tuple[tuple[int, str], ...] = ()  # a student, and a section that no longer applies
