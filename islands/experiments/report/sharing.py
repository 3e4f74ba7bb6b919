"""Sharing the reading of many small files among the cores."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import TypeVar

from islands.results.store import Skip

Batch = TypeVar("Batch")
Result = TypeVar("Result")

MANY_FILES = 3000  # fewer are read in about the time that other processes take to start
_MOST_PROCESSES = 8


def read_batches(
    read: Callable[[Batch, Skip], Result], batches: Sequence[Batch], files: int, skip: Skip
) -> list[Result]:
    """`read` for each batch, in order. Threads would only queue for the interpreter's lock."""
    if files < MANY_FILES:
        return [read(batch, skip) for batch in batches]

    # Unlike multiprocessing's, joblib's workers do not run the caller's script again.
    from joblib import Parallel, cpu_count, delayed

    share = Parallel(n_jobs=min(cpu_count(), len(batches), _MOST_PROCESSES), return_as="generator")
    with _ignoring_interrupts():
        pending = share(delayed(_keeping_skips)(read, batch, Path.cwd()) for batch in batches)
    outcomes = list(pending)
    for _, skipped in outcomes:
        for path, reason in skipped.items():
            skip(path, reason)
    return [result for result, _ in outcomes]


@contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """Processes started within inherit this, so that Ctrl-C gets no traceback from each."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _keeping_skips(
    read: Callable[[Batch, Skip], Result], batch: Batch, directory: Path
) -> tuple[Result, dict[Path, str]]:
    skipped: dict[Path, str] = {}
    with chdir(directory):  # a worker outlives one report, and the caller may have moved since
        return read(batch, skipped.__setitem__), skipped
