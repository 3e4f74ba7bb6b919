"""The shipped experiment files plan the runs that they promise."""

from collections import Counter

import pytest

from islands.experiments.experiment_file import Flags, plan_trials
from islands.formats.tim.problem import write_tim
from islands.model.generate import generate


@pytest.fixture
def plan(tmp_path):
    for name in "easy01", "medium05", "hard01", "hard02":
        write_tim(generate("small", 0.1, seed=sum(name.encode()))[0], tmp_path / f"{name}.tim")
    return lambda experiment: plan_trials(experiment, Flags(problems=[tmp_path]), lambda _: None)


def test_the_full_protocol_is_the_papers(plan):
    runs = Counter(
        (run.problem.stem, run.config.name, run.budget.seconds, run.config.paper.s_max, run.islands)
        for run in plan("paper")
    )
    classes = ("easy01", 90, 200), ("medium05", 900, 1000), ("hard01", 9000, 2000)
    assert runs == {
        (instance, config, seconds, s_max, 1): 50
        for instance, seconds, s_max in classes
        for config in ("paper", "paper-ea")
    }


def test_the_short_protocol_has_ten_repeatable_runs_of_each(plan):
    trials = plan("paper-short")
    runs = Counter((run.problem.stem, run.config.name) for run in trials)
    assert list(runs.values()) == [10] * 6
    assert all(run.budget.steps and run.islands == 1 for run in trials)
