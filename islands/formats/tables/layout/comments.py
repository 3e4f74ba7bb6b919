"""Rows that were put out of use with a "#" in front."""

from collections.abc import Mapping
from itertools import chain

from islands.formats.tables.cells import schema
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import is_formula_error, split_list

# In these a cell is a name of the user's own choosing, and a name may start with "#".
_NAMES = {
    schema.EVENTS: ("event", "name", "teachers", "section_of"),
    schema.ROOMS: ("room", "building"),
    schema.ENROLMENTS: ("student",),
}


def drop_comments(tables: Mapping[Schema, Table]) -> dict[Schema, Table]:
    return {key: _without_comments(table, tables) for key, table in tables.items()}


def _without_comments(table: Table, tables: Mapping[Schema, Table]) -> Table:
    """A row that starts with what may be a name is kept, with a warning."""
    column, cells = next(iter(table.columns.items()), ("", []))
    marked = {cell for cell in set(cells) if cell.startswith("#") and not is_formula_error(cell)}
    if not marked:
        return table
    records = [record for record, cell in enumerate(cells) if cell in marked]
    if column in _NAMES.get(table.schema, ()):
        for record in records if len(records) < len(table) else ():
            message = f"{quoted(cells[record])} is read as a name, and its row like any other."
            table.doubt(record, f"{message} To leave the row out, delete it.")
        return table
    defined = (tables[key].text(name) for key, names in _NAMES.items() for name in names)
    names = set(chain(*defined))
    if table.schema == schema.GROUPS:
        names.update(table.text("parent"))
    dropped = {record for record in records if names.isdisjoint(split_list(cells[record])[:1])}
    for record in sorted(dropped):
        table.skip(record, "a comment")
        table.doubt(record, 'skipped a row that starts with "#".')
    return table.select([record for record in range(len(table)) if record not in dropped])
