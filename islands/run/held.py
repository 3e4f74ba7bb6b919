"""A run's locks: those of the timetable that it re-plans, and of those that it starts from."""

from dataclasses import replace

import numpy as np

from islands.errors import InputError
from islands.model.arrays import NOWHERE
from islands.model.holding import holding
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

_PARTS = {Lock.TIME: "slots", Lock.ROOM: "rooms"}


class Held:
    """`problem` is the one to search. Timetables are scored and stored against the original."""

    def __init__(self, problem: Problem, starts: tuple[Timetable, ...] = ()) -> None:
        previous = problem.previous
        self._locked = _merged(problem, [previous, *starts] if previous else list(starts))
        if previous is not None and previous.locks is not None:
            problem = replace(problem, previous=previous.with_locks(None))
        self.problem = holding(problem, self._locked)
        self.starts = tuple(map(self._obeying, starts))

    def with_locks(self, timetable: Timetable) -> Timetable:
        """A result keeps them, so that the next run honours them too."""
        placements = Timetable(timetable.slots, timetable.rooms, timetable.sections)
        return placements.with_locks(self._locked.locks)

    def _obeying(self, start: Timetable) -> Timetable:
        """One start may have a meeting elsewhere than another locks it."""
        locked, differs = self._locked, np.zeros(len(start.slots), bool)
        for part, name in _PARTS.items():
            differs |= locked.locked(part) & (getattr(locked, name) != getattr(start, name))
        slots = np.where(differs, locked.slots, start.slots)
        return Timetable(slots, np.where(differs, locked.rooms, start.rooms), start.sections)


def _merged(problem: Problem, timetables: list[Timetable]) -> Timetable:
    """Only the meetings that any of them locks."""
    merged = Timetable.empty(problem.meeting_count)
    locks = np.zeros(problem.meeting_count, np.int32)
    for timetable in timetables:
        for part, name in _PARTS.items():
            ours, theirs = getattr(merged, name), getattr(timetable, name)
            locked, taken = timetable.locked(part), locks & int(part) != 0
            if (disputed := locked & taken & (ours != theirs)).any():
                raise InputError(
                    f"{problem.label(int(disputed.argmax()))} is locked to one "
                    f"{'time' if part is Lock.TIME else 'room'} in one of the timetables given, "
                    "and to another in another. Unlock it in one, or leave one out."
                )
            copied = timetable.locked(Lock.BOTH) & ~taken & (theirs != NOWHERE)
            ours[copied] = theirs[copied]
            locks[locked] |= int(part)
    return merged.with_locks(locks)
