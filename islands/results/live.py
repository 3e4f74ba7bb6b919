"""How a run or sweep is watched and steered from any machine that sees its results folder.

While it lives it rewrites `FOLDER/.live/NAME.json` every second, and it takes the instructions that
others leave beside that file. Removing an instruction is how it is taken, and also how it is taken
back, so it is carried out once or not at all. This module imports nothing heavy.
"""

import json
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from islands.errors import IslandsError
from islands.files import atomic_path, writing
from islands.locks import Lock, has_died, is_held, this_process

VERSION = 1
BEAT_SECONDS = 1.0
SILENCE_SECONDS = 5.0  # after which only its lock shows that a process on another machine lives
LOOK_SECONDS = 0.25  # between two looks for instructions
_FOLDER = ".live"


class Instruction(NamedTuple):
    """Finish within so many seconds (None leaves it to the run), or add to the budget."""

    action: Literal["stop", "add"]
    seconds: float | None = None
    steps: int | None = None


class Entry(NamedTuple):
    """What a run or sweep last said of itself."""

    name: str
    kind: Literal["run", "sweep"]
    facts: dict[str, Any]
    is_alive: bool


def live_path(folder: Path, name: str) -> Path:
    return folder / _FOLDER / f"{name}.json"


def run_lock(folder: Path, run_id: str) -> Path:
    """Whoever works on a run holds this."""
    return folder / "checkpoints" / run_id / ".lock"


class Heartbeat:
    """Publishes `describe()` from a thread of its own, so also while the run is busy elsewhere."""

    def __init__(
        self, folder: Path, name: str, kind: str, describe: Callable[[], dict[str, Any]]
    ) -> None:
        self._path, self._kind, self._describe = live_path(folder, name), kind, describe
        self._ended, self._writing = threading.Event(), threading.Lock()
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)
        self._looked = 0.0

    def __enter__(self) -> Self:
        for path in self._waiting():  # they were meant for a process that has died
            with suppress(OSError):
                path.unlink()
        self.publish()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self._thread.join()
        with suppress(OSError):
            self._path.unlink()

    def publish(self) -> None:
        with self._writing, suppress(IslandsError):  # saving will report a full disk
            about = {"version": VERSION, "kind": self._kind, "process": this_process()}
            with atomic_path(self._path, durable=False) as temporary:
                temporary.write_text(json.dumps(about | {"facts": self._describe()}))

    def instructions(self) -> Iterator[Instruction]:
        """Those that have come since the last call, oldest first. It may be called often."""
        if time.monotonic() < self._looked + LOOK_SECONDS:
            return
        self._looked = time.monotonic()
        for path in self._waiting():
            try:
                fields = json.loads(path.read_bytes())
                if fields.pop("version") > VERSION:
                    continue
                instruction = Instruction(**fields)
                path.unlink()
            except (OSError, ValueError, TypeError, KeyError, AttributeError):
                continue
            yield instruction
            self.publish()  # so that whoever asked sees what came of it

    def _waiting(self) -> list[Path]:
        return sorted(self._path.parent.glob(f"{self._path.stem}.*.instruction"))

    def _beat(self) -> None:
        while not self._ended.wait(BEAT_SECONDS):
            self.publish()


def read_entries(folder: Path) -> list[Entry]:
    entries = (read_entry(folder, path.stem) for path in sorted(folder.glob(f"{_FOLDER}/*.json")))
    return [entry for entry in entries if entry is not None]


def read_entry(folder: Path, name: str) -> Entry | None:
    path = live_path(folder, name)
    with suppress(OSError, ValueError, TypeError, KeyError):
        stored, silence = json.loads(path.read_bytes()), time.time() - path.stat().st_mtime
        if stored["version"] <= VERSION:
            kind, facts = stored["kind"], dict(stored["facts"])
            lock = run_lock(folder, name) if kind == "run" else path.with_suffix(".lock")
            # A process that is suspended is silent, but keeps its lock.
            is_heard = silence < SILENCE_SECONDS and not has_died(*stored["process"])
            is_alive = facts["status"] == "running" and (is_heard or is_held(lock))
            return Entry(name, kind, facts, is_alive)
    return None


def instruct(folder: Path, instructions: dict[str, Instruction], seconds: float) -> list[str]:
    """Leave an instruction for each name, and return those that took theirs in time."""
    paths = {}
    try:
        for name, instruction in instructions.items():
            unique = f"{time.time_ns()}-{secrets.token_hex(4)}"
            paths[name] = folder / _FOLDER / f"{name}.{unique}.instruction"
            with atomic_path(paths[name], durable=False) as temporary:
                temporary.write_text(json.dumps({"version": VERSION} | instruction._asdict()))
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and any(
            path.exists() and (entry := read_entry(folder, name)) and entry.is_alive
            for name, path in paths.items()
        ):
            time.sleep(LOOK_SECONDS / 2)
    finally:
        taken = [name for name, path in paths.items() if not _take_back(path)]
    return taken


def _take_back(path: Path) -> bool:
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    return True


class LiveSweep:
    def __init__(self, folder: Path, name: str, command: str | None) -> None:
        self.facts: dict[str, Any] = {
            "status": "running",
            "started": time.time(),
            "resume": command,
        }
        self.heartbeat = Heartbeat(folder, name, "sweep", self.facts.copy)
        self._stop_requested = False

    def publish(
        self, *, total: int, ended: int, failed: int, running: int, remaining_seconds: float | None
    ) -> None:
        counts = {"total": total, "ended": ended, "failed": failed, "running": running}
        self.facts.update(counts, remaining_seconds=remaining_seconds)

    @property
    def stop_requested(self) -> bool:
        self._stop_requested |= bool([*self.heartbeat.instructions()])
        return self._stop_requested


@contextmanager
def live_sweep(folder: Path, command: str | None) -> Iterator[LiveSweep]:
    """Shows a sweep in `islands status`. `command` carries on with it, should it be cut short.

    Its last word stays in the folder until the same command is given again.
    """
    name = f"sweep-{secrets.token_hex(4)}"
    path, sweep = live_path(folder, name), LiveSweep(folder, name, command)
    lock = Lock(path.with_suffix(".lock"))
    with writing(path):
        for entry in read_entries(folder):
            if entry.kind == "sweep" and not entry.is_alive and entry.facts["resume"] == command:
                for suffix in ".json", ".lock":
                    live_path(folder, entry.name).with_suffix(suffix).unlink(missing_ok=True)
        lock.acquire()
    try:
        with sweep.heartbeat:
            yield sweep
    finally:
        is_done = sweep.facts.get("ended", 0) == sweep.facts.get("total")
        ending = "finished" if is_done else "stopped" if sweep.stop_requested else "interrupted"
        sweep.facts.update(status=ending, running=0, remaining_seconds=0.0 if is_done else None)
        sweep.heartbeat.publish()
        lock.release()
        with suppress(OSError):
            path.with_suffix(".lock").unlink()
