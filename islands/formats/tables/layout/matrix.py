"""Enrolments as a grid of ticks, with students down the side and events along the top or the
other way round."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, islice

from islands.formats.tables.books.sheet import HEADER_WITHIN, Row, Sheet
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import ENROLMENTS, stem
from islands.formats.tables.layout.header import Header, likeness
from islands.formats.tables.layout.marks import check_grid, spread_across
from islands.formats.tables.layout.totals import is_total
from islands.formats.tables.layout.unread import report_columns
from islands.formats.tables.layout.usual_headings import vocabulary

_TICKS = {"x", "1", "1.0", "1,0", "y", "yes", "true", "✓", "✔", "✔️", "☑", "√", "×", "•", "*"}
_BLANKS = {"", "0", "0.0", "0,0", "n", "no", "false", "-", "–", "☐"}


def unfold_matrix(header: Header, events: Names, findings: Findings) -> Header:
    """With a row for each tick if the sheet is a grid, and otherwise as it was."""
    below = list(islice(header.sheet.rows, HEADER_WITHIN))
    rest = header.sheet.rows
    top = [*header.above, (header.row, header.cells), *below]
    text_of = cache(header.sheet.text_of)
    top_texts = [[text_of(cell) for cell in cells] for _, cells in top]
    # Below a header that we recognise come records, which may have events called 1 and 0.
    recognised = likeness(header.cells, header.schema)[0] > 0
    for at, names in enumerate(top_texts[: len(header.above) + 1 if recognised else HEADER_WITHIN]):
        body = top_texts[at + 1 :]
        ticked = [column for column in range(len(names)) if _holds_ticks(body, column)]
        across = sum(events.find(names[column]) is not None for column in ticked)
        down = sum(bool(cells) and events.find(cells[0]) is not None for cells in body)
        down_side = len(ticked) > max(1, len(names) / 2) and down > len(body) / 2
        if across > len(ticked) / 2 or (down_side and not any(map(_is_column, names[1:]))):
            sheet = replace(header.sheet, rows=chain(top[at + 1 :], rest), text_of=text_of)
            grid = replace(header, row=top[at][0], cells=names, sheet=sheet)
            rows = _ticks(grid, ticked, events if across > len(ticked) / 2 else None, findings)
            schema = replace(ENROLMENTS, named={})
            return Header(schema, top[:at], grid.row, schema.columns, Sheet(sheet.place, rows))
    return replace(header, sheet=replace(header.sheet, rows=chain(below, rest)))


def _is_column(heading: str) -> bool:
    return any(stem(heading) in vocabulary("enrolments", name) for name in ENROLMENTS.columns)


def _holds_ticks(body: Sequence[Sequence[str]], column: int) -> bool:
    cells = [row[column].casefold() for row in body if column < len(row) and row[column]]
    return (
        bool(cells) and sum(cell in _TICKS or cell in _BLANKS for cell in cells) >= len(cells) / 2
    )


def _ticks(
    grid: Header, ticked: list[int], events_across: Names | None, findings: Findings
) -> Iterator[Row]:
    place, names = grid.sheet.place, grid.cells
    if events_across is None:
        key, columns = 0, [at for at in range(1, len(names)) if names[at]]
    else:
        columns = [
            at
            for at, name in enumerate(names)
            if events_across.find(name) is not None or (at in ticked and at and name)
        ]
        key = _student_column(grid, [at for at in range(len(names)) if at not in columns], findings)
    columns = [at for at in columns if not is_total(names[at])]
    side, along = ("a student", "an event") if events_across else ("an event", "a student")
    findings.warning(place, None, f"read as a grid: {side} in each row, {along} in each column.")
    if unread := [name for at, name in enumerate(names) if name and at not in {key, *columns}]:
        report_columns(place, unread, findings)
    read = set(columns)
    marks = grid.sheet.marks
    for row, cells in spread_across(grid.sheet.rows, marks, lambda mark: mark.lower() in _TICKS):
        label = grid.sheet.text_of(cells[key]) if key < len(cells) else ""
        if is_total(label) or (label and label == names[key]):
            findings.skip_row(place, row, "a total or a header")
            findings.warning(place, row, f"skipped the row {quoted(label)}.")
            continue
        for at, cell in enumerate(cells):
            if not cell or at == key or (mark := grid.sheet.text_of(cell).casefold()) in _BLANKS:
                continue
            if mark in _TICKS and at < len(names) and names[at] and not is_total(names[at]):
                # Outside the columns that are read, this names an event that does not exist.
                yield row, (label, names[at]) if events_across else (names[at], label)
            elif at in read:
                message = f"{quoted(cell)} under {quoted(names[at])} is neither a tick nor a blank."
                findings.mistake(place, row, f'{message} Write "x" or 1, or leave it empty.')
            elif mark in _TICKS and not (at < len(names) and names[at]):
                findings.mistake(place, row, "there is a tick under no heading. Add the heading.")
    check_grid(marks, place, findings, grid.row, key, read)


def _student_column(grid: Header, others: list[int], findings: Findings) -> int:
    known, named = vocabulary("enrolments", "student"), grid.schema.named.get("student")
    stems = {at: stem(grid.cells[at]) for at in others}
    if named:
        chosen = [at for at in others if stems[at] == stem(named)]
        if not chosen:
            message = f"there is no column {quoted(named)}, which --column names."
            findings.mistake(grid.sheet.place, grid.row, message)
    else:
        chosen = sorted(
            (at for at in others if stems[at] in known), key=lambda at: known[stems[at]]
        )
    return (chosen or others or [0])[0]
