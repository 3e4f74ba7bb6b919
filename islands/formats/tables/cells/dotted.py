"""Cells such as 9.00, which may be a time or the number of a period."""

import re
from dataclasses import replace

from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.table import Table
from islands.model.week import Week

DOTTED = re.compile(r"(?<![0-9.:])([0-2]?[0-9])\.([0-5][0-9])(?![0-9.:]| ?[aph]\b| ?[ap]\.?m)")
_BARE = re.compile(r"(?<![0-9.:,])([0-2]?[0-9])([0-5][05])(?![0-9.:])")  # 0900; no period's number
_NAMES_A_DAY = re.compile(r"[^\W\d]{3}|/|-[0-9]{1,2}-")  # whose year is no time
_EARLIEST = 7  # hour at which 1.00, 2.00 and so on may be a time


def as_times(cell: str) -> str:
    cell = DOTTED.sub(r"\1:\2", cell)
    return cell if _NAMES_A_DAY.search(cell) else _BARE.sub(r"\1:\2", cell)


def settle_dotted(table: Table, column: str, week: Week, week_is_dotted: bool) -> Table:
    """With a colon in those that are times, to judge by the week and the rest of the column."""
    cells = table.text(column)
    dotted = {cell: found for cell in set(cells) if (found := DOTTED.findall(cell))}
    forms = {(int(hour), int(minute)) for found in dotted.values() for hour, minute in found}
    clock = {divmod(t, 60) for p in week.periods for t in (p.start, p.end) if t is not None}
    numbers = {(period.number, 0) for period in week.periods}
    # A range of periods is written 1-4, even in a column that shows a lone number as 1.00.
    timelike = bool(forms - numbers) or any(found[1:] for found in dotted.values())
    numberlike = any(hour < _EARLIEST for hour, _ in (forms & numbers) - clock)
    are_times = bool(clock) and (timelike or week_is_dotted) and not (numberlike and not timelike)
    for record, cell in enumerate(cells) if dotted and not (are_times or numberlike) else ():
        if cell in dotted and forms <= numbers and _matters(dotted[cell][0][0], week):
            hour = int(dotted[cell][0][0])
            message = f"{quoted(cell)} could be a time, but is read as period {hour}."
            table.doubt(record, f'{message} Write "{hour}" for the period, or "{hour}:00".')
    if not clock:
        return table
    times = {cell: as_times(cell) for cell in set(cells) if are_times or cell not in dotted}
    return replace(table, columns=table.columns | {column: [times.get(c, c) for c in cells]})


def _matters(hour: str, week: Week) -> bool:
    """Not so if the periods are numbered by their hours."""
    starts = {period.start for period in week.periods if period.number == int(hour)}
    return starts != {60 * int(hour)} and not (starts == {None} and week.number.min() >= _EARLIEST)
