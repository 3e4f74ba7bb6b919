import os
import signal
import threading

import pytest

import islands
from islands.formats.tim.problem import write_tim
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
    assert "event 0: unplaced" in str(result)


@pytest.mark.slow
def test_ctrl_c_saves_the_run_and_is_raised_as_usual(tmp_path):
    def interrupt():
        wait_until(lambda: saved_seconds(tmp_path) > 0)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            islands.solve(crowded(), time=3, out=tmp_path)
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
