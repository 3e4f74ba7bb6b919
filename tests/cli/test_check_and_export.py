import json
import subprocess

import pytest
from typer.testing import CliRunner

from cli.app import app
from islands.errors import InputError
from islands.formats.tables.problem.write import write_tables
from islands.formats.tables.timetable.rows import write_csv
from islands.formats.tim.problem import write_tim
from islands.formats.tim.solution import format_sln
from islands.model.generate import generate
from tests.support.office import faculty, make
from tests.support.runs import COMMAND

TERM = "--term-start 2027-01-11 --term-end 2027-04-02 --time-zone Europe/London"


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, timetable = faculty()
    write_tables(problem, tmp_path / "science")
    write_csv(problem, timetable, tmp_path / "plan.csv")


def islands(line):
    return CliRunner().invoke(app, line.split(), catch_exceptions=False)


def edit(folder, old, new):
    (folder / "edited.csv").write_bytes((folder / "plan.csv").read_bytes().replace(old, new))


def test_a_sound_problem_passes():
    result = islands("check science --json")
    assert result.exit_code == 0
    assert (
        json.loads(result.stdout).items()
        >= {"impossible": False, "findings": [], "warnings": []}.items()
    )


def test_an_event_that_fits_no_room_is_named_with_status_3(tmp_path):
    write_tables(
        make(["[red]Big\x1b[2J"], seats=[500], students={"S1": ["[red]Big\x1b[2J"]}), "big"
    )
    result = subprocess.run([*COMMAND, "check", "big", "--json"], capture_output=True, text=True)
    assert result.returncode == 3
    assert r"[red]Big\x1b[2J needs 500 seats." in result.stderr
    assert json.loads(result.stdout)["findings"][0]["events"] == ["[red]Big\x1b[2J"]


def test_a_feasible_timetable_is_scored_under_the_weights_given():
    result = islands("check science plan.csv --json --set weights.single_class=5")
    totals = {"feasible": True, "hard": 0, "unplaced": 0, "distance": 0, "soft": 71}
    assert result.exit_code == 0
    assert json.loads(result.stdout).items() >= totals.items()


def test_a_hand_edit_is_scored_with_what_it_breaks_and_what_it_moved(tmp_path):
    edit(tmp_path, b"BIO,1,Mon,4", b"BIO,1,monday,2")
    result = islands("check science edited.csv --from plan.csv")
    assert result.exit_code == 3
    assert "ALG (meeting 1) and BIO clash on Mon period 2" in result.stdout
    assert "BIO: Mon period 4 in room Lab -> Mon period 2 in room Lab" in result.stdout
    found = json.loads(islands("check science edited.csv --from plan.csv --json").stdout)
    assert found["violations"][0]["meetings"][1] == {"event": "BIO", "meeting": 1}
    assert [(change["event"], change["kind"]) for change in found["changes"]] == [("BIO", "time")]


def test_long_lists_are_shortened_unless_all_are_asked_for(tmp_path):
    write_tim(generate("small")[0], tmp_path / "p.tim")
    (tmp_path / "none.sln").write_text("-1 -1\n" * 100)
    assert "... and 60 more." in islands("check p.tim none.sln").stdout
    assert islands("check p.tim none.sln --all").stdout.count(": unplaced.") == 100


def test_a_benchmark_solution_survives_every_table_format(tmp_path):
    problem, timetable = generate("small")
    write_tim(problem, tmp_path / "p.tim")
    (tmp_path / "a.sln").write_text(format_sln(timetable))
    for source, target in ("a.sln", "b.csv"), ("b.csv", "c.xlsx"), ("c.xlsx", "d.sln"):
        assert islands(f"export p.tim {source} --out {target}").exit_code == 0
    assert (tmp_path / "d.sln").read_text() == format_sln(timetable)


def test_a_folder_as_the_place_gets_a_file_named_timetable(tmp_path):
    islands("export science plan.csv --format html --out . --name Spring --hide-students")
    page = (tmp_path / "timetable.html").read_text()
    assert "<title>Spring timetable" in page
    assert "S-001" not in page


def test_calendars_go_to_a_folder_or_one_to_a_file(tmp_path):
    islands(f"export science plan.csv --format ics --by student --out all {TERM}")
    islands(f"export science plan.csv --only Lab --out lab.ics {TERM}")
    assert len(list(tmp_path.glob("all/students/*.ics"))) == 3
    assert (tmp_path / "lab.ics").read_text().count("BEGIN:VEVENT") == 2


def test_an_infeasible_timetable_is_exported_with_a_warning(tmp_path):
    edit(tmp_path, b"BIO,1,Mon,4,Lab", b"BIO,1,,,")
    result = islands("export science edited.csv --out page.html")
    assert (result.exit_code, (tmp_path / "page.html").exists()) == (0, True)
    assert "1 meeting unplaced" in result.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--out science/events.csv", "being read"),
        ("--out ./plan.csv", "being read"),
        ("--out page", "--format"),
        ("--format csv --out page.html", "Change one"),
        ("--out page.html --by room", "--format ics"),
        ("--out plan.csv/page.html", "not a folder"),
        (f"--out all.ics {TERM}", "one calendar, not 4"),
        (f"--out one.ics --only T-Alfa {TERM}", 'mean "T-Alpha"'),
    ],
)
def test_a_mistaken_export_is_refused_and_changes_nothing(options, words, tmp_path):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    before = files()
    with pytest.raises(InputError, match=words):
        islands(f"export science plan.csv {options}")
    assert files() == before
