"""Copies for the public, and for one department."""

import logging
from datetime import date

import openpyxl
import pytest

from islands.errors import InputError
from islands.model.timetable import Lock
from islands.present.api import export
from tests.present.reading import drawn, find
from tests.present.terms import PLAN, TABLES, college, competition

AWAY = "kind,name,day,period,weight\nteacher,T1,Mon,1,5\nteacher,T2,Wed,,\nroom,Lab,Wed,4,\n"


def tabs(page):
    return page.locator("#tabs a:visible").all_inner_texts()


def test_a_public_page_says_only_who_teaches_what_when_and_where(open_page, tmp_path):
    problem, timetable = college(tmp_path, PLAN.replace("WALK,Wed,1,", "WALK,,,"), unavailable=AWAY)
    timetable, path = timetable.with_locks(Lock.BOTH), tmp_path / "page.html"
    private = "kept free", "the limit is", "S-001", ": unplaced", '"lock":{"0"'
    assert not export(problem, timetable, path).feasible
    assert all(text in path.read_text() for text in private)

    export(problem, timetable, path, public=True)
    assert not any(text in path.read_text() for text in private)
    page = open_page(path, fragment="#teacher/T2")
    assert tabs(page) == ["Days", "Rooms", "Free rooms", "Teachers", "Groups", "Events"]
    assert (len(drawn(page)), page.locator(".week .closed, #alert").count()) == (2, 0)
    find(page, "T1", "T1")
    assert page.inner_text(".warning") == "WALK has no time yet."


def test_public_tables_have_no_verdict_individuals_or_locks(tmp_path):
    problem, timetable = college(tmp_path, unavailable=AWAY)
    timetable = timetable.with_locks(Lock.BOTH)
    (book,) = export(problem, timetable, tmp_path / "a.xlsx", public=True).paths
    texts = [str([*sheet.values]) for sheet in openpyxl.load_workbook(book)]
    table = export(problem, timetable, tmp_path / "a.csv", public=True)
    texts += [path.read_text() for path in table.paths]
    assert "Mechanics" in texts[0]
    assert not any(word in text for text in texts for word in ("kept free", "S-001", "both"))


@pytest.mark.parametrize(
    ("only", "weeks", "absent"),
    [
        ("1B", "1B LAB-B LEC WALK", "Optics Acoustics T2 1A S-001 LAB-A"),
        ("Year 1", "1A 1B Year 1 EVEN LAB-A LAB-B LEC ODD WALK", "S-001"),
        ("T2", "T2 EVEN ODD", "Mechanics Hall T1 T3 1B S-001"),
        (["Hall", "T3"], "Hall T3 LAB-A LAB-B LEC", "Optics T2 WALK S-001"),
    ],
)
def test_a_page_for_some_has_their_weeks_and_nobody_else(only, weeks, absent, open_page, tmp_path):
    (path,) = export(*college(tmp_path), tmp_path / "page.html", only=only).paths
    assert [name for name in absent.split() if name in path.read_text()] == []
    page, names = open_page(path), []
    for kind in "room", "teacher", "student", "event":
        if page.locator(f"#tab-{kind}").count():
            page.click(f"#tab-{kind}")
            page.locator(f"#tab-{kind}[aria-current]").wait_for()
            names += page.locator("#list a span").all_inner_texts()
    assert " ".join(names) == weeks


def test_a_week_on_a_page_for_some_is_the_same_as_on_the_whole_page(publish, tmp_path):
    for made, name in (college(tmp_path), "1A"), (competition(tmp_path), "9001"):
        whole = drawn(publish(*made, f"#student/{name}"))
        assert drawn(publish(*made, f"#student/{name}", written={"only": [name]})) == whole


@pytest.mark.parametrize(
    ("out", "options", "words"),
    [
        ("a.html", {"only": "Hal"}, 'called "Hal". Did you mean "Hall"'),
        ("a.html", {"only": "Hall", "by": "teacher"}, 'no teacher is called "Hall"'),
        ("a.html", {"only": "S-001", "public": True}, 'called "S-001"'),
        ("a.html", {"only": "Hall", "by": "hall"}, "give teacher, room"),
        ("a.csv", {"only": "Hall"}, "for a page or calendars"),
        ("a.txt", {"format": "pdf"}, 'No format is called "pdf"'),
    ],
)
def test_a_mistaken_choice_writes_nothing(out, options, words, tmp_path):
    with pytest.raises(InputError, match=words):
        export(*college(tmp_path), tmp_path / out, **options)
    assert not (tmp_path / out).exists()


def test_the_library_takes_files_and_dates_and_logs_its_warnings(tmp_path, caplog):
    college(tmp_path, PLAN.replace("WALK,Wed,1,", "WALK,,,"), week=TABLES["week"])
    term = {"term_start": date(2027, 1, 11), "term_end": "2027-04-02", "time_zone": "Asia/Tokyo"}
    with caplog.at_level(logging.WARNING, "islands"):
        files = tmp_path / "college", str(tmp_path / "college.csv")
        exported = export(*files, tmp_path / "out", format="ics", by="teacher", **term)
    assert [path.name for path in exported.paths] == ["T1.ics", "T2.ics", "T3.ics"]
    assert "WALK" in caplog.text
