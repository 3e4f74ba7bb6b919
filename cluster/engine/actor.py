"""The Ray actor. This file is sent to each node, and needs only the standard library.

So a node with another release of the project, or with none, can still say what it has.
"""

import hashlib
import os
import pickle
import traceback
from importlib import import_module, metadata, util
from pathlib import Path
from typing import Any


def release() -> str | None:
    """The project's version here, with a hash of its code: a version spans many commits."""
    digest = hashlib.sha256()
    for package in "islands", "cluster":
        found = util.find_spec(package)
        if found is None or not found.submodule_search_locations:
            return None
        for source in sorted(Path(next(iter(found.submodule_search_locations))).rglob("*.py")):
            digest.update(source.read_bytes())
    try:
        version = metadata.version("timetable-islands")
    except metadata.PackageNotFoundError:
        version = "unknown"
    return f"{version} (code {digest.hexdigest()[:8]})"


class IslandActor:
    def identify(self, with_release: bool) -> tuple[int, str | None]:
        return os.getpid(), release() if with_release else None

    def load(self) -> str | None:
        """Import the search, or say why that cannot be done."""
        try:
            self._host = import_module("cluster.engine.worker_host").WorkerHost()
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    def call(self, method: str, *arguments: Any) -> tuple[bool, bytes]:
        """Whether a method of `WorkerHost` succeeded, and its pickled result or exception."""
        try:
            return True, pickle.dumps(getattr(self._host, method)(*arguments))
        except Exception as error:
            remote = traceback.format_exc()
            error.add_note(f"Raised in a Ray actor:\n{remote}")
            try:
                return False, pickle.dumps(error)
            except Exception:
                return False, pickle.dumps(RuntimeError(remote))
