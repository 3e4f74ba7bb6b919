import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from islands import locks
from islands.locks import Lock
from islands.solvers.jit.compiling import compile_lock
from tests.support.locks import NO_LOCK_ERRORS, without_locks, without_locks_code

HOLD = """
import pathlib, sys
from islands import locks
locks.HEARTBEAT_SECONDS = 0.02
lock = locks.Lock(pathlib.Path(sys.argv[1]))
print(lock.acquire(), flush=True)
sys.stdin.read()
"""


@pytest.fixture(params=["system locks", *NO_LOCK_ERRORS])
def path(request, tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "HEARTBEAT_SECONDS", 0.02)
    if request.param in NO_LOCK_ERRORS:
        without_locks(monkeypatch, request.param)
    return tmp_path / "new" / ".lock"


@contextmanager
def held_by_another_process(path, prelude):
    command = [sys.executable, "-c", prelude + HOLD, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"True"
        yield holder


def test_a_lock_has_one_holder_at_a_time(path):
    first, second = Lock(path), Lock(path)
    assert first.acquire(wait=0)
    assert not second.acquire(wait=0)
    second.release()  # not held, so it frees nothing
    assert not second.acquire(wait=0.05)
    first.release()
    assert second.acquire(wait=0)
    second.release()
    assert not list(path.parent.glob("*.lease"))


def test_those_who_wait_take_turns(path):
    inside, together = [], []

    def work():
        with Lock(path):
            inside.append(1)
            threading.Event().wait(0.01)
            together.append(len(inside))
            inside.pop()

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert together == [1, 1, 1, 1]


@pytest.mark.parametrize("where", ["with system locks", "on this host", "on another host"])
def test_a_lock_dies_with_its_holder(tmp_path, monkeypatch, where):
    prelude = ""
    if where != "with system locks":
        without_locks(monkeypatch, "ENOSYS")
        host = socket.gethostname() if where == "on this host" else "another-host"
        prelude = without_locks_code("ENOSYS", host)
    lock = Lock(tmp_path / ".lock")
    with held_by_another_process(tmp_path / ".lock", prelude) as holder:
        assert not lock.acquire(wait=0)
        holder.kill()
    # On this host the process is seen to be gone, and no silence is waited out.
    monkeypatch.setattr(locks, "SILENCE_SECONDS", 0.1 if where == "on another host" else 1e9)
    assert lock.acquire(wait=0)
    lock.release()


@pytest.mark.parametrize("leftover", [".lock", ".lock.lease"])
@pytest.mark.parametrize("content", [b"", b"4242\nanother-host\n", b"\xff\x00"])
def test_a_leftover_file_blocks_nobody(tmp_path, monkeypatch, leftover, content):
    without_locks(monkeypatch, "ENOSYS")
    monkeypatch.setattr(locks, "SILENCE_SECONDS", 0.01)
    (tmp_path / leftover).write_bytes(content)
    lock = Lock(tmp_path / ".lock")
    assert lock.acquire(wait=0)
    lock.release()


def test_a_holder_that_lost_its_lease_leaves_the_new_one_alone(tmp_path, monkeypatch):
    without_locks(monkeypatch)
    monkeypatch.setattr(locks, "HEARTBEAT_SECONDS", 1000)  # as if suspended
    monkeypatch.setattr(locks, "SILENCE_SECONDS", 0.01)
    old, new = Lock(tmp_path / ".lock"), Lock(tmp_path / ".lock")
    assert old.acquire(wait=0) and new.acquire(wait=0)
    old.release()
    assert (tmp_path / ".lock.lease").exists()
    new.release()


def test_kernels_can_be_compiled_without_locks(monkeypatch):
    without_locks(monkeypatch)
    with compile_lock("test") as lock:
        assert isinstance(lock, Lock)
