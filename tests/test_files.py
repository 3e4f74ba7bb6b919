import errno
import io
import os
from pathlib import Path

import pytest

from islands.errors import InputError, IslandsError
from islands.files import FileInUseError, atomic_path, ensure_writable, write_text
from islands.solvers.jit.cache import take_troubles
from islands.solvers.jit.compiling import cache_folder


def test_a_file_is_replaced_only_once_it_is_whole(tmp_path):
    path = tmp_path / "new" / "table.parquet"
    write_text(path, "old")
    with atomic_path(path) as temporary:
        temporary.write_text("new")
        assert path.read_text() == "old"
        assert list(path.parent.glob("*.parquet")) == [path]
    assert path.read_text() == "new"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_named_and_leaves_the_old_file(tmp_path):
    path = tmp_path / "best.sln"
    write_text(path, "old")
    with pytest.raises(IslandsError, match=r"best\.sln: the disk is full"):  # noqa: SIM117
        with atomic_path(path) as temporary:
            temporary.symlink_to("/dev/full")
            temporary.write_text("new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_folder_in_place_of_the_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="it is a folder"):
        write_text(tmp_path, "text")


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "results").touch()
    with pytest.raises(InputError, match="is a file, not a folder"):
        ensure_writable(tmp_path / "results" / "today")


@pytest.mark.skipif(os.name != "posix" or os.geteuid() == 0, reason="root may write anywhere")
def test_a_folder_without_permission_is_refused(tmp_path):
    (tmp_path / "locked").mkdir(0o500)
    with pytest.raises(InputError, match="permission is denied"):
        ensure_writable(tmp_path / "locked")


def refuse_renames(monkeypatch, times):
    """As Windows does while a program has the target open."""
    replace, refusals = os.replace, iter(range(times))

    def refusing(source, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)


def test_a_file_held_open_has_its_own_error_and_is_left_as_it_was(tmp_path, monkeypatch):
    path = tmp_path / "best.csv"
    write_text(path, "old")
    refuse_renames(monkeypatch, times=100)
    with pytest.raises(FileInUseError, match=r"best\.csv: it is open in another program"):
        write_text(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_held_for_a_moment_is_written(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, times=2)
    write_text(tmp_path / "best.csv", "new")
    assert (tmp_path / "best.csv").read_text() == "new"


def test_a_folder_that_refuses_new_files_is_asked_once(tmp_path, monkeypatch):
    """On Windows, `tempfile` would go on to try every other name."""
    attempts = []

    def refuse(path, *_, **__):
        attempts.append(Path(path).name)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setenv("ISLANDS_CACHE_DIR", str(tmp_path))
    with monkeypatch.context() as patch:
        real_open = io.open
        patch.setattr(
            io,
            "open",
            lambda path, mode="r", *rest, **named: (
                real_open(path, mode, *rest, **named) if "r" in mode else refuse(path)
            ),
        )
        with pytest.raises(InputError, match="permission is denied"):
            ensure_writable(tmp_path)
        assert cache_folder(tmp_path) is None
    assert "compiles it again" in take_troubles()[-1]
    # The folder, the cache in it, and the cache among the temporary files.
    assert [Path(name).suffix for name in attempts] == [".partial"] * 3
