"""A lock between processes that dies with its holder, even on a file system without locks.

Where the system's locks work, they are used. Many cluster file systems have none. There the holder
keeps a lease instead: a file that it rewrites every second, and that anyone may take over once it
has fallen silent. No clocks are compared, so hosts need not agree on the time.
"""

import errno
import math
import os
import secrets
import socket
import threading
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Self

import psutil

HEARTBEAT_SECONDS = 1.0
SILENCE_SECONDS = 10.0  # a lease that stays unchanged for this long has lost its holder
_POLL_SECONDS = 0.05
_NO_LOCKS = {errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP}


class Lock:
    """Not re-entrant. Two on one path exclude each other even within a process.

    A lease's holder that is suspended for `SILENCE_SECONDS` can lose it. So guard only work that
    is wasteful, rather than harmful, to do twice.
    """

    def __init__(self, path: Path) -> None:
        from filelock import FileLock  # slow to import, and `islands status` seldom needs it

        self._path = path
        self._system_lock = FileLock(path, thread_local=False, fallback_to_soft=False)
        self._lease = _Lease(_lease_path(path))

    def acquire(self, wait: float | None = None) -> bool:
        """False if someone else still holds it after `wait` seconds. None waits for ever.

        Telling whether a lease's holder lives takes time beyond `wait`: a heartbeat if it does,
        and `SILENCE_SECONDS` if it died on another host. Raises OSError if nothing can be written.
        """
        self._path.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._system_lock.acquire(timeout=-1 if wait is None else wait)
        except TimeoutError:
            return False
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
            return self._lease.acquire(wait)
        return True

    def release(self) -> None:
        """Does nothing if the lock is not held."""
        self._system_lock.release()
        self._lease.release()

    def __enter__(self) -> Self:
        self.acquire()
        return self

    def __exit__(self, *_: object) -> None:
        self.release()


def is_held(path: Path) -> bool:
    """Answers at once, and so judges a lease by this machine's clock. For showing, not guarding."""
    with suppress(OSError):
        return time.time() - _lease_path(path).stat().st_mtime < SILENCE_SECONDS
    try:
        if path.exists():
            with Lock(path)._system_lock.acquire(timeout=0):
                pass
    except TimeoutError:
        return True
    except OSError:  # no locks here, or someone else's folder
        pass
    return False


def this_process() -> tuple[str, int]:
    return _this_host(), os.getpid()


def has_died(host: str, pid: int) -> bool:
    """False for a process of another host, of which nothing is known."""
    return host == _this_host() and not _is_running(pid)


def _lease_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.lease")


class _Lease:
    """The file has four lines: the holder's host, process id and token, and a heartbeat count.

    filelock's own lease cannot tell a live holder from a dead one without waiting out the whole
    silence, and sweeps ask that of every run that another sweep has claimed.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._holder = b""
        self._released = threading.Event()
        self._heartbeat: threading.Thread | None = None

    def acquire(self, wait: float | None) -> bool:
        deadline = math.inf if wait is None else time.monotonic() + wait
        while not self._create():
            seen = self._read()
            if seen is None:
                time.sleep(_POLL_SECONDS)
            elif self._is_abandoned(seen):
                if self._read() == seen:  # or someone else has just taken it over
                    self._path.unlink(missing_ok=True)
            elif self._read() is not None and time.monotonic() >= deadline:
                return False
        self._released.clear()
        self._heartbeat = threading.Thread(target=self._beat, name="lease", daemon=True)
        self._heartbeat.start()
        return True

    def release(self) -> None:
        if self._heartbeat is None:
            return
        self._released.set()
        self._heartbeat.join()
        self._heartbeat = None
        with suppress(OSError):
            if (self._read() or b"").startswith(self._holder):
                self._path.unlink()

    def _create(self) -> bool:
        self._holder = f"{_this_host()}\n{os.getpid()}\n{secrets.token_hex(8)}\n".encode()
        try:
            with self._path.open("xb") as file:
                file.write(self._holder + b"0")
        except FileExistsError:
            return False
        return True

    def _beat(self) -> None:
        for beat in count(1):
            if self._released.wait(HEARTBEAT_SECONDS):
                return
            # Opened afresh each time: network file systems pass on a write when its file closes.
            with suppress(OSError), self._path.open("r+b") as file:
                if file.read(len(self._holder)) != self._holder:
                    return
                file.seek(len(self._holder))
                file.write(str(beat).encode())

    def _read(self) -> bytes | None:
        try:
            return self._path.read_bytes()
        except OSError as error:
            if error.errno in (errno.ENOENT, errno.ESTALE):
                return None
            raise

    def _is_abandoned(self, seen: bytes) -> bool:
        """Watches the file until it changes, or has been silent for long enough."""
        host, _, rest = seen.decode(errors="replace").partition("\n")
        pid = rest.partition("\n")[0]
        if pid.isdecimal() and has_died(host, int(pid)):
            return True
        deadline = time.monotonic() + SILENCE_SECONDS
        while time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
            if self._read() != seen:
                return False
        return True


def _this_host() -> str:
    """Containers can share a host's name without sharing its process ids."""
    with suppress(OSError):
        return f"{socket.gethostname()} {Path('/proc/self/ns/pid').readlink()}"
    return socket.gethostname()


def _is_running(pid: int) -> bool:
    try:
        return bool(psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False
    except psutil.AccessDenied:
        return True
