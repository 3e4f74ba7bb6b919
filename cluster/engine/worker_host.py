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


class WorkerHost:
    def __init__(self) -> None:
        self._runs: dict[int, _Run] = {}
        # Remembered, because `close` can overtake a `prepare` that was sent before it.
        self._closed: set[int] = set()
        self._compiling: dict[int, bool] = {}
        self._changed = threading.Condition()

    def prepare(self, run: int, pickled_job: bytes) -> list[str]:
        try:
            job = pickle.loads(pickled_job)
            warnings = compile_kernels(
                job.problem, job.config, lambda: self._set_compiling(run, True)
            )
        finally:
            self._set_compiling(run, False)
        with self._changed:
            if run not in self._closed:
                self._runs[run] = _Run(job)
        return warnings

    def must_compile(self, run: int) -> bool:
        """Waits until `prepare` has found out."""
        with self._changed:
            self._changed.wait_for(lambda: run in self._compiling or run in self._closed)
            return self._compiling.get(run, False)

    def start(self, run: int, index: int, pickled_snapshot: bytes) -> None:
        hosted = self._runs[run]
        hosted.workers[index] = Worker(hosted.job, index, pickle.loads(pickled_snapshot))

    def work(self, run: int, index: int, pickled_request: bytes) -> object:
        return self._runs[run].workers[index].work(pickle.loads(pickled_request))

    def release(self, run: int, index: int) -> None:
        hosted = self._runs.get(run)
        if worker := hosted and hosted.workers.pop(index, None):
            worker.dismiss()

    def close(self, run: int) -> None:
        with self._changed:
            self._closed.add(run)
            self._compiling.pop(run, None)
            hosted = self._runs.pop(run, None)
            self._changed.notify_all()
        for worker in list(hosted.workers.values()) if hosted else []:
            worker.dismiss()

    def _set_compiling(self, run: int, compiling: bool) -> None:
        with self._changed:
            self._compiling.setdefault(run, compiling)
            self._changed.notify_all()
