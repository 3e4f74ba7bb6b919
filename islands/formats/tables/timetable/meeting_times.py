"""When each meeting is held, in the words of a timetable's table."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import compress, groupby
from typing import NamedTuple

from islands.counting import counted
from islands.model.calendar import DAY_MINUTES, Times
from islands.model.offerings import Offerings
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import Week

WEEK_PATTERNS = {"all": (0, 1), "odd": (0, 2), "even": (1, 2)}  # the first week, and the step


class Weeks(NamedTuple):
    """The weeks of term in which something happens."""

    listed: tuple[int, ...]  # counted from 0
    text: str  # such as "all", "odd" or "1–6, 9"
    open_ended: bool = False  # it goes on, weekly or fortnightly, however long the term is

    @classmethod
    def of(cls, listed: Iterable[int], term: int | None, open_ended: bool = False) -> "Weeks":
        """Given the length of the `term`, weeks that follow a pattern are called by its name."""
        weeks = tuple(listed)
        for word, (first, step) in WEEK_PATTERNS.items():
            if term and weeks == tuple(range(first, term, step)):
                return cls(weeks, word, open_ended)
        runs = groupby(enumerate(weeks), lambda pair: pair[1] - pair[0])
        spans = ([week + 1 for _, week in run] for _, run in runs)
        # With a hyphen, a spreadsheet would take 1-6 for a date.
        parts = (f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans)
        return cls(weeks, ", ".join(parts))

    def includes(self, week: int) -> bool:
        if not self.open_ended:
            return week in self.listed
        first, step = WEEK_PATTERNS[self.text]
        return week % step == first


EVERY_WEEK = Weeks((0,), "all", open_ended=True)


class MeetingTime(NamedTuple):
    """The same hours on each of some days, in each of some weeks."""

    days: tuple[int, ...]  # only an ITC-2019 class has several
    weeks: Weeks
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
    time = cache(partial(period_time, problem.week))
    return [
        time(slot, duration, weeks[event]) if is_placed else None
        for event, slot, duration, is_placed in meetings
    ]


def clock_time(offerings: Offerings, times: Times, index: int) -> MeetingTime:
    """One of an ITC-2019 problem's times, or of its rooms' closures."""
    days, weeks, start, length = (int(column[index]) for column in times)
    opens, closes = (
        slot * DAY_MINUTES // offerings.slots_per_day for slot in (start, start + length)
    )
    return MeetingTime(
        _bits(days), Weeks.of(_bits(weeks), offerings.weeks), range(0), opens, closes
    )


def period_time(week: Week, slot: int, duration: int, weeks: Weeks) -> MeetingTime:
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


def event_weeks(problem: Problem) -> list[Weeks]:
    """[event] Not for ITC-2019, where the weeks come with the time."""
    if (extras := problem.extras) is None:
        return [EVERY_WEEK] * len(problem.events)
    term = problem.calendar.weeks

    @cache
    def named(meets: tuple[bool, ...], open_ended: bool) -> Weeks:
        return Weeks.of(compress(range(term), meets), term if open_ended else None, open_ended)

    return [*map(named, map(tuple, extras.weeks.tolist()), extras.open_ended.tolist())]


def clock(minutes: int | None) -> str | None:
    return None if minutes is None else f"{minutes // 60:02}:{minutes % 60:02}"


def start_name(week: Week, days: Iterable[int], start: int) -> str:
    """Such as "Mon+Wed 09:00", where there are no periods."""
    names = (week.days[day] if day < len(week.days) else f"day {day + 1}" for day in days)
    return f"{'+'.join(names)} {clock(start)}"


class TimeWords(NamedTuple):
    """The parts of a meeting's time, worded as those of a `FormerMeeting` are."""

    start: str
    hours: str
    length: str
    weeks: str


def time_words(problem: Problem) -> Callable[[int, int], TimeWords]:
    """For a meeting, and a slot."""
    week, offerings, weeks = problem.week, problem.offerings, event_weeks(problem)
    durations, events = problem.calendar.duration.tolist(), problem.event_of.tolist()

    @cache
    def words(slot: int, duration: int, during: Weeks) -> TimeWords:
        if offerings is not None:
            time = clock_time(offerings, offerings.times, slot)
            start = start_name(week, time.days, time.start or 0)
            length = counted((time.end or 0) - (time.start or 0), "minute")
        else:
            time = period_time(week, slot, duration, during)
            start, length = week.label(slot), counted(duration, "period")
        return TimeWords(start, hours_name(time.start, time.end), length, time.weeks.text)

    return lambda meeting, slot: words(slot, durations[meeting], weeks[events[meeting]])


def hours_name(start: int | None, end: int | None) -> str:
    return "–".join(filter(None, (clock(start), clock(end))))
