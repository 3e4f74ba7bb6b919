"""A problem as the rows of its tables, each with its header first."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeAlias

import numpy as np

from islands.errors import InputError
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.values import format_time, split_list
from islands.formats.tables.problem.pins import pinned_meetings
from islands.model.arrays import NOWHERE, Flags, row
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.rule_types import RULE_TYPES

Cells: TypeAlias = Sequence[str | int]


def problem_rows(problem: Problem) -> dict[str, list[Cells]]:
    """Teachers with no event are left out, and in a plain problem so are such students."""
    extras = problem.extras or Extras.build(problem)
    tables = {
        "events": list(_events(problem, extras)),
        "rooms": list(_rooms(problem, extras)),
        "enrolments": list(_enrolments(problem, extras)),
        "week": list(_week(problem)),
        "groups": list(_groups(problem, extras)),
        "unavailable": list(_unavailable(problem, extras)),
        "order": list(_order(problem)),
        "pins": list(_pins(problem, extras)),
    }
    if problem.extras is not None:
        return tables | {"travel": list(_travel(extras)), "rules": list(_rules(problem, extras))}
    for name, width in {"events": 6, "rooms": 3, "groups": 2, "unavailable": 4}.items():
        tables[name] = [cells[:width] for cells in tables[name]]
    return tables


def _joined(names: Sequence[str], chosen: Iterable[int]) -> str:
    items = [names[index] for index in chosen]
    for name in items:
        if split_list(name) != [name]:
            raise InputError(f'"{name}" cannot be an item of a list. Rename it.')
    # Not ";", which a spreadsheet in much of Europe would take for the end of the cell.
    return "|".join(items)


def _references(names: Sequence[str], chosen: Sequence[int]) -> str:
    """A single name is never taken for a list."""
    return names[chosen[0]] if len(chosen) == 1 else _joined(names, chosen)


def _ranges(numbers: Iterable[int]) -> str:
    """With "to", since a spreadsheet turns 1-4 into a date."""
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in run] for _, run in runs]
    return "|".join(f"{s[0]} to {s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _optional(value: int | None) -> int | str:
    return "" if value is None or value == NOWHERE else int(value)


def _name(names: Sequence[str], index: int) -> str:
    return "" if index == NOWHERE else names[index]


def _events(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield (
        *("event", "name", "meetings", "teachers", "features", "size"),
        *("duration", "starts", "weeks", "rooms", "section_of"),
    )
    teachers, weeks = problem.teaching.T.tocsr(), _event_weeks(extras)
    for event, name in enumerate(problem.events):
        seats = int(problem.seats[event])
        sized = seats != problem.people[event] or extras.section_size[event] != NOWHERE
        lengths = extras.duration[slice(*problem.first_meeting[event : event + 2])].tolist()
        starts, rooms = extras.starts[event], np.flatnonzero(extras.listed_rooms[event]).tolist()
        yield (
            name,
            problem.titles[event],
            int(problem.meetings[event]),
            _joined(problem.teachers, row(teachers, event)),
            _joined(problem.features, np.flatnonzero(problem.needs[event])),
            seats if sized else "",
            "|".join(map(str, lengths)) if len(set(lengths)) != 1 else lengths[0],
            "" if starts.all() else _ranges(problem.week.number[starts].tolist()),
            weeks[event],
            "none" if extras.roomless[event] else _references(problem.rooms, rooms),
            _name(extras.courses, extras.section_of[event]),
        )


def _event_weeks(extras: Extras) -> list[str]:
    term = extras.weeks.shape[1]
    every = set(range(1, term + 1))
    words = {"all": every, "odd": {n for n in every if n % 2}}
    words["even"] = every - words["odd"]
    cells = []
    # Term ends with the highest week named, so some cell has to name that.
    named = term == 2 or bool(extras.weeks[~extras.open_ended, -1].any())
    named |= any(term - 1 in away.weeks for away in extras.unavailable)
    for flags, open_ended in zip(extras.weeks, extras.open_ended, strict=True):
        weeks = set((np.flatnonzero(flags) + 1).tolist())
        word = next((word for word, some in words.items() if open_ended and some <= weeks), "")
        numbers = weeks - words.get(word, set())
        if not named and term in weeks:
            numbers.add(term)
            named = True
        cell = "|".join(filter(None, (word, _ranges(numbers))))
        cells.append("" if cell == "all" else cell)
    return cells


def _rooms(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "room", "capacity", "features", "building", "reserved_for"
    for room, name in enumerate(problem.rooms):
        yield (
            name,
            int(problem.capacity[room]),
            _joined(problem.features, np.flatnonzero(problem.offers[room])),
            _name(extras.buildings, extras.building[room]),
            _joined(problem.features, np.flatnonzero(extras.reserved_for[room])),
        )


def _enrolments(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "student", "event"
    for student, name in enumerate(problem.students):
        events = [problem.events[event] for event in row(problem.enrolment, student).tolist()]
        events += [extras.courses[course] for course in row(extras.requests, student).tolist()]
        for event in dict.fromkeys(events):  # a course may have the name of its lecture
            yield name, event


def _week(problem: Problem) -> Iterator[Cells]:
    yield "day", "period", "start", "end"
    for period in problem.week.periods:
        times = ("" if time is None else format_time(time) for time in (period.start, period.end))
        yield problem.week.days[period.day], period.number, *times


def _groups(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "student", "size", "parent"
    names = [parent.name for parent in extras.parents]
    parents: dict[int, list[int]] = {}
    for index, parent in enumerate(extras.parents):
        yield parent.name, "", ""
        for student in parent.members:
            parents.setdefault(student, []).append(index)
    enrolled = (np.diff(problem.enrolment.indptr) + np.diff(extras.requests.indptr) > 0).tolist()
    sizes, others = problem.group_size.tolist(), Names("student", problem.students, "")
    for student, name in enumerate(problem.students):
        # A row here also keeps a name such as "A;B" from being read as a list.
        listlike = any(mark in name for mark in ";|\n") or others.parts(name) != [name]
        needed = sizes[student] > 1 or student in parents or listlike
        if needed if enrolled[student] else problem.extras is not None:
            yield name, sizes[student], _references(names, parents.get(student, []))


def _unavailable(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "kind", "name", "day", "period", "weight", "weeks"
    teaching = np.diff(problem.teaching.indptr)[:, None] > 0
    enrolled = (np.diff(problem.enrolment.indptr)[:, None] > 0) | (problem.extras is not None)
    for kind, names, matrix in (
        ("all", ("",), problem.closed[None]),
        ("event", problem.events, problem.event_unavailable),
        ("teacher", problem.teachers, problem.teacher_unavailable & teaching),
        ("student", problem.students, problem.student_unavailable & enrolled),
        ("room", problem.rooms, problem.room_unavailable),
    ):
        for index in np.flatnonzero(matrix.any(axis=1)):
            for days, periods in _times(problem, matrix[index]):
                yield kind, names[index], days, periods, "", ""
    for away in extras.unavailable:
        names = () if away.kind == "all" else getattr(problem, f"{away.kind}s")
        everyone = away.weight is not None and away.members == tuple(range(len(names)))
        who = "" if everyone else _references(names, away.members)
        always = len(away.weeks) == extras.weeks.shape[1] == 2
        weeks = "" if always else _ranges(week + 1 for week in away.weeks)
        for days, periods in _times(problem, np.isin(range(problem.week.slots), away.slots)):
            yield away.kind, who, days, periods, _optional(away.weight), weeks


def _times(problem: Problem, chosen: Flags) -> Iterator[tuple[str, str]]:
    """Cells for days and periods: one pair if that can say it, and otherwise one for each day."""
    week = problem.week
    days = sorted(set(week.day[chosen].tolist()))
    block = np.isin(week.day, days) & np.isin(week.number, week.number[chosen])
    for some in [days] if days and (block == chosen).all() else [[day] for day in days]:
        within = np.isin(week.day, some)
        periods = "" if chosen[within].all() else _ranges(week.number[chosen & within].tolist())
        yield _references(week.days, some), periods


def _order(problem: Problem) -> Iterator[Cells]:
    yield "before", "after"
    for before, after in problem.order.tolist():
        yield problem.events[before], problem.events[after]


def _pins(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "event", "meeting", "day", "period", "room"
    for meeting in np.flatnonzero(pinned_meetings(problem)):
        event, slot = problem.event_of[meeting], problem.pinned_slot[meeting]
        day, period = extras.pinned_day[meeting], extras.pinned_period[meeting]
        if slot != NOWHERE:
            day, period = problem.week.day[slot], problem.week.number[slot]
        yield (
            problem.events[event],
            int(meeting - problem.first_meeting[event]) + 1,
            _name(problem.week.days, day),
            _optional(period),
            _name(problem.rooms, problem.pinned_room[meeting]),
        )


def _travel(extras: Extras) -> Iterator[Cells]:
    yield "from", "to", "periods"
    for here, there in np.argwhere(np.triu(extras.travel)):
        yield extras.buildings[here], extras.buildings[there], int(extras.travel[here, there])


def _rules(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "rule", "kind", "name", "value", "periods", "weight"
    for rule in extras.rules:
        who = _references(getattr(problem, f"{rule.kind}s"), rule.members)
        numbered = RULE_TYPES[rule.type].value == "number"
        value = rule.value if numbered else _references(problem.rooms, rule.rooms)
        yield rule.type, rule.kind, who, value, _ranges(rule.periods), _optional(rule.weight)
