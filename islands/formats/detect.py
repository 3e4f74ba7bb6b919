"""Telling what a text file holds from how it starts, since names are unreliable."""

import re
from contextlib import closing
from enum import Enum
from pathlib import Path

from islands.errors import InputError
from islands.formats.text.decoding import open_binary, read_blocks

_HEAD_CHARACTERS = 4_000
_ANY_SIZE = 2**63  # each reader has its own limit
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")


class Content(Enum):
    """Each value is how messages name it."""

    FET = "a FET file"
    XML = "an XML file"
    CTT = "a curriculum problem (.ctt)"
    LECTURES = "a solution of a curriculum problem"
    NUMBERS = "a file of numbers, such as a .tim or .sln"
    TABLE = "a timetable table"
    UNKNOWN = "of no known format"


_SUFFIXES = {
    ".xml": Content.XML,
    ".fet": Content.FET,
    ".ctt": Content.CTT,
    ".ectt": Content.CTT,
    ".tim": Content.NUMBERS,
    ".sln": Content.NUMBERS,
}
_STARTS = {
    Content.FET: r"(<[?!][^>]*>\s*)*<(fet|activities_timetable)[\s>]",
    Content.XML: r"<[?!a-z]",
    Content.CTT: r"(name|courses|rooms|days) *:.*periods_per_day",
    Content.NUMBERS: r"[-+0-9][-+0-9\s]*\Z",
    Content.LECTURES: r"(\S+[ \t]+\S+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*(\n\s*|\Z)|\Z){2}(?<=.)",
    Content.TABLE: r".*(?<![a-z])event",
}


def detect(path: Path) -> Content:
    """By the file's first lines, and failing that by its suffix."""
    by_suffix = _SUFFIXES.get(path.suffix.lower().strip(), Content.UNKNOWN)
    if not path.is_file():  # a pipe can be read only once
        return by_suffix
    with open_binary(path, _ANY_SIZE) as file:
        if file.read(8).startswith(_ARCHIVES):
            raise InputError(
                f"{path} is compressed or an archive, not plain text. Unpack it, and name the "
                "file inside; if it is a workbook, end its name in .xlsx."
            )
    with closing(read_blocks(path, _ANY_SIZE, _HEAD_CHARACTERS)) as blocks:
        head = next(blocks, "").replace("\ufeff", "").lstrip()
    for content, start in _STARTS.items():
        if re.match(start, head, re.IGNORECASE | re.DOTALL):
            # Any stray word may hold "event", so that is weaker evidence than a suffix.
            weak = content is Content.TABLE and by_suffix is not Content.UNKNOWN
            return by_suffix if weak else content
    return by_suffix
