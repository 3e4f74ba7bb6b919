"""What the tabs of one editor share: the session, its revision, and the solver's search."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from islands.editor.editor import Editor
from islands.editor.proposal import Proposal
from islands.editor.session import Session
from islands.editor.web.drawing import Drawing
from islands.editor.web.search import Search
from islands.errors import IslandsError
from islands.present.page_data import Data

TAB_SECONDS = 70  # a browser may let a hidden tab call only once a minute
STOP_SECONDS = 5


class StaleError(IslandsError):
    """A tab asked for a change to a timetable that it has not seen."""


class Workspace:
    """Hold `lock` to use the session, its editor or the drawing."""

    def __init__(self, session: Session, source: Path | None = None) -> None:
        """`source` is the problem's file or folder, which is watched for changes."""
        self.session, self.lock = session, threading.RLock()
        self.drawing = Drawing(session.editor.problem, session.opened)
        self.revision = 0
        self.first_cost = Editor(self.editor.problem, session.opened).score.soft
        self.search: Search | None = None
        self.suggestions: dict[int, Proposal] = {}  # by number, for this revision
        self.tabs: dict[str, float] = {}  # when each last called
        self._source, self._source_stamp = source, self._stamp(source)

    @property
    def editor(self) -> Editor:
        return self.session.editor

    @contextmanager
    def seen(self, revision: int) -> Iterator[None]:
        """Holds the lock for a tab, if the tab shows the timetable as it is."""
        with self.lock:
            if revision != self.revision:
                raise StaleError(
                    "The timetable was changed in another tab, so this was not done. "
                    "This tab now shows it as it is."
                )
            yield

    def change(self, revision: int, make: Callable[[], str]) -> Data:
        """`make` edits the timetable, and says what it did."""
        with self.seen(revision):
            before, message = self.editor.timetable, make()
            self.revision += 1
            self.suggestions.clear()
            self.end_search()
            data = self.drawing.timetable(self.editor, before) | {"status": self.status()}
            return {"message": message, "data": data}

    def start_search(self, title: str, seconds: float, run: Callable[..., Proposal]) -> None:
        self.end_search()
        self.search = Search(title, seconds, run)

    def end_search(self) -> None:
        """Its thread winds down by itself, and what it finds is dropped."""
        if self.search:
            self.search.stop.set()
        self.search = None

    def close(self) -> None:
        with self.lock:  # so that no edit or save is half done
            search = self.search
            self.end_search()
        if search:
            search.thread.join(STOP_SECONDS)

    def status(self) -> Data:
        with self.lock:
            editor, score, now = self.editor, self.editor.score, time.monotonic()
            return {
                "revision": self.revision,
                "feasible": score.feasible,
                "headline": score.headline,
                "soft": score.soft,
                "firstSoft": self.first_cost,
                "undo": editor.done[-1].description if editor.done else None,
                "redo": editor.undone[-1].description if editor.undone else None,
                "file": self.session.path.name,
                "unsaved": self.session.unsaved,
                "changedOutside": self.session.changed_outside,
                "problemChanged": self._stamp(self._source) != self._source_stamp,
                "tabs": sum(now - last < TAB_SECONDS for last in self.tabs.values()),
                "search": self.search and self.search.status(),
            }

    def _stamp(self, source: Path | None) -> dict[str, tuple[int, int]]:
        """Sizes and times. The timetable and its copies may be in the problem's folder."""
        stamp, own = {}, (".", "~", f"{self.session.path.name.split('.')[0]}.")
        with suppress(OSError):
            for file in [] if source is None else source.iterdir() if source.is_dir() else [source]:
                if file == source or (file.is_file() and not file.name.startswith(own)):
                    stamp[file.name] = file.stat().st_size, file.stat().st_mtime_ns
        return stamp
