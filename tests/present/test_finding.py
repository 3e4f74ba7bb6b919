"""Finding things on the page: by search, among free rooms, by week and with the keyboard."""

from dataclasses import replace

import pytest

from tests.present.reading import choose, drawn, find, showing
from tests.present.terms import TABLES, college, competition
from tests.support.browser import LAPTOP, PHONE
from tests.support.office import faculty, make, placing

ROOMS = "room,capacity,building,features\nHall,60,North,beamer\nLab,25,South,sink\nLoft,30,South,\n"


def listed(page, query):
    page.fill("#search", query)
    return page.locator("#list a span").all_inner_texts()


def rooms(page):
    """The names under each heading of the free rooms."""
    each = """parts => parts.map(part => [
      part.querySelector("h3").innerText.replace(/ \\(.*/, ""),
      [...part.querySelectorAll("li b")].map(name => name.innerText).join(" ")])"""
    return dict(page.locator(".found section").evaluate_all(each))


def test_whole_words_come_first_and_every_letter_is_folded(publish):
    titles = "Course 17, part 7", "Course 70", "Course 7, part 1", "Łódź", "Ørsted", "Işık"
    problem = make("ABCDEF", {"Recourse 77": 9}, titles=titles, week=(6,))
    page = publish(problem, placing(*((slot, 0) for slot in range(6))))
    assert listed(page, "course 7") == ["C", "A", "B", "Recourse 77"]
    assert [listed(page, word) for word in ("lodz", "orsted", "ISIK")] == [["D"], ["E"], ["F"]]
    find(page, "course 7", "Course 7, part 1")


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_free_rooms_are_found_by_time_seats_features_and_building(publish, tmp_path, size):
    page = publish(*college(tmp_path, rooms=ROOMS), "#free?day=Mon&from=2", size)
    assert rooms(page) == {"Free": "Lab Loft", "In use": "Hall"}
    page.get_by_label("Until").select_option(label="11:50 (period 3)")
    assert rooms(page) == {"Free": "Loft", "In use": "Lab Hall"}
    page.get_by_label("Seats").fill("26")
    page.get_by_label("Building").select_option("South")
    assert rooms(page) == {"Free": "Loft"}
    page.get_by_label("sink").check()
    page.reload()
    assert "No room has all that" in page.inner_text(".found")
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]
    assert (listed(page, "south"), listed(page, "beamer")) == (["Lab", "Loft"], ["Hall"])


def test_a_room_that_is_closed_in_some_weeks_never_looks_free(publish, tmp_path):
    page = publish(*college(tmp_path), "#free?day=Wed&from=4", PHONE)
    assert rooms(page) == {"Free": "Hall", "Free in some weeks": "Lab"}
    choose(page, "Week", "Week 2")
    assert rooms(page) == {"Free": "Hall", "Closed": "Lab"}
    find(page, "Lab", "Lab")
    assert page.locator(".agenda li").last.inner_text() == "12:00–12:50\nClosed"

    page = publish(*competition(tmp_path), "#free?day=Mon&from=900&week=2")
    assert rooms(page) == {"Closed": "Room 1"}


def test_the_week_menu_goes_on_as_long_as_the_term(publish, tmp_path):
    page = publish(*college(tmp_path), "#room/Lab")
    weeks = page.locator("#week option").all_inner_texts()
    assert weeks[-3:] == ["Week 4", "Weeks 5, 7, 9…", "Weeks 6, 8, 10…"]
    choose(page, "Week", weeks[-1])
    assert [text.split()[0] for text, _, _ in drawn(page)] == ["LAB-A", "LAB-B", "EVEN"]

    events = TABLES["events"].replace("odd", "1").replace("even,", "2,")
    page = publish(*college(tmp_path, events=events))
    assert page.locator("#week option").last.inner_text() == "Week 5 and later"


def test_a_group_with_no_section_is_told_so(publish, tmp_path):
    problem, timetable = college(tmp_path)
    others = timetable.sections[:, 0] != problem.students.index("1A")
    page = publish(problem, replace(timetable, sections=timetable.sections[others]))
    for group, notes in ("1A", 1), ("Year 1", 1), ("1B", 0):
        find(page, group, group)
        assert page.get_by_text("1A has no section of LAB yet").count() == notes


def test_the_keyboard_keeps_its_place_from_view_to_view_and_back(publish):
    def focused():
        return page.evaluate("[document.activeElement.tagName, document.activeElement.innerText]")

    page = publish(*faculty())
    page.locator(".days").get_by_text("Tue").press("Enter")
    showing(page, "Tuesday")
    assert focused() == ["A", "Tue"]
    page.locator(".card").get_by_text("T-Beta").press("Enter")
    showing(page, "T-Beta")
    assert focused() == ["H2", "T-Beta"]
    page.go_back()
    showing(page, "Tuesday")
    assert focused() == ["A", "T-Beta"]
    page.locator("#tab-room").press("Enter")
    page.locator("#list").get_by_role("link", name="Lab").press("Enter")
    showing(page, "Lab")
    assert page.locator("#list a:focus span").inner_text() == "Lab"
