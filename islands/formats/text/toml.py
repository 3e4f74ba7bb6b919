"""Configuration and experiment files."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.formats.text.decoding import MEGABYTE, Notify, read_text

_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
_STRING = r"""\"(?:[^"\\]|\\.)*"|'[^']*'"""
_BARE_VALUE = re.compile(rf"{_STRING}|#.*|([^\s\[\]{{}},=#\"'][^\[\]{{}},=#\"]*)(=?)")
_LONGEST_SHOWN = 120
_BACKSLASH = "In double quotes, \\ starts an escape. Write a path with /, or in single quotes."
# By the start of the parser's own reason.
_REMEDIES = {
    "Invalid hex value": _BACKSLASH,
    "Unescaped '\\'": _BACKSLASH,
    "Escaped character is not": _BACKSLASH,
    "Cannot overwrite": "This key is set earlier too. Keep one.",
    "Duplicate": "This key is set earlier too. Keep one.",
    "Cannot declare": "This table is opened earlier too. Put its keys under one heading.",
    "Expected '=' after": 'Write key = value, with no space in the key. Start a comment with "#".',
    "Invalid statement": 'Write key = value, or [table]. Start a comment with "#".',
    "Expected ']": "Close the heading with as many brackets as opened it.",
    "Unclosed array": "Separate a list's items with commas, and end it with ].",
    "Unclosed inline": "Separate its keys with commas, and end it with } on the same line.",
    "Illegal character '\\n'": "Close the quotes.",
    "Found invalid character '\\n'": "Close the quotes.",
    "Unterminated": "Close the quotes.",
    'Expected "\'"': "Close the quotes.",
}


def read_toml(path: Path, notify: Notify | None = None) -> dict[str, Any]:
    text = read_text(path, notify, MEGABYTE)
    lines = text.split("\n")
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(path, lines, str(error)) from None
    except RecursionError:
        raise InputError(f"{path} is not valid TOML: its lists are nested too deeply.") from None
    for number, line in enumerate(lines, 1):
        if _has_windows_path(line):
            raise _slip(path, number, line, _BACKSLASH)
    return tables


def _has_windows_path(line: str) -> bool:
    """As in "terms\\new", which is valid and holds a line break. No setting has a use for one."""
    strings = (match[0] for match in _BARE_VALUE.finditer(line) if match[0].startswith('"'))
    return any(re.search(r"\\[btnfr]", text.replace("\\\\", "")) for text in strings)


def _explained(path: Path, lines: list[str], error: str) -> InputError:
    if not (place := _PLACE.fullmatch(error)):
        return InputError(f"{path} is not valid TOML: {error}.")
    last = max((at for at, line in enumerate(lines, 1) if line.strip()), default=1)
    reason, number = place[1], int(place[2] or last)
    line = lines[number - 1].rstrip("\r")
    column = int(place[3] or len(line) + 1) - 1
    return _slip(path, number, line, next(_causes(reason, line, column), f"{reason}."))


def _slip(path: Path, number: int, line: str, cause: str) -> InputError:
    shown = "".join(c if c.isprintable() else " " for c in line.strip()[:_LONGEST_SHOWN])
    return InputError(f"{path} is not valid TOML, at line {number}:\n    {shown}\n{cause}")


def _causes(reason: str, line: str, column: int) -> Iterator[str]:
    """The likeliest first."""
    # Pasted text brings spaces, quotes and dashes that look right in an editor.
    if not ((character := line[column : column + 1]).isascii() or character.isalpha()):
        name = unicodedata.name(character, f"U+{ord(character):04X}")
        yield f"The character in column {column + 1} is {name}. Delete it, or type the plain one."
    if reason.startswith(("Invalid value", "Expected newline", "Unclosed")):
        yield from _value_causes(line, column)
    yield from (remedy for start, remedy in _REMEDIES.items() if reason.startswith(start))
    if reason.startswith("Expected newline"):
        yield 'Write one key = value on each line. Start a comment with "#".'
    if reason.startswith("Invalid value"):
        yield "A value is missing. Give one, and end a list with ]."


def _value_causes(line: str, column: int) -> Iterator[str]:
    if comma := re.fullmatch(r"[^\[{\"'=]*= *([^\[{#]*,[^#]*?) *(#.*)?", line):
        if re.fullmatch(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+", comma[1]):
            yield f"A number has no commas. Write {comma[1].replace(',', '')}, or use a point."
        if re.fullmatch(r"-?[0-9]+,[0-9]+", comma[1]):
            yield f"Write a decimal as {comma[1].replace(',', '.')}, or a list as [{comma[1]}]."
        if line[column : column + 1] == ",":
            yield f"Put a list in brackets: [{comma[1]}]."
    for match in _BARE_VALUE.finditer(line):
        if match[1] and not match[2] and match.start() <= column < match.start() + len(match[1]):
            yield _remedy_for(match[1].strip())


def _remedy_for(word: str) -> str:
    truths = {"true": "true", "yes": "true", "on": "true", "false": "false", "no": "false"}
    if truth := (truths | {"off": "false"}).get(word.lower()):
        return f"Write {truth}, in lower case."
    if re.fullmatch(r"-?\.[0-9]+|-?[0-9]+\.|-?0[0-9]+", word):
        return f"Write the number as {float(word):.15g}."
    if re.fullmatch(r"[0-9.]+ *%", word):
        return "Write a share as a fraction, such as 0.3 for 30%."
    if re.search(r"\s(;|//)|;$", word):
        return 'Start a comment with "#", and end a line with no ";".'
    if re.fullmatch(r"[0-9.]+(\s+[0-9.]+)+", word):
        return "Write a number with no spaces, and a list with commas between its items."
    return "Put it in quotes: " + (f"'{word}'." if "\\" in word else f'"{word}".')
