"""Locks as part of a problem, so that every solver honours them with no code of its own."""

from dataclasses import replace

import numpy as np

from islands.errors import InputError
from islands.model.arrays import NO_ROOM, NOWHERE, Flags, Integers
from islands.model.extras import Extras
from islands.model.offerings import Options
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable


def holding(problem: Problem, timetable: Timetable) -> Problem:
    """The problem in which whatever the timetable locks has no other choice.

    Timetables and costs mean the same in both. Search this one; score and store the original.
    """
    slots = np.where(timetable.locked(Lock.TIME), timetable.slots, NOWHERE)
    rooms = np.where(timetable.locked(Lock.ROOM), np.maximum(timetable.rooms, NOWHERE), NOWHERE)
    outdoors = timetable.locked(Lock.ROOM) & (timetable.rooms == NO_ROOM)
    if (outdoors := outdoors & ~problem.domains.roomless[problem.event_of]).any():
        problem = _without_rooms(problem, outdoors)
    if (slots == NOWHERE).all() and (rooms == NOWHERE).all():
        return problem
    if (term := problem.offerings) is not None:
        times = _narrowed(problem, term.time_options, slots, "time")
        narrowed = _narrowed(problem, term.room_options, rooms, "room")
        return replace(problem, offerings=replace(term, time_options=times, room_options=narrowed))
    slots = _pinned(problem, problem.pinned_slot, slots, "time")
    rooms = _pinned(problem, problem.pinned_room, rooms, "room")
    extras = problem.extras
    if extras is None and ((rooms != NOWHERE) & (slots == NOWHERE)).any():
        extras = Extras.build(problem)  # a plain problem cannot pin a room alone
    return replace(problem, pinned_slot=slots, pinned_room=rooms, extras=extras)


def _without_rooms(problem: Problem, meetings: Flags) -> Problem:
    """No pin can say "no room", so only an event whose meetings are all locked so can be held."""
    _refuse(problem, meetings & problem.domains.needs_room[problem.event_of], "room")
    assert problem.extras is not None
    counts = np.bincount(problem.event_of[meetings], minlength=len(problem.events))
    roomless = problem.extras.roomless | ((counts > 0) & (counts == problem.meetings))
    return replace(problem, extras=replace(problem.extras, roomless=roomless))


def _pinned(problem: Problem, pins: Integers, locked: Integers, part: str) -> Integers:
    _refuse(problem, (pins != NOWHERE) & (locked != NOWHERE) & (pins != locked), part)
    return np.where(locked == NOWHERE, pins, locked).astype(np.int32)


def _narrowed(problem: Problem, options: Options, locked: Integers, part: str) -> Options:
    owner = np.repeat(np.arange(len(locked)), np.diff(options.first))
    kept = (locked[owner] == NOWHERE) | (locked[owner] == options.choice)
    counts = np.bincount(owner[kept], minlength=len(locked))
    _refuse(problem, (locked != NOWHERE) & (counts == 0), part)
    first = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    return Options(first, options.choice[kept], options.penalty[kept])


def _refuse(problem: Problem, wrong: Flags, part: str) -> None:
    if wrong.any():
        raise InputError(
            f"{problem.label(int(wrong.argmax()))} is locked to a {part} that the problem does not "
            "allow it. Unlock it in the timetable, or change the problem."
        )
