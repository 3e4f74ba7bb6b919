"""`islands solve`, as a user runs it."""

import subprocess
import sys
from pathlib import Path

import pytest

from cli.messages import plain
from cli.options import parse_columns
from islands.checker.score import score
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tim.problem import write_tim
from islands.formats.timetable import read_timetable
from tests.support.runs import crowded, islands, table

QUICK = "--engine", "local", "--steps", 50_000


def write_faculty(folder, **tables):
    tables = {
        "events": "event,meetings\n[red]Algebra,2\nBotany,1\n",
        "rooms": "room,capacity\nHall,10\n",
        "enrolments": "student,event\ns1,[red]Algebra\ns1,Botany\n",
    } | tables
    folder.mkdir(exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    return folder


def test_json_is_one_object_that_names_a_timetable_with_that_score(tmp_path):
    write_tim(crowded(), tmp_path / "term.tim")
    done = islands("solve", "term.tim", *QUICK, "--json", cwd=tmp_path)
    assert done.returncode == 0
    assert done.json["search_seconds"] > 0
    assert Path(done.json["timetable"]).suffix == ".sln"
    for written in "timetable", "csv":
        problem = read_problem(tmp_path / "term.tim")
        recount = score(problem, read_timetable(tmp_path / done.json[written], problem))
        assert recount.as_dict().items() <= done.json.items()
    assert (tmp_path / done.json["page"]).is_file()


def test_replanning_lists_what_moved(tmp_path):
    faculty = write_faculty(tmp_path / "faculty")
    first = islands("solve", faculty, *QUICK, "--out", tmp_path, "--json").json
    assert first["timetable"].endswith(".csv")
    write_faculty(faculty, rooms="room,capacity\nAttic,10\n")
    done = islands("solve", faculty, *QUICK, "--out", tmp_path, "--from", first["timetable"])
    assert done.returncode == 0
    assert "3 meetings changed room only" in done.stdout
    assert "[red]Algebra (meeting 2): " in done.stdout


def test_an_impossible_problem_is_explained_and_placed_as_far_as_it_can_be(tmp_path):
    faculty = write_faculty(tmp_path / "faculty", events="event,size\n[red]Algebra,11\nBotany,1\n")
    done = islands("solve", faculty, *QUICK, "--out", tmp_path, "--json")
    assert (done.returncode, done.json["feasible"], done.json["unplaced"]) == (3, False, 1)
    assert done.stderr.index("[red]Algebra needs") < done.stderr.index("Placing all")
    assert "[red]Algebra: unplaced" in done.json["blocked"][0]
    assert Path(done.json["timetable"]).is_file()


def test_columns_and_sections_are_named_alike_to_solve_and_check_and_steps_can_be_added(tmp_path):
    faculty = write_faculty(
        tmp_path / "faculty",
        events="event,section_of\nLab A,Lab\nLab B,Lab\n",
        enrolments="Wer,event\ns1,Lab\ns2,Lab\n",
    )
    column, budget = ("--column", "enrolments.student=Wer"), ("--engine", "local", "--steps", 999)
    islands("solve", faculty, *column, *budget, "--out", tmp_path)
    run = islands("resume", tmp_path, "--steps", 1000, "--json").json
    assert [row["budget_steps"] for row in table(tmp_path, "runs")] == [1999]
    moved = Path(run["sections"]).rename(tmp_path / "who.csv")
    done = islands("check", faculty, run["timetable"], *column, "--sections", moved, "--json")
    assert (done.returncode, done.json["soft"]) == (0, run["soft"])


@pytest.mark.parametrize(
    "options", [["student=ID"], ["enrolments.student"], [".student=ID"], ["a.b=One", "a.b=Two"]]
)
def test_a_column_that_is_not_clearly_named_is_refused(options):
    with pytest.raises(InputError, match="--column"):
        parse_columns(options)


def test_a_stop_rule_and_a_start_are_options(tmp_path):
    write_tim(crowded(), tmp_path / "term.tim")
    solve = "solve", "term.tim", "--engine", "local", "--json"
    first = islands(*solve, "--time", "1h", "--until-feasible", cwd=tmp_path).json
    second = islands(*solve, "--start", "results", "--target", first["soft"], cwd=tmp_path).json
    assert (first["stopped_by"], second["stopped_by"]) == ("until_feasible", "target")
    assert second["soft"] <= first["soft"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve p --time 1 --time=2", "Warning: --time is given 2 times. Only the last counts: 2"),
        ("sweep p --seed 1 --seeds 2", "Warning: --seeds is given 2 times"),
        ("cluster status --address x:1 --address ray://y", "Warning: --address is given 2 times"),
        ("solve p --set a.b=1 --set a.b=2", "Warning: --set gives a.b more than once"),
        ("check p t --from a --from b", "Error: --from may be given only once"),
        ("solve p --start a --start b --json --json", "Error: p does not exist"),
    ],
)
def test_an_option_given_twice_is_noticed_where_only_one_counts(words, message, tmp_path):
    assert islands(*words.split(), cwd=tmp_path).stderr.startswith(message)


def test_a_heading_may_hold_quotes_and_an_equals_sign():
    assert parse_columns(['events.size = "n=1"']) == {"events.size": "n=1"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--time", "soon"], '"soon" is not a time'),
        (["--islands", "0"], "number of islands"),
        (["--set", "migration.topolgy=ring"], "migration.topology"),
        (["--from", "missing.sln"], "missing.sln"),
        (["--out", "term.tim/results"], "Cannot write term.tim/results"),
        (["--engine", "local", "--address", "127.0.0.1:1"], "--address"),
    ],
)
def test_bad_usage_is_refused_before_any_search(options, message, tmp_path):
    write_tim(crowded(), tmp_path / "term.tim")
    done = islands("solve", "term.tim", "--json", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Solving" not in done.stderr


def test_help_imports_nothing_heavy():
    code = "import sys, cli.app; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "typer" in modules
    assert not {"numpy", "numba", "pyarrow", "pydantic", "ray", "scipy"} & set(modules)


def test_names_cannot_steer_the_terminal():
    assert plain("a\x1b[2J\rb\u202e\nZoë") == "a\\x1b[2J\\rb\\u202e\nZoë"
