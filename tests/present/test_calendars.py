import io
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from urllib.parse import unquote

import pytest
from dateutil import rrule, tz
from icalendar import Calendar

from islands.errors import InputError
from islands.model.week import Period, Week
from islands.present.calendars import write_calendars
from islands.present.file_names import file_stems
from islands.present.term import Term
from tests.present.terms import college, competition
from tests.support.office import HOSTILE, faculty, hostile, make, placing

SPRING = "2027-03-17", "2027-04-05", "Europe/London"  # from a Wednesday; clocks change on the 28th


def entries(path):
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def starts(path):
    """Every class in UTC, worked out by another library from the zone that the file defines."""
    text = path.read_text()
    zone = text[text.index("BEGIN:VTIMEZONE") : text.index("END:VTIMEZONE")] + "END:VTIMEZONE"
    zones, moments = tz.tzical(io.StringIO(zone)), []
    for entry in text.split("BEGIN:VEVENT")[1:]:
        rules = [line for line in entry.split() if line.startswith(("DTSTART", "RRULE", "EXDATE"))]
        moments += rrule.rrulestr("\n".join(rules), tzids=zones.get, forceset=True)
    return sorted(f"{moment.astimezone(UTC):%m-%d %H:%M}" for moment in moments)


def one(folder, problem, timetable, term, name="T-Beta", **options):
    (path,) = write_calendars(problem, timetable, folder, term, only=[name], **options)
    return path


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("Europe/London", ["03-22 12:00", "03-29 11:00", "04-05 11:00"]),
        ("Australia/Sydney", ["03-22 01:00", "03-29 01:00", "04-05 02:00"]),
        ("asia/kolkata", ["03-22 06:30", "03-29 06:30", "04-05 06:30"]),
        ("UTC", ["03-22 12:00", "03-29 12:00", "04-05 12:00"]),
    ],
)
def test_a_class_stays_at_noon_across_a_clock_change(zone, expected, tmp_path):
    assert starts(one(tmp_path, *faculty(), Term.parse(*SPRING[:2], zone), "BIO")) == expected


def test_holidays_are_left_out(tmp_path):
    term = Term.parse(*SPRING, ["2027-03-29", "2027-03-20..2027-03-23"])
    assert starts(one(tmp_path, *faculty(), term)) == ["03-30 08:00", "04-05 11:00"]
    term = Term.parse(*SPRING, ["2027-03-26..2027-04-02"])
    assert starts(one(tmp_path, *faculty(), term, "BIO")) == ["03-22 12:00", "04-05 11:00"]


def test_teachers_and_rooms_get_calendars_by_default(tmp_path):
    paths = write_calendars(*faculty(), tmp_path, Term.parse(*SPRING))
    assert [path.relative_to(tmp_path).as_posix() for path in paths] == [
        *("teachers/T-Alpha.ics", "teachers/T-Beta.ics", "rooms/Hall.ics", "rooms/Lab.ics")
    ]
    first, _ = entries(paths[1])
    assert (first["summary"], first["location"]) == ("Écologie (BIO)", "Lab")
    assert first.end.replace(tzinfo=None) == datetime(2027, 3, 22, 12, 50)


def test_a_moved_class_keeps_its_identity_and_an_unplaced_one_is_left_out(tmp_path):
    problem, timetable = faculty()
    term = Term.parse(*SPRING)
    before = [entry["uid"] for entry in entries(one(tmp_path, problem, timetable, term, "year-1"))]
    moved = placing((9, 0), (-1, -1), (3, 0), (4, 1))
    after = [entry["uid"] for entry in entries(one(tmp_path, problem, moved, term, "year-1"))]
    assert len(set(before)) == 3
    assert after == [before[0], before[2]]


def test_names_stay_text_in_calendars_and_their_file_names(tmp_path):
    folder = tmp_path / "out"
    paths = write_calendars(*hostile(), folder, Term.parse(*SPRING), ["student"])
    assert sorted(tmp_path.rglob("*.ics")) == sorted(paths)
    assert {path.parent for path in paths} == {folder / "students"}
    assert tuple(unquote(path.stem) for path in paths) == HOSTILE
    assert tuple(str(entries(path)[0]["location"]) for path in paths) == HOSTILE


def test_a_line_break_in_a_name_adds_no_property(tmp_path):
    problem, timetable = faculty()
    title = "é" * 90 + "\nEND:VEVENT"
    path = one(tmp_path, replace(problem, titles=("", title, "")), timetable, Term.parse(*SPRING))
    assert entries(path)[0]["summary"] == f"{title} (BIO)"
    assert max(map(len, path.read_bytes().split(b"\r\n"))) <= 75


def test_file_names_differ_on_every_file_system():
    names = ["a", "A", "é" * 300, "é" * 301, "..", "nul.x", "-rf", "a%2Fb", "a/b", "Dr Zoë"]
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems}) == len(names)
    assert max(len(stem.encode()) for stem in stems) < 250
    assert stems[4:] == ["%2E.", "%6Eul.x", "%2Drf", "a%252Fb", "a%2Fb", "Dr Zoë"]


def test_a_week_without_times_needs_them_given(tmp_path):
    case = make("A"), placing((2, 0))
    with pytest.raises(InputError, match="--day-start"):
        one(tmp_path, *case, Term.parse(*SPRING), "A")
    assert not list(tmp_path.iterdir())
    term = Term.parse(*SPRING, day_start="8:30", period_minutes=90)
    assert starts(one(tmp_path, *case, term, "A"))[0] == "03-22 11:30"


def on_days(*days):
    week = Week(days, tuple(Period(day, 1, 600) for day in range(len(days))))
    return make("A", week=week), placing((len(days) - 1, 0))


@pytest.mark.parametrize(
    ("days", "first", "warnings"),
    [(("Sat", "Sun"), "03-21", 0), (("Viernes", "Sábado"), "03-20", 1), ("MWF", "03-19", 1)],
)
def test_days_fall_on_the_weekday_that_they_name(days, first, warnings, tmp_path):
    said = []
    path = one(tmp_path, *on_days(*days), Term.parse(*SPRING), "A", notify=said.append)
    assert (starts(path)[0], len(said)) == (f"{first} 10:00", warnings)


def test_unknown_days_are_refused_until_their_weekdays_are_given(tmp_path):
    case = on_days("Day 1", "Day 2")
    with pytest.raises(InputError, match=r"Day 1, Day 2\. .* --weekdays Mon,Tue"):
        one(tmp_path, *case, Term.parse(*SPRING), "A")
    with pytest.raises(InputError, match="names 1 day, but the week has 2"):
        one(tmp_path, *case, Term.parse(*SPRING, days="Sun"), "A")
    assert not list(tmp_path.iterdir())
    path = one(tmp_path, *case, Term.parse(*SPRING, days="sunday, Thu"), "A")
    assert starts(path)[0] == "03-18 10:00"


def dates(folder, case, name, first="2027-01-11", last="2027-02-21", holidays=(), **options):
    notify = options.pop("notify", lambda _: None)
    term = Term.parse(first, last, "UTC", holidays, **options)
    path = one(folder, *case, term, name, kinds=["event"], notify=notify)
    return [start[:5] for start in starts(path)]


def test_classes_recur_in_their_own_weeks_and_open_patterns_last_the_whole_term(tmp_path):
    case = college(tmp_path)  # its tables name no week after the fourth
    assert dates(tmp_path, case, "ODD") == ["01-12", "01-26", "02-09"]
    assert dates(tmp_path, case, "EVEN") == ["01-19", "02-02", "02-16"]
    assert dates(tmp_path, case, "WALK") == ["01-13", "01-20", "02-03"]
    assert len(dates(tmp_path, case, "LEC")) == 6


@pytest.mark.parametrize(("first", "odd"), [("2027-01-09", "01-12"), ("2027-01-13", "01-26")])
def test_week_one_is_the_first_with_a_teaching_day(first, odd, tmp_path):
    assert dates(tmp_path, college(tmp_path), "ODD", first)[0] == odd


def test_the_user_says_whether_a_week_of_holiday_has_a_number(tmp_path):
    walk = partial(dates, tmp_path, college(tmp_path), "WALK", holidays=["2027-01-18..2027-01-22"])
    with pytest.raises(InputError, match=r"week of 2027-01-18 .* --holiday-weeks"):
        walk()
    assert walk(holiday_weeks="count") == ["01-13", "02-03"]
    assert walk(holiday_weeks="skip") == ["01-13", "01-27", "02-10"]


def test_weeks_beyond_the_term_are_left_out_with_a_warning(tmp_path):
    said = []
    found = dates(tmp_path, college(tmp_path), "WALK", last="2027-01-29", notify=said.append)
    assert found == ["01-13", "01-20"]
    assert "3 weeks, so the classes of week 4 are left out" in said[0]


def test_a_student_has_their_own_section_and_a_long_class_is_one_entry(tmp_path):
    path = one(tmp_path, *college(tmp_path), Term.parse(*SPRING), "1B")
    assert [
        (e["summary"], f"{e.start:%H:%M}-{e.end:%H:%M}", e.get("location")) for e in entries(path)
    ] == [
        ("Mechanics (LEC)", "09:00-10:50", "Hall"),
        ("Field walk (WALK)", "09:00-11:50", None),
        ("LAB-B", "12:00-12:50", "Lab"),
    ]


def test_a_competition_class_meets_on_each_of_its_days_in_each_of_its_weeks(tmp_path):
    term = Term.parse("2027-01-11", "2027-03-01", "UTC", ["2027-01-25..2027-01-31"])
    path = one(tmp_path, *competition(tmp_path), term, "9001")
    assert starts(path) == [
        *("01-11 09:00", "01-11 10:30", "01-13 09:00", "01-18 09:00", "01-20 09:00"),
        *("01-20 09:30", "02-01 09:00", "02-03 09:00"),
    ]
    assert len({entry["uid"] for entry in entries(path)}) == 4


def test_calendars_left_from_an_earlier_export_are_named_and_kept(tmp_path):
    problem, timetable = faculty()
    term, said = Term.parse(*SPRING), []
    write_calendars(problem, timetable, tmp_path, term)
    renamed = replace(problem, rooms=("Hall", "Annex"))
    write_calendars(renamed, timetable, tmp_path, term, notify=said.append)
    assert "Lab.ics" in said[0]
    assert (tmp_path / "rooms/Lab.ics").exists()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ((None, "2027-04-05", None), "need --term-start, --time-zone"),
        (("17/03/2027", *SPRING[1:]), "like 2027-01-11"),
        (("2027-05-01", *SPRING[1:]), "before it starts"),
        (("2017-03-17", *SPRING[1:]), "Check the year"),
        ((*SPRING[:2], "Rome"), 'mean "Europe/Rome"'),
        ((*SPRING[:2], "../x"), "no time zone"),
        ((*SPRING, ["2026-03-29"]), "outside the term"),
        ((*SPRING, [], "25:00"), "like 09:00"),
        ((*SPRING, [], None, 60, "Mon,Mox"), "list of weekdays"),
    ],
)
def test_a_wrong_term_says_what_to_give(given, words):
    with pytest.raises(InputError, match=words):
        Term.parse(*given)


def test_a_calendar_keeps_the_uids_of_the_releases_unless_it_is_named(tmp_path):
    def uids(name):
        term = Term.parse(*SPRING)
        (path,) = write_calendars(*faculty(), tmp_path, term, only=["T-Beta"], name=name)
        return [str(entry["uid"]) for entry in entries(path)]

    released = [
        "61250cf365ad4ddb1646d79f0e7c3d2f@islands",
        "eb39495876eb2c828ed6970b09688f11@islands",
    ]
    assert uids(None) == released
    assert uids("Arts") == uids("Arts")
    assert len({*uids("Arts"), *uids("Law"), *released}) == 6


def warnings_of(folder, case, *term, **options):
    said = []
    write_calendars(*case, folder / "out", Term.parse(*term), notify=said.append, **options)
    return " ".join(said)


@pytest.mark.parametrize(
    "term",
    [("2027-01-12", "2027-01-15", "UTC"), ("2027-01-11", "2027-01-15", "UTC", ["2027-01-11"])],
)
def test_each_meeting_that_gets_no_date_is_named(term, tmp_path):
    said = warnings_of(tmp_path, faculty(), *term)
    assert "leave out ALG (meeting 1) on Mon, ALG (meeting 2) on Mon and BIO on Mon:" in said
    assert "class 1 on Mon, class 2 on Mon" in warnings_of(tmp_path, competition(tmp_path), *term)


def test_meetings_that_are_unplaced_or_in_nobodys_calendar_are_named(tmp_path):
    assert not warnings_of(tmp_path, faculty(), *SPRING)
    unplaced = faculty()[0], placing((1, 0), (2, 0), (-1, -1), (4, 1))
    assert "leave out BIO: it is unplaced" in warnings_of(tmp_path, unplaced, *SPRING)
    said = warnings_of(tmp_path, college(tmp_path), *SPRING, kinds=["room"])
    assert "leave out WALK: it has no room" in said


WEEKDAYS = "Mon", "Tue", "Wed", "Thu", "Fri"


@pytest.mark.parametrize(
    ("days", "given", "expected"),
    [
        ([f"{day} {week}" for week in "AB" for day in WEEKDAYS], None, ["01-22", "02-05", "02-19"]),
        ([f"Week {n} {day}" for n in (1, 2) for day in ("lunes", "martes")], None, ["01-19"]),
        ([f"Day {n}" for n in range(15)], ",".join(WEEKDAYS), ["01-29", "02-19"]),
        ([f"Day {n}" for n in range(42)], ",".join((*WEEKDAYS, "Sat", "Sun")), ["02-21"]),
        (["A", "B", "C"], "Wed,Fri,Wed", ["01-20", "02-03", "02-17"]),
    ],
)
def test_a_long_week_is_a_cycle_of_calendar_weeks(days, given, expected, tmp_path):
    said = []
    found = dates(tmp_path, on_days(*days), "A", days=given, notify=said.append)
    assert found[: len(expected)] == expected
    assert "a cycle of" in said[0]


def test_the_user_says_whether_a_holiday_pauses_a_cycle(tmp_path):
    case = on_days("Mon A", "Tue A", "Mon B", "Tue B")
    second = partial(dates, tmp_path, case, "A", holidays=["2027-01-18..2027-01-22"])
    with pytest.raises(InputError, match="--holiday-weeks"):
        second()
    assert second(holiday_weeks="count") == ["02-02", "02-16"]
    assert second(holiday_weeks="skip") == ["01-26", "02-09"]


def test_days_that_are_named_by_their_dates_are_not_repeated(tmp_path):
    block = on_days("Tue 2027-01-12", "2027-01-27")
    assert dates(tmp_path, block, "A") == ["01-27"]
