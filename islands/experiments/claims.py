"""Which sweep makes a run, when several share a results folder."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from islands.files import writing
from islands.locks import Lock
from islands.results.identity import RunKey


@contextmanager
def claim(folder: Path, key: RunKey) -> Iterator[bool]:
    """False if another sweep is making this run. A claim ends when its process does."""
    path = _lock_file(folder, key)
    lock = Lock(path)
    with writing(path):
        claimed = lock.acquire(wait=0)
    try:
        yield claimed
    finally:
        lock.release()


def forget_claim(folder: Path, key: RunKey) -> None:
    """Only for a finished run: removing a lock's file can let two sweeps take it at once."""
    with suppress(OSError):
        _lock_file(folder, key).unlink()


def _lock_file(folder: Path, key: RunKey) -> Path:
    return folder / ".claims" / hashlib.sha256(repr(key).encode()).hexdigest()[:32]
