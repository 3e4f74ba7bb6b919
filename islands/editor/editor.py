"""The editor that the commands and the web page are thin layers on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from islands.checker.api import File, GivenTimetable, Settings, load_problem, load_timetable
from islands.checker.coverage import warnings_of
from islands.checker.score import Score
from islands.counting import counted
from islands.editor import repairing
from islands.editor.history import Edit, History
from islands.editor.options import Option, with_lock, with_moves
from islands.editor.position import Position, Times
from islands.editor.proposal import Proposal
from islands.editor.saving import Saved, save
from islands.editor.sections import SectionOption, section_options, with_section
from islands.editor.selection import Several, find, find_meeting, select
from islands.editor.solving import Search
from islands.editor.verdicts import Reason, RefusedError
from islands.errors import InputError
from islands.formats.tables.timetable.named_times import times_called
from islands.formats.text.decoding import Notify
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

__all__ = ["Editor", "RefusedError"]


class Editor(History):
    """Edits a timetable, and refuses whatever would break a hard rule that it now keeps.

    Meetings, rooms, events and students are the problem's indices, and a time is a value of
    `Timetable.slots`. Locks bind the solver and the meetings that an edit displaces, but not the
    meeting that is picked.
    """

    def __init__(
        self,
        problem: Problem | File,
        timetable: GivenTimetable,
        *,
        sections: File | None = None,
        columns: Mapping[str, str] | None = None,
        config: str | Path | None = None,
        settings: Settings | None = None,
        notify: Notify | None = None,
        ignore_unsupported: bool = False,
    ) -> None:
        """The arguments are those of `islands.check`."""
        self.problem = load_problem(
            problem, None, columns, config, settings, notify, ignore_unsupported
        )
        given = load_timetable(self.problem, timetable, sections, notify)
        super().__init__(replace(given, former=None))
        self._position = Position(self.problem, self.timetable)

    @property
    def _now(self) -> Position:
        if self._position.timetable is not self.timetable:
            self._position = Position(self.problem, self.timetable)
        return self._position

    @property
    def score(self) -> Score:
        return self._now.score

    @property
    def warnings(self) -> list[str]:
        """Those from reading the files that may hide a clash, as beside a verdict."""
        return list(warnings_of(self.problem, self.timetable))

    def save(self, path: str | Path) -> Saved:
        """In the format that the name ends in. A file that is replaced is kept as a copy."""
        return save(self.problem, self.timetable, Path(path))

    # From names to indices.

    def meeting(self, event: str, number: int | None = None) -> int:
        """`number` counts from 1, and is needed if the event has several meetings."""
        return find_meeting(self.problem, event, number)

    def room(self, name: str) -> int:
        return find(self.problem, "room", self.problem.rooms, name)

    def times(
        self,
        meeting: int,
        *,
        day: str | None = None,
        period: int | str | None = None,
        start: str | None = None,
        weeks: str | None = None,
    ) -> list[int]:
        """Those that match, for `move` to choose among. With no day, it keeps its own if it can."""
        times = times_called(self.problem, meeting, day, period, start, weeks)
        days = self.problem.calendar.slots.days
        if day is None and self.timetable.placed[meeting]:
            own = times[days[times] == days[self.timetable.slots[meeting]]]
            times = own if own.size else times
        return times.tolist()

    def select(
        self,
        *,
        events: Several = (),
        teachers: Several = (),
        groups: Several = (),
        rooms: Several = (),
        days: Several = (),
    ) -> list[int]:
        """The placed meetings that match one name of each kind that is given."""
        return select(self.problem, self.timetable, events, teachers, groups, rooms, days)

    # Questions.

    def options(self, meeting: int) -> list[Option]:
        """Every time, with its best room: the feasible first, and those cheapest first."""
        return self._now.choices(meeting, self.problem.domains.offered(meeting)).by_time()

    def rooms(self, meeting: int, time: int | None = None) -> list[Option]:
        """Every room that it may use at that time, or at its own; the free ones first."""
        time = int(self.timetable.slots[meeting]) if time is None else time
        return [] if time == NOWHERE else self._now.choices(meeting, time).by_room()

    def suggestions(self, meeting: int, time: int | None = None) -> list[Proposal]:
        """Swaps and short chains that would free that time, or some of the times in the way."""
        return repairing.suggestions(self._now, meeting, time)

    def sections(self, student: int, event: int) -> list[SectionOption]:
        """Where a student could go in place of the section `event`, best first."""
        return section_options(self._now.tolerated, self.score, student, event)

    def repair(self, move: tuple[int, Times, int | None] | None = None, **search: Any) -> Proposal:
        """Make the timetable feasible, or make room for a `move`, moving few other meetings.

        `move` is a meeting, a time and a room, as for `move`. If no short chain will do, the solver
        is given `time` or `steps`, with `seed`, `on_progress` and `stop` as in `Search`.
        """
        if move is None:
            return repairing.repair(self._now, Search(**search))
        return repairing.make_room(self._now, *move, Search(**search))

    def improve(self, **search: Any) -> Proposal:
        """The solver's best for whatever is not locked. It takes what `repair` takes."""
        return repairing.improve(self._now, Search(**search))

    # Edits.

    def move(
        self,
        meeting: int,
        time: Times = None,
        room: int | None = None,
        *,
        lock: bool = True,
        repair: bool = False,
    ) -> Edit:
        """To a time, or the best of several; by default its own, and in the best room.

        With `repair`, other meetings make way.
        """
        if repair:
            proposal = self.repair((meeting, time, room))
            locks = proposal.timetable.locks if lock else self.timetable.locks
            return self.apply(proposal.description, proposal.timetable.with_locks(locks))
        now = self._now
        _, option, reasons = now.nearest(meeting, time, room)
        if reasons:
            raise RefusedError(f"{now.name(meeting)} cannot go to {now.place(option)}:", reasons)
        moved = with_moves(self.timetable, (meeting, option.time, option.room))
        moved = with_lock(moved, [meeting] if lock else [], Lock.BOTH, True)
        return self.apply(f"Move {now.name(meeting)} to {now.place(option)}", moved)

    def swap(self, first: int, second: int, *, lock: bool = True) -> Edit:
        """Each takes the other's time, in the best room; at one time, they exchange rooms."""
        now = self._now
        swapped = with_lock(now.swapped(first, second), [first, second] * lock, Lock.BOTH, True)
        return self._checked(f"Swap {now.name(first)} and {now.name(second)}", swapped)

    def unplace(self, meeting: int) -> Edit:
        lifted = with_moves(self.timetable, (meeting, NOWHERE, NOWHERE))
        return self.apply(f"Unplace {self._now.name(meeting)}", lifted.with_locks(lifted.held))

    def move_student(self, student: int, event: int) -> Edit:
        """To the section `event`, from whichever of its course they are in."""
        moved = with_section(self.problem, self.timetable, student, event)
        names = self.problem.students[student], self.problem.events[event]
        return self._checked("Move {} to section {}".format(*names), moved)

    def lock(self, meetings: Sequence[int], part: Lock | str = Lock.BOTH) -> Edit:
        """`part` is "time", "room" or "both"."""
        return self._locking("Lock", meetings, part, True)

    def unlock(self, meetings: Sequence[int], part: Lock | str = Lock.BOTH) -> Edit:
        return self._locking("Unlock", meetings, part, False)

    def accept(self, proposal: Proposal) -> Edit:
        if proposal.comparison.old != self.timetable:
            raise RefusedError("The timetable has changed since this was proposed. Ask again.")
        return self.apply(proposal.description, proposal.timetable)

    def _locking(self, verb: str, meetings: Sequence[int], part: Lock | str, on: bool) -> Edit:
        lock = Lock.__members__.get(part.upper()) if isinstance(part, str) else Lock(part)
        if not lock:
            raise InputError(f'The part to lock is "time", "room" or "both", not {part!r}.')
        chosen = np.unique(meetings).astype(int).tolist()
        what = self._now.name(chosen[0]) if len(chosen) == 1 else counted(len(chosen), "meeting")
        which = "" if lock == Lock.BOTH else f"the {str(lock.name).lower()} of "
        return self.apply(f"{verb} {which}{what}", with_lock(self.timetable, chosen, lock, on))

    def _checked(self, description: str, timetable: Timetable) -> Edit:
        if breaches := self._now.tolerated.added_by(timetable):
            what = f"Cannot {description[0].lower()}{description[1:]}:"
            raise RefusedError(what, map(Reason.of, breaches))
        return self.apply(description, timetable)
