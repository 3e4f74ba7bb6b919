"""Nothing is lost: neither the editor's work, nor anyone else's."""

import os
import shutil

import openpyxl
import pytest

from islands.editor.session import ChangedOutsideError, Session
from islands.errors import InputError, IslandsError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from tests.present.terms import PLAN, TABLES, college, competition


@pytest.fixture
def problem(tmp_path):
    return college(tmp_path)[0]


@pytest.fixture
def path(tmp_path, problem):
    return tmp_path / "college.csv"


def work(session):
    editor, problem = session.editor, session.editor.problem
    editor.move(1, editor.times(1, day="Tue", period=4), editor.room("Hall"))
    editor.move_student(problem.students.index("S-001"), 4)
    editor.lock([0], "time")
    editor.undo()
    return editor.timetable


def test_edits_and_their_history_are_on_disk_at_once(tmp_path, tmp_path_factory, problem, path):
    with Session(problem, path) as session:
        edited = work(session)
        crashed = shutil.copytree(tmp_path, tmp_path_factory.mktemp("crash") / "copy")
    assert path.read_text() == PLAN
    with (crashed / ".college.csv.journal").open("a") as journal:
        journal.write('{"action": "do", "eve')
    with Session(problem, crashed / path.name) as session:
        assert (session.editor.timetable, session.recovered, session.unsaved) == (edited, 2, True)
        assert session.editor.redo().description == "Lock the time of LEC"
    with Session(problem, crashed / path.name) as session:
        assert len([*iter(session.editor.undo, None)]) == 3
        assert not session.unsaved


def test_saving_keeps_a_copy_and_may_be_undone(problem, path):
    with Session(problem, path) as session:
        original, edited = session.opened, work(session)
        copy = session.save().copy
        assert (read_timetable(path, problem), read_timetable(copy, problem)) == (edited, original)
        assert not (session.unsaved or session.changed_outside)
        session.editor.undo()
        session.editor.undo()
    with Session(problem, path) as session:
        assert (session.opened, session.editor.timetable) == (edited, original)


def test_a_file_that_was_changed_outside_is_not_overwritten(problem, path):
    with Session(problem, path) as session:
        edited = work(session)
        path.write_text(theirs := PLAN.replace("WALK,Wed,1", "WALK,Wed,2"))
        assert session.changed_outside
        with pytest.raises(ChangedOutsideError):
            session.save()
        assert read_timetable(session.reload(), problem) == edited
        assert (path.read_text(), session.unsaved, session.changed_outside) == (
            theirs,
            False,
            False,
        )


def test_edits_to_a_file_that_has_changed_since_are_set_aside(problem, path):
    with Session(problem, path) as session:
        edited = work(session)
    path.write_text(PLAN + "\n")
    said = []
    with Session(problem, path, notify=said.append) as session:
        assert not session.unsaved
    assert "college.unsaved-1.csv" in said[0]
    assert read_timetable(path.with_name("college.unsaved-1.csv"), problem) == edited


def test_edits_outlive_a_change_in_the_problem(tmp_path, problem, path):
    with Session(problem, path) as session:
        work(session)
    changed, _ = college(tmp_path, rooms=TABLES["rooms"].replace("Hall", "New,9,North\nHall"))
    with Session(changed, path) as session:
        assert changed.rooms[session.editor.timetable.rooms[1]] == "Hall"
    changed, _ = college(tmp_path, week=TABLES["week"].replace("Tue,4,12:00,12:50\n", ""))
    said = []
    with Session(changed, path, notify=said.append) as session:
        assert session.recovered == 1
    assert "left out 1 unsaved edit" in said[0]


def test_a_meeting_whose_room_has_gone_is_unplaced_and_repaired_at_its_time(tmp_path, path):
    (tmp_path / "college/rooms.csv").write_text(TABLES["rooms"].replace("Hall", "Aula"))
    said = []
    with Session(read_problem(tmp_path / "college"), path, notify=said.append) as session:
        assert 'room that no longer exists: "Hall"' in said[0]
        assert session.editor.score.unplaced == 1
        session.editor.accept(session.editor.repair())
        assert (session.editor.score.feasible, session.editor.timetable.slots[0]) == (True, 0)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private(problem, path):
    path.chmod(0o600)
    with Session(problem, path) as session:
        work(session)
        assert path.with_name(".college.csv.journal").stat().st_mode & 0o777 == 0o600
        assert {file.stat().st_mode & 0o777 for file in (session.save().copy, path)} == {0o600}


def test_an_edit_that_cannot_be_recorded_is_not_made(problem, path):
    with Session(problem, path) as session:
        path.with_name(".college.csv.journal").mkdir()
        with pytest.raises(IslandsError, match="Cannot write"):
            session.editor.lock([0])
        assert not (session.unsaved or session.editor.done)


def test_only_one_editor_has_a_file_open(problem, path):
    with Session(problem, path), pytest.raises(InputError, match="open in another editor"):
        Session(problem, path)


def test_locks_that_a_solution_cannot_hold_are_remembered(tmp_path):
    problem, _ = competition(tmp_path)
    with Session(problem, tmp_path / "solution.xml") as session:
        session.editor.move(0, session.editor.times(0, start="14:00"))
        assert "cannot hold locks" in session.save().notes[0]
    with Session(problem, tmp_path / "solution.xml") as session:
        assert (session.editor.timetable.held.tolist(), session.unsaved) == ([3, 0, 0, 0], False)


def test_a_workbook_with_sheets_of_its_own_is_left_alone(problem, path):
    book = openpyxl.Workbook()
    for line in PLAN.splitlines():
        book.active.append(line.split(","))
    book.create_sheet("Budget").append(["=1+1"])
    book.save(workbook := path.with_suffix(".xlsx"))
    before = workbook.read_bytes()
    with Session(problem, workbook) as session:
        edited = work(session)
        assert read_timetable(session.save().paths[0], problem) == edited
        assert (workbook.read_bytes(), session.path.name) == (before, "college.edited-1.csv")
        with pytest.raises(InputError, match="exists already"):
            session.save(path)
