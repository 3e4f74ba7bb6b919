"""Options and moves, held to the score of each timetable that they would give."""

from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.editor.editor import Editor, RefusedError
from islands.editor.options import with_moves
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.model.timetable import Lock
from tests.present.terms import college, competition
from tests.support.office import faculty, make, placing, planted
from tests.support.schools import planted_school
from tests.support.terms import random_term, random_timetable
from tests.support.universities import planted_university


def soft_term(seed):
    """With no required distribution, so that some moves fit wherever the rest are."""
    problem = random_term(seed, required=False)
    return problem, random_timetable(problem, seed)


@pytest.mark.parametrize("example", [planted, planted_university, planted_school, soft_term])
@pytest.mark.parametrize("seed", range(3))
def test_each_time_has_the_best_room_and_the_checkers_verdict(example, seed):
    problem, timetable = example(seed)
    editor, meeting = Editor(problem, timetable), seed % problem.meeting_count
    problem, options, before = editor.problem, editor.options(meeting), editor.score
    assert sorted(each.time for each in options) == sorted(problem.domains.offered(meeting))
    ranks = [(not each.feasible, each.feasible * each.change) for each in options]
    assert ranks == sorted(ranks)
    for option in options[::2]:
        assert bool(option.reasons) != option.feasible
        rooms = problem.domains.rooms(meeting).tolist()
        moved = {r: score(problem, with_moves(timetable, (meeting, option.time, r))) for r in rooms}
        if option.feasible:
            assert moved[option.room].hard <= before.hard
            assert option.change == moved[option.room].soft - before.soft
            assert option.change == sum(option.by_rule.values())
        if before.feasible:
            changes = {
                room: each.soft - before.soft for room, each in moved.items() if each.feasible
            }
            assert dict(option.free_rooms) == changes
            assert not changes or option.change == min(changes.values())


def test_a_move_is_locked_and_can_be_undone_and_redone():
    problem, timetable = faculty()
    editor = Editor(problem, timetable)
    edit = editor.move(2, editor.times(2, day="Thursday"))
    assert edit.description == "Move BIO to Thu period 4 in room Lab"
    assert editor.timetable.held.tolist() == [0, 0, Lock.BOTH, 0]
    assert (editor.undo(), editor.timetable, editor.undo()) == (edit, timetable, None)
    assert (editor.redo(), editor.timetable, editor.revision) == (edit, edit.after, 3)


def test_a_move_that_clashes_is_refused_with_who_is_in_the_way():
    editor = Editor(*faculty())
    with pytest.raises(RefusedError, match="T-Beta") as refusal:
        editor.move(2, 4)
    assert {reason.meetings for reason in refusal.value.reasons} == {(3,)}
    assert not editor.done


def test_a_closed_room_is_refused_with_its_row(tmp_path):
    editor = Editor(*college(tmp_path))
    meeting = editor.meeting("EVEN")
    with pytest.raises(RefusedError, match=r"unavailable\.csv, row 2"):
        editor.move(meeting, editor.times(meeting, day="Wed", period=4), editor.room("Lab"))


def test_a_room_may_be_changed_while_a_clash_remains_but_not_for_a_new_one():
    problem = make("ABC", dict.fromkeys(["R1", "R2", "R3", "R4"], 9), teachers={"T": "AB"})
    editor = Editor(problem, placing((0, 0), (0, 1), (0, 2)))
    editor.move(0, room=3)
    with pytest.raises(RefusedError, match="R3"):
        editor.move(0, room=2)


def test_an_unplaced_meeting_takes_its_best_place_and_spares_a_large_room():
    editor = Editor(make("A", {"Hall": 99, "Small": 9}), placing((-1, -1)))
    editor.move(0)
    assert (editor.score.feasible, editor.timetable.rooms[0]) == (True, 1)
    editor.unplace(0)
    assert editor.timetable == placing((-1, -1))


def test_a_meeting_with_no_suitable_room_is_told_so():
    editor = Editor(make("A", {"R": 1}, seats=[5]), placing((-1, -1)))
    assert all(option.reasons and not option.feasible for option in editor.options(0))
    with pytest.raises(RefusedError, match="No room is suitable for A"):
        editor.move(0, 1, repair=True)


def test_a_swap_exchanges_times_or_else_rooms_unless_the_other_is_locked():
    editor = Editor(make("ABC", teachers={"T": "AB"}), placing((0, 0), (1, 0), (1, 1)))
    assert editor.swap(0, 1, lock=False).after == placing((1, 0), (0, 0), (1, 1))
    assert editor.swap(0, 2).after == placing((1, 1), (0, 0), (1, 0)).with_locks([3, 0, 3])
    with pytest.raises(RefusedError, match="A is locked"):
        editor.swap(1, 0)


def test_a_class_is_moved_by_its_days_and_start(tmp_path):
    competition(tmp_path)
    editor = Editor(tmp_path / "term.xml", tmp_path / "solution.xml")
    editor.move(0, editor.times(0, start="14:00"))
    assert editor.problem.calendar.label(editor.timetable.slots[0]) == "Mon+Wed 14:00–14:50"
    with pytest.raises(RefusedError, match="not on the list of class 1"):
        editor.move(0, editor.times(0, day="Tue", start="09:00"))


@pytest.mark.parametrize(
    ("example", "student", "old", "new"),
    [(college, "S-001", "LAB-B", "LAB-A"), (competition, "9002", "3", "2")],
)
def test_a_student_moves_to_another_section(tmp_path, example, student, old, new):
    problem, timetable = example(tmp_path)
    editor, who = Editor(problem, timetable), problem.students.index(student)
    old, new = map(problem.events.index, (old, new))
    option = next(each for each in editor.sections(who, old) if each.event == new)
    assert (option.feasible, option.left, option.joined) == (True, (old,), (new,))
    before = editor.score
    editor.move_student(who, new)
    assert (editor.score.feasible, editor.score.soft - before.soft) == (True, option.change)


@pytest.mark.parametrize("new", ["L2", "B2"])
def test_sections_that_go_together_change_together(tmp_path, new):
    tables = {
        "events": "event,section_of\nL1,L\nL2,L\nB1,B\nB2,B\n",
        "rooms": "room,capacity\nR,9\n",
        "enrolments": "student,event\nS,L\nS,B\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    sections = np.array([[0, 0], [0, 2]], np.int32)
    problem = read_problem(tmp_path)
    extras = replace(problem.extras, goes_with=np.array([-1, -1, 0, 1], np.int32))
    editor = Editor(
        replace(problem, extras=extras),
        replace(placing(*((n, 0) for n in range(4))), sections=sections),
    )
    editor.move_student(0, editor.problem.events.index(new))
    assert editor.timetable.sections.tolist() == [[0, 1], [0, 3]]


def test_a_section_that_is_too_small_refuses_a_group(tmp_path):
    problem, timetable = college(tmp_path, rooms="room,capacity\nHall,60\nLab,15\n")
    with pytest.raises(RefusedError, match="Cannot move 1B to section LAB-A"):
        Editor(problem, timetable).move_student(problem.students.index("1B"), 4)


@pytest.mark.parametrize(
    ("names", "events"),
    [
        ({"teachers": "T2"}, ["ODD", "EVEN"]),
        ({"groups": "1B"}, ["LEC", "WALK", "LAB-B"]),
        ({"groups": "Year 1", "days": ["Tue", "Wednesday"]}, ["ODD", "EVEN", "WALK"]),
        ({"rooms": "Lab", "days": "Mon"}, ["LAB-A", "LAB-B"]),
    ],
)
def test_many_are_locked_at_once(tmp_path, names, events):
    editor = Editor(*college(tmp_path))
    editor.lock(editor.select(**names))
    editor.unlock(editor.select(), "room")
    locked = np.flatnonzero(editor.timetable.held == Lock.TIME)
    assert [editor.problem.events[meeting] for meeting in locked] == events


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda editor: editor.meeting("ALG"), "2 meetings. Say which"),
        (lambda editor: editor.meeting("ALG", 3), "no meeting 3"),
        (lambda editor: editor.meeting("Algebra"), 'Did you mean "ALG"'),
        (lambda editor: editor.times(0, day="Mon", period=7), "Mon has no period 7"),
        (lambda editor: editor.select(teachers="T-Bta"), 'Did you mean "T-Beta"'),
        (lambda editor: editor.options(9), "no meeting number 9"),
    ],
)
def test_a_wrong_name_is_explained(ask, words):
    with pytest.raises(InputError, match=words):
        ask(Editor(*faculty()))
