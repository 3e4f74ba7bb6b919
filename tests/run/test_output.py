"""What a run leaves in its results folder, and in what order."""

import errno
import os
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from islands import files
from islands.formats.timetable import read_timetable
from islands.model.timetable import Timetable
from islands.results.checkpoint import unfinished_runs
from islands.run import runner
from islands.run.local import LocalEngine
from islands.run.output import Output
from islands.run.runner import resume_run, run_job
from islands.run.timetable_files import TimetableFiles
from islands.solvers.registry import choose_solver
from tests.support.runs import Listener, Meddler, crowded, job_of, table, with_extras


@pytest.fixture
def open_in_excel(monkeypatch):
    """A set of paths over which a rename is refused, as it is on Windows."""
    held, rename = set(), os.replace

    def refuse(source, target):
        if Path(target) in held:
            raise PermissionError(errno.EACCES, "Access is denied")
        rename(source, target)

    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(files, "_RENAME_PAUSES", ())
    return held


@pytest.mark.slow
def test_a_run_whose_timetable_is_open_writes_it_under_another_name(open_in_excel, tmp_path):
    problem, stop = crowded(source="tables"), threading.Event()

    def open_it(state):
        if not open_in_excel:
            open_in_excel.update(tmp_path.glob("timetables/*.csv"))
        if listener.warnings:
            stop.set()

    listener = Listener(open_it)
    job = job_of(problem, seconds=20, checkpoint__interval=0.1)
    result = run_job(job, LocalEngine(), tmp_path, stop=stop, watcher=listener)
    (held,), (warning,), (row,) = open_in_excel, listener.warnings, table(tmp_path, "runs")
    written = held.with_stem(f"{held.stem}-2")
    assert f"{held} is open" in warning
    assert str(written) in warning
    assert result.files["timetable"] == tmp_path / row["timetable"] == written
    assert read_timetable(written, problem) == result.timetable


def test_sections_stay_beside_their_timetable_and_both_return(open_in_excel, tmp_path):
    problem, warnings = with_extras(), []
    slots, rooms = np.array([0, 2, 3, 4], np.int32), np.array([0, 0, 1, -2], np.int32)
    first = Timetable(slots, rooms, np.array([[0, 1], [1, 1], [2, 2]], np.int32))
    second = Timetable(slots + 1, rooms, np.array([[0, 2], [1, 1], [2, 2]], np.int32))
    written = TimetableFiles(problem, tmp_path, "run", warnings.append)
    written.write_live(first, 1, 1)
    open_in_excel.add(tmp_path / "run.sections.csv")
    written.write_live(second, 1, 1)
    written.write_live(second, 1, 1)
    assert len(warnings) == 1
    assert read_timetable(tmp_path / "run-2.csv", problem) == second
    open_in_excel.clear()
    written.write_live(second, 1, 1)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.csv", "run.sections.csv"]
    assert read_timetable(written.paths["timetable"], problem) == second


def test_rooms_are_finished_for_the_timetables_that_are_stored_and_no_others(monkeypatch, tmp_path):
    finished, written, write = [], [], TimetableFiles._write

    def counting(*given):
        solver = choose_solver(*given)
        return replace(solver, finish=lambda *both: finished.append(1) or solver.finish(*both))

    monkeypatch.setattr(runner, "choose_solver", counting)
    run_job(job_of(steps=20_000), LocalEngine())
    assert len(finished) == 1
    monkeypatch.setattr(TimetableFiles, "_write", lambda *both: written.append(write(*both)))
    run_job(job_of(seconds=0.4), LocalEngine(), tmp_path, page=False)
    assert len(finished) - 1 == len(written) >= 2


def test_a_run_that_dies_after_its_search_is_only_written_out(undisturbed, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(Output, "write_result", lambda *_: sys.exit())
        with pytest.raises(SystemExit):
            run_job(job_of(), LocalEngine(), tmp_path)
    (run_id,) = unfinished_runs(tmp_path)
    result = resume_run(tmp_path, run_id, Meddler(LocalEngine(), pytest.fail), page=False)
    assert (result.stopped_by, result.timetable) == ("steps", undisturbed.timetable)


def test_a_warning_that_may_hide_a_clash_goes_wherever_the_verdict_does(tmp_path):
    doubt = 'events.csv: the column "who" is ignored.'
    result = run_job(job_of(crowded(warnings=(doubt,)), steps=5000), LocalEngine(), tmp_path)
    assert result.warnings == result.as_dict()["warnings"] == [doubt]
    assert table(tmp_path, "runs")[0]["warnings"] == [doubt]
    assert doubt in str(result)
