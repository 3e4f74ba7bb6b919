import re

import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.solution import solution_suffix, write_solution
from islands.formats.timetable import read_previous, read_timetable
from islands.model.arrays import NO_ROOM
from tests.support.samples import SAMPLES, edited
from tests.support.terms import random_term, random_timetable

SOLUTION = SAMPLES / "spring.solution.xml"
PLACES = [(1, 0), (2, 1), (3, 1), (0, NO_ROOM)]
SECTIONS = [[0, 0], [0, 2], [0, 3], [1, 0], [1, 1]]


@pytest.fixture
def read(tmp_path):
    def read(*changes, reader=read_timetable, problem=()):
        notes, path = [], edited(tmp_path, SOLUTION.name, *changes)
        found = reader(path, read_problem(edited(tmp_path, "spring.xml", *problem)), notes.append)
        places = list(zip(found.slots.tolist(), found.rooms.tolist(), strict=True))
        return places, found.sections.tolist(), "\n".join(notes)

    return read


@pytest.mark.parametrize("reader", [read_timetable, read_previous])
def test_a_solution_is_read_in_silence(read, reader):
    assert read(reader=reader) == (PLACES, SECTIONS, "")


def test_a_solution_is_written_in_the_competitions_form(tmp_path):
    problem = read_problem(SAMPLES / "spring.xml")
    path = tmp_path / f"best{solution_suffix(problem)}"
    write_solution(problem, read_timetable(SOLUTION, problem), path, seconds=2.5, cores=4)
    assert (path.name, path.read_text()) == ("best.xml", SOLUTION.read_text())


def test_names_stay_text(tmp_path):
    odd = 'id="&lt;ç&amp;&quot;&apos;"'
    problem = read_problem(edited(tmp_path, "spring.xml", 'id="b"', odd))
    timetable = read_timetable(edited(tmp_path, SOLUTION.name, *['id="b"', odd] * 2), problem)
    write_solution(problem, timetable, tmp_path / "out.xml")
    assert problem.students[1] == "<ç&\"'"
    assert read_timetable(tmp_path / "out.xml", problem) == timetable


@pytest.mark.parametrize("seed", range(8))
def test_unplaced_classes_are_left_out_and_the_rest_reads_back(tmp_path, seed):
    problem = random_term(seed)
    written = random_timetable(problem, seed, unplaced=0.2)
    write_solution(problem, written, tmp_path / "out.xml")
    found = read_timetable(tmp_path / "out.xml", problem)
    assert (tmp_path / "out.xml").read_text().count("<class ") == written.placed.sum()
    assert (found.slots == written.slots).all()
    assert (found.rooms == written.rooms).all()
    kept = written.sections[written.placed[written.sections[:, 1]]]
    assert found.sections.tolist() == kept.tolist()


@pytest.mark.parametrize(
    ("old", "new", "class_", "place", "warning"),
    [
        # This is another class's time, and says nothing of this one's length.
        (
            '"00001" start="96" weeks="101"',
            '"00010" start="168" weeks="011"',
            1,
            (-1, -1),
            "line 7",
        ),
        (' days="00001" start="96" weeks="101"', "", 1, (-1, -1), "line 7: .* has no time"),
        ('room="hall"', 'room="lab"', 0, (1, 1), "^$"),
        (' room="hall"', "", 0, (1, NO_ROOM), "^$"),
        ('weeks="111">', 'weeks="111" room="lab">', 3, (0, 1), "^$"),
        ("spring-term", "autumn", 0, (1, 0), 'line 2: this solution is for "autumn"'),
    ],
)
def test_a_broken_rule_is_left_for_the_checker(read, old, new, class_, place, warning):
    places, sections, notes = read(old, new)
    assert (places[class_], sections) == (place, SECTIONS)
    assert re.search(warning, notes)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('id="4"', 'id="5"', 'line 13: there is no class "5"'),
        ('id="4"', 'id="1"', 'line 13: class "1" is already on line 3'),
        ('"hall"', '"Hall"', 'line 3: there is no room "Hall". Did you mean "hall"'),
        ('id="b"', 'id="z"', 'line 5: there is no student "z"'),
        ('id="b"', 'id="a"', 'line 5: the class has student "a" already'),
        ('"01010"', '"0101"', "line 3: .* has 4 digits"),
        (' start="114"', "", 'line 3: <class> has no "start"'),
        ("</solution>", "", "line 17: the file ends inside <solution>"),
    ],
)
def test_what_cannot_be_understood_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=f"spring.solution.xml, {message}"):
        read(old, new)


def test_an_earlier_solution_keeps_what_is_still_allowed(read):
    places, sections, notes = read(
        *('room="hall"', 'room="annexe"', 'id="2"', 'id="old"', 'id="b"', 'id="left"'),
        *('weeks="011" room="lab"', 'weeks="0110" room="hall"', 'start="102"', 'start="90"'),
        reader=read_previous,
        problem=('<course id="ethics"/>', ""),
    )
    assert places == [(1, -1), (-1, -1), (3, -1), (-1, -1)]
    assert sections == [[0, 0], [0, 2]]
    for words in (
        'room "annexe" is no longer',
        'class "old" is no longer',
        'student "left" is no longer',
        'class "3" has no room from its list',
        'class "4" has a time that is not in its list',
        '1 class not listed, so new: "2"',
        "1 place in courses no longer asked for",
    ):
        assert words in notes


def test_a_third_partys_solution_survives_being_rewritten(shared, tmp_path):
    problem = read_problem(shared / "instances/itc2019/muni-fi-spr17.xml")
    theirs = shared / "solutions/itc2019/muni-fi-spr17.lemos.xml"
    timetable = read_timetable(theirs, problem)
    write_solution(problem, timetable, tmp_path / "ours.xml")
    assert timetable.placed.all()
    assert len(timetable.sections) == theirs.read_text("utf-8").count("<student ")
    assert read_timetable(tmp_path / "ours.xml", problem) == timetable
