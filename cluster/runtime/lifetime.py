"""When and how the child process ends, taking with it everything that it started."""

import os
import select
import shutil
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NoReturn, Protocol

from cluster.runtime.messages import DETACH
from cluster.runtime.session import LEAVE_SECONDS, kill_session
from islands.errors import IslandsError


class _Node(Protocol):
    is_head: bool

    def dead_process(self) -> str | None: ...


class Lifetime:
    def __init__(self, folder: Path, channel: Connection, parent: int) -> None:
        self.folder = folder
        self._channel = channel
        self._cleanups: list[Callable[[], object]] = []
        self._ending = threading.Lock()
        threading.Thread(target=self._watch, args=[parent], daemon=True).start()

    def on_leaving(self, cleanup: Callable[[], object]) -> None:
        """Call this at the end, the last to be added first. Together they get a few seconds."""
        self._cleanups.append(cleanup)

    def end_with(self, node: _Node) -> threading.Thread:
        """End when one of the node's processes does. Returns the thread that watches them."""

        def watch() -> None:
            while not (dead := node.dead_process()):
                time.sleep(0.2)
            cause = (
                "" if node.is_head else " Its cluster's head has gone, or has lost touch with it."
            )
            self.end(IslandsError(f"Ray's {dead} on this machine has stopped.{cause}"))

        thread = threading.Thread(target=watch, daemon=True)
        thread.start()
        return thread

    def end(self, error: IslandsError | None = None) -> NoReturn:
        """From any thread. Those that come second wait here for the end."""
        self._ending.acquire()
        try:
            leaving = threading.Thread(target=self._leave, args=[error], daemon=True)
            leaving.start()
            leaving.join(LEAVE_SECONDS)
            kill_session(os.getpid())
            shutil.rmtree(self.folder, ignore_errors=True)
        finally:
            os._exit(0)

    def _leave(self, error: IslandsError | None) -> None:
        if error is not None:
            with suppress(OSError):
                self._channel.send(error)
        for cleanup in reversed(self._cleanups):
            with suppress(Exception):
                cleanup()

    def _watch(self, parent: int) -> None:
        # Standard input stays open if the parent forked, so its death is also looked for.
        while not select.select([0], [], [], 0.5)[0] and os.getppid() == parent:
            pass
        if not (select.select([0], [], [], 0)[0] and os.read(0, 1) == DETACH):
            self.end()
