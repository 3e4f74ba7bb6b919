"""Users' bytes as text. Every reader decodes through here."""

import codecs
import io
import logging
import os
import re
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from islands.errors import InputError, did_you_mean
from islands.formats.text.code_pages import guess_code_page

Notify: TypeAlias = Callable[[str], None]  # takes a summary or warning, as plain text

MEGABYTE = 1_000_000
MAX_TEXT_BYTES = 200 * MEGABYTE

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_HEAD_BYTES = 512
_REMEDY = 'Save it as UTF-8 (in a spreadsheet, "CSV UTF-8").'


def log(message: str) -> None:
    """The `Notify` of a caller who gave none."""
    level = logging.WARNING if message.startswith("Warning") else logging.INFO
    logging.getLogger("islands").log(level, message)


def read_text(path: str | Path, notify: Notify | None = None, limit: int = MAX_TEXT_BYTES) -> str:
    """A file's text with plain line ends, whatever its encoding. A guess is told to `notify`."""
    path = Path(path)
    return decode({str(path): read_bytes(path, limit)}, notify)[str(path)]


def read_bytes(path: Path, limit: int = MAX_TEXT_BYTES) -> bytes:
    with open_binary(path, limit) as file:
        content = file.read(limit + 1)
    check_size(str(path), len(content), limit)  # a pipe has no size until it is read
    return content


def read_blocks(path: Path, limit: int, characters: int) -> Generator[str, None, None]:
    """A file that should be ASCII, a block at a time. Bytes that are not text become U+FFFD."""
    with open_binary(path, limit) as file:
        encoding = _evident_encoding(file.peek(_HEAD_BYTES)) or "utf-8"
        with io.TextIOWrapper(file, encoding, errors="replace") as text:
            while block := text.read(characters):
                yield block


@contextmanager
def open_binary(path: Path, limit: int) -> Iterator[io.BufferedReader]:
    require_file(path)
    try:
        check_size(str(path), path.stat().st_size, limit)
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    with file:
        yield file


def is_folder(path: Path) -> bool:
    """False for a path that cannot be looked at too, which opening it then explains."""
    return os.path.isdir(path)  # noqa: PTH112


def require_file(path: Path) -> None:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not path.exists():
            beside = path.parent.iterdir() if path.parent.is_dir() else ()
            suggestion = did_you_mean(path.name, (other.name for other in beside))
            raise InputError(f"{path} does not exist.{suggestion}")
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None


def check_size(where: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"{where} is larger than the limit of {limit / MEGABYTE:,g} MB. "
            "Check that it is the right file."
        )


def decode(files: Mapping[str, bytes], notify: Notify | None = None) -> dict[str, str]:
    """The text of files that belong together, by name.

    Those that are not Unicode get one code page between them, so that a name is spelled the same
    in each.
    """
    texts = {name: _decode_unicode(name, content) for name, content in files.items()}
    legacy = [name for name, text in texts.items() if text is None]
    code_page = "ascii"
    if legacy:
        guess = guess_code_page(b"\n".join(files[name] for name in legacy))
        if guess is None:
            raise InputError(f"{', '.join(legacy)}: the text encoding is not known. {_REMEDY}")
        code_page, example = guess
        (notify or log)(
            f"Warning: {', '.join(legacy)}: not UTF-8, so read in code page {code_page}, "
            f'which gives "{example}". Is that misspelt? {_REMEDY}'
        )
    return {
        name: _tidy(name, files[name].decode(code_page) if text is None else text)
        for name, text in texts.items()
    }


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows as a zero in every other byte of digits and Latin letters.
    head = content[:_HEAD_BYTES]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_unicode(name: str, content: bytes) -> str | None:
    """None if the file seems to be in a code page."""
    encoding = _evident_encoding(content)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook or an archive, not text. {_REMEDY}")
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode(encoding or "utf-8", errors="replace")
    if encoding is None and "\0" in text:
        raise InputError(f"{name} is not a text file. {_REMEDY}")
    # Double-byte code pages form valid UTF-8 by chance, but not for a whole line with Latin in it.
    if encoding is None and not _has_utf8_line(text):
        return None
    line = text.count("\n", 0, text.find("\ufffd")) + 1
    raise InputError(
        f"{name}, line {line}: this line is damaged, or in another encoding than the rest. "
        f"Retype its accented letters. {_REMEDY}"
    )


def _has_utf8_line(text: str) -> bool:
    lines = [line for line in text.split("\n") if not line.isascii()]
    sound = [line for line in lines if "\ufffd" not in line]
    accented = re.compile("[A-Za-z][\xc0-\u017f]|[\xc0-\u017f][a-z]")
    return len(sound) > len(lines) / 2 or any(map(accented.search, sound))


def _tidy(name: str, text: str) -> str:
    # Old Windows tools end a file with Ctrl-Z, and some double the carriage return.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{name} is not a text file. {_REMEDY}")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
