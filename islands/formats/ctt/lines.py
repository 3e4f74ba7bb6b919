"""Lines of words, of which both curriculum formats are made."""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from islands.errors import InputError
from islands.formats.text.decoding import MEGABYTE, Notify, read_text
from islands.formats.text.remarks import Remarks, no_such, shown

MAX_CTT_BYTES = 20 * MEGABYTE
_INVISIBLE = re.compile("[\ufeff\u200b]")


@dataclass(frozen=True, slots=True)
class Line:
    remarks: Remarks
    number: int
    words: list[str]

    @property
    def place(self) -> str:
        return self.remarks.place(self.number)

    def error(self, message: str) -> InputError:
        return self.remarks.error(self.number, message)

    def expect(self, *fields: str) -> None:
        if len(self.words) != len(fields):
            raise self.error(
                f"{shown(' '.join(self.words))} does not have {len(fields)} values. Give "
                f"{', '.join(fields[:-1])} and {fields[-1]}, separated by spaces; "
                "a name cannot hold a space."
            )

    def whole(self, position: int, what: str, highest: int, lowest: int = 0) -> int:
        word = self.words[position]
        digits = word.isascii() and word.isdigit() and len(word) < 19
        if not digits or not lowest <= int(word) <= highest:
            raise self.error(
                f"{what} is {shown(word)}. Use a whole number from {lowest} to {highest:,}."
            )
        return int(word)

    def find(self, position: int, noun: str, indices: Mapping[str, int], remedy: str) -> int:
        if (name := self.words[position]) not in indices:
            raise self.error(f"{no_such(noun, name, indices)} {remedy}")
        return indices[name]


def read_lines(remarks: Remarks, notify: Notify | None) -> Iterator[Line]:
    """The lines that are not blank."""
    text = _INVISIBLE.sub("", read_text(remarks.path, notify, MAX_CTT_BYTES))
    for number, line in enumerate(io.StringIO(text), 1):
        if words := line.split():
            yield Line(remarks, number, words)
