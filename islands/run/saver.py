"""Keeping a run's work on disk while it goes on, without making the islands wait."""

import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from islands.errors import IslandsError
from islands.evolve.individual import Individual
from islands.files import FileInUseError
from islands.results.state import RunState
from islands.run.output import Output
from islands.run.pacing import TICK_SECONDS
from islands.run.watcher import Watcher

TIMETABLE_SECONDS = 1.0  # between two writes of a best timetable that keeps improving
TABLES_SECONDS = 30.0
TIMETABLE_SHARE = 0.01  # of the time, at most, goes to writing it between checkpoints
MOST_FAILURES = 3  # checkpoints in a row; a disk that is full for a moment does not end a run


class Saver:
    def __init__(self, output: Output, state: RunState, watcher: Watcher) -> None:
        self._output, self._watcher = output, watcher
        self._thread = ThreadPoolExecutor(1, "saver")
        self._saving: Future[None] | None = None
        self._checkpointed = self._tables_written = state.search_seconds
        self._written: Individual | None = state.best  # a resumed run has just written it
        self._timetable_due = -math.inf
        self._failures = 0

    def tick(self, state: RunState, interval: float) -> None:
        if self._saving is not None:
            if not self._saving.done():
                return
            saved, self._saving = self._saving, None
            saved.result()
        now = state.search_seconds
        checkpoint = now - self._checkpointed >= interval / 2 - TICK_SECONDS
        if checkpoint:
            self._checkpointed = now
        if checkpoint or (now >= self._timetable_due and self._has_improved(state)):
            self._saving = self._thread.submit(self._save, state.copy(), checkpoint)

    def close(self) -> None:
        """Wait for a write in progress, which must not land after the run's last."""
        self._thread.shutdown()

    def _has_improved(self, state: RunState) -> bool:
        best, written = state.best, self._written
        return best is not None and (written is None or best.fitness < written.fitness)

    def _save(self, state: RunState, checkpoint: bool) -> None:
        try:
            if checkpoint:
                self._output.write_checkpoint(state)
            if self._has_improved(state):
                self._save_timetable(state)
            if checkpoint and state.search_seconds - self._tables_written >= TABLES_SECONDS:
                with suppress(FileInUseError):  # someone is reading them; the next time will do
                    self._output.write_tables(state, "running")
                self._tables_written = state.search_seconds
        except IslandsError as error:
            self._timetable_due = math.inf  # tried again with the next checkpoint
            self._failures += 1
            if self._failures == MOST_FAILURES:
                raise
            if self._failures == 1:
                self._watcher.warn(f"{error} The run stops unless it can save soon.")
        else:
            self._failures = 0

    def _save_timetable(self, state: RunState) -> None:
        began = time.thread_time()
        self._output.write_timetable(state)
        pause = max(TIMETABLE_SECONDS, (time.thread_time() - began) / TIMETABLE_SHARE)
        self._written, self._timetable_due = state.best, state.search_seconds + pause
