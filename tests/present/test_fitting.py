"""Crowded and long weeks on a laptop's screen and on paper."""

from dataclasses import replace

import numpy as np

from islands.model.extras import Extras
from islands.model.timetable import Lock
from islands.model.week import Period, Week
from tests.present.reading import drawn, printed
from tests.support.office import faculty, make, placing

# The words of the cards that are on two lines, or cut off.
_SPOILT = """() => [...document.querySelectorAll("#view .card")].flatMap(card => {
  const walker = document.createTreeWalker(card, NodeFilter.SHOW_TEXT), spoilt = [];
  while (walker.nextNode()) for (const word of walker.currentNode.data.matchAll(/\\w+/g)) {
    const range = new Range();
    range.setStart(walker.currentNode, word.index);
    range.setEnd(walker.currentNode, word.index + word[0].length);
    const boxes = range.getClientRects();
    const edge = card.getBoundingClientRect().right;
    if (boxes.length > 1 || boxes[0].right > edge) spoilt.push(word[0]);
  }
  return spoilt;
})"""


def crowded(abreast):
    """One teacher's week of 45 periods, with several classes in each of them."""
    names = [f"PHYS{n}" for n in range(45 * abreast)]
    rooms = {f"Auditorium{n}": 9 for n in range(abreast)}
    titles = ("Applied Thermodynamics",) * len(names)
    problem = make(names, rooms, teachers={"T": names}, week=(9,) * 5, titles=titles)
    return problem, placing(*(divmod(n, abreast) for n in range(len(names))))


def test_a_crowded_week_keeps_its_words_whole_and_is_printed_on_one_sheet(publish):
    for abreast in 1, 2, 3:
        page = publish(*crowded(abreast), "#teacher/T", (1280, 800))
        assert page.evaluate(_SPOILT) == []
        (sheet,) = printed(page)
        assert sheet.extract_text().count("Thermodynamics") == 45 * abreast


def test_locks_are_shown(publish):
    problem, timetable = faculty()
    page = publish(problem, timetable.with_locks([Lock.BOTH, Lock.NONE, Lock.ROOM, Lock.NONE]))
    assert page.locator(".card em").all_inner_texts() == ["locked", "room locked"]


def test_six_weeks_of_quarter_hours_are_drawn_a_week_at_a_time(publish):
    days = tuple(f"D{n + 1}" for n in range(42))
    periods = (Period(d, n + 1, 15 * n, 15 * n + 15) for d in range(42) for n in range(96))
    problem = make("AB", week=Week(days, tuple(periods)))
    problem = replace(problem, extras=Extras.build(problem, duration=np.array([4, 8])))
    page = publish(problem, placing((36, 0), (41 * 96 + 40, 0)), "#room/R1")
    assert page.locator(".week").count() == 6
    assert page.locator(".week").last.locator(".card").inner_text() == "B\n10:00–12:00"
    assert page.locator(".week").last.bounding_box()["height"] < 500
    assert page.evaluate("document.documentElement.scrollWidth") == 1366
    page.click("#tab-day")
    page.get_by_label("Day", exact=True).select_option("D42")
    page.get_by_role("heading", name="D42").wait_for()
    assert drawn(page) == [("B 10:00–12:00", "41 45", "R1")]
