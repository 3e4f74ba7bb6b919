import pytest

from islands.errors import InputError
from islands.formats.timetable import read_previous, read_timetable
from islands.model.arrays import NOWHERE
from islands.present.export import write_file
from tests.present.terms import competition
from tests.support.terms import random_term, random_timetable


@pytest.fixture
def edited(tmp_path):
    """Reads the exported table back, with one piece of its text replaced."""
    problem, timetable = competition(tmp_path)
    path = tmp_path / "t.csv"
    write_file("csv", problem, timetable, path)

    def read(old, new, reader=read_timetable):
        text, said = path.read_text("utf-8"), []
        assert old in text
        path.write_text(text.replace(old, new, 1), "utf-8")
        return problem, reader(path, problem, said.append), said

    return read


def test_any_timetable_reads_back(tmp_path):
    for seed in range(12):
        problem = random_term(seed)
        timetable = random_timetable(problem, seed, unplaced=0.2)
        write_file("csv", problem, timetable, tmp_path / f"{seed}.csv")
        assert read_timetable(tmp_path / f"{seed}.csv", problem) == timetable


def test_a_class_moves_to_another_of_its_times_however_that_is_typed(edited):
    problem, timetable, said = edited('"Mon, Wed",09:00,all', "wednesday|Mon,2 pm,1-4")
    assert (problem.offerings.times.start[timetable.slots[0]], said) == (168, [])


def test_a_time_outside_the_list_leaves_the_class_unplaced(edited):
    _, timetable, said = edited("09:00", "09:05")
    assert timetable.placed.tolist() == [False, True, True, True]
    assert 'row 2: class "1" has a time that is not in its list' in said[0]


def test_an_earlier_class_whose_room_has_gone_keeps_its_time(edited):
    _, previous, _ = edited("all,1,", "all,99,", read_previous)
    assert previous.slots[0] != NOWHERE == previous.rooms[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("all,1,", "all,99,", 'row 2: no room is called "99"'),
        (",all,", ",,", 'row 2: "weeks" is empty'),
        ("2–3", "02-Mar", "row 5: .* turned into a date"),
        ("Mon, Wed", "Mon, Wde", 'row 2: the week has no day called "Wde"'),
        ("\n3,", "\n2,", "row 4: .* duplicate of row 3"),
    ],
)
def test_a_mistake_is_named_by_row(old, new, words, edited):
    with pytest.raises(InputError, match=words):
        edited(old, new)
