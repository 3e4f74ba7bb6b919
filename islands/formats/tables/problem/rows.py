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
from islands.model.rules import Rule
from islands.model.week import Week

Cells: TypeAlias = Sequence[str | int]


def problem_rows(problem: Problem) -> dict[str, list[Cells]]:
    """Teachers with no event are left out, and in a plain problem so are such students."""
    extras = problem.extras or Extras.build(problem)
    tables = {
        "events": list(_events(problem, extras)),
        "rooms": list(_rooms(problem, extras)),
        "enrolments": list(_enrolments(problem, extras)),
        "week": list(week_rows(problem.week)),
        "groups": list(_groups(problem, extras)),
        "unavailable": list(_unavailable(problem, extras)),
        "order": list(_order(problem)),
        "pins": list(_pins(problem, extras)),
    }
    if problem.extras is not None:
        tables |= {"travel": list(_travel(extras)), "rules": list(_rules(problem, extras))}
        for name in "events", "rules":
            tables[name] = _without_unused(tables[name], ("with", "tags", "allowance"))
        return tables
    for name, width in {"events": 6, "rooms": 3, "groups": 2, "unavailable": 4}.items():
        tables[name] = [cells[:width] for cells in tables[name]]
    return tables


def _without_unused(rows: list[Cells], rare: Sequence[str]) -> list[Cells]:
    columns = [cells for cells in zip(*rows, strict=True) if cells[0] not in rare or any(cells[1:])]
    return list(zip(*columns, strict=True))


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
        *("duration", "starts", "weeks", "rooms", "section_of", "with", "tags"),
    )
    teachers, weeks = problem.teaching.T.tocsr(), _event_weeks(extras)
    tagged = extras.tagged if any(rule.tags for rule in extras.rules) else None
    for event, name in enumerate(problem.events):
        seats = int(problem.seats[event])
        sized = seats != problem.people[event] or extras.section_size[event] != NOWHERE
        lengths = extras.duration[slice(*problem.first_meeting[event : event + 2])].tolist()
        starts, rooms = extras.starts[event], np.flatnonzero(extras.listed_rooms[event]).tolist()
        optional = extras.room_optional is not None and extras.room_optional[event]
        listed = _references(problem.rooms, rooms)
        if optional:
            listed = f"{_joined(problem.rooms, rooms or range(len(problem.rooms)))}|none"
        yield (
            name,
            problem.titles[event],
            int(problem.meetings[event]),
            _joined(problem.teachers, row(teachers, event)),
            _joined(problem.features, np.flatnonzero(problem.needs[event])),
            seats if sized else "",
            "|".join(map(str, lengths)) if len(set(lengths)) != 1 else lengths[0],
            "" if starts.all() else _slots(problem, starts),
            weeks[event],
            "none" if extras.roomless[event] else listed,
            _name(extras.courses, extras.section_of[event]),
            "" if extras.goes_with is None else _name(problem.events, extras.goes_with[event]),
            "" if tagged is None else _joined(extras.tags, np.flatnonzero(tagged[event])),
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
    if not named:  # "1 to 12 odd" names week 12 without meeting in it
        event = int(np.argmax(extras.weeks[:, -2]))
        cells[event] += f"|{term - 1} to {term} {'even' if term % 2 else 'odd'}"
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
        own = row(problem.enrolment, student)
        events = [problem.events[event] for event in own.tolist()]
        # Someone who is enrolled in a section by name has no choice left.
        asked = row(extras.requests, student).tolist()
        events += [extras.courses[c] for c in asked if c not in extras.section_of[own]]
        for event in dict.fromkeys(events):  # a course may have the name of its lecture
            yield name, event


def week_rows(week: Week) -> Iterator[Cells]:
    yield "day", "period", "start", "end"
    for period in week.periods:
        times = ("" if time is None else format_time(time) for time in (period.start, period.end))
        yield week.days[period.day], period.number, *times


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
        who = "" if everyone or not away.members else _named(problem, away.kind, away.members)
        if away.members and not (who or everyone):
            continue
        always = len(away.weeks) == extras.weeks.shape[1] == 2
        weeks = "" if always else _ranges(week + 1 for week in away.weeks)
        for word, first in ("odd", 0), ("even", 1):
            if away.open_ended and away.weeks == tuple(range(first, extras.weeks.shape[1], 2)):
                weeks = f"{word}|{away.weeks[-1] + 1}"  # the number may be what ends the term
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


def _slots(problem: Problem, chosen: Flags) -> str:
    """Periods alone if they are alike on every day, and otherwise each after its day."""
    week = problem.week
    if (np.isin(week.number, week.number[chosen]) == chosen).all():
        return _ranges(week.number[chosen].tolist())
    return "|".join(
        f"{week.days[day]} {periods}"
        for day in np.unique(week.day[chosen]).tolist()
        for periods in _ranges(week.number[chosen & (week.day == day)].tolist()).split("|")
    )


def _named(problem: Problem, kind: str, members: Sequence[int]) -> str:
    """A teacher with no event has no place in the tables."""
    if kind == "teacher":
        members = [member for member in members if len(row(problem.teaching, member))]
    return _references(getattr(problem, f"{kind}s"), members)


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
        if here in extras.building and there in extras.building:
            yield extras.buildings[here], extras.buildings[there], int(extras.travel[here, there])


def _rules(problem: Problem, extras: Extras) -> Iterator[Cells]:
    yield "rule", "kind", "name", "value", "periods", "weight", "tags", "allowance"
    rules = [r for r in extras.rules if not r.members or _named(problem, r.kind, r.members)]
    if extras.has_rules_table and not rules:  # or the configuration's weights would apply
        rules = [Rule(type="days_apart", kind="event")]
    for rule in rules:
        who = _named(problem, rule.kind, rule.members)
        numbered = RULE_TYPES[rule.type].value == "number"
        value = rule.value if numbered else _references(problem.rooms, rule.rooms)
        periods = _ranges(rule.periods) or _slots(
            problem, np.isin(range(problem.week.slots), rule.slots)
        )
        tags, allowance = _references(extras.tags, rule.tags), rule.allowance or ""
        yield rule.type, rule.kind, who, value, periods, _optional(rule.weight), tags, allowance
