"""The dates and times that turn a weekly timetable into appointments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo, available_timezones

from islands.errors import InputError, did_you_mean
from islands.model.week import DAY_NAMES, Period, Week

LONGEST_TERM_DAYS = 3 * 366
FIRST_YEAR, LAST_YEAR = 1970, 2999
DAY_MINUTES = 24 * 60


@dataclass(frozen=True)
class Series:
    """A slot through the term: `count` weeks from `start`, of which `skipped` have no class."""

    start: datetime
    end: datetime
    count: int
    skipped: list[datetime]


@dataclass(frozen=True)
class Term:
    first: date
    last: date  # included
    zone: ZoneInfo
    holidays: tuple[tuple[date, date], ...]  # first and last days
    day_start: int | None  # minutes after midnight, for a week that gives no times
    period_minutes: int

    @classmethod
    def parse(
        cls,
        first: str | None,
        last: str | None,
        zone: str | None,
        holidays: Sequence[str] = (),
        day_start: str | None = None,
        period_minutes: int = 60,
    ) -> "Term":
        if not (first and last and zone):
            given = {"--term-start": first, "--term-end": last, "--time-zone": zone}
            raise InputError(
                f"Calendars need {', '.join(flag for flag in given if not given[flag])}. For "
                "example: --term-start 2027-01-11 --term-end 2027-04-02 --time-zone Europe/London"
            )
        start, end = _date(first, "--term-start"), _date(last, "--term-end")
        if end < start:
            raise InputError(f"The term ends on {end}, before it starts on {start}.")
        if (end - start).days > LONGEST_TERM_DAYS:
            raise InputError(f"The term from {start} to {end} is over three years. Check the year.")
        if not 0 < period_minutes <= DAY_MINUTES:
            raise InputError(f"--period-minutes must be from 1 to {DAY_MINUTES:,}.")
        breaks = tuple(_holiday(text, start, end) for text in holidays)
        minutes = None if day_start is None else _minutes(day_start)
        return cls(start, end, _zone(zone), breaks, minutes, period_minutes)

    def series(self, week: Week, slot: int) -> Series | None:
        """None if the slot's weekday is never taught in this term."""
        period = week.periods[slot]
        start, end = self._times(week, slot, period)
        weekday = weekdays(week)[period.day]
        offsets = range((weekday - self.first.weekday()) % 7, (self.last - self.first).days + 1, 7)
        days = [self.first + timedelta(offset) for offset in offsets]
        taught = [day for day in days if not any(a <= day <= b for a, b in self.holidays)]
        if not taught:
            return None
        days = [day for day in days if taught[0] <= day <= taught[-1]]
        skipped = [self._moment(day, start) for day in days if day not in taught]
        return Series(self._moment(days[0], start), self._moment(days[0], end), len(days), skipped)

    def _moment(self, day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), self.zone) + timedelta(minutes=minutes)

    def _times(self, week: Week, slot: int, period: Period) -> tuple[int, int]:
        if period.start is not None:
            start = period.start
        elif self.day_start is not None:
            start = self.day_start + (period.number - 1) * self.period_minutes
        else:
            raise InputError(
                f"Calendars need the time of each period, and {week.label(slot)} has none. Fill in "
                "start and end in the week table, or give --day-start 09:00 --period-minutes 60."
            )
        if period.start is not None and period.end is not None:
            return start, period.end
        if start + self.period_minutes > DAY_MINUTES:
            raise InputError(
                f"{week.label(slot)} would end after midnight. "
                "Give an earlier --day-start or fewer --period-minutes."
            )
        later = (other.start for other in week.periods[slot + 1 :] if other.day == period.day)
        following = next(later, None) or DAY_MINUTES
        return start, min(start + self.period_minutes, following)


def _date(text: str, flag: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(f'{flag}: "{text}" is not a date. Write it like 2027-01-11.') from None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"{flag}: the year must be from {FIRST_YEAR} to {LAST_YEAR}.")
    return day


def _holiday(text: str, start: date, end: date) -> tuple[date, date]:
    opening, dots, closing = text.partition("..")
    first, last = _date(opening, "--holiday"), _date(closing if dots else opening, "--holiday")
    if last < first:
        raise InputError(f"--holiday {text} ends before it starts.")
    if last < start or first > end:
        raise InputError(f"--holiday {text} is outside the term, {start} to {end}.")
    return first, last


def _minutes(text: str) -> int:
    match = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", text.strip())
    if not match:
        raise InputError(f'--day-start: "{text}" is not a time. Write it like 09:00.')
    return int(match[1]) * 60 + int(match[2])


def _zone(name: str) -> ZoneInfo:
    # "localtime" and "Factory" are files of this computer, and mean nothing to a calendar.
    known = {zone.casefold(): zone for zone in available_timezones() - {"localtime", "Factory"}}
    wanted = name.strip().casefold().replace(" ", "_")
    if wanted in known:
        return ZoneInfo(known[wanted])
    cities = sorted(zone for key, zone in known.items() if key.endswith(f"/{wanted}"))
    hint = f' Did you mean "{cities[0]}"?' if cities else did_you_mean(name, known.values())
    raise InputError(
        f'--time-zone: no time zone is called "{name}".{hint or " Give one like Europe/London."}'
    )


def weekdays(week: Week) -> list[int]:
    """[day] Counted from Monday. Days in the user's own words are taken to start on Monday."""
    if set(week.days) <= set(DAY_NAMES):
        return [DAY_NAMES.index(name) for name in week.days]
    return list(range(len(week.days)))
