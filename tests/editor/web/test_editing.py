"""The editor, worked in a real browser."""

import pytest

from islands.checker.score import score
from islands.formats.timetable import read_timetable
from islands.present.api import export
from tests.present.reading import drawn
from tests.present.terms import PLAN, SECTIONS, college, competition
from tests.support.browser import LAPTOP, PHONE
from tests.support.office import HOSTILE, hostile


@pytest.fixture
def editing(serve, open_page, tmp_path):
    """The page and the session, for the college."""

    def opened(fragment="#student/1A", plan=PLAN, size=LAPTOP, **options):
        address, session = serve(college(tmp_path, plan)[0], tmp_path / "college.csv")
        return open_page(address, size, fragment, **options), session

    return opened


def card(page, name):
    return page.locator("#view .card", has_text=name).first


def target(page, when, within="#view"):
    return page.locator(f"{within} .target[aria-label^='{when}']").first


def told(page, text):
    page.locator("#toast").get_by_text(text).wait_for()


def place(session, event):
    problem, timetable = session.editor.problem, session.editor.timetable
    meeting = session.editor.meeting(event)
    return problem.calendar.label(timetable.slots[meeting]), problem.rooms[timetable.rooms[meeting]]


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, source, onto):
    page.mouse.move(*centre(source))
    page.mouse.down()
    page.mouse.move(*(at + 10 for at in centre(source)))
    page.locator("#view .target").first.wait_for()
    page.mouse.move(*centre(onto))
    page.mouse.up()


def test_a_click_shows_the_cost_of_each_place_and_a_second_moves_there(editing, tmp_path):
    page, session = editing()
    problem, before = session.editor.problem, session.editor.score.soft
    card(page, "LAB-A").click()
    target(page, "Mon 09:00").locator("b").hover()
    assert "LEC" in page.inner_text("#detail")
    promised = target(page, "Wed 12:00").locator("b").inner_text()
    target(page, "Wed 12:00").click()
    told(page, "Move LAB-A")
    page.locator(".card", has_text="locked").wait_for()
    after = score(problem, session.editor.timetable).soft
    assert int(promised.replace("−", "-")) == after - before != 0
    assert page.inner_text("#cost") == f"Soft cost {after}"
    assert drawn(page)[-1] == ("LAB-A Hall · T3 changed locked", "Wednesday", "4")

    page.reload()
    page.click("#undo")
    told(page, "Undone")
    assert place(session, "LAB-A") == ("Mon period 3", "Lab")
    page.click("#redo")
    page.click("#tab-changes")
    page.locator(".people").get_by_role("link", name="T3").wait_for()
    assert (tmp_path / "college.csv").read_text() == PLAN
    page.click("#save")
    told(page, "kept as college.backup-1.csv")
    assert read_timetable(tmp_path / "college.csv", problem) == session.editor.timetable


def test_dragging_moves_to_a_place_and_swaps_with_a_card(editing):
    page, session = editing("#teacher/T3")
    drag(page, card(page, "LAB-A"), card(page, "LAB-B"))
    told(page, "Swap LAB-A")
    assert [place(session, name)[0] for name in ("LAB-A", "LAB-B")] == [
        "Mon period 4",
        "Mon period 3",
    ]
    page.goto(page.url.split("#")[0] + "#day/Mon")
    page.get_by_role("heading", name="Monday").first.wait_for()
    drag(page, card(page, "LAB-A"), target(page, "Mon 12:00–12:50 in Hall"))
    told(page, "Move LAB-A")
    assert place(session, "LAB-A") == ("Mon period 4", "Hall")


def test_the_keyboard_alone_picks_moves_unlocks_and_undoes(editing):
    page, session = editing("#teacher/T2")
    card(page, "ODD").press("Enter")
    page.locator(".target:focus").wait_for()
    for key in "ArrowUp", "ArrowUp", "ArrowUp", "ArrowRight", "ArrowRight":
        page.keyboard.press(key)
    assert page.locator(".target:focus").get_attribute("aria-label").startswith("Wed 09:00")
    page.keyboard.press("Enter")
    page.locator(".card:focus", has_text="locked").wait_for()
    assert place(session, "ODD")[0] == "Wed period 1"
    page.keyboard.press("l")
    told(page, "Unlock ODD")
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    told(page, "Undone: Move")
    assert not session.unsaved


def test_a_blocked_time_offers_what_would_free_it(editing):
    page, session = editing("#teacher/T3")
    card(page, "LAB-A").click()
    target(page, "Mon 12:00").locator("b").click()
    page.locator("#detail .choice", has_text="LAB-B").first.click()
    told(page, "Done")
    assert place(session, "LAB-A")[0] == "Mon period 4"
    assert session.editor.score.feasible


def test_a_phone_places_an_unplaced_meeting_and_changes_its_room(editing):
    plan = PLAN.replace("ODD,Tue,2,Lab", "ODD,,,")
    page, session = editing("#teacher/T2", plan, PHONE, has_touch=True)
    assert "1 meeting unplaced" in page.inner_text(".verdict")
    page.get_by_role("button", name="Place ODD").tap()
    target(page, "Tue 11:00", "#panel").tap()
    page.locator("#bar").get_by_text("Feasible", exact=True).wait_for()
    card(page, "ODD").tap()
    page.get_by_text("Change room").tap()
    page.locator(".room-choices button", has_text="Hall").tap()
    page.locator("#now", has_text="Hall").wait_for()
    assert place(session, "ODD") == ("Tue period 3", "Hall")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]


def test_a_student_changes_section_and_a_whole_week_is_locked(editing):
    page, session = editing("#student/S-001")
    card(page, "LAB-B").click()
    page.get_by_text("Move a student to another section").click()
    page.locator(".sections button", has_text="LAB-A").click()
    card(page, "LAB-A").wait_for()
    page.get_by_label("What to lock").select_option(label="Rooms only")
    page.get_by_role("button", name="Lock S-001", exact=True).click()
    page.locator(".card", has_text="room locked").first.wait_for()
    assert session.editor.timetable.held.tolist() == [2, 0, 0, 0, 2, 0]


def test_a_group_with_no_section_is_given_one(serve, open_page, tmp_path):
    problem, _ = college(tmp_path)
    (tmp_path / "college.sections.csv").write_text(SECTIONS.replace("1A,LAB-A\n", ""))
    address, session = serve(problem, tmp_path / "college.csv")
    page = open_page(address, fragment="#student/1A")
    page.locator("#panel").get_by_text("1A: LAB").click()
    page.locator(".sections button", has_text="LAB-A").click()
    card(page, "LAB-A").wait_for()
    assert session.editor.score.feasible


def test_the_meetings_of_a_room_that_has_gone_wait_to_be_placed(serve, open_page, tmp_path):
    problem, _ = college(tmp_path)
    (tmp_path / "college.csv").write_text(PLAN.replace("Mon,1,Hall", "Mon,1,Flooded"))
    address, session = serve(problem, tmp_path / "college.csv")
    page = open_page(address)
    page.locator(".unplaced button", has_text="LEC").click()
    target(page, "Mon 09:00").click()
    told(page, "Move LEC")
    assert place(session, "LEC") == ("Mon period 1", "Lab")  # the smallest that seats its 23


def test_the_solver_can_be_cancelled_rejected_and_accepted(editing):
    page, session = editing(plan=PLAN.replace("ODD,Tue,2,Lab", "ODD,Mon,1,Lab"))
    page.select_option("#seconds", label="30 min")
    page.click("#improve")
    page.get_by_role("button", name="Cancel").click()
    page.click("#repair")
    page.get_by_role("button", name="Reject").click()
    page.locator("dialog").wait_for(state="hidden")
    assert not session.unsaved
    page.click("#repair")
    page.get_by_role("button", name="Accept").click()
    page.locator("#bar").get_by_text("Feasible", exact=True).wait_for()

    before = session.editor.score.soft
    page.get_by_role("button", name="Lock 1A", exact=True).click()
    told(page, "Lock")
    held = [place(session, name) for name in ("LEC", "ODD", "EVEN", "LAB-A")]
    page.click("#improve")
    page.locator("dialog").get_by_text("best cost so far").wait_for(
        timeout=240_000
    )  # it may compile
    page.get_by_role("button", name="Stop and show").click()
    page.get_by_role("button", name="Accept").click()
    page.locator("dialog").wait_for(state="hidden")
    assert session.editor.score.soft < before
    assert [place(session, name) for name in ("LEC", "ODD", "EVEN", "LAB-A")] == held


def test_a_second_tab_and_a_file_changed_outside_are_noticed(editing, open_page, tmp_path):
    first, session = editing()
    second = open_page(first.url.split("#")[0], fragment="#student/1A")
    first.get_by_text("open in another tab").wait_for()
    first.get_by_role("button", name="Lock Everything", exact=True).click()
    second.locator(".card", has_text="locked").first.wait_for()

    (tmp_path / "college.csv").write_text(PLAN.replace("LAB-A,Mon,3", "LAB-A,Tue,4"))
    first.get_by_role("button", name="Load the changed file").click()
    told(first, "Your edits are in college.unsaved-1.csv")
    assert place(session, "LAB-A")[0] == "Tue period 4"


def test_a_class_on_the_clock_moves_on_all_its_days(serve, open_page, tmp_path):
    address, _ = serve(competition(tmp_path)[0], tmp_path / "solution.xml")
    page = open_page(address, fragment="#room/1")
    card(page, "Class 1").click()
    target(page, "Mon, Wed 14:00").click()
    page.locator(".card", has_text="14:00").first.wait_for()
    assert [day for text, day, _ in drawn(page) if "14:00" in text] == ["Monday", "Wednesday"]
    page.click("#save")
    page.locator("#notices").get_by_text("cannot hold locks").wait_for()
    assert 'start="168"' in (tmp_path / "solution.xml").read_text()


def test_names_stay_text(serve, open_page, tmp_path):
    problem, timetable = hostile()
    export(problem, timetable, tmp_path / "plan.csv")
    page = open_page(serve(problem, tmp_path / "plan.csv")[0])
    for meeting, name in enumerate(HOSTILE[:3]):
        page.locator(f"[data-meeting='{meeting}']").click()
        page.locator(".times button").first.click()
        told(page, f"Move {name}")
    assert page.locator("#bar, #panel, #toast, #view").locator("script, img").count() == 0
