"""A sweep's trials with their problems read, and each given the key of its run."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from islands.errors import InputError
from islands.experiments.experiment import GivenProblem, Trial
from islands.experiments.instances import instance_name
from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey, budget_fields, config_hash, run_key
from islands.run.inputs import Inputs, read_inputs

Problems = dict[tuple[GivenProblem, Path | None, bool], Inputs | InputError]  # by `Trial.reading`


class Task(NamedTuple):
    key: RunKey
    trial: Trial
    inputs: Inputs | InputError  # or why they could not be read


def read_problems(
    trials: Sequence[Trial],
    notify: Notify,
    columns: Mapping[str, str] | None = None,
    sections: Path | None = None,
) -> Problems:
    """Each is read once, so that editing a file part-way cannot mix two versions of it."""
    problems: Problems = {}
    for reading in dict.fromkeys(trial.reading for trial in trials):
        given, previous, ignore = reading
        try:
            problems[reading] = read_inputs(
                given, previous, sections, columns, notify=notify, ignore_unsupported=ignore
            )
        except InputError as error:
            problems[reading] = error
    errors = [str(error) for error in problems.values() if isinstance(error, InputError)]
    if errors and len(errors) == len(problems):
        raise InputError("\n".join(dict.fromkeys(errors)))
    return problems


def tasks_of(
    trials: Sequence[Trial], problems: Problems, cores: Callable[[], int]
) -> dict[RunKey, Task]:
    """Trials that would make the same run become one task."""
    keys: dict[Any, RunKey] = {}
    tasks: dict[RunKey, Task] = {}
    for trial in trials:
        inputs = problems[trial.reading]
        # Not by equality: a weight that is set to its default is not the same as one left unset.
        alike = id(inputs), id(trial.config), trial.budget, trial.islands
        if alike not in keys:
            keys[alike] = _key(trial, inputs, trial.islands or cores())
        key = keys[alike]._replace(seed=trial.seed)
        tasks.setdefault(key, Task(key, trial, inputs))
    return tasks


def one_of_each(tasks: dict[RunKey, Task]) -> list[Task]:
    """Of those that differ only in their seed."""
    return list({key._replace(seed=0): task for key, task in tasks.items()}.values())


def _key(trial: Trial, inputs: Inputs | InputError, islands: int) -> RunKey:
    if isinstance(inputs, Inputs):
        return run_key(inputs.problem, trial.config, trial.budget, islands, trial.seed)
    return RunKey(
        instance=instance_name(trial.problem),
        instance_hash="",
        previous_hash=None,
        config=trial.config.name,
        config_hash=config_hash(trial.config),
        islands=islands,
        seed=trial.seed,
        **budget_fields(trial.budget),
    )
