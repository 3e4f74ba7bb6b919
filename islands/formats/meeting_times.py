"""When each meeting is held and who attends it, in the same terms for every kind of problem."""

from itertools import groupby
from typing import NamedTuple

from islands.model.arrays import Relation, relation
from islands.model.offerings import Offerings, Times
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import Week

DAY_MINUTES = 24 * 60


class MeetingTime(NamedTuple):
    """The same hours on each of some days, in each of some weeks."""

    days: tuple[int, ...]  # only an ITC-2019 class has several
    weeks: tuple[int, ...]  # of term, counted from 0
    slots: range  # the periods that it fills; empty in ITC-2019, which has none
    start: int | None  # minutes after midnight, if the week gives them
    end: int | None


def meeting_times(problem: Problem, timetable: Timetable) -> list[MeetingTime | None]:
    """[meeting] None if it is unplaced."""
    slots, placed = timetable.slots.tolist(), timetable.placed.tolist()
    if (offerings := problem.offerings) is not None:
        return [
            clock_time(offerings, offerings.times, slot) if is_placed else None
            for slot, is_placed in zip(slots, placed, strict=True)
        ]
    weeks, extras = event_weeks(problem), problem.extras
    durations = [1] * len(slots) if extras is None else extras.duration.tolist()
    meetings = zip(problem.event_of.tolist(), slots, durations, placed, strict=True)
    return [
        _period_time(problem.week, slot, duration, weeks[event]) if is_placed else None
        for event, slot, duration, is_placed in meetings
    ]


def clock_time(offerings: Offerings, times: Times, index: int) -> MeetingTime:
    """One of an ITC-2019 problem's times, or of its rooms' closures."""
    days, weeks, start, length = (int(column[index]) for column in times)
    opens, closes = (
        slot * DAY_MINUTES // offerings.slots_per_day for slot in (start, start + length)
    )
    return MeetingTime(_bits(days), _bits(weeks), range(0), opens, closes)


def _period_time(week: Week, slot: int, duration: int, weeks: tuple[int, ...]) -> MeetingTime:
    """A meeting that was placed by hand too late in its day is cut short."""
    first = week.periods[slot]
    filled = [
        period
        for period in week.periods[slot : slot + duration]
        if period.day == first.day and period.number < first.number + duration
    ]
    slots = range(slot, slot + len(filled))
    return MeetingTime((first.day,), weeks, slots, first.start, filled[-1].end)


def _bits(mask: int) -> tuple[int, ...]:
    return tuple(bit for bit in range(mask.bit_length()) if mask >> bit & 1)


def term_weeks(problem: Problem) -> int:
    """How many weeks the problem tells apart."""
    if problem.offerings is not None:
        return problem.offerings.weeks
    return 1 if problem.extras is None else problem.extras.weeks.shape[1]


def event_weeks(problem: Problem) -> list[tuple[int, ...]]:
    """[event] The weeks in which it meets. Not for ITC-2019, where they come with the time."""
    if problem.extras is None:
        return [(0,)] * len(problem.events)
    return [
        tuple(w for w, meets in enumerate(row) if meets) for row in problem.extras.weeks.tolist()
    ]


def weeks_text(weeks: tuple[int, ...], term: int) -> str:
    """Such as "all", "odd" or "1–6, 9". With a hyphen, a spreadsheet would take 1-6 for a date."""
    for word, named in (
        ("all", range(term)),
        ("odd", range(0, term, 2)),
        ("even", range(1, term, 2)),
    ):
        if weeks == tuple(named):
            return word
    runs = groupby(enumerate(weeks), lambda pair: pair[1] - pair[0])
    spans = ([week + 1 for _, week in run] for _, run in runs)
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans)


def clock(minutes: int | None) -> str | None:
    return None if minutes is None else f"{minutes // 60:02}:{minutes % 60:02}"


def attendance(problem: Problem, timetable: Timetable) -> Relation:
    """[student, event] What each is enrolled in, and the sections that they were put in."""
    if not len(timetable.sections):
        return problem.enrolment
    students, events = timetable.sections.T
    attends = problem.enrolment + relation(students, events, problem.enrolment.shape)
    attends.data[:] = 1
    return attends
