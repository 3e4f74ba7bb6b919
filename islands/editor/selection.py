"""Meetings, from the names that people know them by."""

from collections.abc import Iterable, Sequence

import numpy as np

from islands.counting import counted
from islands.errors import InputError
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.timetable.named_times import days_called
from islands.model.arrays import bits
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Several = str | Iterable[str]


def find(problem: Problem, noun: str, names: Sequence[str], name: str) -> int:
    titles = dict(zip(problem.titles, names, strict=True)) if names is problem.events else None
    known = Names(noun, names, "", titles=titles)
    if (index := known.find(str(name))) is None:
        advice = known.suggest(str(name))
        raise InputError(f"{problem.name} has no {noun} called {quoted(str(name))}.{advice}")
    return index


def find_meeting(problem: Problem, name: str, number: int | None) -> int:
    event = find(problem, problem.event_noun, problem.events, name)
    count, name = int(problem.meetings[event]), problem.events[event]
    if not count:
        raise InputError(f"{name} has no meetings, so there is nothing to place.")
    if not 1 <= (1 if number is None else number) <= count:
        raise InputError(f"{name} has {counted(count, 'meeting')}, so no meeting {number}.")
    if number is None and count > 1:
        raise InputError(
            f"{name} has {count} meetings. Say which with --meeting, from 1 to {count}."
        )
    return int(problem.first_meeting[event]) + (number or 1) - 1


def select(
    problem: Problem,
    timetable: Timetable,
    events: Several,
    teachers: Several,
    groups: Several,
    rooms: Several,
    days: Several,
) -> list[int]:
    """The placed meetings that match one name of each kind that is given."""

    def indices(noun: str, names: Sequence[str], given: Several) -> list[int]:
        return [find(problem, noun, names, name) for name in _listed(given)]

    chosen, event_of = timetable.placed, problem.event_of
    if some := indices(problem.event_noun, problem.events, events):
        chosen &= np.isin(event_of, some)
    if some := indices("teacher", problem.teachers, teachers):
        chosen &= np.isin(event_of, problem.teaching[some].indices)
    parents = {len(problem.students) + at: each for at, each in enumerate(problem.parents)}
    names = *problem.students, *(parent.name for parent in problem.parents)
    if some := indices("student or group", names, groups):
        members = [one for at in some for one in (parents[at].members if at in parents else [at])]
        chosen &= np.isin(event_of, problem.attendance(timetable)[members].indices)
    if some := indices("room", problem.rooms, rooms):
        chosen &= np.isin(timetable.rooms, some)
    if some := [day for text in _listed(days) for day in days_called(problem, text)]:
        chosen &= problem.calendar.slots.days[timetable.slots] & bits(some) != 0
    return np.flatnonzero(chosen).tolist()


def _listed(given: Several) -> list[str]:
    return [given] if isinstance(given, str) else list(given)
