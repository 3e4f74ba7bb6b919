import json
import os
import signal
import threading
from dataclasses import replace

import numpy as np
import pytest

import islands
from islands.checker.blame import NO_PROOF
from islands.checker.score import score
from islands.formats.tim.problem import write_tim
from islands.model.timetable import Timetable
from islands.run import progress
from tests.support.runs import STEPS, crowded, saved_seconds, table, wait_until


def test_five_lines_solve_a_file_and_write_nothing(undisturbed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_tim(crowded(), tmp_path / "term.tim")
    result = islands.solve(islands.read_problem("term.tim"), steps=STEPS, islands=2)
    assert result.timetable == undisturbed.timetable
    assert str(result).startswith(f"term: feasible, soft cost {undisturbed.soft}.")
    assert [row["slot"] for row in result.rows()] == list(result.timetable.slots)
    assert [path.name for path in tmp_path.iterdir()] == ["term.tim"]


def test_settings_weigh_the_reported_cost():
    result = islands.solve(crowded(), steps=20_000, settings={"weights.last_slot": 7})
    score = result.score
    assert score.last_slot > 0
    assert result.soft == 7 * score.last_slot + score.three_in_a_row + score.single_class


def test_replanning_unchanged_data_moves_nothing(undisturbed):
    result = islands.solve(crowded(), steps=STEPS, seed=2, previous=undisturbed.timetable)
    assert result.timetable == undisturbed.timetable
    assert "Nothing moved." in str(result)


def test_an_impossible_problem_gives_a_partial_timetable_and_the_reason():
    result = islands.solve(crowded(seats=[41] + [1] * 84), steps=20_000)
    assert (result.feasible, result.score.unplaced) == (False, 1)
    assert "No feasible timetable exists" in str(result)
    assert "event 0: unplaced" in str(result).lower()


@pytest.mark.slow
def test_ctrl_c_saves_the_run_and_is_raised_as_usual(tmp_path):
    def interrupt():
        wait_until(lambda: saved_seconds(tmp_path) > 0)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            islands.solve(crowded(), time=1.5, out=tmp_path)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert table(tmp_path, "runs")[0]["status"] == "interrupted"
    (result,) = islands.resume(tmp_path)
    assert result.status == "finished"
    assert islands.resume(tmp_path) == []


def test_an_engine_named_by_a_string_is_refused_with_the_remedy():
    with pytest.raises(islands.InputError, match="RayEngine"):
        islands.solve(crowded(), engine="ray")


def test_ctrl_c_with_no_folder_leaves_the_result_on_the_exception():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            islands.solve(
                crowded(), time="1h", on_progress=lambda *_: signal.raise_signal(signal.SIGINT)
            )
    finally:
        signal.signal(signal.SIGINT, before)
    assert caught.value.result.status == "interrupted"
    assert caught.value.result.timetable.placed.any()


def test_on_progress_hears_the_figures_and_can_end_the_run(monkeypatch, capsys):
    monkeypatch.setattr(progress, "REPORT_SECONDS", 0.1)
    heard = []

    def enough(seconds, feasible, cost):
        heard.append((seconds, feasible, cost))
        return feasible and len(heard) > 2

    result = islands.solve(crowded(), time="1h", on_progress=enough, progress=True)
    assert (result.status, result.stopped_by) == ("finished", "on_progress")
    assert not result.run.as_planned
    assert heard[0][0] < heard[-1][0]
    assert result.soft <= heard[-1][2]
    assert capsys.readouterr().err.rstrip().endswith(f"feasible, cost {result.soft}")


def test_on_progress_may_take_the_figures_as_one_object_and_may_raise():
    def prune(progress):
        raise LookupError(progress.seconds, progress.feasible, progress.cost)

    with pytest.raises(LookupError):
        islands.solve(crowded(), time="1h", on_progress=prune)
    with pytest.raises(islands.InputError, match="on_progress must be"):
        islands.solve(crowded(), on_progress=lambda: None)


def test_numpy_numbers_and_a_float_of_steps_are_taken():
    settings = {"population.size": np.int64(2), "migration.interval": np.float32(0.5)}
    result = islands.solve(crowded(), steps=2e2, seed=np.int32(3), settings=settings)
    assert (result.run.budget_steps, result.run.seed) == (200, 3)
    assert json.loads(result.run.settings)["population"]["size"] == 2


def test_a_result_is_a_table_and_shows_itself_in_a_notebook():
    result = islands.solve(crowded(name="<i>term"), steps=1)
    assert result.to_arrow().to_pylist() == result.rows()
    assert result._repr_html_().startswith("<b>&lt;i&gt;term: ")


def test_a_run_records_where_its_problem_was_and_settings_that_repeat_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_tim(crowded(), tmp_path / "term.tim")
    islands.solve("term.tim", steps=500, settings={"weights.last_slot": 3}, out="out")
    (first,) = islands.resume("out", steps=500)
    assert first.run.problem_path == str(tmp_path / "term.tim")
    again = islands.solve(first.run.problem_path, steps=1, config=f"out/{first.run.settings_file}")
    assert again.run.config_hash == first.run.config_hash


def test_a_summary_says_what_was_checked_and_that_failing_proves_nothing(undisturbed):
    assert str(undisturbed).splitlines()[1].startswith("Checked 85 meetings, 2 rooms")
    assert undisturbed.as_dict()["checked"]["students"] == 90
    timetable = Timetable.empty(85)
    stuck = replace(undisturbed, timetable=timetable, score=score(crowded(), timetable))
    assert str(stuck).splitlines()[1] == NO_PROOF
    assert "to blame" not in str(stuck)
