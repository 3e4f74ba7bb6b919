"""What calendars need to know beyond the problem: the term's dates, holidays and time zone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal
from zoneinfo import ZoneInfo, available_timezones

from islands.errors import InputError, did_you_mean
from islands.model.calendar import DAY_MINUTES
from islands.present.cycle import weekdays_of

LONGEST_TERM_DAYS = 3 * 366
FIRST_YEAR, LAST_YEAR = 1970, 2999

HolidayWeeks = Literal["count", "skip"]


@dataclass(frozen=True)
class Term:
    first: date
    last: date  # included
    zone: ZoneInfo
    holidays: tuple[tuple[date, date], ...]  # first and last days
    day_start: int | None  # minutes after midnight, for a week that gives no times
    period_minutes: int
    weekdays: tuple[int, ...] | None  # [day of the problem] from Monday, if the user said
    holiday_weeks: HolidayWeeks | None  # whether a week that is all holiday has a number

    @classmethod
    def parse(
        cls,
        first: str | None,
        last: str | None,
        zone: str | None,
        holidays: Sequence[str] = (),
        day_start: str | None = None,
        period_minutes: int = 60,
        days: str | None = None,
        holiday_weeks: HolidayWeeks | None = None,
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
        named = None if days is None else _weekdays(days)
        return cls(start, end, _zone(zone), breaks, minutes, period_minutes, named, holiday_weeks)

    def teaches_on(self, day: date) -> bool:
        in_term = self.first <= day <= self.last
        return in_term and not any(first <= day <= last for first, last in self.holidays)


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


def _weekdays(text: str) -> tuple[int, ...]:
    names = [name for name in re.split(r"[,;|\s]+", text) if name]
    found = weekdays_of(names)
    if not found:
        raise InputError(
            f'--weekdays: "{text}" is not a list of weekdays. Write it like Mon,Wed,Fri.'
        )
    return tuple(found)
