"""Reading a timetable, whichever form it is in."""

import re
from contextlib import closing
from pathlib import Path

from islands.formats.sln import read_previous_sln, read_sln
from islands.formats.tables.sources import is_delimited, is_workbook, refuse_other_spreadsheets
from islands.formats.tables.timetable import match_pins, read_timetable_table
from islands.formats.text import MAX_TEXT_BYTES, Notify, read_blocks, require_file
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def read_timetable(path: str | Path, problem: Problem, notify: Notify | None = None) -> Timetable:
    """Read a `.sln` file, or a timetable table from a CSV file or a workbook."""
    path = Path(path)
    if _is_table(path):
        return match_pins(problem, read_timetable_table(path, problem, notify, earlier=False))
    return read_sln(path, problem)


def read_previous(path: str | Path, problem: Problem, notify: Notify | None = None) -> Timetable:
    """Read a timetable made before the problem changed.

    What has gone is told to `notify`. A meeting whose room has gone keeps its slot.
    """
    path = Path(path)
    if _is_table(path):
        previous = read_timetable_table(path, problem, notify, earlier=True)
    else:
        previous = read_previous_sln(path, problem, notify or (lambda _: None))
    return match_pins(problem, previous)


def _is_table(path: Path) -> bool:
    require_file(path)
    refuse_other_spreadsheets(path)
    if is_delimited(path) or is_workbook(path):
        return True
    if path.suffix.lower() == ".sln" or not path.is_file():  # a pipe can be read only once
        return False
    with closing(read_blocks(path, MAX_TEXT_BYTES, 4_000)) as blocks:
        return bool(re.search("event", next(blocks, ""), re.IGNORECASE))
