"""Making room by moving a few other meetings.

A move that breaks a hard rule leaves faults, each a set of meetings of which one must go. That one
may displace another in turn, and so on: a chain. The search is best-first on the number of meetings
that a chain must come to, so the first that closes is the shortest of those that it looks at.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from threading import Event

import numpy as np

from islands.checker.entries import Breach
from islands.checker.trials import Trials
from islands.editor.options import Choices, Move, with_moves
from islands.editor.verdicts import Tolerated
from islands.model.arrays import Flags
from islands.model.timetable import Lock, Timetable

_MOST_FREE = 4  # places tried for a displaced meeting, among those that are free
_MOST_TAKEN = 40  # and among those from which it would displace another
_WORK_FOR_RIVALS = 40

Fault = frozenset[int]


@dataclass(frozen=True)
class Chain:
    moves: tuple[Move, ...] = ()
    faults: frozenset[Fault] = frozenset()
    cost: int = 0  # the change in soft cost
    retimed: int = 0  # a change of room alone troubles people less
    # The trial of the last move, while its own faults are still to be asked for.
    pending: tuple[Choices, int, int] | None = None
    in_the_way: int = 0  # of the last move, roughly

    @property
    def length(self) -> int:
        """That it must come to. Faults with no meeting in common need a move each."""
        taken, apart = set[int](), 0
        for fault in sorted(self.faults, key=lambda each: (len(each), sorted(each))):
            if taken.isdisjoint(fault):
                taken, apart = taken | fault, apart + 1
        return len(self.moves) + max(apart, self.pending is not None)


class Chains:
    """`work` is the most questions to put to the checker, which keeps the outcome repeatable."""

    def __init__(
        self, tolerated: Tolerated, longest: int, work: int, stop: Event | None = None
    ) -> None:
        self._tolerated, self._problem = tolerated, tolerated.problem
        self._timetable, self._locks = tolerated.timetable, tolerated.timetable.held
        self._longest, self._work, self._stop = longest, work, stop or Event()
        self._queue: list[tuple[tuple[int, ...], Chain]] = []
        self._order, self._seen = count(), set[frozenset[Move]]()
        self._excuse, self._one_a_time = True, False
        self.has_begun = False  # some first move breaks only rules that moving others might keep

    def begin_with(self, choices: Choices, times: Flags, one_a_time: bool = False) -> None:
        """Look for chains that start with a meeting's move to one of the `times`.

        With `one_a_time`, no two of them put it at the same time.
        """
        self._one_a_time, places = one_a_time, ~choices.trial.immovable
        if places.size:
            # Even a rule about a whole day may be kept by moving another meeting.
            places[np.arange(len(places)), choices.ranked[:, 0]] |= not one_a_time
            self._extend(Chain(), choices, np.argwhere(places & times[:, None]))

    def begin_with_faults(self) -> None:
        """Look for chains that make the timetable feasible."""
        self._excuse = False
        faults = {self._fault(breach, ()) for breach in self._tolerated.breaches}
        faults |= {Fault([at]) for at in np.flatnonzero(~self._timetable.placed).tolist()}
        self._push(Chain(faults=frozenset(faults)))

    def best(self) -> Chain | None:
        """Of the shortest, the least disruptive that a little more work finds."""
        if not (found := list(islice(self, 1))):
            return None
        self._longest, self._work = found[0].length, min(self._work, _WORK_FOR_RIVALS)
        return min([*found, *self], key=lambda chain: (chain.retimed, chain.cost))

    def __iter__(self) -> Iterator[Chain]:
        freed: set[int] = set()
        while self._queue and self._work > 0 and not self._stop.is_set():
            (length, *_), chain = heapq.heappop(self._queue)
            if length > self._longest or (self._one_a_time and chain.moves[0][1] in freed):
                continue
            self._work -= 1
            if chain.pending:
                self._settle(chain, *chain.pending)
            elif chain.faults:
                self.has_begun = True
                self._displace(chain)
            elif self._is_sound(with_moves(self._timetable, *chain.moves)):
                freed.update(slot for _, slot, _ in chain.moves[:1])
                yield chain

    def _is_sound(self, timetable: Timetable) -> bool:
        """Moving one meeting of a fault need not end it, so the checker has the last word."""
        if self._excuse:
            return not self._tolerated.added_by(timetable)
        return not Tolerated(self._problem, timetable).breaches

    def _push(self, chain: Chain) -> None:
        if not all(chain.faults):
            return
        if (length := chain.length) > self._longest:
            self.has_begun = True
            return
        # Of chains that may be equally short, those nearest to closing come first.
        nearness = bool(chain.faults or chain.pending), -len(chain.moves), chain.in_the_way
        rank = length, *nearness, chain.retimed, chain.cost, next(self._order)
        heapq.heappush(self._queue, (rank, chain))

    def _fault(self, breach: Breach, moves: Sequence[Move]) -> Fault:
        """Those of its meetings that may still move. A chain with an empty fault is dead."""
        moved = {meeting for meeting, _, _ in moves}
        free = (at for at in breach.meetings if at not in moved and self._locks[at] != Lock.BOTH)
        return Fault(free)

    def _settle(self, chain: Chain, choices: Choices, time: int, room: int) -> None:
        breaches = choices.trial.reasons(time, room)
        faults = {
            self._fault(breach, chain.moves)
            for breach in breaches
            if not (self._excuse and self._tolerated.excuses(breach))
        }
        self._push(Chain(chain.moves, chain.faults | faults, chain.cost, chain.retimed))

    def _displace(self, chain: Chain) -> None:
        timetable = with_moves(self._timetable, *chain.moves)
        trials = Trials(self._problem, timetable)
        for meeting in sorted(min(chain.faults, key=lambda each: (len(each), sorted(each)))):
            slot, room, lock = (
                timetable.slots[meeting],
                timetable.rooms[meeting],
                self._locks[meeting],
            )
            times, rooms = (
                [slot] if lock & Lock.TIME else None,
                [room] if lock & Lock.ROOM else None,
            )
            choices = Choices(trials, self._problem, timetable, meeting, times, rooms)
            self._work -= 1
            if choices.fits.size:
                self._extend(chain, choices, self._promising(choices, slot, room))

    def _promising(self, choices: Choices, slot: int, room: int) -> np.ndarray:
        """[place, 2] The best free room at a few times, and places with little in the way."""
        trial = choices.trial
        is_other_time = trial.times != slot
        elsewhere = is_other_time[:, None] | (trial.rooms != room)
        best = np.column_stack([np.arange(len(trial.times)), choices.ranked[:, 0]])
        free = best[(choices.fits & elsewhere)[tuple(best.T)]]
        free = free[np.lexsort((trial.cost[tuple(free.T)], is_other_time[free[:, 0]]))]
        taken = np.argwhere(~choices.fits & ~trial.immovable & elsewhere)
        # One room of each time comes before a second room of any.
        rank = np.argsort(choices.ranked, axis=1)
        keys = (table[tuple(taken.T)] for table in (trial.cost, rank, trial.in_the_way))
        return np.concatenate([free[:_MOST_FREE], taken[np.lexsort((*keys,))][:_MOST_TAKEN]])

    def _extend(self, chain: Chain, choices: Choices, places: np.ndarray) -> None:
        trial, meeting = choices.trial, choices.meeting
        faults = frozenset(fault for fault in chain.faults if meeting not in fault)
        for time, room in places.tolist():
            slot = int(trial.times[time])
            moves = (*chain.moves, (meeting, slot, int(trial.rooms[room])))
            if frozenset(moves) in self._seen:
                continue
            self._seen.add(frozenset(moves))
            cost, fits = chain.cost + int(trial.cost[time, room]), choices.fits[time, room]
            retimed = chain.retimed + (slot != self._timetable.slots[meeting])
            pending = None if fits else (choices, time, room)
            in_the_way = int(trial.in_the_way[time, room])
            self._push(Chain(moves, faults, cost, int(retimed), pending, in_the_way))
