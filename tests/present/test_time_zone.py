import io
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from dateutil import tz

from islands.present.time_zone import define_zone

SUMMER_TERM = date(2027, 5, 3), date(2027, 6, 25)  # in which no clock changes


def in_words(part):
    rule, hour = part["rrule"].to_ical().decode(), timedelta(hours=1)
    assert rule.startswith("FREQ=YEARLY;")
    offsets = f"{part.TZOFFSETFROM / hour:g} {part.TZOFFSETTO / hour:g}"
    days = "/".join(map(str, (part["rrule"]["byday"], *part["rrule"].get("bymonthday", ())[:1])))
    return f"{part.name} {part.DTSTART:%m} {days} {part.DTSTART:%H:%M} {offsets}"


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("Europe/Madrid", ["DAYLIGHT 03 -1SU 02:00 1 2", "STANDARD 10 -1SU 03:00 2 1"]),
        ("Europe/London", ["DAYLIGHT 03 -1SU 01:00 0 1", "STANDARD 10 -1SU 02:00 1 0"]),
        ("Europe/Dublin", ["DAYLIGHT 03 -1SU 01:00 0 1", "STANDARD 10 -1SU 02:00 1 0"]),
        ("America/New_York", ["DAYLIGHT 03 2SU 02:00 -5 -4", "STANDARD 11 1SU 02:00 -4 -5"]),
        ("Australia/Lord_Howe", ["STANDARD 04 1SU 02:00 11 10.5", "DAYLIGHT 10 1SU 02:00 10.5 11"]),
        ("America/Santiago", ["STANDARD 04 SU/2 00:00 -3 -4", "DAYLIGHT 09 SU/2 00:00 -4 -3"]),
        ("Asia/Jerusalem", ["DAYLIGHT 03 FR/23 02:00 2 3", "STANDARD 10 -1SU 02:00 3 2"]),
    ],
)
def test_a_zone_that_changes_its_clocks_has_two_yearly_rules(zone, expected):
    assert [*map(in_words, define_zone(ZoneInfo(zone), *SUMMER_TERM).subcomponents)] == expected


def test_a_zone_that_does_not_has_one_offset():
    (part,) = define_zone(ZoneInfo("Asia/Kolkata"), *SUMMER_TERM).subcomponents
    assert (part.name, part.TZOFFSETTO) == ("STANDARD", timedelta(hours=5.5))


@pytest.mark.parametrize(
    ("zone", "years"),
    [
        ("Europe/Dublin", (2027, 2029)),
        ("Australia/Sydney", (2027, 2028)),
        ("Africa/Cairo", (2024, 2025)),  # on the Friday after a last Thursday, in either month
        ("Africa/Casablanca", (2021, 2022)),  # by Ramadan
        ("America/New_York", (2006, 2007)),  # the rules changed
        ("America/Mexico_City", (2022, 2023)),  # summer time was abolished
    ],
)
def test_another_library_reads_the_right_offset_on_every_day(zone, years):
    first, last = date(years[0], 1, 1), date(years[1], 12, 31)
    text = define_zone(ZoneInfo(zone), first, last).to_ical().decode()
    written = tz.tzical(io.StringIO(text)).get()
    noons = [datetime(years[0], 1, 1, 12) + timedelta(n) for n in range((last - first).days + 1)]
    assert [*map(written.utcoffset, noons)] == [*map(ZoneInfo(zone).utcoffset, noons)]
