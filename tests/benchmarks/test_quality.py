import json

import pytest

from benchmarks import quality_tables
from benchmarks.protocols import SETS, Selection
from benchmarks.quality import main
from islands.formats.tim.problem import write_tim
from islands.results.published import Published, PublishedCost
from tests.support.runs import crowded, table


@pytest.fixture
def run(tmp_path, capsys):
    """The command on the folder `data`, returning the cells of each row that it prints."""

    def run(*options):
        arguments = [tmp_path / "data", "--out", tmp_path / "out", "--engine", "local", *options]
        assert main([*map(str, arguments)]) == 0
        return rows_of(capsys.readouterr().out)

    return run


def rows_of(markdown):
    rows = [line[2:-2].split(" | ") for line in markdown.splitlines() if line.startswith("|")]
    return {first: rest for first, *rest in rows}


def test_each_set_has_its_own_instances_from_whichever_folder_holds_it(tmp_path):
    names = "a/ctt/comp2.ctt a/ctt/comp10.ctt a/ctt/EA03.ctt a/itc2019/tg-fal17.xml"
    names += " a/itc2019/wbg-fal10.xml b/universities/x/events.csv b/universities/witnesses/x.csv"
    for name in names.split():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    selection = Selection.find([tmp_path / "a", tmp_path / "b"], [*SETS])
    assert {name: [*instances] for name, instances in selection.sets.items()} == {
        "itc2019": ["tg-fal17"],
        "ctt": ["comp2", "comp10"],
        "ctt-large": ["EA03"],
        "universities": ["x"],
    }


def test_runs_are_added_to_those_stored_and_all_are_printed(tmp_path, run):
    for name in "one", "two":
        write_tim(crowded(), tmp_path / "data" / "socha" / f"{name}.tim")
    options = "--parts", "short", "--time", "0.1"
    assert "two" not in run(*options, "--seeds", "1", "--instances", "o*")
    rows = run(*options, "--seeds", "1")
    costs = {row["instance"]: row["soft"] for row in table(tmp_path / "out" / "short", "runs")}
    assert len(table(tmp_path / "out" / "short", "runs")) == 2
    assert rows["Instance"] == ["Mean, 2 × 0.1 s"]
    assert rows["**Sum**"] == [f"**{sum(costs.values()):,.1f}**"]
    assert run("--parts") == rows


def test_a_feasibility_run_ends_at_its_first_feasible_timetable(tmp_path, run):
    write_tim(crowded(), tmp_path / "data" / "lewis" / "big_1.tim")
    assert run("--parts", "lewis", "--time", "1h")["3600 s"] == ["1", ""]


def test_a_university_is_measured_against_its_witness(tmp_path, run):
    files = {
        "x/events.csv": "event,meetings\nLab,4\n",
        "x/rooms.csv": "room,capacity\nR,5\n",
        "x/enrolments.csv": "student,event\nAda,Lab\n",
        "x/week.csv": "day,period\n"
        + "".join(f"{d},{p}\n" for d in ("Mon", "Tue") for p in "1234"),
        "x/rules.csv": "rule,kind,value,weight\nmax_per_day,student,1,10\n",
        "witnesses/x.csv": "event,day,period,room\n" + "".join(f"Lab,Mon,{p},R\n" for p in "1234"),
    }
    for name, text in files.items():
        (path := tmp_path / "data" / "universities" / name).parent.mkdir(
            exist_ok=True, parents=True
        )
        path.write_text(text)
    assert run("--parts", "short", "--time", "0.2", "--seeds", "1")["x"][:3] == [
        "30",
        "20.0",
        "67%",
    ]


def test_totals_say_what_they_leave_out(tmp_path, monkeypatch):
    costs = {"a": [100, 300], "b": [800], "c": [None]}
    runs = {
        name: [
            {"budget_seconds": 60, "soft": soft, "feasible": bool(soft), "feasible_seconds": 1.5}
            for soft in softs
        ]
        for name, softs in costs.items()
    }
    monkeypatch.setattr(quality_tables, "checked_runs", lambda _, *parts: runs if parts[1:] else {})
    published = Published()
    for name in costs:
        published.add(name, "itc2019", "best", PublishedCost(100, None))
    selection = Selection({"itc2019": dict.fromkeys(costs, tmp_path)})
    rows = rows_of(quality_tables.describe(selection, tmp_path, published))
    assert rows["a"] == ["100", "200.0", "2.000", "100, 300", "1.50"]
    assert rows["c"] == ["100", *["none found"] * 4]
    totals = ["**300**", "**1,000.0** (2 of 3)", "**4.000** (2 of 3)"]
    assert rows["**Sum; geometric mean**"][:3] == totals


def test_cp_sat_out_of_time_is_not_called_infeasible(tmp_path, run):
    write_tim(crowded(), tmp_path / "data" / "socha" / "hard01.tim")
    (tmp_path / "out" / "cpsat").mkdir(parents=True)
    unsolved = json.dumps({"feasible": False, "soft": 0})
    (tmp_path / "out" / "cpsat" / "hard01-seed1.json").write_text(unsolved)
    assert run("--parts")["hard01"][0] == "none found"
