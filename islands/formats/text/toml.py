"""Configuration and experiment files."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.formats.text.decoding import MEGABYTE, Notify, read_text

_PLACE = re.compile(r"at line (\d+), column (\d+)")


def read_toml(path: Path, notify: Notify | None = None) -> dict[str, Any]:
    text = read_text(path, notify, MEGABYTE)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}.{_lookalike(text, error)}") from None


def _lookalike(text: str, error: tomllib.TOMLDecodeError) -> str:
    """Pasted text brings spaces, quotes and dashes that look right in an editor."""
    if not (place := _PLACE.search(str(error))):
        return ""
    line, column = map(int, place.groups())
    character = text.split("\n")[line - 1][column - 1 : column]
    if character.isascii():
        return ""
    name = unicodedata.name(character, f"U+{ord(character):04X}")
    return f" The character there is {name}. Delete it, or type the plain one."
