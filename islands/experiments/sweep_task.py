"""One run of a sweep: claimed, then resumed or started, and recorded however it ends."""

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import NamedTuple

from islands.errors import InputError, IslandsError
from islands.experiments.claims import SweepLedger
from islands.experiments.experiment import Trial, instance_name
from islands.formats.problem import read_problem
from islands.formats.text import Notify
from islands.formats.timetable import read_previous
from islands.model.problem import Problem
from islands.results.checkpoint import Checkpoints, RunBusyError
from islands.results.identity import RunKey, config_hash, new_run_id, run_key
from islands.results.schema import Run
from islands.results.store import remove_run, write_run
from islands.run.engine import Engine
from islands.run.machine import describe_machine
from islands.run.result import Result
from islands.run.runner import make_job, resume_run, run_job
from islands.run.watcher import Watcher

Problems = Mapping[tuple[Path, Path | None], Problem | InputError]  # by file and earlier timetable


class Task(NamedTuple):
    key: RunKey
    trial: Trial
    problem: Problem | InputError  # or why it could not be read


class Ending(Enum):
    DONE = auto()
    DONE_UNTYPICALLY = auto()  # resumed, or held up by the compiler: no guide to the time left
    DONE_ELSEWHERE = auto()
    BUSY = auto()  # another process is at work on it
    INTERRUPTED = auto()
    REFUSED = auto()
    FAILED = auto()


def read_problems(trials: Sequence[Trial], notify: Notify) -> Problems:
    """Each is read once, so that editing a file part-way cannot mix two versions of it."""
    problems: dict[tuple[Path, Path | None], Problem | InputError] = {}
    for path, previous in dict.fromkeys((trial.problem, trial.previous) for trial in trials):
        try:
            problem = read_problem(path, notify)
            if previous is not None:
                problem = replace(problem, previous=read_previous(previous, problem, notify))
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


@dataclass
class TaskRunner(Watcher):
    out: Path
    engine: Engine
    ledger: SweepLedger
    stop: threading.Event
    notify: Notify

    def __post_init__(self) -> None:
        # A fault in an instance or configuration comes up again for every seed.
        self._tell_once = cache(self.notify)

    def compiling(self) -> None:
        self._tell_once("Compiling the search. This happens once, and can take a minute.")

    def warn(self, message: str) -> None:
        self._tell_once(f"Warning: {message}")

    def run(self, task: Task) -> Ending:
        """Raises only if not even a failure can be recorded, which no later run would survive."""
        with self.ledger.claim(task.key) as claimed:
            if not claimed:
                return Ending.BUSY
            if task.key in self.ledger.finished:
                return Ending.DONE_ELSEWHERE
            try:
                ending = _ending(self._solve(task))
            except RunBusyError:
                return Ending.BUSY
            except Exception as error:
                ending = self._fail(task, error)
            self.ledger.refresh(task.key)
            return ending

    def _solve(self, task: Task) -> Result:
        key, trial, problem = task
        resumable = self._clear_earlier_tries(key)
        if isinstance(problem, InputError):
            raise InputError(str(problem))
        if resumable is not None:
            return resume_run(
                self.out,
                resumable,
                self.engine,
                islands=key.islands,
                stop=self.stop,
                watcher=self,
                page=False,
            )
        return run_job(
            make_job(problem, trial.config, trial.budget, key.islands, key.seed),
            self.engine,
            self.out,
            stop=self.stop,
            watcher=self,
            page=False,
        )

    def _clear_earlier_tries(self, key: RunKey) -> str | None:
        """Returns a try that can be resumed. Those that cannot are about to be replaced."""
        unread = key._replace(instance_hash="", previous_hash=None)
        for run_id in self.ledger.unfinished.get(unread, ()):
            remove_run(self.out, run_id)
        for run_id in self.ledger.unfinished.get(key, ()):
            with Checkpoints(self.out, run_id) as checkpoints:
                self.ledger.refresh(key)
                if run_id not in self.ledger.unfinished.get(key, ()):
                    raise RunBusyError("A solve or resume of this run has just ended.")
                with suppress(InputError):
                    checkpoints.load(self.warn)
                    return run_id
                checkpoints.remove()
            remove_run(self.out, run_id)
        return None

    def _fail(self, task: Task, error: Exception) -> Ending:
        key = task.key
        reason = str(error) if isinstance(error, IslandsError) else repr(error)
        self.ledger.refresh(key)
        if key in self.ledger.finished:
            return Ending.DONE_ELSEWHERE
        if self.ledger.row(key) is None:  # it failed before the runner could record it
            run = Run(
                run_id=new_run_id(key),
                **key._asdict(),
                settings=task.trial.config.model_dump_json(),
                engine=self.engine.name,
                status="failed",
                error=reason,
                started=datetime.now(UTC),
                **describe_machine(),
            )
            write_run(self.out, run)
        self._tell_once(f"Failed: {key.instance} with {key.config}: {reason}")
        return Ending.REFUSED if isinstance(error, InputError) else Ending.FAILED


def _ending(result: Result) -> Ending:
    if result.status != "finished":
        return Ending.INTERRUPTED
    untypical = result.run.resumes or result.run.compile_seconds > 1
    return Ending.DONE_UNTYPICALLY if untypical else Ending.DONE
