"""A sweep's trials with their problems read, and each given the key of its run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from islands.errors import InputError
from islands.experiments.experiment import Trial
from islands.experiments.instances import instance_name
from islands.formats.problem import read_problem
from islands.formats.text.decoding import Notify
from islands.formats.timetable import read_previous
from islands.model.problem import Problem
from islands.results.identity import RunKey, config_hash, run_key

Problems = Mapping[tuple[Path, Path | None], Problem | InputError]  # by file and earlier timetable


class Task(NamedTuple):
    key: RunKey
    trial: Trial
    problem: Problem | InputError  # or why it could not be read


def read_problems(
    trials: Sequence[Trial],
    notify: Notify,
    columns: Mapping[str, str] | None = None,
    sections: Path | None = None,
) -> Problems:
    """Each is read once, so that editing a file part-way cannot mix two versions of it."""
    problems: dict[tuple[Path, Path | None], Problem | InputError] = {}
    for path, previous in dict.fromkeys((trial.problem, trial.previous) for trial in trials):
        try:
            problem = read_problem(path, notify, columns=columns)
            if previous is not None:
                problem = replace(
                    problem, previous=read_previous(previous, problem, notify, sections)
                )
            problems[path, previous] = problem
        except InputError as error:
            problems[path, previous] = error
    errors = [str(error) for error in problems.values() if isinstance(error, InputError)]
    if errors and len(errors) == len(problems):
        raise InputError("\n".join(dict.fromkeys(errors)))
    return problems


def tasks_of(
    trials: Sequence[Trial], problems: Problems, cores: Callable[[], int]
) -> dict[RunKey, Task]:
    """Trials that would make the same run become one task."""

    @cache
    def key_of(trial: Trial) -> RunKey:
        problem, config = problems[trial.problem, trial.previous], trial.config
        budget, islands = trial.budget, trial.islands or cores()
        if isinstance(problem, Problem):
            return run_key(problem, config, budget, islands, trial.seed)
        seconds = None if budget.seconds is None else float(budget.seconds)
        what = instance_name(trial.problem), "", None, config.name, config_hash(config)
        return RunKey(*what, seconds, budget.steps, islands, trial.seed)

    tasks: dict[RunKey, Task] = {}
    for trial in trials:
        key = key_of(replace(trial, seed=0))._replace(seed=trial.seed)
        tasks.setdefault(key, Task(key, trial, problems[trial.problem, trial.previous]))
    return tasks
