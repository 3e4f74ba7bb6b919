import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.tim.solution import format_sln
from islands.formats.timetable import read_previous, read_timetable
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable

PROBLEM = Problem.build(source="tim", enrolment=relation([], [], (0, 3)), capacity=[1, 1])
TIMETABLE = Timetable(np.array([44, -1, 0]), np.array([1, -1, 0]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_solution_reads_back(tmp_path, encoding):
    assert format_sln(TIMETABLE) == "44 1\n-1 -1\n0 0\n"
    (tmp_path / "a.sln").write_text(format_sln(TIMETABLE), encoding, newline="\r\n")
    assert read_timetable(tmp_path / "a.sln", PROBLEM) == TIMETABLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n1 1\n", "line 2: the file ends after 2 pairs"),
        ("0 0\n45 1\n2 0\n", "line 2: event 1 has slot 45. Use 0 to 44"),
        ("0 0\n1 1\n2 2\n", "line 3: event 2 has room 2. Use 0 to 1"),
        ("0 0\n1 1\n2 0\n3 0\n", "line 4: there are numbers left over"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, text, message):
    (tmp_path / "a.sln").write_text(text)
    with pytest.raises(InputError, match=message):
        read_timetable(tmp_path / "a.sln", PROBLEM)


def test_an_earlier_meeting_whose_room_has_gone_keeps_its_slot(tmp_path):
    (tmp_path / "a.sln").write_text("3 2\n4 1\n-1 -1\n")
    notes = []
    previous = read_previous(tmp_path / "a.sln", PROBLEM, notes.append)
    assert (previous.slots.tolist(), previous.rooms.tolist()) == ([3, 4, -1], [-1, 1, -1])
    assert "1 of the meetings had a room that no longer exists" in notes[0]
