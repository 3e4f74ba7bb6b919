"""Keeping compiled kernels on disk. Whatever goes wrong there costs a compilation, and no more."""

import os
import pickle
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from islands.files import try_writing_in

_REMEDY = "Set ISLANDS_CACHE_DIR to a folder of your own that has space."
_troubles: dict[str, None] = {}  # in order, each once


def take_troubles() -> list[str]:
    """What has gone wrong with the cache since last asked, in words for the user."""
    told = list(_troubles)
    for trouble in told:
        _troubles.pop(trouble, None)
    return told


def private_folder(root: Path | None, name: str) -> Path | None:
    """A folder for machine code in `root`, or else among the temporary files, or else None."""
    reason = "this user has no home folder" if root is None else _refusal(root / name)
    if root is not None and reason is None:
        return root / name
    spare = next((each for each in _temporary(name) if _refusal(each) is None), None)
    outcome = f"It is kept in {spare.parent} instead" if spare else "So each run compiles it again"
    place = root or "the usual place"
    _troubles[f"The compiled search cannot be kept in {place}: {reason}. {outcome}. {_REMEDY}"] = (
        None
    )
    return spare


def _temporary(name: str) -> Iterator[Path]:
    with suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else "user"
        root = Path(tempfile.gettempdir(), f"timetable-islands-{user}")
        # Anyone can make a folder or a link of this name, and then swap what is in it.
        if not root.is_symlink() and _refusal(root) is None:
            yield root / name


def _refusal(folder: Path) -> str | None:
    """Why the folder will not do. It holds machine code, so nobody else may be able to write."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
        if hasattr(os, "getuid") and status.st_uid != os.getuid():
            return "its folders belong to another user"
        if hasattr(os, "getuid") and status.st_mode & 0o022:
            return "other users can write to its folders"
        try_writing_in(folder)
    except OSError as error:
        return _in_words(error)
    return None


def _in_words(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def keep_in(folder: Path, dispatcher: Any) -> None:
    """As Numba's `enable_caching`, but in this folder or not at all."""
    # Numba reads this setting here only, so other users of Numba never see the change.
    users_choice, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError):  # Numba found no folder at all
            cache = _Cache(dispatcher.py_func, folder.parent)
            # It falls back on folders that would not notice an edit to a callee.
            if Path(cache.cache_path).is_relative_to(folder):
                dispatcher._cache = cache
                return
        _troubles[_not_saved(folder.parent, "Numba cannot use that folder")] = None
    finally:
        numba.config.CACHE_DIR = users_choice


def _not_saved(root: Path, reason: str) -> str:
    return (
        f"The compiled search could not be saved in {root}: {reason}. "
        f"So the next run will compile it again. {_REMEDY}"
    )


class _Checksummed(caching.CompileResultCacheImpl):
    """Damage inside the machine code would load without an error, and crash later."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        payload = serialize.dumps(super().reduce(compiled))
        return zlib.crc32(payload), payload

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> Any:
        checksum, payload = stored
        if zlib.crc32(payload) != checksum:
            raise ValueError("wrong checksum")
        return super().rebuild(context, pickle.loads(payload))


class _Cache(caching.FunctionCache):
    _impl_class = _Checksummed

    def __init__(self, function: Callable[..., Any], root: Path) -> None:
        super().__init__(function)
        self._root = root

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            message = f"A file of the compiled search in {self._root} was damaged."
            _troubles[f"{message} The search was compiled again."] = None
            self._discard()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception as error:  # it reads the index too, which may be beyond removing
            _troubles[_not_saved(self._root, _in_words(error))] = None
            self._discard()

    def _discard(self) -> None:
        """All the kernel's files, or a new index might name the code of another signature."""
        with suppress(OSError):
            for path in Path(self.cache_path).glob(f"{self._impl.filename_base}.*nb[ic]"):
                path.unlink(missing_ok=True)
