import signal
import subprocess
from functools import partial

import pytest

from islands.formats.tim.problem import write_tim
from tests.support.results import store_runs
from tests.support.runs import COMMAND, PATIENCE, crowded, islands, saved_seconds, table, wait_until

LOCAL = "--engine", "local", "--islands", "1"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set").mkdir()
    write_tim(crowded(), tmp_path / "set" / "crowded.tim")
    return tmp_path


def test_two_commands_go_from_a_folder_of_instances_to_a_table(folder):
    (folder / "set" / "cut.tim").write_text("5 1 1")
    (folder / "pair.toml").write_text("population.size = 2")
    (folder / "published.csv").write_text("instance,solver,best\ncrowded,Someone,10\n")
    options = "--seeds", "1-2", "--steps", "5000", "--config", "default", "--config", "pair.toml"
    done = islands("sweep", "set", *options, *LOCAL, "--out", "out", "--json", cwd=folder)
    assert (done.returncode, done.json["done"], done.json["failed"]) == (2, 4, 4)
    assert "8/8 runs, 4 failed" in done.stderr

    best = min(row["soft"] for row in table(folder / "out", "runs") if row["feasible"])
    (folder / "out" / "runs" / "stray.txt").touch()
    options = "--published", "published.csv", "--html", "report.html"
    done = islands("report", "out", *options, "--json", cwd=folder)
    assert min(row["gap_best"] for row in done.json["summary"]) == best - 10
    assert min(total["sum_best"] for total in done.json["totals"]) == best
    assert (done.returncode, done.json["runs"], len(done.json["comparisons"])) == (0, 4, 1)
    assert "stray.txt" in done.stderr
    assert "crowded" in (folder / "report.html").read_text()


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_sweep_that_was_stopped_carries_on(folder, number, status):
    out = folder / "out"
    arguments = "sweep", folder / "set", "--seeds", "1", "--time", "2", *LOCAL, "--out", out
    command = [*COMMAND, *map(str, arguments)]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background shell ignores it
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=heed) as process:
        wait_until(lambda: saved_seconds(out) > 0 or process.poll() is not None)
        process.send_signal(number)
        assert process.wait(PATIENCE) == status
    assert islands(*arguments).returncode == 0
    assert [(row["status"], row["resumes"]) for row in table(out, "runs")] == [("finished", 1)]


@pytest.mark.parametrize(
    ("form", "start"),
    [("text", "Comparisons on"), ("markdown", "### Comparisons on"), ("csv", "instance,budget,f")],
)
def test_one_table_is_printed_in_the_format_asked_for(tmp_path, form, start):
    for config in "ab":
        store_runs(tmp_path, [1, 2], config=config)
    done = islands("report", tmp_path, "--format", form, "--table", "comparisons")
    assert done.stdout.startswith(start)


def test_a_grid_leads_to_one_timetable_that_can_be_made_again(folder):
    grid = "--seeds", "1-2", "--steps", "5000", "--vary", "population.size=1,2"
    done = islands("sweep", "set", *grid, *LOCAL, "--out", "my out", cwd=folder)
    assert "islands solve set/crowded.tim --start 'my out'" in done.stderr
    (best,) = islands("best", "my out", "--out", "chosen", "--json", cwd=folder).json["best"]
    assert best["soft"] == min(row["soft"] for row in table(folder / "my out", "runs"))
    checked = islands("check", "set/crowded.tim", best["timetable"], "--json", cwd=folder)
    assert checked.json["soft"] == best["soft"]
    again = islands("rerun", "my out", "--run", best["run_id"], "--json", cwd=folder)
    assert (again.returncode, again.json["same"]) == (0, True)
    options = "--table", "results", "--format", "csv", "--rename", "population.size=2=Pair"
    assert ",population.size=1,Pair," in islands("report", "my out", *options, cwd=folder).stdout
