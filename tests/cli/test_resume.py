"""Long runs of the real command, ended in every way that they are ended in life."""

import json
import os
import shutil
import signal
import sys
from contextlib import suppress

import psutil
import pytest

from islands.checker.score import score
from islands.formats.tim.problem import write_tim
from islands.formats.timetable import read_timetable
from islands.results import checkpoint
from islands.results.checkpoint_format import decode
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from tests.support.runs import (
    COMMAND,
    PATIENCE,
    checkpoint_files,
    crowded,
    islands,
    job_of,
    running,
    saved_seconds,
    stopping,
    table,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and limits")

ENDLESS = "--time", "1h", "--islands", 2, "--set", "checkpoint.interval=0.5"
SHORT = "--time", 2, "--islands", 2
LOCAL = "--engine", "local"


@pytest.fixture
def problem(tmp_path, monkeypatch):
    monkeypatch.delenv("RAY_ADDRESS", raising=False)
    write_tim(crowded(), tmp_path / "term.tim")
    return tmp_path / "term.tim"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"


def as_in_a_terminal():
    """Whatever started the tests may be ignoring these."""
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)


def best_on_disk(out):
    (path,) = out.glob("timetables/*.sln")
    return score(crowded(), read_timetable(path, crowded()))


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize(
    ("number", "engine"),
    [(signal.SIGINT, "ray"), (signal.SIGTERM, "local"), (signal.SIGHUP, "local")],
)
def test_a_signal_saves_the_best_and_leaves_no_process(number, engine, problem, out):
    options = {"out": out, "start_new_session": True, "preexec_fn": as_in_a_terminal}
    with running(problem, *ENDLESS, "--engine", engine, **options) as process:
        family = process.children(recursive=True)
        os.killpg(process.pid, number)
        os.killpg(process.pid, number)
        stdout, stderr = process.communicate(timeout=PATIENCE)
    assert process.returncode == 130
    assert f"islands resume {out}" in stderr
    assert f"soft cost {best_on_disk(out).soft}, interrupted" in stdout
    assert [row["status"] for row in table(out, "runs")] == ["interrupted"]
    assert all(map(is_gone, family))


def test_closing_the_terminal_saves_the_run(problem, out):
    import fcntl
    import termios

    screen, terminal = os.openpty()

    def attach():
        as_in_a_terminal()
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    options = dict.fromkeys(["stdin", "stdout", "stderr"], terminal)
    options |= {"start_new_session": True, "preexec_fn": attach}
    environment = os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"}
    with running(problem, *ENDLESS, *LOCAL, out=out, env=environment, **options) as process:
        os.close(terminal)
        shown = b""
        while b"feasible, cost" not in shown:
            shown += os.read(screen, 4096)
        os.close(screen)
        assert process.wait(PATIENCE) == 130
    assert b"Temperature" in shown
    assert table(out, "runs")[0]["soft"] == best_on_disk(out).soft


def test_under_nohup_a_hang_up_and_a_closed_pipe_do_not_end_the_run(problem, out):
    with running(problem, *SHORT, *LOCAL, out=out, command=["nohup", *COMMAND]) as process:
        process.stdout.close()
        process.stderr.close()
        process.send_signal(signal.SIGHUP)
        assert process.wait(PATIENCE) == 0
    assert table(out, "runs")[0]["status"] == "finished"


def test_kill_9_leaves_no_process_and_resumes_elsewhere_on_other_islands(problem, out, tmp_path):
    with running(problem, *SHORT, out=out) as process:
        family = process.children(recursive=True)
        process.kill()
    assert family
    wait_until(lambda: all(map(is_gone, family)))
    assert [row["status"] for row in table(out, "runs")] == ["running"]
    assert best_on_disk(out).hard == 0
    (shown,) = islands("status", out, "--json").json["runs"]
    assert (shown["status"], shown["remaining_seconds"] > 0) == ("killed", True)
    assert f"To carry on: islands resume {out} --run" in islands("status", out).stdout
    saved = [decode(path.read_bytes()).state for path in checkpoint_files(out)][-1]

    problem.unlink()
    moved = out.rename(tmp_path / "elsewhere")
    done = islands("resume", moved, *LOCAL, "--islands", 3, "--json")
    assert (done.returncode, done.json["status"], done.json["islands"]) == (0, "finished", 3)
    assert done.json["soft"] == best_on_disk(moved).soft
    assert done.json["moves"] > saved.moves > 0

    again = islands("resume", moved, "--json")
    assert "Nothing to resume" in again.stderr
    assert again.returncode == 0
    assert [again.json[key] for key in ("soft", "timetable")] == [
        done.json[key] for key in ("soft", "timetable")
    ]


def test_a_full_disk_is_a_clear_error_and_the_last_checkpoint_resumes(problem, out):
    with running(problem, "--time", 3, *LOCAL, out=out) as process:
        # Writes now fail part-way through, as they do on a full disk.
        process.rlimit(psutil.RLIMIT_FSIZE, (100, 100))
        _, stderr = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1
    assert "the disk is full" in stderr.splitlines()[-1]
    assert "Traceback" not in stderr
    assert not list(out.rglob("*.partial"))
    assert best_on_disk(out).hard == 0
    assert saved_seconds(out) > 0
    done = islands("resume", out, "--json")
    assert (done.returncode, done.json["engine"]) == (0, "local")


def test_a_live_run_is_left_alone_and_a_ruined_one_is_named(problem, out):
    with running(problem, *ENDLESS, *LOCAL, out=out):
        done = islands("resume", out, "--json")
    assert done.returncode == 1
    assert "still running" in done.stderr
    for path in checkpoint_files(out):
        path.write_bytes(path.read_bytes()[:500])
    done = islands("resume", out)
    assert done.returncode == 2
    assert "is damaged" in done.stderr


def test_a_live_run_is_given_time_and_then_stopped_and_exits_as_a_finished_one(problem, out):
    with running(problem, *ENDLESS, *LOCAL, "--json", out=out) as process:
        added = islands("resume", out, "--time", "2h", "--json")
        assert (added.returncode, added.json["status"]) == (0, "running")
        assert islands("stop", out, "--run", "other").returncode == 2
        assert islands("stop", out, "--in", 0.5).returncode == 0
        assert "finished (stop)" in islands("status", out, "--watch").stdout
        stdout, _ = process.communicate(timeout=PATIENCE)
    assert (process.returncode, json.loads(stdout)["stopped_by"]) == (0, "stop")
    assert table(out, "runs")[0]["budget_seconds"] == 3 * 3600


@pytest.fixture
def interrupted(out):
    engine, stop = stopping(LocalEngine())
    return run_job(job_of(steps=5000), engine, out, stop=stop, page=False).run.run_id


def test_a_local_run_that_was_killed_before_its_first_row_resumes_locally(interrupted, out):
    shutil.rmtree(out / "runs")
    assert islands("resume", out, "--json").json["engine"] == "local"


def test_the_loser_of_two_resumes_at_once_says_so(interrupted, out, monkeypatch):
    monkeypatch.setattr(checkpoint, "is_busy", lambda *_: False)  # the winner had not yet begun
    with checkpoint.Checkpoints(out, interrupted):
        done = islands("resume", out, "--json")
    assert done.returncode == 1
    assert f"{interrupted} is still running" in done.stderr


def test_resuming_what_is_no_results_folder_is_refused(tmp_path):
    done = islands("resume", tmp_path / "typo")
    assert done.returncode == 2
    assert "is not a results folder" in done.stderr
    assert not (tmp_path / "typo").exists()
