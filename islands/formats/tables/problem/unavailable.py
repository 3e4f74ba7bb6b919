"""The unavailable table: when someone or something cannot be used, or would rather not be."""

from functools import cache
from typing import Any, cast

import numpy as np

from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.table import MOST_TRACED, Table
from islands.formats.tables.cells.values import weight_number
from islands.formats.tables.problem.catalogue import Catalogue
from islands.formats.tables.problem.rules import read_kinds, read_members
from islands.formats.tables.problem.weeks import TermWeeks
from islands.model.arrays import Flags
from islands.model.extras import Unavailability

_KINDS = ("event", "teacher", "student", "room", "all")


def read_unavailable(
    table: Table, weeks: TermWeeks, catalogue: Catalogue, calendar: Calendar
) -> tuple[dict[str, Flags], tuple[Unavailability, ...], tuple[Unavailability, ...]]:
    """The problem's arrays, the rows behind them, and the rows that have a weight or weeks."""
    kinds = read_kinds(table, _KINDS)
    weights = table.values("weight", weight_number)
    members, slots = read_members(table, kinds, catalogue), _read_slots(table, calendar)
    counts = {kind: len(catalogue.fields[f"{kind}s"]) for kind in _KINDS[:-1]} | {"all": 1}
    never = {kind: np.zeros((count, calendar.week.slots), bool) for kind, count in counts.items()}
    in_weeks = table.text("weeks")
    every_week, weighted = np.asarray(weeks.weeks.all(axis=1)), table.text("weight")
    origins, rows = list[Unavailability](), list[Unavailability]()
    for record, (kind, name) in enumerate(zip(kinds, table.text("name"), strict=True)):
        if kind is None:
            continue
        who = members[record]
        if kind == "all" and name and name.casefold() not in ("all", "everyone", "*", "-", "–"):
            table.warn(record, f'kind "all" applies to everyone, not only {quoted(name)}.')
        elif kind != "all" and not name and not weighted[record]:
            table.mistake(
                record, f'"name" is empty. Name the {kind}, or make the kind "all".', column="name"
            )
        if weights[record] == 0:
            table.doubt(record, 'a weight of 0 keeps nothing free. For "never", leave it blank.')
        if who is None:
            who = list(range(counts[kind]))
        if plain := not weighted[record] and every_week[record]:
            for member in who:
                never[kind][member].put(slots[record], True)
        if who and not (plain and len(origins) >= MOST_TRACED):
            (origins if plain else rows).append(
                Unavailability(
                    kind=cast(Any, kind),
                    members=() if kind == "all" else tuple(who),
                    slots=slots[record],
                    weeks=() if plain else tuple(np.flatnonzero(weeks.weeks[record]).tolist()),
                    weight=weights[record],
                    place=table.place_of(record),
                    open_ended=bool(weeks.open_ended[record] and in_weeks[record]),
                )
            )
    fields = {f"{kind}_unavailable": never[kind] for kind in _KINDS[:-1]}
    return fields | {"closed": never["all"][0]}, tuple(origins), tuple(rows)


def _read_slots(table: Table, calendar: Calendar) -> list[tuple[int, ...]]:
    """[record] A range may span a break, or periods that only some of the days have."""
    table = calendar.settle(table, "day", "period")
    days, periods = table.values("day", calendar.days), table.values("period", calendar.periods)

    @cache
    def slots_of(
        some_days: tuple[int, ...], numbers: tuple[int, ...]
    ) -> tuple[tuple[int, ...], Any]:
        """Then a day and period that the week lacks, if that is a mistake."""
        wanted = [(day, n) for day in some_days for n in numbers or calendar.numbers]
        found = [calendar.slots[place] for place in wanted if place in calendar.slots]
        beyond = [place for place in wanted if place[1] > calendar.numbers[-1]]
        return tuple(sorted(found)), (beyond or wanted)[0] if wanted and (
            beyond or not found
        ) else None

    slots = []
    for record, (some_days, numbers) in enumerate(zip(days, periods, strict=True)):
        found, lacking = slots_of(tuple(some_days or ()), tuple(numbers or ()))
        if lacking:
            calendar.slot(table, record, *lacking)  # which reports it
        slots.append(found)
    return slots
