"""The inside of an actor: the workers of any number of runs. Calls come on several threads."""

import pickle
import threading
from dataclasses import dataclass, field

from islands.run.worker import Job, Worker
from islands.solvers.registry import compile_kernels


@dataclass
class _Run:
    job: Job
    workers: dict[int, Worker] = field(default_factory=dict)


class Housing:
    def __init__(self) -> None:
        self._runs: dict[int, _Run] = {}
        # A dismissal can overtake the call that it was sent after.
        self._dismissed: set[int] = set()
        self._compiling: dict[int, bool] = {}
        self._changed = threading.Condition()

    def prepare(self, run: int, pickled_job: bytes) -> None:
        try:
            job = pickle.loads(pickled_job)
            compile_kernels(job.problem, job.config, lambda: self._announce(run, True))
        finally:
            self._announce(run, False)
        with self._changed:
            if run not in self._dismissed:
                self._runs[run] = _Run(job)

    def must_compile(self, run: int) -> bool:
        """Waits until `prepare` has found out."""
        with self._changed:
            self._changed.wait_for(lambda: run in self._compiling or run in self._dismissed)
            return self._compiling.get(run, False)

    def start(self, run: int, index: int, pickled_snapshot: bytes) -> None:
        housed = self._runs[run]
        housed.workers[index] = Worker(housed.job, index, pickle.loads(pickled_snapshot))

    def work(self, run: int, index: int, pickled_order: bytes) -> object:
        return self._runs[run].workers[index].work(pickle.loads(pickled_order))

    def dismiss(self, run: int) -> None:
        with self._changed:
            self._dismissed.add(run)
            self._compiling.pop(run, None)
            housed = self._runs.pop(run, None)
            self._changed.notify_all()
        for worker in list(housed.workers.values()) if housed else []:
            worker.dismiss()

    def _announce(self, run: int, compiling: bool) -> None:
        with self._changed:
            self._compiling.setdefault(run, compiling)
            self._changed.notify_all()
