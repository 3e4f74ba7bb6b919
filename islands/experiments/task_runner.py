"""One run of a sweep: claimed, then resumed or started, and recorded however it ends."""

import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from islands.errors import InputError, IslandsError
from islands.experiments.claims import claim, forget_claim
from islands.experiments.outcomes import Outcome
from islands.experiments.run_index import RunIndex
from islands.experiments.tasks import Task
from islands.formats.text.decoding import Notify
from islands.results.checkpoint import Checkpoints, RunBusyError
from islands.results.identity import RunKey, new_run_id
from islands.results.schema import Run
from islands.results.store import remove_run, write_run
from islands.run.engine import Engine
from islands.run.machine import describe_machine
from islands.run.result import Result
from islands.run.runner import make_job, resume_run, run_job
from islands.run.watcher import Watcher


@dataclass
class TaskRunner(Watcher):
    out: Path
    engine: Engine
    index: RunIndex
    stop: threading.Event
    notify: Notify

    def __post_init__(self) -> None:
        # A fault in an instance or configuration comes up again for every seed.
        self._tell_once = cache(self.notify)

    def compiling(self) -> None:
        self._tell_once("Compiling the search. This happens once, and can take a minute.")

    def warn(self, message: str) -> None:
        self._tell_once(f"Warning: {message}")

    def run(self, task: Task) -> Outcome:
        """Raises only if not even a failure can be recorded, which no later run would survive."""
        with claim(self.out, task.key) as claimed:
            outcome = self._run_claimed(task) if claimed else Outcome.BUSY
        if task.key in self.index.finished:
            forget_claim(self.out, task.key)
        return outcome

    def _run_claimed(self, task: Task) -> Outcome:
        self.index.refresh(task.key)
        if task.key in self.index.finished:
            return Outcome.DONE_ELSEWHERE
        try:
            outcome = _outcome(self._solve(task))
        except RunBusyError:
            return Outcome.BUSY
        except Exception as error:
            outcome = self._fail(task, error)
        self.index.refresh(task.key)
        is_done = outcome in (Outcome.DONE, Outcome.DONE_ATYPICAL)
        return Outcome.CUT_SHORT if is_done and task.key not in self.index.finished else outcome

    def _solve(self, task: Task) -> Result:
        key, trial, inputs = task
        resumable = self._clear_earlier_tries(key)
        if isinstance(inputs, InputError):
            raise InputError(str(inputs))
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
        job = make_job(
            inputs.problem, trial.config, trial.budget, key.islands, key.seed, (), inputs.sources
        )
        return run_job(job, self.engine, self.out, stop=self.stop, watcher=self, page=False)

    def _clear_earlier_tries(self, key: RunKey) -> str | None:
        """Returns a try that can be resumed. Those that cannot are about to be replaced."""
        # A try that could not read its problem was stored without that problem's hash.
        unread = key._replace(instance_hash="", previous_hash=None)
        for run_id in self.index.unfinished.get(unread, ()):
            remove_run(self.out, run_id)
        for run_id in self.index.unfinished.get(key, ()):
            with Checkpoints(self.out, run_id) as checkpoints:
                self.index.refresh(key)
                if run_id not in self.index.unfinished.get(key, ()):
                    raise RunBusyError("A solve or resume of this run has just ended.")
                with suppress(InputError):
                    checkpoints.load(self.warn)
                    return run_id
                checkpoints.remove()
            remove_run(self.out, run_id)
        return None

    def _fail(self, task: Task, error: Exception) -> Outcome:
        key = task.key
        reason = str(error) if isinstance(error, IslandsError) else repr(error)
        self.index.refresh(key)
        if key in self.index.finished:
            return Outcome.DONE_ELSEWHERE
        if self.index.row(key) is None:  # it failed before the runner could record it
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
        return Outcome.REFUSED if isinstance(error, InputError) else Outcome.FAILED


def _outcome(result: Result) -> Outcome:
    if result.status != "finished":
        return Outcome.INTERRUPTED
    atypical = result.run.resumes or result.run.compile_seconds > 1
    return Outcome.DONE_ATYPICAL if atypical else Outcome.DONE
