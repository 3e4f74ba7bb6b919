"""The timetable as it stands, and the edits that can be undone or made again."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from islands.model.timetable import Timetable

Action = Literal["do", "undo", "redo"]


@dataclass(frozen=True, eq=False)
class Edit:
    description: str
    before: Timetable
    after: Timetable

    @property
    def meetings(self) -> list[int]:
        """Those whose time, room or lock it changes."""
        old, new = self.before, self.after
        differ = (old.slots != new.slots) | (old.rooms != new.rooms) | (old.held != new.held)
        return np.flatnonzero(differ).tolist()


class History:
    def __init__(self, timetable: Timetable) -> None:
        self.timetable = timetable
        self.done: list[Edit] = []  # the last is the next to undo
        self.undone: list[Edit] = []
        self.revision = 0  # counts edits, undos and redos
        # Told of each change before it takes effect, so that an error here prevents it.
        self.recorder: Callable[[Action, Edit], None] | None = None

    def apply(self, description: str, timetable: Timetable) -> Edit:
        """Take any timetable, unchecked. One that changes nothing is not remembered."""
        edit = Edit(description, self.timetable, timetable)
        if timetable != self.timetable:
            self._become("do", edit)
            self.done.append(edit)
            self.undone.clear()
        return edit

    def undo(self) -> Edit | None:
        """The edit that was undone, if there was one."""
        if not self.done:
            return None
        edit = self.done[-1]
        self._become("undo", Edit(f"Undo: {edit.description}", edit.after, edit.before))
        self.undone.append(self.done.pop())
        return edit

    def redo(self) -> Edit | None:
        if not self.undone:
            return None
        self._become("redo", self.undone[-1])
        self.done.append(self.undone.pop())
        return self.done[-1]

    def restart(self, timetable: Timetable) -> None:
        """With nothing to undo."""
        self.timetable, self.done, self.undone = timetable, [], []
        self.revision += 1

    def _become(self, action: Action, edit: Edit) -> None:
        if self.recorder:
            self.recorder(action, edit)
        self.timetable = edit.after
        self.revision += 1
