"""A file system without locks, as many clusters have."""

import errno
import os

import pytest

NO_LOCK_ERRORS = ["ENOLCK", "ENOSYS", "EOPNOTSUPP"]


def without_locks(monkeypatch, error="ENOLCK"):
    """For this process."""
    fcntl = pytest.importorskip("fcntl")

    def flock(*_):
        raise OSError(getattr(errno, error), os.strerror(getattr(errno, error)))

    monkeypatch.setattr(fcntl, "flock", flock)


def without_locks_code(error="ENOLCK", host="another-host"):
    """Python to run first in another process, which then seems to be on `host`."""
    return (
        "import errno, fcntl, socket\n"
        f"def flock(*_): raise OSError(errno.{error}, 'no locks')\n"
        f"fcntl.flock, socket.gethostname = flock, lambda: {host!r}\n"
    )
