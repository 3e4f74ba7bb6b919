"""Rows that add up others. A sum under the capacities would otherwise be the largest room."""

import re
from collections.abc import Callable, Mapping
from itertools import accumulate, chain

from islands.formats.tables.cells import schema
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.spelling import unaccented
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import decimal, split_list

_WORD = re.compile(
    r"(sub|grand)?tota(l|ls|le|al|les|ux|lt)|sum|suma|soma|somme|(zwischen|gesamt)?summe"
    r"|(ins)?gesamt|razem|celkem|toplam|итого|всего|[合总小]计|[合小]計"
)
_FILLER = re.compile(
    r"sub|sous|grand|general|overall|of|all|number|count|capacity"
    r"|(seat|room|place|student|event|course|group|enroll?ment|row)s?"
)
_HINT = re.compile("tota|sum|som|gesamt|razem|celkem|toplam|[^\\x00-\\x7f]", re.IGNORECASE)
_ALWAYS_LAST = {"total", "totals", "grandtotal", "totale", "totaal", "gesamt", "summe"}


def is_total(label: str) -> bool:
    """Whether it says only that: "Total seats" does, "Total Quality Management" does not."""
    words = _words(label)
    rest = [word for word in words if not _WORD.fullmatch(word)]
    numbered = len(words) == 1 and re.search("[0-9]", label)  # such as the course SUM101
    return len(rest) < len(words) and all(map(_FILLER.fullmatch, rest)) and not numbered


def without_totals(table: Table, in_use: Callable[[int], bool] = lambda record: False) -> Table:
    """A record that is `in_use`, which other tables vouch for, is no total."""
    if not len(table):
        return table
    columns = list(table.columns.values())
    labels = columns[0]
    if not all(labels):
        labels = [next(filter(None, cells), "") for cells in zip(*columns, strict=True)]
    suspects = {label for label in set(labels) if any(map(_WORD.fullmatch, _words(label)))}
    totals: set[int] = set()
    for record, label in enumerate(labels) if suspects else ():
        if label not in suspects or label in table.known:
            continue
        last = record == len(table) - 1 and schema.fold(columns[0][record]) in _ALWAYS_LAST
        if not last and in_use(record):
            continue
        figures = all(cells[record] in ("", label) or _figure(cells[record]) for cells in columns)
        is_room = table.schema == schema.ROOMS
        if (
            last
            or (is_total(label) and (figures or is_room))
            or (is_room and _adds_up(table, record, totals))
        ):
            totals.add(record)
            table.skip(record, "a total")
            table.warn(record, f"took the row {quoted(label)} for a total, and skipped it.")
        elif is_room:
            table.doubt(record, f"{quoted(label)} counts as a room. If it is a total, delete it.")
    return table.select([at for at in range(len(table)) if at not in totals]) if totals else table


def drop_totals(tables: Mapping[Schema, Table]) -> dict[Schema, Table]:
    """From each table of a problem."""
    events, enrolments = tables[schema.EVENTS], tables[schema.ENROLMENTS]

    def among(table: Table, column: str, *others: list[str]) -> Callable[[int], bool]:
        def in_use(record: int) -> bool:
            name, cells = table.text(column)[record], set(chain(*others))
            return bool(name) and any(name in split_list(cell) for cell in cells if name in cell)

        return in_use

    rooms_named = tables[schema.PINS].text("room"), tables[schema.UNAVAILABLE].text("name")
    in_use = {
        schema.EVENTS: among(events, "event", enrolments.text("event")),
        schema.ENROLMENTS: among(enrolments, "event", events.text("event")),
        schema.GROUPS: among(tables[schema.GROUPS], "student", enrolments.text("student")),
        schema.ROOMS: among(tables[schema.ROOMS], "room", events.text("rooms"), *rooms_named),
    }
    return {
        key: without_totals(table, in_use.get(key, lambda record: True))
        for key, table in tables.items()
    }


def _words(label: str) -> list[str]:
    if not _HINT.search(label):
        return []
    return re.findall(r"[^\W\d_]+", unaccented(label[:200].casefold()))


def _figure(cell: str) -> bool:
    return decimal(cell) is not None


def _adds_up(rooms: Table, record: int, totals: set[int]) -> bool:
    """Whether its capacity is that of two or more rooms just above it."""
    capacity = [decimal(cell) or 0 for cell in rooms.text("capacity")[: record + 1]]
    above = (capacity[at] for at in reversed(range(record)) if at not in totals)
    return capacity[record] in list(accumulate(above))[1:]
