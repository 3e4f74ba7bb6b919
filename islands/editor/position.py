"""One state of a timetable, with what the checker has said of it. It never changes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from islands.checker.changes import compare
from islands.checker.score import Score, score
from islands.checker.trials import Trials
from islands.checker.wording import meeting_name
from islands.editor.options import Choices, Option, with_moves
from islands.editor.proposal import Proposal
from islands.editor.verdicts import Reason, RefusedError, Tolerated
from islands.errors import InputError
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

Times = int | Sequence[int] | np.ndarray | None  # one, several to choose among, or as it is


class Position:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable = problem, timetable

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.timetable)

    @cached_property
    def tolerated(self) -> Tolerated:
        return Tolerated(self.problem, self.timetable)

    @cached_property
    def _trials(self) -> Trials:
        return Trials(self.problem, self.timetable)

    def name(self, meeting: int) -> str:
        return meeting_name(self.problem, meeting)

    def place(self, option: Option) -> str:
        room = f" in room {self.problem.rooms[option.room]}" if option.room >= 0 else ""
        return f"{self.problem.calendar.label(option.time)}{room}"

    def propose(
        self, description: str, timetable: Timetable, change: int | None = None
    ) -> Proposal:
        """`change` saves scoring it."""
        comparison = compare(self.problem, self.timetable, timetable)
        if change is None:
            change = comparison.cost_after - comparison.cost_before
        return Proposal(description, comparison, change)

    def choices(self, meeting: int, times: Times = None, room: int | None = None) -> Choices:
        """By default, at the times and in the rooms that it may have."""
        problem, slots = self.problem, None if times is None else np.atleast_1d(times)
        for noun, given, count in (
            ("meeting", [meeting], problem.meeting_count),
            ("time", () if slots is None else slots, problem.calendar.slot_count),
            ("room", () if room is None or room < NOWHERE else [room], len(problem.rooms)),
        ):
            if wrong := [index for index in given if not 0 <= index < count]:
                raise InputError(f"{problem.name} has no {noun} number {wrong[0]}.")
        rooms = None if room is None else [room]
        return Choices(self._trials, problem, self.timetable, meeting, slots, rooms)

    def nearest(
        self, meeting: int, times: Times, room: int | None
    ) -> tuple[Choices, Option, list[Reason]]:
        """The best place among those asked for, and any reasons to refuse it.

        Of the times that fit, those with the start and weeks that it has now come first.
        """
        slot, slots = self.timetable.slots[meeting], self.problem.calendar.slots
        offered = self.problem.domains.offered(meeting)
        if times is None:
            times = slot if self.timetable.placed[meeting] else offered
        if not (asked := np.intersect1d(times, offered)).size:
            raise RefusedError(f"That time is not on the list of {self.name(meeting)}.")
        choices = self.choices(meeting, asked, room)

        def unlikeness(option: Option) -> tuple[bool, ...]:
            kept = (slots.start, slots.weeks) if slot != NOWHERE else ()
            return not option.feasible, *(part[option.time] != part[slot] for part in kept)

        option = min(choices.by_time(), key=unlikeness)
        if option.feasible:
            return choices, option, []
        return choices, option, choices.objections(option, self.tolerated)

    def swapped(self, first: int, second: int) -> Timetable:
        """Not yet checked. Each takes the best room that is left, or at one time the other's."""
        old, pair = self.timetable, (first, second)
        for meeting in pair:
            if not old.placed[meeting]:
                raise RefusedError(f"{self.name(meeting)} has no place to swap. Move it instead.")
        times = self._times_like(first, second), self._times_like(second, first)
        is_same_time = old.slots[first] in times[0]
        if old.held[second] & (Lock.ROOM if is_same_time else Lock.TIME):
            raise RefusedError(f"{self.name(second)} is locked. Unlock it to swap it.")
        if is_same_time:
            moves = ((one, old.slots[one], old.rooms[other]) for one, other in (pair, pair[::-1]))
            return with_moves(old, *moves)
        tried = []
        for order in (0, 1), (1, 0):  # the first to choose may take the only room for the other
            new = with_moves(old, *((meeting, NOWHERE, NOWHERE) for meeting in pair))
            for at in order:
                room = int(old.rooms[second]) if at and old.held[second] else None
                best = Position(self.problem, new).choices(pair[at], times[at], room).by_time()[0]
                new = with_moves(new, (pair[at], best.time, best.room))
            tried.append(new)
            if best.feasible:
                return new
        return tried[0]

    def _times_like(self, meeting: int, other: int) -> np.ndarray:
        """The meeting's own times with the other's days and start, and its weeks if it can."""
        slots, offered = self.problem.calendar.slots, self.problem.domains.offered(meeting)
        slot = self.timetable.slots[other]
        is_alike = (slots.days == slots.days[slot]) & (slots.start == slots.start[slot])
        if not (alike := offered[is_alike[offered]]).size:
            label = self.problem.calendar.label(slot)
            raise RefusedError(f"{label} is not on the list of {self.name(meeting)}.")
        same = alike[slots.weeks[alike] == slots.weeks[slot]]
        return same if same.size else alike
