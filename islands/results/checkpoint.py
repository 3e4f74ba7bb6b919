"""A run's checkpoints on disk: `FOLDER/checkpoints/RUN_ID/NUMBER.checkpoint`.

Each is whole in itself. The newest two are kept, so that a damaged one has another behind it.
A finished run has none, but its last may be kept as `FOLDER/populations/RUN_ID.checkpoint`.
"""

import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

import numpy as np

from islands.errors import InputError, IslandsError
from islands.files import atomic_path, writing
from islands.locks import Lock
from islands.results.archive import DamagedError, unpack
from islands.results.checkpoint_format import Checkpoint, TooNewError, decode, encode, pack_inputs
from islands.results.live import run_lock

KEPT = 2


class RunBusyError(IslandsError):
    """Another process is working on the run."""


class NoCheckpointError(InputError):
    """The run has finished, perhaps just now in another process."""


def unfinished_runs(folder: Path) -> list[str]:
    """The runs that have a checkpoint, whether or not a process is still working on them."""
    return sorted({path.parent.name for path in folder.glob("checkpoints/*/[0-9]*.checkpoint")})


def population_path(folder: Path, run_id: str) -> Path:
    return folder / "populations" / f"{run_id}.checkpoint"


def engine_in_checkpoint(folder: Path, run_id: str) -> str | None:
    for path in sorted((folder / "checkpoints" / run_id).glob("*.checkpoint"), reverse=True):
        with suppress(DamagedError, OSError, KeyError, TypeError):
            return str(unpack(path.read_bytes())["engine"])
    return None


def is_busy(folder: Path, run_id: str) -> bool:
    if not (folder / "checkpoints" / run_id).is_dir():
        return False
    try:
        with Checkpoints(folder, run_id, wait=0):
            return False
    except RunBusyError:
        return True


class Checkpoints:
    """One run's checkpoints. Entering claims the run, until exit or the death of the process."""

    def __init__(self, folder: Path, run_id: str, wait: float = 0.5) -> None:
        """`wait` outlasts another process that is only asking whether the run is busy."""
        self._run_id = run_id
        self._folder = folder / "checkpoints" / run_id
        self._population = population_path(folder, run_id)
        self._lock, self._wait = Lock(run_lock(folder, run_id)), wait
        self._packed_inputs: dict[str, np.ndarray] = {}

    def __enter__(self) -> Self:
        with writing(self._folder):
            if not self._lock.acquire(self._wait):
                raise RunBusyError(f"{self._run_id} is still running in another process.")
            for leftover in self._folder.glob(".*.partial"):
                leftover.unlink(missing_ok=True)
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()
        if not self._files():
            shutil.rmtree(self._folder, ignore_errors=True)

    def save(self, checkpoint: Checkpoint) -> None:
        self._packed_inputs = self._packed_inputs or pack_inputs(checkpoint)
        content = encode(checkpoint, self._packed_inputs)
        earlier = self._files()
        number = int(earlier[0].stem) + 1 if earlier else 1
        with atomic_path(self._folder / f"{number:06}.checkpoint") as temporary:
            temporary.write_bytes(content)
        for path in earlier[KEPT - 1 :]:
            with suppress(OSError):  # a backup program may have it open; the next save tries again
                path.unlink()

    def load(self, warn: Callable[[str], None], even_if_finished: bool = False) -> Checkpoint:
        """The newest one that is whole. Behind all others is that of the run's last finish."""
        damaged: list[Path] = []
        files = self._files()
        is_kept = (files or even_if_finished) and self._population.exists()
        kept = [self._population] if is_kept else []
        for path in files + kept:
            try:
                checkpoint = decode(path.read_bytes())
            except TooNewError as reason:
                raise InputError(f"{path}: {reason}") from None
            except PermissionError:
                raise InputError(f"You have no permission to read {path}.") from None
            except (DamagedError, OSError):
                damaged.append(path)
                continue
            for newer in damaged:
                warn(f"The checkpoint {newer} is damaged. Going on from {path}.")
                # Left as it is, it would push the good one out at the next save.
                with suppress(OSError):
                    newer.rename(newer.with_suffix(".damaged"))
            return checkpoint
        if not damaged:
            raise NoCheckpointError(
                f"{self._folder} holds no checkpoint: the run may have finished."
            )
        if damaged == kept:
            raise InputError(
                f"{self._population} is damaged. Restore it from a backup, or solve again; "
                "--start can begin at the run's timetable."
            )
        raise InputError(
            f"Every checkpoint in {self._folder} is damaged "
            f"({', '.join(path.name for path in files)}). Restore one from a backup, or delete "
            "that folder and solve again; --start can begin at the run's timetable."
        )

    def finish(self, keep_population: bool) -> None:
        """Leave no checkpoint, so that nothing takes the run for unfinished."""
        newest, *older = self._files()
        with writing(self._population):
            for path in reversed(older):
                path.unlink(missing_ok=True)
            if keep_population:
                self._population.parent.mkdir(exist_ok=True)
                newest.replace(self._population)
            else:
                self._population.unlink(missing_ok=True)  # from before the budget was added to
                newest.unlink()

    def remove(self) -> None:
        """Oldest first, so that a crash part-way leaves the newest."""
        for path in reversed(self._files()):
            path.unlink(missing_ok=True)

    def _files(self) -> list[Path]:
        """Newest first."""
        found = (path for path in self._folder.glob("*.checkpoint") if path.stem.isdecimal())
        return sorted(found, key=lambda path: int(path.stem), reverse=True)
