import json
import shlex

import pytest
from typer.testing import CliRunner

from cli.app import app
from islands.errors import InputError
from tests.present.terms import college, competition


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    college(tmp_path)
    competition(tmp_path)


def islands(line, status=0):
    result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status
    return json.loads(result.stdout) if "--json" in line else result.output


@pytest.mark.parametrize(
    ("files", "event", "keys"),
    [
        ("college college.csv", "ODD", ["day", "period", "room"]),
        ("term.xml solution.xml", "1", ["day", "start", "weeks", "room"]),
    ],
)
def test_an_option_is_taken_as_it_is_given_and_costs_what_it_said(files, event, keys):
    options = islands(f"options {files} {event} --json")["options"]
    option = [each for each in options if each["feasible"] and not each["current"]][-1]
    flags = shlex.join(word for key in keys for word in (f"--{key}", str(option[key])))
    islands(f"move {files} {event} {flags} --out new.csv")
    report = islands(f"diff {files} new.csv --json")
    assert [(each["kind"], each["event"]) for each in report["changes"]] == [("time", event)]
    assert (report["cost"]["change"], report["feasible"]["after"]) == (option["change"], True)


def test_options_say_who_is_in_the_way_and_what_would_free_a_time():
    text = islands("options college college.csv ODD")
    assert "Mon period 1:" in text
    assert "LEC" in text.partition("Ways to free a time")[0]
    assert "Tue period 2 in room Lab (where it is now)" in text


def test_a_move_that_clashes_is_refused_unless_others_may_make_way(tmp_path):
    line = "move college college.csv ODD --day Mon --period 1 --out new.csv"
    assert "LEC" in islands(line, status=3)
    assert not (tmp_path / "new.csv").exists()
    report = islands(f"{line} --repair --json")
    assert {each["event"] for each in report["changes"]} == {"ODD", "LEC"}
    rows = (tmp_path / "new.csv").read_text("utf-8-sig").splitlines()
    assert [row.rpartition(",")[2] for row in rows[:3]] == ["locked", "", "both"]
    islands("check college new.csv")


def test_locking_in_place_keeps_a_copy(tmp_path):
    before = (tmp_path / "college.csv").read_text()
    line = "lock college college.csv --out college.csv --json"
    assert islands(f"{line} --teacher T1 --teacher T2")["locked"] == 4
    assert islands(f"{line} --day Tue --unlock")["locked"] == 2
    assert (tmp_path / "college.backup-1.csv").read_text() == before


def test_a_solution_file_is_said_to_lose_the_lock():
    assert "cannot hold locks" in islands("move term.xml solution.xml 1 --start 14:00 --out n.xml")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("move college college.csv ODD --out n.csv", "Say where it is to go"),
        ("move college college.csv ODD --day Wed --out college/events.csv", "being read"),
        ("move college college.csv ODD --day Wed --out n.html", r"End it in \.csv"),
        ("move college college.csv ODD --day Sun --out n.csv", 'no day called "Sun"'),
        ("move term.xml solution.xml 1 --period 2 --out n.csv", "Give --start"),
        ("lock term.xml solution.xml --all --out n.xml", "cannot hold locks"),
        ("lock college college.csv --out n.csv", "Give either --all"),
    ],
)
def test_a_wrong_command_is_explained(line, words):
    with pytest.raises(InputError, match=words):
        islands(line)
