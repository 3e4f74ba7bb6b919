"""The values of ITC-2019's attributes: identifiers, bit strings and types of distribution."""

import re

import numpy as np

from islands.errors import did_you_mean
from islands.formats.text.remarks import no_such, shown
from islands.formats.text.xml_stream import Attributes, XmlStream
from islands.model.arrays import Integers
from islands.model.limits import LIMITS, MAX_SLOTS, check_limit
from islands.model.offerings import DISTRIBUTION_TYPES


class Ids:
    """The identifiers of rooms, classes, courses or students.

    A file may refer to one before it defines it. So each first gets a key, in order of mention,
    and `resolve` turns keys into indices, which are in order of definition.
    """

    def __init__(self, xml: XmlStream, noun: str, plural: str) -> None:
        self._xml, self._noun, self._plural = xml, noun, plural
        self._keys: dict[str, int] = {}
        self._mentions: list[int] = []  # [key] the first line that has it
        self.lines: dict[str, int] = {}  # of each definition, in order

    def __len__(self) -> int:
        return len(self.lines)

    def define(self, attributes: Attributes) -> str:
        name = self._xml.text(attributes, "id")
        if name in self.lines:
            raise self._xml.error(
                f"{self._noun} {shown(name)} is already on line {self.lines[name]}. "
                f"Give each {self._noun} its own id."
            )
        if not name.isprintable() or "\ufffd" in name:
            raise self._xml.error(
                f"the id {shown(name)} has a character that cannot be read. "
                "Retype it, and save the file as UTF-8."
            )
        self.lines[name] = self._xml.line
        if len(self) > LIMITS[self._plural]:
            check_limit(self._plural, len(self), self._xml.remarks.place(self._xml.line))
        return name

    def refer(self, attributes: Attributes, attribute: str = "id") -> int:
        """The key of the one that an attribute names."""
        if (key := self._keys.get(attributes.get(attribute, ""))) is None:
            key = self._keys.setdefault(self._xml.text(attributes, attribute), len(self._keys))
            if key == len(self._mentions):
                self._mentions.append(self._xml.line)
                if key > LIMITS[self._plural]:
                    self.resolve()  # raises, because more are mentioned than can be defined
        return key

    def resolve(self) -> Integers:
        """[key] Its index."""
        indices = {name: index for index, name in enumerate(self.lines)}
        for name, line in zip(self._keys, self._mentions, strict=True):
            if name not in indices:
                raise self._xml.remarks.error(
                    line,
                    f"{no_such(self._noun, name, indices)} Correct the id, or define it.",
                )
        return np.array([indices[name] for name in self._keys], np.int32)


def read_bits(xml: XmlStream, attributes: Attributes, name: str, count: int | None) -> int:
    """`days` or `weeks`, whose first digit becomes bit 0. A `count` of None allows any length."""
    text = xml.text(attributes, name)
    if text.strip("01"):
        raise xml.error(
            f"{name}={shown(text)} may hold only 0 and 1, a digit for each. Correct it."
        )
    if count is not None and len(text) != count:
        raise xml.error(
            f'{name}={shown(text)} has {len(text)} digits, but the problem has nr{name.title()}="'
            f'{count}". Give a 0 or 1 for each, with any leading zeros.'
        )
    return int(text[::-1], 2)


def format_bits(bits: int, count: int) -> str:
    return f"{bits:0{count}b}"[::-1]


def read_distribution_type(xml: XmlStream, attributes: Attributes) -> tuple[str, tuple[int, ...]]:
    """ "MaxBlock(48,6)" as its name and parameters."""
    text = xml.text(attributes, "type")
    name, bracket, rest = "".join(text.split()).partition("(")
    if name not in DISTRIBUTION_TYPES:
        remedy = did_you_mean(name[:50], DISTRIBUTION_TYPES)
        remedy = remedy or f" Use one of {', '.join(DISTRIBUTION_TYPES)}."
        raise xml.error(f"there is no type of distribution called {shown(name)}.{remedy}")
    letters = DISTRIBUTION_TYPES[name]
    pattern = r"\(" + ",".join(["([0-9]{1,9})"] * len(letters)) + r"\)" if letters else ""
    found = re.fullmatch(pattern, bracket + rest)
    if not found or any(int(number) > MAX_SLOTS for number in found.groups()):
        form = f"{name}({','.join(letters)}), with whole numbers from 0 to {MAX_SLOTS:,}"
        raise xml.error(
            f"{shown(text)} has the wrong parameters. "
            f"Write {form if letters else f'{name}, with none'}."
        )
    return name, tuple(map(int, found.groups()))
