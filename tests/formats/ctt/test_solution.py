import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.solution import solution_suffix, write_solution
from islands.formats.timetable import read_previous, read_timetable
from tests.support.samples import SAMPLES, edited

PLACES = [(0, 0), (3, 0), (1, 1), (4, 0), (5, 1)]


@pytest.fixture(scope="module")
def problem():
    return read_problem(SAMPLES / "school.ctt")


@pytest.fixture
def read(tmp_path, problem):
    def read(*changes, reader=read_timetable):
        notes = []
        found = reader(edited(tmp_path, "school.sol", *changes), problem, notes.append)
        return list(zip(found.slots.tolist(), found.rooms.tolist(), strict=True)), "\n".join(notes)

    return read


@pytest.mark.parametrize("reader", [read_timetable, read_previous])
def test_a_solution_is_read_in_silence(read, reader):
    assert read(reader=reader) == (PLACES, "")


def test_an_unplaced_lecture_has_no_line(tmp_path, problem):
    short, notes = edited(tmp_path, "school.sol", "Logic Big 1 0\n", ""), []
    timetable = read_timetable(short, problem, notes.append)
    path = tmp_path / f"best{solution_suffix(problem)}"
    write_solution(problem, timetable, path)
    assert timetable.placed.tolist() == [True, False, True, True, True]
    assert '1 lecture with no line, so unplaced: "Logic"' in notes[0]
    assert (path.name, path.read_text()) == ("best.sol", short.read_text())


def test_two_lectures_in_one_period_are_left_for_the_checker(read):
    assert read("Logic Big 1 0", "Logic Big 0 0")[0][:2] == [(0, 0), (0, 0)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Optics", "Optic", 'line 4: there is no course "Optic". Did you mean "Optics"'),
        ("Small", "Tiny", 'line 3: there is no room "Tiny"'),
        ("Big 1 1", "Big 2 1", 'line 4: the day is "2". Use a whole number from 0 to 1'),
        ("Big 1 1", "Big 0 3", 'line 4: the period is "3"'),
        ("Big 0 0", "Big 0", "line 1: .* does not have 4 values"),
        ("Optics Big", "Logic Big", 'line 4: course "Logic" has only 2 lectures'),
    ],
)
def test_what_cannot_be_understood_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=f"school.sol, {message}"):
        read(old, new)


def test_an_earlier_solution_survives_changes_to_the_problem(read):
    changes = "Big 0 0", "Big 4 0", "Small 0", "Annexe 0", "Optics Big", "Latin Big"
    places, notes = read(*changes, "1 2\n", "1 2\nPrevention Big 1 1\n", reader=read_previous)
    assert places == [(3, 0), (-1, -1), (1, -1), (5, 1), (-1, -1)]
    for gone in ("day 4, period 0", 'room "Annexe"', 'course "Latin"', 'of "Prevention"'):
        assert f"{gone} is no longer in the problem" in notes
