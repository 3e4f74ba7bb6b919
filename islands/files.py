"""Writing files so that a crash or a full disk never leaves half of one."""

import errno
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from islands.errors import InputError, IslandsError

_NO_SPACE = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
# The place is wrong, rather than the disk at fault.
_WRONG_PLACE = {
    errno.EACCES: "permission is denied",
    errno.EPERM: "permission is denied",
    errno.EROFS: "the file system is read-only",
    errno.ENOENT: "its folder does not exist and cannot be made",
    errno.ENOTDIR: "part of the path is a file, not a folder",
    errno.EEXIST: "part of the path is a file, not a folder",
    errno.EISDIR: "it is a folder",
    errno.ENAMETOOLONG: "the name is too long",
    errno.ELOOP: "the path is a loop of links",
}
# How Windows, and a share mounted from it, refuse to rename a file that a program has open.
_IN_USE = {errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY}
# Virus scanners and indexers hold a new file for a moment, so a refused rename is tried again.
_RENAME_PAUSES = (0.01, 0.05, 0.2)


class FileInUseError(InputError):
    """The folder can be written, but this file cannot be replaced. It is left as it was."""


@contextmanager
def atomic_path(path: str | Path, durable: bool = True) -> Iterator[Path]:
    """A hidden file to write, which takes the place of `path` once it is whole and on disk.

    Missing folders are made. The hidden file has a suffix of its own, so that a pattern such as
    `*.parquet` never matches half a file. Raises `FileInUseError` if another program holds `path`.
    A file that is not `durable` is quicker to write, and may not outlast a power cut.
    """
    path = Path(path)
    temporary = _hidden_file(path.parent)
    try:
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            yield temporary
            if durable:
                _sync(temporary, os.O_RDWR)
            _replace(temporary, path)
        if durable:
            # Some systems cannot sync a folder. The rename is still atomic there.
            with suppress(OSError):
                _sync(path.parent, os.O_RDONLY)
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 atomically, with line ends as given."""
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode())


def ensure_writable(folder: str | Path) -> None:
    """Make the folder if need be, and prove that a file can be written in it."""
    with writing(folder):
        Path(folder).mkdir(parents=True, exist_ok=True)
        try_writing_in(Path(folder))


def try_writing_in(folder: Path) -> None:
    """Raises OSError unless a file can be written there.

    `tempfile` will not do: on Windows it takes a refusal for a name in use, and keeps trying.
    """
    probe = _hidden_file(folder)
    try:
        with probe.open("xb") as file:
            file.write(b".")
    finally:
        with suppress(OSError):
            probe.unlink()


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """Turn the system's errors into ones that name `path` and a remedy."""
    try:
        yield
    except OSError as error:
        if error.errno in _NO_SPACE:
            raise IslandsError(
                f"Cannot write {path}: the disk is full, or over its quota. "
                "Free some space and try again."
            ) from error
        if error.errno in _WRONG_PLACE:
            raise InputError(
                f"Cannot write {path}: {_WRONG_PLACE[error.errno]}. Choose another place."
            ) from error
        raise IslandsError(f"Cannot write {path}: {error.strerror or error}.") from error


def _hidden_file(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(6)}.partial"


def _replace(temporary: Path, path: Path) -> None:
    for pause in (*_RENAME_PAUSES, None):
        try:
            temporary.replace(path)
        except OSError as error:
            if error.errno not in _IN_USE:
                raise
            if pause is not None:
                time.sleep(pause)
            elif path.is_file():
                raise FileInUseError(
                    f"Cannot replace {path}: it is open in another program, such as Excel, or is "
                    "read-only. Close it, or choose another name."
                ) from error
            else:
                raise
        else:
            return


def _sync(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
