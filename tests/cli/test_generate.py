"""`islands generate`, through the real command."""

import json

import pytest

from islands.checker.score import score
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.generate import generate
from islands.model.term_generator.generate import generate_term
from islands.run.generated import term_solution_path, write_generated_term
from tests.support.runs import islands


@pytest.fixture
def run(tmp_path):
    return lambda line: islands(*line.split(), cwd=tmp_path)


@pytest.mark.parametrize(
    ("out", "planted"), [("new/a.tim", "a.sln"), ("scale-0.5", "a.csv"), ("a.xlsx", "a.sln")]
)
def test_check_finds_that_the_planted_timetable_costs_nothing(run, tmp_path, out, planted):
    made = run(f"generate --class medium --scale 0.5 --seed 3 --out {out} --planted {planted}")
    assert (made.returncode, made.stdout) == (0, "")
    assert "200 events, 5 rooms and 100 students" in made.stderr
    checked = json.loads(run(f"check {out} {planted} --json").stdout)
    assert (checked["feasible"], checked["soft"]) == (True, 0)
    written, expected = read_problem(tmp_path / out), generate("medium", 0.5, 3)[0]
    assert (written.suitable == expected.suitable).all()
    assert (written.people == expected.people).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--scale 100 --out big.tim", "folder of tables"),
        ("--out a.csv", ".tim or .xlsx, or a folder"),
        ("--out a.tim --planted a.txt", ".sln or .csv"),
        ("--out tables --planted tables/events.csv", "another folder"),
        ("--out a.xml", "Only --class term makes XML"),
        ("--scale -1 --out a.tim", "scale must be above 0"),
    ],
)
def test_a_bad_request_gets_a_remedy_and_writes_nothing(run, tmp_path, options, message):
    refused = run(f"generate --class medium {options}")
    assert refused.returncode == 2
    assert message in refused.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("out", "theirs"), [(".", "Events.csv"), ("mine.xlsx", "mine.xlsx")])
def test_someones_own_tables_are_never_replaced(run, tmp_path, out, theirs):
    (tmp_path / theirs).write_text("a term's work")
    refused = run(f"generate --class small --out {out}")
    assert refused.returncode == 2
    assert "nothing was written" in refused.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a term's work"]


def test_a_term_is_written_with_its_timetable_beside_it(run, tmp_path):
    made = run("generate --class term --scale 0.1 --seed 2 --out new/term.xml")
    assert (made.returncode, made.stdout) == (0, "")
    assert "90 events, 8 rooms and 400 students" in made.stderr
    problem = read_problem(tmp_path / "new/term.xml")
    found = score(problem, read_timetable(tmp_path / "new/term.planted.xml", problem))
    assert found.feasible
    assert found.soft == score(*generate_term(0.1, 2)).soft


def test_only_a_generated_term_is_replaced(tmp_path):
    path = tmp_path / "term.xml"
    planted_path = term_solution_path(path, None)
    write_generated_term(*generate_term(0.01), path, planted_path)
    assert term_solution_path(path, None) == planted_path
    path.write_text('<problem name="spring"/>')
    with pytest.raises(InputError, match="was not generated, so nothing was written"):
        term_solution_path(path, None)


@pytest.mark.parametrize(
    ("out", "planted"), [("a.tim", "b.xml"), ("a.xml", "b.sln"), ("a.xml",) * 2]
)
def test_a_term_needs_two_xml_files(tmp_path, out, planted):
    with pytest.raises(InputError, match=r"end in \.xml|named for both"):
        term_solution_path(tmp_path / out, tmp_path / planted)
