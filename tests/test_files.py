import os
from pathlib import Path

import pytest

from islands.errors import InputError, IslandsError
from islands.files import atomic_path, ensure_writable, write_text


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
