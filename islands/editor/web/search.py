"""One run of the solver behind the page: Repair, Improve, or making room for a move."""

import logging
import threading
from collections.abc import Callable
from typing import Any

from islands.editor.proposal import Proposal
from islands.errors import IslandsError


class Search:
    """Starts at once, in a thread of its own, and ends with a `proposal` or an `error`."""

    def __init__(self, title: str, seconds: float, run: Callable[..., Proposal]) -> None:
        self.title, self.seconds = title, seconds
        self.progress: dict[str, Any] | None = None  # None while the solver is starting
        self.proposal: Proposal | None = None
        self.error: str | None = None
        self.stop = threading.Event()
        self.thread = threading.Thread(target=self._run, args=[run], daemon=True)
        self.thread.start()

    def _run(self, run: Callable[..., Proposal]) -> None:
        try:
            self.proposal = run(time=self.seconds, on_progress=self._note, stop=self.stop)
        except IslandsError as error:
            self.error = str(error)
        except Exception as error:  # or the page would wait for ever
            logging.getLogger("islands").exception("The solver failed.")
            self.error = f"The solver failed: {error!r}. The timetable is as it was."

    def _note(self, seconds: float, feasible: bool, cost: int | None) -> None:
        self.progress = {"seconds": seconds, "feasible": feasible, "cost": cost}

    def status(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "seconds": self.seconds,
            "progress": self.progress,
            "stopping": self.stop.is_set(),
            "done": self.proposal is not None,
            "error": self.error,
        }
