"""Ending a POSIX session, which is how Ray's processes are told from everyone else's."""

import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

import psutil

LEAVE_SECONDS = 5  # for a process to tell its cluster that it is leaving, before it is killed


def is_running(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def members(leader: int) -> list[psutil.Process]:
    """The living processes of a session, apart from the caller."""
    found = []
    for pid in psutil.pids():
        with suppress(OSError, psutil.Error):
            if pid != os.getpid() and os.getsid(pid) == leader and is_running(pid):
                found.append(psutil.Process(pid))
    return found


def kill_session(leader: int, seconds: float = 10) -> None:
    """Kill until none is left, since a process may fork while its siblings are being killed."""
    deadline = time.monotonic() + seconds
    while (living := members(leader)) and time.monotonic() < deadline:
        for process in living:
            with suppress(psutil.Error):
                process.kill()
        time.sleep(0.01)


def end_session(leader: int, folder: Path) -> None:
    """Give a leader that was told to stop the time to do so, then clear away whatever is left."""
    deadline = time.monotonic() + LEAVE_SECONDS + 1
    try:
        while is_running(leader) and time.monotonic() < deadline:
            time.sleep(0.01)
    finally:
        kill_session(leader)
        shutil.rmtree(folder, ignore_errors=True)
