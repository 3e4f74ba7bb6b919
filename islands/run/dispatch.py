"""Which island works next, how far, and when the run is over: one rule for each kind of budget."""

from collections import deque
from itertools import filterfalse
from typing import NamedTuple

from islands.evolve.island import Status
from islands.results.state import RunState
from islands.run.migration import Migrator
from islands.run.pacing import Pacing

TEAM_PATIENCE = 0.5  # of a timed epoch, for which an island waits for the rest of its team


class Turn(NamedTuple):
    island: int
    until: float  # share of the budget


class _Dispatcher:
    def __init__(
        self, state: RunState, pacing: Pacing, migrator: Migrator, live: list[int], idle: deque[int]
    ) -> None:
        """`live` is the supervisor's own list. `idle` has the islands that await a request."""
        self._state, self._pacing, self._epochs = state, pacing, pacing.epochs
        self._migrator, self._live, self._idle = migrator, live, idle

    def _ends_run(self, status: Status) -> bool:
        return status.optimal or self._state.is_on_target(status)

    def _optimum(self) -> Status | None:
        """The leader's status, if its timetable cannot be bettered or need not be."""
        status = self._state.islands[self._state.leader].status
        return status if status is not None and self._ends_run(status) else None


class TimedDispatcher(_Dispatcher):
    """Each island migrates when it first reports after an epoch's end, wherever the others are."""

    def next_turn(self) -> Turn | None:
        index = next(filterfalse(self._awaits_team, self._idle), None)
        if index is None:
            return None
        self._idle.remove(index)
        until = self._epochs.end_of(self._epochs_ended() + 1) if self._pacing.synchronised else 1.0
        return Turn(index, until)

    def _awaits_team(self, index: int) -> bool:
        """Whether an island is better left idle until the other islands' parts have come.

        What it found meanwhile would be lost, and it would begin the next epoch late.
        """
        ended = self._epochs.end_of(self._state.islands[index].epoch)
        is_recent = self._pacing.share() < ended + TEAM_PATIENCE * self._epochs.length
        return is_recent and self._migrator.is_holding(index, self._live)

    def epochs_completed(self, index: int) -> int:
        island = self._state.islands[index]
        assert island.status is not None
        arrived = island.status.progress >= self._epochs.end_of(island.epoch + 1)
        return self._epochs.ended_by(island.status.progress) if arrived else island.epoch

    def is_solved(self) -> bool:
        return self._optimum() is not None

    def is_spent(self) -> bool:
        # However short the time, a run ends with a timetable.
        return self._state.best is not None and self._pacing.share() >= 1

    def _epochs_ended(self) -> int:
        return self._epochs.ended_by(self._pacing.share())


class StepDispatcher(_Dispatcher):
    """All finish an epoch before any begins the next, so timing cannot change the outcome."""

    def next_turn(self) -> Turn | None:
        until = self._goal()
        for index in self._idle:
            if self._is_short_of(index, until):
                self._idle.remove(index)
                return Turn(index, until)
        return None

    def epochs_completed(self, index: int) -> int:
        island = self._state.islands[index]
        assert island.status is not None
        # An island that reaches the optimum ends the run in this epoch, so it begins no other.
        arrived = island.status.progress >= self._epochs.end_of(island.epoch + 1)
        return island.epoch + (arrived and not self._ends_run(island.status))

    def is_solved(self) -> bool:
        if self._optimum() is None:
            return False
        until = self._goal()
        return not any(self._is_short_of(index, until) for index in self._live)

    def is_spent(self) -> bool:
        return self._epochs.end_of(self._epochs_ended()) >= 1

    def _epochs_ended(self) -> int:
        return min(self._state.islands[index].epoch for index in self._live)

    def _goal(self) -> float:
        until, optimum = self._epochs.end_of(self._epochs_ended() + 1), self._optimum()
        # The winner is whoever needs the fewest steps, so the others get just as many.
        return until if optimum is None else min(until, optimum.progress)

    def _is_short_of(self, index: int, until: float) -> bool:
        island = self._state.islands[index]
        if island.status is not None and self._optimum() is not None:
            return not self._ends_run(island.status) and island.status.progress < until
        return self._epochs.end_of(island.epoch) < until or island.status is None
