"""The edits since a timetable's file was last saved, as lines of JSON in a hidden file beside it.

The first line has the version, and a hash of the file that they were made to. Each other line is
one edit, undo or redo, as the state of whatever it changed. All is by name, so that the problem may
change before they are replayed.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from islands.editor.history import Action, Edit, History
from islands.errors import InputError
from islands.files import atomic_path, writing
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

VERSION = 1

Entry = dict[str, Any]


class Journal:
    def __init__(self, problem: Problem, timetable_path: Path) -> None:
        self._problem, self._timetable_path = problem, timetable_path
        self.path = timetable_path.with_name(f".{timetable_path.name}.journal")
        self._head: Entry = {}

    def start(self, stamp: str, carried: Edit | None = None) -> None:
        """Afresh, for the file with this hash. `carried` is saved work that it cannot hold."""
        self._head = {"version": VERSION, "file": stamp}
        if carried and carried.before != carried.after:
            self._create(_line(self._head | {"carried": self._entry("do", carried)}))
        else:
            with writing(self.path):
                self.path.unlink(missing_ok=True)

    def record(self, action: Action, edit: Edit) -> None:
        """On disk when it returns."""
        line = _line(self._entry(action, edit))
        if not self.path.exists():
            self._create(_line(self._head) + line)
            return
        with writing(self.path), self.path.open("ab") as file:
            # A line that a crash or a full disk cut short must not spoil this one.
            file.write(f"\n{line}".encode())
            file.flush()
            os.fsync(file.fileno())

    def replay(self, history: History) -> tuple[str | None, Timetable, int]:
        """Gives the hash that it was made for, what was last saved, and how many edits failed."""
        entries, saved, failed = self._entries(), history.timetable, 0
        self._head = next(entries, {"version": VERSION, "file": None})
        if self._head.get("version") != VERSION:
            raise InputError(
                f"{self.path} holds unsaved edits, but is damaged or from a later release. "
                "Upgrade, or delete it to open the timetable as it was last saved."
            )
        if "carried" in self._head:
            with suppress(LookupError, TypeError, ValueError):
                history.restart(saved := self._applied(self._head["carried"], saved))
        for entry in entries:
            try:
                action, timetable = entry["action"], self._applied(entry, history.timetable)
            except (LookupError, TypeError, ValueError):
                failed += 1
                continue
            if action == "undo" and history.done and history.done[-1].before == timetable:
                history.undo()
            elif action == "redo" and history.undone and history.undone[-1].after == timetable:
                history.redo()
            else:
                history.apply(str(entry.get("description")), timetable)
        return self._head.get("file"), saved, failed

    def _create(self, text: str) -> None:
        """It may name students, so only those who can read the timetable can read it."""
        with atomic_path(self.path) as temporary:
            temporary.touch(0o600)
            temporary.write_bytes(text.encode())
            with suppress(OSError):
                temporary.chmod(self._timetable_path.stat().st_mode & 0o666 | 0o600)

    def _entries(self) -> Iterator[Entry]:
        for line in self.path.read_bytes().splitlines():
            with suppress(ValueError):  # cut short, so its edit was never made
                entry = json.loads(line)
                yield entry if isinstance(entry, dict) else {}

    def _entry(self, action: Action, edit: Edit) -> Entry:
        problem, new = self._problem, edit.after
        placed, locks = new.placed, new.held

        def place(at: int) -> list[Any] | None:
            if not placed[at]:
                return None
            room = problem.rooms[new.rooms[at]] if new.rooms[at] >= 0 else None
            return [problem.calendar.label(int(new.slots[at])), room, int(locks[at])]

        def named(pairs: set[tuple[int, ...]]) -> list[list[str]]:
            return [[problem.students[who], problem.events[what]] for who, what in sorted(pairs)]

        # Reading a file may renumber an event's meetings, so all of them are given.
        events = {
            problem.events[event]: [*map(place, range(*problem.first_meeting[event : event + 2]))]
            for event in np.unique(problem.event_of[edit.meetings]).tolist()
        }
        entry = {"action": action, "description": edit.description, "events": events}
        if edit.before.sections is not new.sections:
            was, now = _pairs(edit.before), _pairs(new)
            return entry | {"left": named(was - now), "joined": named(now - was)}
        return entry

    @cached_property
    def _indices(self) -> list[dict[str, int]]:
        each = self._problem.events, self._problem.rooms, self._problem.students
        return [{name: at for at, name in enumerate(names)} for names in each]

    def _applied(self, entry: Entry, timetable: Timetable) -> Timetable:
        """Raises LookupError or ValueError if the problem no longer has something in it."""
        problem, (events, rooms, students) = self._problem, self._indices
        placing = np.stack([timetable.slots, timetable.rooms, timetable.held])
        for name, places in entry["events"].items():
            own = range(*problem.first_meeting[events[name] : events[name] + 2])
            for meeting, place in zip(own, places, strict=True):
                placing[:, meeting] = NOWHERE, NOWHERE, 0
                if place:
                    time, room, lock = place
                    offered = problem.domains.offered(meeting).tolist()
                    slot = offered[[*map(problem.calendar.label, offered)].index(time)]
                    placing[:, meeting] = slot, NO_ROOM if room is None else rooms[room], lock
        if "left" in entry:
            left, joined = (
                {(students[who], events[what]) for who, what in entry[key]}
                for key in ("left", "joined")
            )
            pairs = np.array(sorted(_pairs(timetable) - left | joined), np.int32).reshape(-1, 2)
            timetable = replace(timetable, sections=pairs)
        return replace(timetable, slots=placing[0], rooms=placing[1]).with_locks(placing[2])


def _pairs(timetable: Timetable) -> set[tuple[int, ...]]:
    return set(map(tuple, timetable.sections.tolist()))


def _line(entry: Entry) -> str:
    return f"{json.dumps(entry)}\n"
