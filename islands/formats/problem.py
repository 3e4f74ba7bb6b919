"""Reading a problem, whichever form it is in."""

from collections.abc import Mapping
from pathlib import Path

from islands.errors import InputError
from islands.formats.ctt.problem import read_ctt
from islands.formats.detect import Content, detect
from islands.formats.itc2019.problem import read_itc2019
from islands.formats.tables.layout.file_names import PARQUET
from islands.formats.tables.layout.sources import (
    is_delimited,
    is_workbook,
    refuse_other_spreadsheets,
)
from islands.formats.tables.problem.read import read_tables
from islands.formats.text.decoding import Notify, is_folder, require_file
from islands.formats.tim.problem import read_tim
from islands.model.problem import Problem


def read_problem(
    path: str | Path,
    notify: Notify | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore_unsupported: bool = False,
) -> Problem:
    """Read a `.tim`, `.ctt`, `.fet` or ITC-2019 `.xml` file, a folder of tables or a workbook.

    `notify` is called with each warning, and for tables with a summary of what was loaded. Without
    it, warnings go to the `islands` logger. `columns` maps "table.column" to the heading that the
    tables have for it. For tables, one `InputError` lists every mistake. With
    `ignore_unsupported`, a `.fet` file's hard constraints that cannot be honoured are left out.
    """
    path = Path(path)
    if is_folder(path) or is_workbook(path):
        return read_tables(path, notify, columns)
    require_file(path)
    refuse_other_spreadsheets(path)
    if is_delimited(path) or path.suffix.lower() == PARQUET:
        raise InputError(
            f"{path} is a single table, and a problem has several. Name the folder that holds "
            "events.csv, rooms.csv and enrolments.csv."
        )
    if columns:
        raise InputError(f"{path} is not a set of tables, so has no columns. Leave out --column.")
    match content := detect(path):
        case Content.XML:
            return read_itc2019(path, notify)
        case Content.FET:
            from islands.formats.fet.problem import read_fet  # slow to import

            return read_fet(path, notify, ignore_unsupported)
        case Content.CTT:
            return read_ctt(path, notify)
        case Content.LECTURES if path.suffix.lower() != ".tim":
            raise InputError(f"{path} is {content.value}. Name the problem's own file first.")
        case _:
            return _read_as_tim(path, content)


def _read_as_tim(path: Path, content: Content) -> Problem:
    """A `.tim` file has no mark to know it by, so anything else is tried as one."""
    try:
        return read_tim(path)
    except InputError as error:
        if path.suffix.lower() in (".sln", ".sol"):
            raise InputError(
                f"{path} is a timetable, to judge by its name, and not a problem. "
                "Name the problem's own file first."
            ) from None
        if content is not Content.NUMBERS:
            raise InputError(
                f"{error} (It was tried as a .tim file. A problem may also be a .ctt file, "
                "a .fet file, ITC-2019 XML, a workbook or a folder of tables.)"
            ) from None
        raise
