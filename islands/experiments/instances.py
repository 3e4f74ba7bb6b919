"""Finding the problems that a sweep's paths stand for."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from islands.counting import some_of
from islands.errors import InputError, did_you_mean
from islands.formats.tables.layout.sources import holds_tables, is_workbook
from islands.formats.text.decoding import Notify
from islands.model.problem import Problem

Read = TypeVar("Read", Path, Problem)  # a problem that has been read stands for itself

_INSTANCE_SUFFIXES = ".tim", ".ctt", ".ectt", ".fet", ".xml"
_SOLUTION_SUFFIXES = ".sln", ".sol"
_XML_HEAD_BYTES = 65_536
_XML_COMMENT = re.compile(r"<!--.*?(-->|\Z)", re.DOTALL)
_XML_ELEMENT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")


def find_problems(
    paths: Iterable[str | Path | Read], base: Path = Path(), notify: Notify | None = None
) -> list[Path | Read]:
    """The problems that files, folders of problems and wildcards stand for, each once."""
    found: dict[object, Path | Read] = {}
    solutions = []  # a wildcard such as *.xml matches these too, and the shell may have expanded it
    for given in paths:
        if not isinstance(given, str | Path):
            found[given] = given
            continue
        for path in _matches(Path(given).expanduser(), base):
            if _is_solution(path):
                solutions.append(path.name)
                continue
            for problem in _problems_in(path):
                found.setdefault(problem.resolve(), problem)
    if solutions and not found:
        raise InputError(f"Name problems, not their solutions: {some_of(solutions)}.")
    if solutions and notify is not None:
        notify(f"Left out, as they are solutions and not problems: {some_of(solutions)}.")
    return list(found.values())


def instance_name(problem: Path | Problem) -> str:
    """What its runs are called in the results, known without reading it."""
    if isinstance(problem, Problem):
        return problem.name
    return Path(os.path.normpath(problem.absolute())).name if problem.is_dir() else problem.stem


def _matches(given: Path, base: Path) -> list[Path]:
    path = base / given
    if path.exists():
        return [path]
    # Path.glob takes no absolute pattern.
    if matches := sorted(glob.glob(str(given), root_dir=base, recursive=True)):  # noqa: PTH207
        return [base / match for match in matches]
    beside = path.parent.iterdir() if path.parent.is_dir() else ()
    suggestion = did_you_mean(path.name, (other.name for other in beside))
    raise InputError(f"{path} does not exist.{suggestion}")


def _problems_in(path: Path) -> list[Path]:
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path} is not a problem. Give it after --experiment or --config.")
    if not path.is_dir() or holds_tables(path):
        return [path]
    # Hidden files include the "._" twins that macOS leaves, and "~$" marks an open workbook.
    inside = [entry for entry in sorted(path.iterdir()) if not entry.name.startswith((".", "~$"))]
    if problems := list(filter(_is_problem, inside)):
        return problems
    deeper = next(filter(_is_problem, sorted(path.glob("*/*"))), None)
    hint = f" Did you mean {deeper.parent}?" if deeper else ""
    raise InputError(
        f"{path} holds no .tim, .ctt, .fet or ITC-2019 problem, workbook or folder of tables.{hint}"
    )


def _is_problem(path: Path) -> bool:
    if path.is_dir():
        return holds_tables(path)
    # An XML file too damaged to have a root counts, so that its runs fail and say why.
    if _xml_root(path) not in (None, "problem"):
        return False
    return path.suffix.lower() in _INSTANCE_SUFFIXES or is_workbook(path)


def _is_solution(path: Path) -> bool:
    named = path.suffix.lower() in _SOLUTION_SUFFIXES
    return path.is_file() and (named or _xml_root(path) == "solution")


def _xml_root(path: Path) -> str | None:
    """The first element of an .xml file, which is all that tells a problem from a solution."""
    if path.suffix.lower() != ".xml":
        return None
    try:
        with path.open("rb") as file:
            head = file.read(_XML_HEAD_BYTES)
    except OSError:
        return None
    # The names that matter are ASCII, and without its zero bytes so is UTF-16.
    text = _XML_COMMENT.sub("", head.replace(b"\0", b"").decode("ascii", "ignore"))
    element = _XML_ELEMENT.search(text)
    return element[1].lower() if element else None
