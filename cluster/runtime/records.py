"""The nodes that `up` and `join` started on this machine, a small file for each."""

import json
import os
import shutil
import socket
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from platformdirs import user_state_path

from cluster.runtime.address import Address, parse_address
from islands.files import write_text

FORMAT = 1


@dataclass(frozen=True)
class Record:
    pid: int  # of the process that keeps the node, and leads its session
    folder: Path
    head: Address
    is_head: bool

    def save(self) -> None:
        fields = {"pid": self.pid, "folder": str(self.folder), "head": str(self.head)}
        write_text(self._path, json.dumps({"format": FORMAT, "is_head": self.is_head, **fields}))

    def is_saved(self) -> bool:
        return self._path.exists()

    def forget(self) -> None:
        self._path.unlink(missing_ok=True)

    def is_running(self) -> bool:
        """An id may be reused after a crash or a restart. The folder's random name is not."""
        try:
            return str(self.folder) in psutil.Process(self.pid).cmdline()
        except psutil.Error:
            return False

    @property
    def _path(self) -> Path:
        return _records_folder() / f"{_machine()}.{self.folder.name}.json"


def running_nodes() -> list[Record]:
    """Heads first. What is left of nodes that have died is cleared away."""
    running = []
    for path in sorted(_records_folder().glob(f"{_machine()}.islands-*.json")):
        with suppress(OSError, ValueError, KeyError, TypeError):
            fields = json.loads(path.read_text())
            head = parse_address(fields["head"])
            record = Record(fields["pid"], Path(fields["folder"]), head, fields["is_head"])
            if record.is_running():
                running.append(record)
            elif path == record._path:
                shutil.rmtree(record.folder, ignore_errors=True)
                record.forget()
    return sorted(running, key=lambda record: not record.is_head)


def _records_folder() -> Path:
    return user_state_path("timetable-islands") / "nodes"


def _machine() -> str:
    """Machines may share a home folder, and containers a host name too."""
    network = 0
    with suppress(OSError):
        network = os.stat("/proc/self/ns/net").st_ino  # noqa: PTH116
    return f"{socket.gethostname()}-{network}"
