"""What the file of an earlier timetable said that the problem can no longer express.

A timetable's arrays hold indices, so a room, time or event that has gone has no place in them.
It is kept here in words, for the comparison of two timetables. No solver reads it.
"""

from dataclasses import dataclass

from islands.model.arrays import NOWHERE


@dataclass(frozen=True, kw_only=True)
class FormerMeeting:
    """A meeting that had a time. Whatever is None is as the problem now has it."""

    name: str  # its event's identifier
    number: int = 1
    event: int = NOWHERE  # NOWHERE if the problem no longer has it
    meeting: int = NOWHERE  # likewise
    slot: int = NOWHERE  # NOWHERE if it can no longer have that time
    start: str = ""  # in place of a slot: "Sat period 1", or "Mon+Wed 09:00"
    room: str = ""  # empty if it had none
    hours: str | None = None  # of its period, such as "09:00–09:50"
    length: str | None = None  # such as "2 periods" or "50 minutes"
    weeks: str | None = None  # such as "all", "odd" or "1–6, 9"
    teachers: tuple[str, ...] | None = None
    people: int | None = None  # how many attended, if its event has gone


@dataclass(frozen=True, kw_only=True)
class Former:
    meetings: tuple[FormerMeeting, ...] = ()  # only those of which the arrays do not say it all
    unlisted: tuple[int, ...] = ()  # meetings that the file did not mention
    sections: tuple[tuple[int, str], ...] = ()  # a student, and a section that no longer applies
