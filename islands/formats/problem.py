"""Reading a problem, whichever form it is in."""

from pathlib import Path

from islands.errors import InputError
from islands.formats.tables.problem import read_tables
from islands.formats.tables.sources import is_delimited, is_workbook, refuse_other_spreadsheets
from islands.formats.text import Notify, is_folder, require_file
from islands.formats.tim import read_tim
from islands.model.problem import Problem


def read_problem(path: str | Path, notify: Notify | None = None) -> Problem:
    """Read a `.tim` file, a folder of CSV tables or an `.xlsx` workbook.

    For tables, `notify` is called with each warning and with a summary of what was loaded. One
    `InputError` lists every mistake.
    """
    path = Path(path)
    if is_folder(path) or is_workbook(path):
        return read_tables(path, notify)
    require_file(path)
    refuse_other_spreadsheets(path)
    if is_delimited(path):
        raise InputError(
            f"{path} is a single table, and a problem has several. Name the folder that holds "
            "events.csv, rooms.csv and enrolments.csv."
        )
    return read_tim(path)
