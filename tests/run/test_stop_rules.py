"""Ending a run before its budget is spent."""

from itertools import pairwise

import pytest

import islands
from islands.config.budget import Budget
from islands.results.identity import RunKey
from islands.run.local import LocalEngine
from islands.run.output import key_of
from islands.run.runner import make_job, run_job
from tests.support.runs import STEPS, Listener, crowded, job_of, table, with_extras


def test_until_feasible_ends_at_the_first_feasible_timetable(tmp_path):
    result = islands.solve(crowded(), time="1h", until_feasible=True, out=tmp_path)
    assert (result.status, result.feasible) == ("finished", True)
    assert result.run.search_seconds == result.run.feasible_seconds
    (row,) = table(tmp_path, "runs")
    assert row["stopped_by"] == result.as_dict()["stopped_by"] == "until_feasible"
    assert (row["until_feasible"], row["as_planned"]) == (True, True)


def test_a_target_under_steps_gives_one_timetable_on_any_number_of_cores(undisturbed):
    target = undisturbed.soft + 30
    one, other = (
        islands.solve(crowded(), steps=STEPS, target=target, islands=3, engine=LocalEngine(cores))
        for cores in (1, 3)
    )
    assert (one.stopped_by, one.feasible) == ("target", True)
    assert one.soft <= target
    assert one.run.moves < 3 * STEPS
    assert one.timetable == other.timetable


def test_a_target_out_of_reach_changes_nothing(undisturbed):
    result = islands.solve(crowded(), steps=STEPS, target=0, islands=2)
    assert (result.stopped_by, undisturbed.stopped_by) == ("steps", "steps")
    assert result.timetable == undisturbed.timetable


@pytest.mark.parametrize("budget", [{"time": "1h"}, {"steps": 1e15}])
def test_a_stall_ends_a_run_that_cannot_improve(budget):
    result = islands.solve(with_extras(), stall=0.1, islands=1, **budget)
    assert (result.status, result.stopped_by, result.run.as_planned) == ("finished", "stall", True)
    assert result.run.search_seconds - result.run.best_seconds >= 0.1


def test_a_stall_is_judged_only_once_the_islands_have_cooled():
    base, horizons, shares = job_of(islands=1), [], []
    job = make_job(base.problem, base.config, Budget(3600, stall_seconds=0.1), 1, 1)
    listener = Listener()
    listener.searching = lambda state, share: shares.append(share) or horizons.append(state.horizon)
    run = run_job(job, LocalEngine(), watcher=listener).run
    rounds = [horizon.seconds for horizon in dict.fromkeys(horizons)]
    assert all(later >= 2.99 * earlier for earlier, later in pairwise(rounds))
    assert run.stopped_by == "stall"
    assert run.search_seconds > 0.95 * rounds[-1]
    assert shares == sorted(shares)  # what is shown is of the whole budget


def test_each_stop_rule_makes_another_run():
    base, rules = job_of(), [{}, {"target": 0}, {"target": 9}, {"until_feasible": True}]
    budgets = [Budget(60, **rule) for rule in [*rules, {"stall_seconds": 5}]]
    keys = {key_of(make_job(base.problem, base.config, budget, 2, 1)) for budget in budgets}
    assert len(keys) == len(budgets)


def test_time_added_after_a_rule_has_ended_the_run_is_searched(tmp_path):
    first = islands.solve(crowded(), time="1h", until_feasible=True, out=tmp_path)
    (second,) = islands.resume(tmp_path, time=0.2)
    assert (second.stopped_by, second.run.as_planned) == ("time", False)
    assert second.run.budget_seconds == pytest.approx(first.run.search_seconds + 0.2, abs=0.11)
    assert second.soft < first.soft
    assert not RunKey.of_row(table(tmp_path, "runs")[0]).until_feasible


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"target": -1}, "target must be"),
        ({"target": "low"}, "target must be"),
        ({"target": float("nan")}, "target must be"),
        ({"stall": 0}, "stall time must be"),
        ({"target": 5, "until_feasible": True}, "either --target or --until-feasible"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(rules, message):
    with pytest.raises(islands.InputError, match=message):
        islands.solve(crowded(), **rules)
