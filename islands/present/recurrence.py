"""The dates and hours on which a meeting falls, through a term."""

from datetime import date, datetime, time, timedelta
from itertools import groupby
from math import ceil, gcd
from operator import itemgetter
from typing import NamedTuple

from islands.checker.wording import listed
from islands.counting import counted
from islands.errors import InputError
from islands.formats.tables.timetable.meeting_times import MeetingTime, Weeks
from islands.model.calendar import DAY_MINUTES
from islands.model.week import DAY_NAMES
from islands.present.cycle import find_cycle
from islands.present.display import Display
from islands.present.term import Term

_WEEK = timedelta(weeks=1)


class Series(NamedTuple):
    """`length` dates, `interval` weeks apart, of which the `skipped` have no class."""

    start: datetime
    end: datetime
    interval: int
    length: int
    skipped: list[datetime]


class Recurrence:
    """Lays the problem's days and weeks over the term's dates, and refuses to guess either."""

    def __init__(self, display: Display, term: Term) -> None:
        self.display, self.term, self.week = display, term, display.problem.week
        self.cycle = find_cycle(self.week.days, term.weekdays)
        # [calendar week of term][day] the date with that day's weekday
        once = list(self.cycle.dates)
        self.dates = [once] if once else self._number_weeks(self._calendar_weeks())

    def series(self, when: MeetingTime, day: int) -> Series | None:
        """None if the meeting never falls on a teaching day."""
        start, end = self._minutes(when)
        rounds = self.dates[self.cycle.weeks[day] :: self.cycle.length]
        due = [dates[day] for week, dates in enumerate(rounds) if when.weeks.includes(week)]
        taught = [*filter(self.term.teaches_on, due)]
        if not taught:
            return None
        first = taught[0]
        interval = gcd(*((other - first) // _WEEK for other in taught)) or 1
        steps = range(0, (taught[-1] - first) // _WEEK + 1, interval)
        skipped = sorted({first + step * _WEEK for step in steps}.difference(taught))
        moments = [self._moment(other, start) for other in skipped]
        opens, closes = self._moment(first, start), self._moment(first, end)
        return Series(opens, closes, interval, len(steps), moments)

    def remarks(self) -> list[str]:
        """What was taken for granted, and what the term has no room for."""
        remarks, taken_as = [], [DAY_NAMES[weekday] for weekday in self.cycle.weekdays]
        if self.cycle.length > 1:
            weeks = groupby(zip(self.cycle.weeks, taken_as, strict=True), itemgetter(0))
            remarks.append(
                f"The {len(taken_as)} days are taken to be a cycle of {self.cycle.length} weeks "
                f"({'; '.join(' '.join(day for _, day in own) for _, own in weeks)}), which "
                "repeats until the term ends. If that is wrong, give --weekdays."
            )
        elif taken_as != list(self.week.days) and not self.cycle.dates:
            remarks.append(
                f"The days {listed(self.week.days)} are taken to be {listed(taken_as)}. "
                "If that is wrong, give --weekdays."
            )
        rounds = ceil(len(self.dates) / self.cycle.length)
        late = {week for weeks in self._fixed_weeks() for week in weeks if week >= rounds}
        if late:
            remarks.append(
                f"The term has {counted(rounds, 'week' if self.cycle.length == 1 else 'cycle')}, "
                "so the classes of "
                f"{'weeks' if len(late) > 1 else 'week'} {Weeks.of(sorted(late), None).text} "
                "are left out. Check --term-start and --term-end."
            )
        return remarks

    def _fixed_weeks(self) -> list[tuple[int, ...]]:
        return [weeks.listed for weeks in self.display.week_patterns if not weeks.open_ended]

    def _calendar_weeks(self) -> list[list[date]]:
        """From the first that has a teaching day in term. A week opens on its table's first day."""
        first, opening = self.term.first, self.cycle.opening
        eve = first - timedelta((first.weekday() - opening) % 7)
        offsets = [(weekday - opening) % 7 for weekday in self.cycle.weekdays]
        weeks = (
            [eve + week * _WEEK + timedelta(offset) for offset in offsets]
            for week in range((self.term.last - eve) // _WEEK + 1)
        )
        return [dates for dates in weeks if max(dates[day] for day in self.display.days) >= first]

    def _number_weeks(self, weeks: list[list[date]]) -> list[list[date]]:
        """Some universities give a week of holiday a number, and others do not."""
        taught = [
            dates
            for dates in weeks
            if any(self.term.teaches_on(dates[day]) for day in self.display.days)
        ]
        if self.term.holiday_weeks is not None:
            return taught if self.term.holiday_weeks == "skip" else weeks
        idle = [min(dates) for dates in weeks if dates not in taught and taught[-1:] > [dates]]
        numbered = any(w.text != "all" or not w.open_ended for w in self.display.week_patterns)
        # ITC-2019 numbers the weeks of the calendar, and leaves holidays out of each class's own.
        if idle and (numbered or self.cycle.length > 1) and not self.display.on_clock:
            raise InputError(
                f"The week of {idle[0]} is all holiday, and some classes meet only in certain "
                "weeks. Say whether it counts as one of the weeks: --holiday-weeks count, or "
                "--holiday-weeks skip."
            )
        return weeks

    def _moment(self, day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), self.term.zone) + timedelta(minutes=minutes)

    def _minutes(self, when: MeetingTime) -> tuple[int, int]:
        if when.start is not None and when.end is not None:
            return when.start, when.end
        return self._period_minutes(when.slots[0])[0], self._period_minutes(when.slots[-1])[1]

    def _period_minutes(self, slot: int) -> tuple[int, int]:
        week, term, period = self.week, self.term, self.week.periods[slot]
        if period.start is not None:
            start = period.start
        elif term.day_start is not None:
            start = term.day_start + (period.number - 1) * term.period_minutes
        else:
            raise InputError(
                f"Calendars need the time of each period, and {week.label(slot)} has none. Fill in "
                "start and end in the week table, or give --day-start 09:00 --period-minutes 60."
            )
        if period.start is not None and period.end is not None:
            return start, period.end
        if start + term.period_minutes > DAY_MINUTES:
            raise InputError(
                f"{week.label(slot)} would end after midnight. "
                "Give an earlier --day-start or fewer --period-minutes."
            )
        later = (other.start for other in week.periods[slot + 1 :] if other.day == period.day)
        following = next(later, None) or DAY_MINUTES
        return start, min(start + term.period_minutes, following)
