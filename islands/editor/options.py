"""The times and rooms that one meeting could take, as the checker's trials judge them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from islands.checker.trials import Trials
from islands.editor.verdicts import Reason, Tolerated
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

Move = tuple[int, int, int]  # a meeting, its slot and its room


@dataclass(frozen=True, eq=False)
class Option:
    """One time for a meeting, with a room. Where no room is free, it is the nearest to being so."""

    meeting: int
    time: int  # as in `Timetable.slots`
    room: int  # as in `Timetable.rooms`
    feasible: bool
    current: bool  # the meeting has this time now; in a list of rooms, this room too
    change: int  # in the soft cost
    by_rule: dict[str, int]  # adds up to `change`
    free_rooms: tuple[tuple[int, int], ...]  # each room that fits then, best first, and its change
    _choices: "Choices" = field(repr=False)
    _at: tuple[int, int] = field(repr=False)

    @cached_property
    def reasons(self) -> tuple[Reason, ...]:
        """Why it is not feasible."""
        return () if self.feasible else self._choices.reasons(*self._at)


class Choices:
    """A meeting tried at some times and in some rooms. Indices are positions among those."""

    def __init__(
        self,
        trials: Trials,
        problem: Problem,
        timetable: Timetable,
        meeting: int,
        times: Sequence[int] | np.ndarray | None = None,
        rooms: Sequence[int] | None = None,
    ) -> None:
        self._problem, self.meeting = problem, meeting
        self._time, self._room = int(timetable.slots[meeting]), int(timetable.rooms[meeting])
        self.trial = trial = trials.of(meeting, times, rooms)
        self.fits = trial.broken == 0
        # Of rooms that cost the same, keep its own; then spare the well equipped, and the large.
        spare = np.append(problem.offers.sum(axis=1) * 2**32 + problem.capacity, [0, 0])
        is_other = trial.rooms != self._room
        keeps_room = timetable.held[meeting] == Lock.ROOM
        keys = [spare[trial.rooms], is_other, trial.cost, is_other & keeps_room, trial.broken]
        keys += [trial.in_the_way, trial.immovable, ~self.fits]  # the last counts most
        self.ranked = np.lexsort(np.broadcast_arrays(*keys), axis=1)  # [time, rank] a room

    def by_time(self) -> list[Option]:
        """Feasible first, and then the cheapest, or those with the least in the way."""
        if not self.trial.rooms.size:
            return [self._without_rooms(at) for at in range(len(self.trial.times))]
        options = [
            self._option(at, room, self.trial.times[at] == self._time)
            for at, room in enumerate(self.ranked[:, 0].tolist())
        ]
        return sorted(options, key=self.badness)

    def by_room(self) -> list[Option]:
        """At the first time, best first."""
        times, rooms = self.trial.times, self.trial.rooms
        return [
            self._option(0, room, (times[0], rooms[room]) == (self._time, self._room))
            for room in self.ranked[0].tolist()
        ]

    def badness(self, option: Option) -> tuple[int, ...]:
        if option.room == NOWHERE:
            return (1,)
        hindered = (self.trial.immovable[option._at], self.trial.in_the_way[option._at])
        return not option.feasible, *map(int, hindered), option.change, not option.current

    def reasons(self, time: int, room: int) -> tuple[Reason, ...]:
        if room == NOWHERE:
            return (Reason(f"No room is suitable for {self._problem.label(self.meeting)}."),)
        return tuple(Reason.of(each, self.meeting) for each in self.trial.reasons(time, room))

    def objections(self, option: Option, tolerated: Tolerated) -> list[Reason]:
        """Its reasons, without those that hold already. A change of room need not end a clash."""
        if option.feasible or option.room == NOWHERE:
            return list(option.reasons)
        breaches = self.trial.reasons(*option._at)
        return [Reason.of(each, self.meeting) for each in breaches if not tolerated.excuses(each)]

    def _option(self, time: int, room: int, current: bool) -> Option:
        trial, at = self.trial, (time, room)
        free = self.ranked[time, : np.count_nonzero(self.fits[time])]
        return Option(
            self.meeting,
            int(trial.times[time]),
            int(trial.rooms[room]),
            bool(self.fits[at]),
            bool(current),
            int(trial.cost[at]),
            {rule: int(costs[at]) for rule, costs in trial.by_rule.items() if costs[at]},
            tuple(zip(trial.rooms[free].tolist(), trial.cost[time, free].tolist(), strict=True)),
            self,
            at,
        )

    def _without_rooms(self, time: int) -> Option:
        slot = int(self.trial.times[time])
        return Option(self.meeting, slot, NOWHERE, False, False, 0, {}, (), self, (time, NOWHERE))


def with_moves(timetable: Timetable, *moves: Move) -> Timetable:
    slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
    for meeting, slot, room in moves:
        slots[meeting], rooms[meeting] = slot, room
    return replace(timetable, slots=slots, rooms=rooms)


def with_lock(timetable: Timetable, meetings: Sequence[int], part: Lock, on: bool) -> Timetable:
    locks, chosen = timetable.held, list(meetings)
    locks[chosen] = locks[chosen] | int(part) if on else locks[chosen] & ~int(part)
    return timetable.with_locks(timetable.with_locks(locks).held)
