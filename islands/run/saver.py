"""Keeping a run's work on disk while it goes on, without making the islands wait."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress

from islands.errors import IslandsError
from islands.evolve.individual import Individual
from islands.files import FileInUseError
from islands.results.state import RunState
from islands.run.output import Output
from islands.run.pacing import TICK_SECONDS
from islands.run.watcher import Watcher

MOST_FAILURES = 3  # checkpoints in a row; a disk that is full for a moment does not end a run
FIRST_PAUSE, LONGEST_PAUSE = 5.0, 60.0  # seconds between two writes of a file, at most


class _Throttle:
    """Spaces out a write, so that it takes at most a share of the time."""

    def __init__(self, seconds: float, share: float, due: float) -> None:
        self._seconds, self._share, self.due = seconds, share, due

    @contextmanager
    def timing(self, now: float) -> Iterator[None]:
        began = time.thread_time()
        yield
        # One slow write, such as the first, must not put off the next for long.
        longest = min(max(now, FIRST_PAUSE), LONGEST_PAUSE)
        pause = min((time.thread_time() - began) / self._share, longest)
        self.due = now + max(self._seconds, pause)


class Saver:
    def __init__(self, output: Output, state: RunState, watcher: Watcher) -> None:
        self._output, self._watcher = output, watcher
        self._thread = ThreadPoolExecutor(1, "saver")
        self._saving: Future[None] | None = None
        self._checkpointed, self._budgets = state.search_seconds, (state.budget, state.horizon)
        self._written: Individual | None = state.best  # a resumed run has just written it
        self._timetable = _Throttle(1.0, 0.01, due=-math.inf)
        self._tables = _Throttle(2.0, 0.004, due=state.search_seconds + 1)
        self._failures = 0

    def tick(self, state: RunState, interval: float) -> None:
        if self._saving is not None:
            if not self._saving.done():
                return
            saved, self._saving = self._saving, None
            saved.result()
        now, budgets = state.search_seconds, (state.budget, state.horizon)
        checkpoint = now - self._checkpointed >= interval / 2 - TICK_SECONDS
        if budgets != self._budgets:  # whoever added time has been told that it is added
            checkpoint, self._budgets, self._tables.due = True, budgets, now
        if checkpoint:
            self._checkpointed = now
        # After a failure, the rest is tried again only with the next checkpoint.
        is_due = not self._failures and (self._timetable_is_due(state) or now >= self._tables.due)
        if checkpoint or is_due:
            self._saving = self._thread.submit(self._save, state.copy(), checkpoint)

    def close(self) -> None:
        """Wait for a write in progress, which must not land after the run's last."""
        self._thread.shutdown()

    def _timetable_is_due(self, state: RunState) -> bool:
        best, written = state.best, self._written
        if best is None or (written is not None and best.fitness >= written.fitness):
            return False
        return state.search_seconds >= self._timetable.due or self._has_become_feasible(best)

    def _has_become_feasible(self, best: Individual | None) -> bool:
        was_infeasible = self._written is not None and not self._written.feasible
        return best is not None and best.feasible and was_infeasible

    def _save(self, state: RunState, checkpoint: bool) -> None:
        now = state.search_seconds
        try:
            if checkpoint:
                self._output.write_checkpoint(state)
            if self._timetable_is_due(state):
                with self._timetable.timing(now):
                    self._output.write_timetable(state)
                if self._written is None or self._has_become_feasible(state.best):
                    self._tables.due = min(self._tables.due, now + 1)
                self._written = state.best
            if now >= self._tables.due:
                # If someone is reading them, the next time will do.
                with self._tables.timing(now), suppress(FileInUseError):
                    self._output.write_tables(state, "running")
        except IslandsError as error:
            self._failures += 1
            if self._failures == MOST_FAILURES:
                raise
            if self._failures == 1:
                self._watcher.warn(f"{error} The run stops unless it can save soon.")
        else:
            self._failures = 0
