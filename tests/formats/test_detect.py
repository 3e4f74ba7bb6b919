"""A file under any name, or in the wrong place on the command line."""

import gzip
import shutil

import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.solution import write_solution
from islands.formats.tables.timetable.rows import write_csv
from islands.formats.tim.problem import write_tim
from islands.formats.timetable import read_timetable
from islands.model.generate import generate
from tests.support.samples import SAMPLES

PAIRS = [("spring.xml", "spring.solution.xml"), ("school.ctt", "school.sol"), ("a.tim", "a.sln")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    shutil.copytree(SAMPLES, folder, dirs_exist_ok=True)
    problem, planted = generate("small", 0.1)
    write_tim(problem, folder / "a.tim")
    write_solution(problem, planted, folder / "a.sln")
    (folder / "spring.xml.gz").write_bytes(gzip.compress((SAMPLES / "spring.xml").read_bytes()))
    (folder / "page.xml").write_text("<html></html>")
    (folder / "data.json").write_text('{"rooms": []}')
    return folder


@pytest.mark.parametrize("names", PAIRS)
@pytest.mark.parametrize("suffix", ["", ".txt", ".XML", ".ctt", ".sol"])
def test_the_content_decides_the_format(folder, tmp_path, names, suffix):
    problem = read_problem(folder / names[0])
    renamed = [
        shutil.copy(folder / name, tmp_path / f"{n}{suffix}") for n, name in enumerate(names)
    ]
    assert read_problem(renamed[0]).fingerprint == problem.fingerprint
    assert read_timetable(renamed[1], problem) == read_timetable(folder / names[1], problem)


@pytest.mark.parametrize("names", PAIRS)
def test_a_timetable_table_goes_with_every_kind_of_problem(folder, tmp_path, names):
    problem = read_problem(folder / names[0])
    timetable = read_timetable(folder / names[1], problem)
    write_csv(problem, timetable, tmp_path / "plan.csv")
    found = read_timetable(tmp_path / "plan.csv", problem)
    assert (found.slots == timetable.slots).all()
    assert (found.rooms == timetable.rooms).all()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("spring.solution.xml", "an ITC-2019 solution, not a problem"),
        ("school.sol", "is a solution of a curriculum problem"),
        ("a.sln", "is a timetable"),
        ("spring.xml.gz", "is compressed"),
        ("page.xml", 'holds a "html" element'),
        ("data.json", "A problem may also be a .ctt file"),
    ],
)
def test_what_is_not_a_problem_is_called_what_it_is(folder, name, message):
    with pytest.raises(InputError, match=message):
        read_problem(folder / name)


@pytest.mark.parametrize(
    ("problem", "name", "message"),
    [
        ("spring.xml", "spring.xml", "an ITC-2019 problem, not a solution"),
        ("spring.xml", "school.sol", "is a solution of a curriculum .* Name an ITC-2019 solution"),
        ("spring.xml", "a.sln", "is a file of numbers"),
        ("school.ctt", "school.ctt", "is a curriculum problem"),
        ("school.ctt", "spring.solution.xml", 'is an XML file.* "course room day period"'),
        ("a.tim", "school.sol", "is a solution of a curriculum .* Name a .sln file"),
        ("a.tim", "a.tim", "is a problem"),
    ],
)
def test_what_is_not_its_timetable_is_called_what_it_is(folder, problem, name, message):
    with pytest.raises(InputError, match=message):
        read_timetable(folder / name, read_problem(folder / problem))


def test_options_for_tables_are_refused_for_other_files(folder):
    with pytest.raises(InputError, match="Leave out --column"):
        read_problem(folder / "school.ctt", columns={"rooms.room": "Name"})
    problem = read_problem(folder / "spring.xml")
    with pytest.raises(InputError, match="Leave out --sections"):
        read_timetable(folder / "spring.solution.xml", problem, sections="sections.csv")
