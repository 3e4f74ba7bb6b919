"""Each `run` imports a tiny kernel afresh, as a new process would, with a cache of its own."""

import errno
import os
import runpy
import tempfile
from typing import NamedTuple

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from islands.locks import Lock
from islands.solvers.jit.cache import take_troubles
from islands.solvers.jit.compiling import cache_folder, compile_lock

SOURCE = """
from islands.solvers.jit.compiling import kernel

@kernel
def double(number):
    return 2 * number
"""
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs owners and modes")


class Run(NamedTuple):
    compiled: bool
    said: str


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", "")
    monkeypatch.setenv("ISLANDS_CACHE_DIR", str(tmp_path / "cache"))
    cache_folder.cache_clear()
    take_troubles()
    yield tmp_path / "cache"
    cache_folder.cache_clear()


@pytest.fixture
def run(root, tmp_path):
    source = tmp_path / "sources" / "tiny.py"
    source.parent.mkdir()
    source.write_text(SOURCE)

    def run():
        cache_folder.cache_clear()
        double = runpy.run_path(str(source), run_name="tiny")["double"]
        assert double(21) == 42
        return Run(bool(double.stats.cache_misses), " ".join(take_troubles()))

    return run


def no_space(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_kernel_is_compiled_once_and_nothing_is_said(run):
    assert [run(), run()] == [(True, ""), (False, "")]


DAMAGES = {
    "empty": lambda data: b"",
    "cut off": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
}


@pytest.mark.parametrize("suffix", ["nbc", "nbi"])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_is_named_once_and_replaced(run, root, suffix, damage):
    run()
    (path,) = root.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    compiled, said = run()
    assert compiled and f"{root} was damaged" in said
    assert run() == (False, "")


def test_damage_inside_the_machine_code_is_noticed(run, root):
    run()
    (path,) = root.rglob("*.nbc")
    data = bytearray(path.read_bytes())
    data[len(data) // 4] ^= 0xFF
    path.write_bytes(data)
    compiled, said = run()
    assert compiled and "damaged" in said


@pytest.mark.parametrize("failing", ["_save_index", "_save_data"])
def test_a_write_that_fails_does_not_end_the_run(run, root, monkeypatch, failing):
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, failing, no_space)
        assert f"could not be saved in {root}: no space left on device" in run().said
    assert [run(), run()] == [(True, ""), (False, "")]


def test_compiling_goes_ahead_without_a_lock_that_cannot_be_written(root, monkeypatch):
    monkeypatch.setattr(Lock, "acquire", no_space)
    with compile_lock("tiny") as lock:
        assert lock is None


@on_posix
def test_a_folder_that_others_can_write_to_is_named_and_another_is_used(run, root, tmp_path):
    run()
    for folder in root.iterdir():
        folder.chmod(0o777)
    compiled, said = run()
    assert compiled and f"{root}: other users can write" in said
    assert f"kept in {tmp_path / 'temporary'}" in said
    assert run() == (False, said)


@on_posix
def test_with_no_folder_at_all_each_run_compiles_and_says_why(run, root, tmp_path):
    root.write_text("a file, not a folder")
    (tmp_path / "temporary" / f"timetable-islands-{os.getuid()}").symlink_to(tmp_path)
    for compiled, said in (run(), run()):
        assert compiled and "not a directory. So each run compiles it again" in said


def test_numba_does_not_fall_back_on_a_folder_beside_the_sources(run, root, tmp_path):
    run()
    (inner,) = root.glob("*/sources*")
    inner.rename(tmp_path / "aside")
    inner.write_text("a file, not a folder")
    assert "Numba cannot use that folder" in run().said
    assert not list((tmp_path / "sources").rglob("*.nbc"))
