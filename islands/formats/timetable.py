"""Reading a timetable, whichever form it is in."""

from pathlib import Path

from islands.errors import InputError
from islands.formats.ctt.solution import read_lectures
from islands.formats.detect import Content, detect
from islands.formats.itc2019.solution import read_solution
from islands.formats.tables.layout.sources import (
    is_delimited,
    is_workbook,
    refuse_other_spreadsheets,
)
from islands.formats.tables.timetable.pins import match_pins
from islands.formats.tables.timetable.read import read_timetable_table
from islands.formats.text.decoding import Notify, require_file
from islands.formats.tim.solution import read_previous_sln, read_sln
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_OWN_FORMATS = {
    "tim": "a .sln file",
    "tables": "a .sln file",
    "ctt": 'a file of "course room day period" lines',
    "itc2019": "an ITC-2019 solution in XML",
}


def read_timetable(
    path: str | Path,
    problem: Problem,
    notify: Notify | None = None,
    sections: str | Path | None = None,
) -> Timetable:
    """Read a timetable in the problem's own format, or as a table in a CSV file or a workbook.

    `sections` is the path of the sections table that goes with a timetable table.
    """
    return _read(Path(path), problem, notify, sections, earlier=False)


def read_previous(
    path: str | Path,
    problem: Problem,
    notify: Notify | None = None,
    sections: str | Path | None = None,
) -> Timetable:
    """Read a timetable made before the problem changed.

    What has gone is told to `notify`, and kept in `former`. A meeting whose room has gone keeps
    its slot.
    """
    return _read(Path(path), problem, notify, sections, earlier=True)


def _read(
    path: Path, problem: Problem, notify: Notify | None, sections: str | Path | None, earlier: bool
) -> Timetable:
    require_file(path)
    refuse_other_spreadsheets(path)
    content = Content.TABLE if is_delimited(path) or is_workbook(path) else detect(path)
    if content is Content.TABLE:
        sections = None if sections is None else Path(sections)
        return match_pins(problem, read_timetable_table(path, problem, notify, earlier, sections))
    if sections is not None:
        raise InputError(
            f"{sections}: a sections table goes only with a timetable table, and {path} is not "
            "one. Leave out --sections."
        )
    if content is Content.FET:
        from islands.formats.fet.timetable import read_fet_timetable  # slow to import

        return read_fet_timetable(path, problem, notify, earlier)
    if problem.source == "itc2019":
        if content in (Content.XML, Content.UNKNOWN):
            return read_solution(path, problem, notify, earlier)
    elif content not in (Content.XML, Content.CTT):
        is_sln = content is Content.NUMBERS and path.suffix.lower() == ".sln"
        if problem.source == "ctt" and not is_sln:
            return read_lectures(path, problem, notify, earlier)
        if content is not Content.LECTURES:
            return _read_numbers(path, problem, notify, earlier)
    raise InputError(
        f"{path} is {content.value}, not a timetable for {problem.name}. "
        f"Name {_OWN_FORMATS[problem.source]}, or a timetable table."
    )


def _read_numbers(path: Path, problem: Problem, notify: Notify | None, earlier: bool) -> Timetable:
    try:
        if earlier:
            return match_pins(problem, read_previous_sln(path, problem, notify))
        return read_sln(path, problem)
    except InputError:
        if path.suffix.lower() != ".tim":
            raise
        raise InputError(
            f"{path} is a problem, to judge by its name, and not a timetable. Name a .sln file."
        ) from None
