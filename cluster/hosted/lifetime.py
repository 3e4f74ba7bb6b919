"""When and how the child process ends, taking with it everything that it started."""

import os
import select
import shutil
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NoReturn

from cluster.messages import DETACH
from cluster.session import LEAVE_SECONDS, kill_session
from islands.errors import IslandsError


class Lifetime:
    def __init__(self, folder: Path, channel: Connection, parent: int) -> None:
        self.folder = folder
        self._channel = channel
        self._farewells: list[Callable[[], object]] = []
        self._ending = threading.Lock()
        threading.Thread(target=self._watch, args=[parent], daemon=True).start()

    def on_leaving(self, farewell: Callable[[], object]) -> None:
        """A courtesy to a cluster, given a few seconds. The last to be added comes first."""
        self._farewells.append(farewell)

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
        for farewell in reversed(self._farewells):
            with suppress(Exception):
                farewell()

    def _watch(self, parent: int) -> None:
        # The lifeline stays open if the parent forked, so its death is also looked for.
        while not select.select([0], [], [], 0.5)[0] and os.getppid() == parent:
            pass
        if not (select.select([0], [], [], 0)[0] and os.read(0, 1) == DETACH):
            self.end()
