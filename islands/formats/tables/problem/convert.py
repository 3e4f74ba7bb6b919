"""Any problem with a period grid as clean tables, which are proved to read back the same."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from islands.errors import InputError
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import listed
from islands.formats.tables.cells.values import split_list
from islands.formats.tables.problem.read import from_tables
from islands.formats.tables.problem.rows import Cells, problem_rows, week_rows
from islands.formats.tables.problem.write import write_rows
from islands.formats.text.decoding import Notify, log
from islands.model.problem import Problem

_LEAST: dict[str, list[Cells]] = {
    "events": [("event",), ("E",)],
    "rooms": [("room", "capacity"), ("R", 1)],
    "enrolments": [("student", "event")],
}


def convert(problem: Problem, path: Path, notify: Notify | None = None) -> None:
    """Write a folder of CSV files, or a workbook. Nothing is written if they would differ."""
    if problem.offerings is not None:
        raise InputError(
            f"{problem.name} is an ITC-2019 problem, whose classes have their own times and no "
            "grid of periods, so it cannot be written as tables."
        )
    notify = notify or log
    problem = _with_plain_names(problem, notify)
    if not _days_read_back(problem):
        problem = _with_numbered_days(problem)
        notify("Warning: the days are numbered, since their names would be misread.")
    try:
        tables = problem_rows(problem)
        expected, found = _contents(problem), _contents(_read_back(tables))
    except InputError as error:
        raise InputError(f"{problem.name} cannot be written as tables. {error}") from None
    if lost := expected - found or found - expected:
        table, *cells = next(iter(lost))
        raise InputError(
            f"{problem.name} cannot be written as tables, since this row of {table} would not read "
            f"back as it is: {', '.join(cells)[:200]}. Give what it names a plainer name."
        )
    write_rows(tables, path)


def _read_back(tables: Mapping[str, Sequence[Cells]]) -> Problem:
    frames = {name: {c[0]: c[1:] for c in zip(*rows, strict=True)} for name, rows in tables.items()}
    return from_tables(**frames, name="The copy", notify=lambda _: None)  # type: ignore[arg-type]


def _with_plain_names(problem: Problem, notify: Notify) -> Problem:
    """A name in a list can have no separator in it, and no space at its ends."""
    renamed = []

    def plain(names: Sequence[str]) -> tuple[str, ...]:
        taken, result = set(names), list(names)
        for at, name in enumerate(names):
            text = ", ".join(split_list(clean(name))) or "unnamed"
            if text != name:
                spellings = chain([text], (f"{text} ({number})" for number in count(2)))
                result[at] = next(spelling for spelling in spellings if spelling not in taken)
                taken.add(result[at])
                renamed.extend([result[at]] * (result[at] != clean(name)))
        return tuple(result)

    extras, students = problem.extras, len(problem.students)
    groups = plain([*problem.students, *(parent.name for parent in problem.parents)])
    if extras is not None:
        parents = zip(extras.parents, groups[students:], strict=True)
        named = tuple(replace(parent, name=name) for parent, name in parents)
        extras = replace(extras, tags=plain(extras.tags), parents=named)
    teachers, rooms = plain(problem.teachers), plain(problem.rooms)
    if renamed:
        notify(f"Warning: some names are changed so that lists can hold them: {listed(renamed)}.")
    return replace(
        problem, teachers=teachers, rooms=rooms, students=groups[:students], extras=extras
    )


def _days_read_back(problem: Problem) -> bool:
    """Tables would take a day called "Mon/Tue" for two, and put "Tue" after "Mon"."""
    week = problem.week
    with suppress(InputError):
        pins: list[Cells] = [
            ("event", "meeting", "day"),
            *(("E", n, day) for n, day in enumerate(week.days, 1)),
        ]
        events: list[Cells] = [("event", "meetings"), ("E", len(week.days))]
        copy = _read_back({**_LEAST, "week": list(week_rows(week)), "events": events, "pins": pins})
        in_order = copy.pins.day.tolist() == list(range(len(week.days)))
        return in_order and copy.week.periods == week.periods
    return False


def _with_numbered_days(problem: Problem) -> Problem:
    days = tuple(f"Day {number}" for number in range(1, len(problem.week.days) + 1))
    return replace(problem, week=replace(problem.week, days=days))


def _contents(problem: Problem) -> Counter[tuple[str, ...]]:
    """Its rows, without what reading may change: the order of people, and how days are spelt."""
    return Counter(
        (name, *("|".join(sorted(map(clean, str(cell).split("|")))) for cell in cells))
        for name, rows in problem_rows(_with_numbered_days(problem)).items()
        for cells in rows[1:]
    )
