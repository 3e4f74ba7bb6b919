"""A calendar's definition of its time zone (RFC 5545, 3.6.5).

`icalendar.Timezone.from_tzinfo` gives a change to summer time on the clock after it, an hour late.
The standard wants each change on the clock that was in force before it.
"""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

_DAY, _SECOND = timedelta(days=1), timedelta(seconds=1)


def define_zone(zone: ZoneInfo, first: date, last: date) -> Timezone:
    """The offset on the first day, and each change up to the last."""
    definition, opening = Timezone(), datetime.combine(first, time(), UTC)
    definition.add("tzid", zone.key)
    before = _offset(zone, opening)
    for moment in opening, *_changes(zone, opening, (last - first).days + 1):
        local = moment.astimezone(zone)
        in_summer = (local.dst() or timedelta()) > timedelta()
        observance = TimezoneDaylight() if in_summer else TimezoneStandard()
        observance.add("dtstart", (moment + before).replace(tzinfo=None))
        observance.add("tzoffsetfrom", before)
        before = _offset(zone, moment)
        observance.add("tzoffsetto", before)
        observance.add("tzname", local.tzname())
        definition.add_component(observance)
    return definition


def _changes(zone: ZoneInfo, opening: datetime, days: int) -> Iterator[datetime]:
    """The first second of each new offset. `zoneinfo` does not list them."""
    for day in range(days):
        midnight = opening + day * _DAY
        if _offset(zone, midnight) != _offset(zone, midnight + _DAY):
            yield _change_after(zone, midnight)


def _change_after(zone: ZoneInfo, midnight: datetime) -> datetime:
    def changed(seconds: int) -> bool:
        return _offset(zone, midnight + seconds * _SECOND) != _offset(zone, midnight)

    return midnight + bisect_left(range(_DAY // _SECOND), True, key=changed) * _SECOND


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()
