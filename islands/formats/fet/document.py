"""FET's XML, in which every value is the text of an element."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from lxml import etree

from islands.errors import InputError
from islands.formats.text.decoding import MEGABYTE, Notify, read_text
from islands.formats.text.remarks import Remarks, no_such, shown

MAX_FET_BYTES = 100 * MEGABYTE

_DECLARATION = re.compile(r"[\s\ufeff]*(<\?xml\s[^>]*\?>)?")


class Node:
    """An element. It notes which children were asked for, so that none is passed over unseen.

    Versions of FET name some children differently, so each method takes "Old|New".
    """

    def __init__(self, element: etree._Element, remarks: Remarks) -> None:
        self.element, self.remarks = element, remarks
        self.tag: str = element.tag
        self._asked: set[str] = set()

    @property
    def text(self) -> str:
        """As written: FET tells names apart by their spaces."""
        return "".join(self.element.itertext(etree.Element))

    @property
    def place(self) -> str:
        return f"{self.remarks.path.name}, line {self.element.sourceline}"

    def error(self, message: str) -> InputError:
        return self.remarks.error(self.element.sourceline, message)

    def __iter__(self) -> Iterator["Node"]:
        return (Node(child, self.remarks) for child in self.element.iterchildren(etree.Element))

    def each(self, tags: str) -> list["Node"]:
        self._asked.update(wanted := tags.split("|"))
        return [Node(child, self.remarks) for child in self.element.iterchildren(*wanted)]

    def optional(self, tags: str) -> "Node | None":
        """None if it is absent or empty."""
        found = self.each(tags)
        if found[1:]:
            raise found[1].error(f"<{self.tag}> has a second <{found[1].tag}>. Remove one.")
        return found[0] if found and (found[0].text or len(found[0].element)) else None

    def one(self, tags: str) -> "Node":
        if (found := self.optional(tags)) is None:
            tag = tags.partition("|")[0]
            raise self.error(f"<{self.tag}> has no <{tag}>, or it is empty. Fill it in, in FET.")
        return found

    def listed(self, list_tag: str, tags: str) -> list["Node"]:
        return [item for part in self.each(list_tag) for item in part.each(tags)]

    def number(self, tags: str, lowest: int, highest: int, default: int | None = None) -> int:
        if default is not None and self.optional(tags) is None:
            return default
        return self.one(tags).whole(lowest, highest)

    def whole(self, lowest: int, highest: int) -> int:
        text = self.text.strip()
        if not re.fullmatch("-?[0-9]{1,18}", text) or not lowest <= int(text) <= highest:
            message = f"<{self.tag}> is {shown(text)}."
            raise self.error(f"{message} Use a whole number from {lowest} to {highest:,}.")
        return int(text)

    def flag(self, tags: str, default: bool) -> bool:
        if (found := self.optional(tags)) is None:
            return default
        if (text := found.text.strip().lower()) not in ("true", "false", "yes", "no", "1", "0"):
            raise found.error(f'<{found.tag}> is {shown(text)}. Use "true" or "false".')
        return text in ("true", "yes", "1")

    def among(self, noun: str, known: Collection[str]) -> str:
        """Its text, which must be one of these names."""
        if (name := self.text) not in known:
            raise self.error(f"{no_such(noun, name, known)} Correct the name, or add it in FET.")
        return name

    def unasked(self) -> list[str]:
        """The children that nobody read, but for counts and comments."""
        tags = dict.fromkeys(child.tag for child in self.element.iterchildren(etree.Element))
        idle = "Number_of_", "Comments", "Permanently_Locked"
        return [tag for tag in tags if tag not in self._asked and not tag.startswith(idle)]


def read_document(path: Path, notify: Notify | None = None) -> Node:
    """Nothing outside the file is opened, and no entity is expanded."""
    remarks, text = Remarks(path), read_text(path, notify, MAX_FET_BYTES)
    text = _DECLARATION.sub(lambda old: "\n" * old[0].count("\n"), text, 1).rstrip("\x1a")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        root = etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        reason = re.sub(r",? line \d+(, column \d+)?", "", error.msg)
        message = f"this is not valid XML: {reason}. Copy it again, or save it again in FET."
        raise remarks.error(error.lineno, message) from None
    for entity in root.iter(etree.Entity):
        message = f"the entity {shown(entity.text)} is never expanded. Write its value out."
        raise remarks.error(entity.sourceline, message)
    return Node(root, remarks)
