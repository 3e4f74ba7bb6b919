from dataclasses import replace

import numpy as np
import pytest

from islands.formats.problem import read_problem
from islands.formats.timetable import read_previous
from islands.model.generate import generate
from islands.model.rule_types import describe
from islands.model.timetable import Timetable
from islands.model.week import Period, Week
from islands.model.weights import Weights
from islands.present import wishes
from islands.present.api import export
from islands.present.privacy import withhold_students
from tests.present.reading import box, choose, drawn, find, printed, showing, table
from tests.present.terms import PLAN, TABLES, college, competition
from tests.support.browser import PHONE
from tests.support.office import HOSTILE, faculty, hostile, make, placing


def test_the_page_opens_on_every_room_for_the_first_day(publish):
    assert drawn(publish(*faculty())) == [
        ("ALG Algebra T-Alpha · year-1", "2", "Hall"),
        ("ALG Algebra T-Alpha · year-1", "3", "Hall"),
        ("BIO Écologie T-Beta · year-1", "4", "Lab"),
    ]


def test_links_lead_from_a_group_to_a_room_a_teacher_and_an_event_and_back(publish):
    page = publish(*faculty(), "#student/year-1")
    assert drawn(page)[2] == ("BIO Écologie Lab · T-Beta", "Monday", "4")
    for text, title, cell in (
        ("Lab", "Lab", "CHE T-Beta"),
        ("T-Beta", "T-Beta", "CHE Lab"),
        ("CHE", "CHE", "CHE Lab · T-Beta"),
    ):
        page.locator(".week").get_by_role("link", name=text).first.click()
        showing(page, title)
        assert drawn(page)[-1] == (cell, "Tuesday", "1")
    assert page.locator(".chips a").all_inner_texts() == ["T-Beta", "S-001", "S-002"]
    page.go_back()
    showing(page, "T-Beta")


def test_search_ignores_case_and_accents(publish):
    page = publish(*faculty())
    find(page, "ECOL", "Écologie")
    page.fill("#search", "nobody")
    assert "Nothing matches" in page.inner_text("#list")


def test_an_old_bookmark_says_that_its_room_has_gone(publish):
    showing(publish(*faculty(), "#room/%E0gone"), "Not found")


def test_the_soft_cost_is_broken_down_by_rule_and_by_who_suffers_it(publish):
    problem, timetable = faculty()
    page = publish(replace(problem, weights=Weights(single_class=5)), timetable, "#cost")
    showing(page, "Soft cost 71")
    assert ["A day with only one class", "2", "10"] in table(page, ".figures")
    people = [(row[0], row[-1]) for row in table(page, ".people")]
    assert people == [("year-1 group of 20", "40"), ("S-001 student", "5"), ("S-002 student", "5")]
    assert ("ALG Algebra", "21") in [(row[0], row[-1]) for row in table(page, ".cases")]


def test_faults_are_announced_listed_and_marked_in_the_grid(publish):
    problem, _ = faculty()
    problem = replace(problem, seats=problem.seats * [1, 1, 100])
    page = publish(problem, placing((1, 0), (2, 0), (2, 1), (-1, -1)))
    assert page.locator(".across .faulty strong").all_inner_texts() == ["ALG", "BIO"]
    assert "1 meeting unplaced and 1 hard violation" in page.inner_text("#alert")
    page.click("#alert a")
    showing(page, "Problems")
    proof, *_, clash, unplaced = page.locator(".messages li").all_inner_texts()
    assert proof.startswith("CHE needs 200 seats.")
    assert "they share student year-1" in clash
    assert unplaced.startswith("CHE: unplaced.")


def test_what_moved_is_listed(publish):
    problem, before = faculty()
    after = placing((1, 0), (9, 0), (3, 1), (4, 1))
    assert table(publish(replace(problem, previous=before), after, "#changes"), ".moved") == [
        ["ALG (meeting 2) Algebra", "Mon period 3 in room Hall", "Wed period 2 in room Hall"]
    ]


def test_uneven_days_show_their_own_times_and_gaps(publish):
    week = Week(("Sun", "Mon"), (Period(0, 1, 540), Period(0, 3, 700), Period(1, 1, 600)))
    page = publish(make("A", week=week, closed=[1, 0, 0]), placing((2, 0)), "#room/R1")
    assert drawn(page) == [("A 10:00", "Monday", "1")]
    assert page.locator(".week tbody .tick").all_inner_texts() == ["1", "3\n11:40"]
    assert page.locator(".week .closed").count() == page.locator(".absent").count() == 1


def test_names_stay_text_in_every_view(publish):
    page = publish(*hostile(), "#teacher")
    assert page.inner_text("h1") == "<b>A&B</b> timetable"
    assert sorted(page.locator("#list a").all_inner_texts()) == sorted(HOSTILE)
    for name in HOSTILE:
        page.locator("#list").get_by_role("link", name=name, exact=True).click()
        showing(page, name)
        assert page.locator(".week .card").inner_text().splitlines() == [name, name]


def test_without_scripts_the_meetings_are_still_listed(publish):
    page = publish(*hostile(), java_script_enabled=False)
    assert page.locator("td:nth-child(4)").all_inner_texts() == list(HOSTILE)


def test_a_phone_gets_an_agenda_and_never_scrolls_sideways(publish):
    page = publish(*faculty(), size=PHONE)
    for tab in "Days", "Rooms", "Wishes", "Teachers":
        page.locator("#tabs").get_by_text(tab, exact=True).click()
        page.locator("#tabs [aria-current]").get_by_text(tab, exact=True).wait_for()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    page.locator("#list").get_by_text("T-Beta").click()
    showing(page, "T-Beta")
    assert not page.is_visible(".week")
    assert page.locator(".agenda li").all_inner_texts() == [
        *("12:00–12:50\nBIO\nÉcologie\nLab · year-1", "09:00–09:50\nCHE\nLab")
    ]


def test_printing_gives_one_page_for_each_week(publish):
    def pages():
        return len(printed(page))

    page = publish(*generate("small"), "#room")
    assert pages() == 1
    page.evaluate("() => { window.print = () => {}; }")  # a headless browser has no dialog
    page.get_by_role("button", name="Print all 5").click()
    assert pages() == 5


def test_thousands_of_students_are_found_without_being_drawn(publish):
    page = publish(*generate("medium", students=8000), "#student")
    assert page.locator("*").count() < 2000
    find(page, "student 7999", "Student 7999")


def test_withheld_students_are_nowhere_in_the_file(publish, tmp_path):
    problem, _ = faculty()
    clashing = placing((1, 0), (2, 0), (3, 1), (1, 1))
    page = publish(withhold_students(problem), clashing, "#student")
    assert page.locator("#list a").all_inner_texts() == ["year-1"]
    assert "S-00" not in (tmp_path / "page.html").read_text()


def test_a_long_class_is_one_block_and_alternate_weeks_sit_side_by_side(publish, tmp_path):
    page = publish(*college(tmp_path), "#student/1A")
    assert drawn(page) == [
        ("LEC Mechanics Hall · T1", "Monday", "1 2"),
        ("LAB-A Lab · T3", "Monday", "3"),
        ("ODD Optics Lab · T2 odd weeks", "Tuesday", "2"),
        ("EVEN Acoustics Lab · T2 even weeks", "Tuesday", "2"),
    ]
    odd, even = box(page, "ODD"), box(page, "EVEN")
    assert even["x"] == pytest.approx(odd["x"] + odd["width"], abs=1)

    choose(page, "Week", "Week 2")
    assert [text.split()[0] for text, _, _ in drawn(page)] == ["LEC", "LAB-A", "EVEN"]
    page.locator(".card", has_text="EVEN").get_by_role("link", name="Lab").click()
    showing(page, "Lab")
    assert page.url.endswith("#room/Lab?week=2")
    assert page.locator(".week .closed").count() == 1
    choose(page, "Week", "All weeks")
    assert page.locator(".week .closed").all_inner_texts() == ["Closed in week 2"]

    find(page, "year 1", "Year 1")
    assert drawn(page)[-1] == (
        "WALK Field walk no room · T1 · 1B weeks 1–2, 4",
        "Wednesday",
        "1 2 3",
    )


def test_a_day_has_a_row_for_classes_with_no_room_or_one_for_each_group(publish, tmp_path):
    page = publish(*college(tmp_path), "#day/Wed")
    assert drawn(page) == [("WALK Field walk T1 · 1B weeks 1–2, 4", "1 2 3", "No room")]
    choose(page, "Rows", "By group")
    assert drawn(page) == [("WALK Field walk no room · T1 weeks 1–2, 4", "1 2 3", "1B")]


def test_competition_classes_are_drawn_to_their_length_on_a_clock(publish, tmp_path):
    page = publish(*competition(tmp_path), "#student/9001")
    assert [(text[:19], day, hours) for text, day, hours in drawn(page)] == [
        ("Class 1 09:00–09:50", "Monday", "09:00"),
        ("Class 2 10:30–13:00", "Monday", "10:00 11:00 12:00"),
        ("Class 1 09:00–09:50", "Wednesday", "09:00"),
        ("Class 4 09:30–10:30", "Wednesday", "09:00 10:00"),
    ]
    short, long = box(page, "Class 1"), box(page, "Class 2")
    minute = short["height"] / 50
    assert [long["height"], long["y"] - short["y"]] == pytest.approx(
        [150 * minute, 90 * minute], abs=2
    )
    choose(page, "Week", "Week 4")
    assert {text[:7] for text, _, _ in drawn(page)} == {"Class 1"}


def test_warnings_that_may_hide_a_clash_stand_beside_the_verdict(publish):
    problem, timetable = faculty()
    warning = '"<b>s-001" and "S-001" count as different students.'
    page = publish(replace(problem, warnings=(warning,)), timetable)
    assert page.locator("#cautions li").all_inner_texts() == [warning]


def test_a_crowded_week_is_turned_so_that_time_runs_across(publish):
    names = [f"E{n}" for n in range(14)]
    problem = make(names, dict.fromkeys(names, 9), teachers={"T": names})
    page = publish(problem, placing(*((4, room) for room in range(14))), "#teacher/T")
    assert {card[1:] for card in drawn(page)} == {("2", "Tuesday")}
    assert box(page, "E13")["width"] > 200


def test_every_printed_page_names_its_day(publish):
    rooms = {f"R{n}": 9 for n in range(60)}
    page = publish(make("A", rooms), placing((3, 0)), "#day/Tue")
    sheets = printed(page)
    assert len(sheets) > 2
    assert all("Tuesday" in sheet.extract_text().replace(" ", "") for sheet in sheets)


def test_unmet_wishes_lead_to_the_week_of_whoever_suffers_them(publish, tmp_path):
    page = publish(*college(tmp_path), "#cost?week=3")
    worst = [(row[0], row[-1]) for row in table(page, ".people")]
    assert worst == [
        ("T1 teacher", "17.5"),
        ("1B group of 12", "12"),
        ("T3 teacher", "7"),
        ("S-001 student", "1"),
    ]
    page.locator(".cases").get_by_role("link", name="T3").click()
    showing(page, "T3")
    assert len(drawn(page)) == 2
    assert table(page, ".aside") == [
        ["T3 teaches 2 periods on Mon; the limit is 1 (rules.csv, row 2).", "7"]
    ]


def test_past_the_worst_a_wish_keeps_its_rule_and_points(publish, tmp_path, monkeypatch):
    monkeypatch.setattr(wishes, "MOST_SENTENCES", 1)
    page = publish(*college(tmp_path), "#teacher/T3")
    assert table(page, ".aside") == [[describe("max_per_day"), "7"]]


def test_an_incomplete_timetable_names_the_rows_most_to_blame(publish, tmp_path):
    rules = "rule,kind,name,value\nmax_days,teacher,T1,1\nmax_per_day,teacher,T1,3\n"
    plan = PLAN.replace("WALK,Wed,1,", "WALK,,,")
    page = publish(*college(tmp_path, plan, rules=rules), "#problems")
    assert "rules.csv, row 2" in page.locator("section", has_text="Most to blame").inner_text()


def test_students_who_changed_section_are_listed_unless_withheld(publish, tmp_path):
    problem, before = college(tmp_path)
    swapped = np.column_stack([before.sections[:, 0], 9 - before.sections[:, 1]])  # A for B
    problem = withhold_students(replace(problem, previous=before))
    page = publish(problem, replace(before, sections=swapped), "#changes")
    assert table(page, ".moved") == [["1A", "LAB-A", "LAB-B"], ["1B", "LAB-B", "LAB-A"]]


def test_changes_say_what_was_cancelled_or_changed_and_who_must_be_told(publish, tmp_path):
    export(*college(tmp_path), tmp_path / "old.csv")
    events = TABLES["events"].replace("LAB-A,,1,,,LAB,T3\n", "").replace("Optics,1", "Optics,2")
    (tmp_path / "college/events.csv").write_text(events)
    problem = read_problem(tmp_path / "college")
    earlier = read_previous(tmp_path / "old.csv", problem)
    now = [(student, problem.events.index("LAB-B")) for student in range(len(problem.students))]
    timetable = Timetable(earlier.slots, earlier.rooms, np.array(now, np.int32))
    page = publish(replace(problem, previous=earlier), timetable, "#changes")
    rows = table(page, ".moved")
    assert [row[0] for row in rows] == ["LAB-A", "ODD Optics", "1A"]
    assert ("cancelled" in rows[0][2], "2 periods" in rows[1][2]) == (True, True)
    told = dict(table(page, ".people"))
    assert list(told) == ["T2 teacher", "T3 teacher", "1A group of 10"]
    assert told["1A group of 10"].endswith("Section: LAB-A → LAB-B")

    page = publish(
        replace(problem, previous=earlier), timetable, "#changes", written={"only": ["T2"]}
    )
    assert [row[0] for row in table(page, ".moved")] == ["ODD Optics"]


@pytest.mark.parametrize(
    ("tables", "rows"),
    [
        ({"unavailable": "kind,name,day\nteacher,T1,Mon|Tue|Wed\n"}, ["unavailable.csv, row 2"]),
        (
            {"unavailable": "kind,name,day\nstudent,Year 1,Mon|Tue|Wed\n"},
            ["unavailable.csv, row 2"],
        ),
        ({"pins": "event,day,period\nLEC,Mon,1\nWALK,Mon,1\n"}, ["pins.csv, row 2", "row 3"]),
    ],
)
def test_problems_give_the_row_whichever_table_it_is_in(tables, rows, publish, tmp_path):
    page = publish(
        *college(tmp_path, PLAN.replace("WALK,Wed,1,", "WALK,,,"), **tables), "#problems"
    )
    cause = page.locator("section", has_text="Why no timetable can be complete").inner_text()
    assert [row for row in rows if row not in cause] == []
