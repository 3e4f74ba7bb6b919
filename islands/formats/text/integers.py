"""A file of whitespace-separated integers, read a block at a time."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from islands.errors import InputError
from islands.formats.text.decoding import read_blocks

_BLOCK_CHARACTERS = 1 << 20
_LONGEST_WORD = 19
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_ODD_SPACES = re.compile(r"[^\S\n]|[\ufeff\u200b]")


@dataclass(frozen=True)
class _Block:
    text: str
    first_line: int
    starts: NDArray[np.intp]  # [number] its offset in the text
    values: NDArray[np.int64]  # [number]

    def line(self, index: int) -> int:
        return self.first_line + self.text.count("\n", 0, self.starts[index])


class Numbers:
    """Hands out a file's numbers in order, holding only one block of them in memory."""

    def __init__(self, path: Path, limit: int) -> None:
        self.path = path
        self.taken = 0
        self._blocks = _parse(path, limit)
        self._block = _Block("", 1, np.zeros(0, np.intp), np.zeros(0, np.int64))
        self._next = 0

    def take(self, most: int) -> NDArray[np.int64]:
        """The next few numbers; none only at the end of the file."""
        if self.exhausted():
            return self._block.values[:0]
        values = self._block.values[self._next : self._next + most]
        self._next += len(values)
        self.taken += len(values)
        return values

    def exhausted(self) -> bool:
        if self._next == len(self._block.values) and (block := next(self._blocks, None)):
            self._block, self._next = block, 0
        return self._next == len(self._block.values)

    def place(self, back: int = 0) -> str:
        """The file and line of the number last taken, or of one that came `back` before it."""
        line = self._block.line(self._next - 1 - back) if self._next else 1
        return f"{self.path}, line {line}"

    def close(self) -> None:
        self._blocks.close()


def _parse(path: Path, limit: int) -> Generator[_Block, None, None]:
    line = 1
    for text in _whole_words(read_blocks(path, limit, _BLOCK_CHARACTERS)):
        block = _parse_block(path, text, line)
        if len(block.values):
            yield block
        line += text.count("\n")


def _whole_words(blocks: Iterator[str]) -> Iterator[str]:
    """The same text, cut only between words."""
    rest = ""
    for block in blocks:
        text = rest + block
        if not text.isascii():
            text = _ODD_SPACES.sub(" ", text).replace("\u2212", "-")
        cut = max(map(text.rfind, " \t\n")) + 1
        if len(text) - cut > _LONGEST_WORD:  # no number, so there is no need to wait for its end
            cut = len(text)
        yield text[:cut]
        rest = text[cut:]
    yield rest


def _parse_block(path: Path, text: str, first_line: int) -> _Block:
    codes = np.frombuffer(f" {text}  ".encode("ascii", "replace"), np.uint8)
    # Ctrl-Z ends files from old Windows tools. Any other control character is damage.
    in_word = (codes != 32) & ((codes < 9) | (codes > 13)) & (codes != 26)
    starts = np.flatnonzero(in_word[1:] & ~in_word[:-1])
    first = codes[1:][starts]
    block = _Block(text, first_line, starts, first.astype(np.int64) - ord("0"))
    # Nearly every word is one digit, and most of the rest are -1.
    others = np.flatnonzero(in_word[2:][starts] | (first < ord("0")) | (first > ord("9")))
    at = starts[others]
    minus_one = (first[others] == ord("-")) & (codes[at + 2] == ord("1"))
    minus_one[minus_one] = ~in_word[at[minus_one] + 3]
    block.values[others[minus_one]] = -1
    for index in others[~minus_one].tolist():
        start = starts[index]
        word = re.split("[ \t-\r\x1a]", text[start : start + 2 * _LONGEST_WORD], maxsplit=1)[0]
        if not _INTEGER.fullmatch(word):
            raise InputError(f"{path}, line {block.line(index)}: {_complaint(word)}")
        block.values[index] = int(word)
    return block


def _complaint(word: str) -> str:
    if not word.isprintable() or "\ufffd" in word:
        return "this is not plain text. Check that it is the right file, and not compressed."
    if word.isascii() and word.isdigit():
        return f"{word} is too large. Correct it."
    return (
        f'"{word}" is not a whole number. Correct or remove it: the file may hold only whole '
        "numbers, with spaces or line breaks between them."
    )
