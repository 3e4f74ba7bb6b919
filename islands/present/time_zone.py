"""A calendar's definition of its time zone (RFC 5545, 3.6.5).

Calendar programs, Outlook above all, expect one STANDARD and one DAYLIGHT part, each with a yearly
rule. `zoneinfo` does not give its rules, so they are inferred from the changes of the clock.
`icalendar.Timezone.from_tzinfo` lists dates in place of rules, and gives the spring's an hour late.
"""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from itertools import takewhile
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

_DAY, _SECOND = timedelta(days=1), timedelta(seconds=1)
_WEEKDAYS = "MO", "TU", "WE", "TH", "FR", "SA", "SU"
# In so many years a date falls on every weekday, which tells the fourth Sunday from the last.
_YEARS_COMPARED = 12


class _Change(NamedTuple):
    at: datetime  # on the clock in force before it, as the standard wants
    before: timedelta  # offsets from UTC
    after: timedelta
    name: str


class _Rule(NamedTuple):
    """Each year, on the first such weekday from a day of the month on."""

    month: int
    weekday: int
    earliest: int | None  # None for the month's last such weekday

    def date_in(self, year: int) -> date:
        start = date(year, self.month, self.earliest or monthrange(year, self.month)[1] - 6)
        return start + (self.weekday - start.weekday()) % 7 * _DAY

    def moved_to(self, year: int, change: _Change) -> _Change:
        return change._replace(at=datetime.combine(self.date_in(year), change.at.time()))

    def as_rrule(self) -> dict[str, Any]:
        rule, day = {"freq": "yearly", "bymonth": self.month}, _WEEKDAYS[self.weekday]
        if self.earliest is None:
            return rule | {"byday": f"-1{day}"}
        if self.earliest % 7 == 1:
            return rule | {"byday": f"{self.earliest // 7 + 1}{day}"}
        return rule | {"byday": day, "bymonthday": [*range(self.earliest, self.earliest + 7)]}


def define_zone(zone: ZoneInfo, first: date, last: date) -> Timezone:
    """Right for the whole of the years from `first` to `last`."""
    definition, years = Timezone(), range(first.year, last.year + 1)
    definition.add("tzid", zone.key)
    parts = _yearly_parts(zone, years) or _dated_parts(zone, years)
    for change, rule in parts:
        # Ireland's law calls its summer time standard, but programs take DAYLIGHT to be the later.
        part = TimezoneDaylight() if change.after > change.before else TimezoneStandard()
        part.add("dtstart", change.at)
        part.add("tzoffsetfrom", change.before)
        part.add("tzoffsetto", change.after)
        part.add("tzname", change.name)
        if rule:
            part.add("rrule", rule.as_rrule())
        definition.add_component(part)
    return definition


def _yearly_parts(zone: ZoneInfo, years: range) -> list[tuple[_Change, _Rule | None]]:
    """Nothing, unless the clocks go there and back by the same two rules in each of the years."""
    usual = _changes(zone, years[0])
    if len(usual) != 2 or usual[0].before != usual[1].after:
        return []
    known = {year: _changes(zone, year) for year in range(years[0], years[0] + _YEARS_COMPARED)}

    def years_held(rule: _Rule, change: _Change) -> int:
        return len([*takewhile(lambda year: rule.moved_to(year, change) in known[year], known)])

    fitted = [(c, max(_rules_for(c.at), key=lambda rule: years_held(rule, c))) for c in usual]
    if any([rule.moved_to(year, c) for c, rule in fitted] != known[year] for year in years):
        return []
    return [(rule.moved_to(years[0] - 1, change), rule) for change, rule in fitted]


def _rules_for(moment: datetime) -> Iterator[_Rule]:
    """Those that might give this date, the most usual forms first."""
    latest = monthrange(2001, moment.month)[1] - 6  # so that all seven days are in every year's
    days = range(max(1, moment.day - 6), min(moment.day, latest) + 1)
    for earliest in None, *sorted(days, key=lambda day: day % 7 != 1):
        yield _Rule(moment.month, moment.weekday(), earliest)


def _dated_parts(zone: ZoneInfo, years: range) -> list[tuple[_Change, _Rule | None]]:
    """The offset at the outset, and each change by its date."""
    opening = datetime(years[0], 1, 1, tzinfo=UTC)
    offset, name = _offset(zone, opening), opening.astimezone(zone).tzname() or ""
    outset = _Change(datetime(years[0] - 1, 12, 1), offset, offset, name)
    return [(outset, None), *((c, None) for year in years for c in _changes(zone, year))]


def _changes(zone: ZoneInfo, year: int) -> list[_Change]:
    found, midnight = [], datetime(year, 1, 1, tzinfo=UTC)
    while midnight.year == year:
        if _offset(zone, midnight) != _offset(zone, midnight + _DAY):
            found.append(_change_after(zone, midnight))
        midnight += _DAY
    return found


def _change_after(zone: ZoneInfo, midnight: datetime) -> _Change:
    before = _offset(zone, midnight)

    def changed(seconds: int) -> bool:
        return _offset(zone, midnight + seconds * _SECOND) != before

    moment = midnight + bisect_left(range(_DAY // _SECOND), True, key=changed) * _SECOND
    name = moment.astimezone(zone).tzname() or ""
    return _Change((moment + before).replace(tzinfo=None), before, _offset(zone, moment), name)


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()
