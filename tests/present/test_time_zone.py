from datetime import date, timedelta
from zoneinfo import ZoneInfo

import pytest

from islands.present.time_zone import define_zone


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("Europe/Madrid", ["DAYLIGHT 03-28 02:00 1 2", "STANDARD 10-31 03:00 2 1"]),
        ("Europe/London", ["DAYLIGHT 03-28 01:00 0 1", "STANDARD 10-31 02:00 1 0"]),
        ("America/New_York", ["DAYLIGHT 03-14 02:00 -5 -4", "STANDARD 11-07 02:00 -4 -5"]),
        ("Australia/Sydney", ["STANDARD 04-04 03:00 11 10", "DAYLIGHT 10-03 02:00 10 11"]),
        ("Australia/Lord_Howe", ["STANDARD 04-04 02:00 11 10.5", "DAYLIGHT 10-03 02:00 10.5 11"]),
        ("America/Santiago", ["STANDARD 04-04 00:00 -3 -4", "DAYLIGHT 09-05 00:00 -4 -3"]),
        ("Asia/Kolkata", []),
    ],
)
def test_each_change_is_given_on_the_clock_in_force_before_it(zone, expected):
    opening, *changes = define_zone(
        ZoneInfo(zone), date(2027, 1, 1), date(2027, 12, 31)
    ).subcomponents
    hour = timedelta(hours=1)
    assert opening.TZOFFSETFROM == opening.TZOFFSETTO
    assert [
        f"{c.name} {c.DTSTART:%m-%d %H:%M} {c.TZOFFSETFROM / hour:g} {c.TZOFFSETTO / hour:g}"
        for c in changes
    ] == expected
