"""XML read an element at a time against a fixed grammar, so that no tree is ever held.

Nothing outside the file is opened, and a file that declares entities is refused.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import NamedTuple, TypeAlias
from xml.parsers import expat

from islands.errors import InputError, did_you_mean
from islands.formats.text.decoding import MEGABYTE, check_size, read_blocks
from islands.formats.text.remarks import Remarks, shown

MAX_XML_BYTES = 500 * MEGABYTE
_MAX_TAG_MEGABYTES = 5  # Expat scans an unfinished tag afresh with every block
_MAX_DEPTH = 20

# The file's own declaration gives way to this one. In a document that is not standalone and names
# a DTD, Expat would drop an unknown entity from an attribute without a word.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'
_DECLARATION = re.compile(r"[\s\ufeff]*(<\?xml\s[^>]*\?>)?")

Attributes: TypeAlias = dict[str, str]


class Element(NamedTuple):
    """What to do at one kind of element. One with no `start` is skipped, with all that it holds."""

    start: Callable[[Attributes], None] | None = None
    attributes: frozenset[str] | None = frozenset()  # None allows any
    children: Mapping[str, "Element"] = {}
    end: Callable[[], None] | None = None


def element(
    start: Callable[[Attributes], None] = lambda _: None,
    attributes: str | None = "",
    end: Callable[[], None] | None = None,
    /,
    **children: Element,
) -> Element:
    """An `Element` from its attributes' names, separated by spaces, and its children by tag."""
    known = None if attributes is None else frozenset(attributes.split())
    return Element(start, known, {tag.rstrip("_"): e for tag, e in children.items()}, end)


class XmlStream:
    """Calls a grammar's handlers in document order, and words their complaints."""

    def __init__(self, remarks: Remarks) -> None:
        self.remarks = remarks
        self._parser = parser = expat.ParserCreate()
        self._open: list[tuple[str, Element]] = []
        self._ignored: set[tuple[str, str]] = set()
        self._numbers: dict[str | None, int] = {}  # by their text, which repeats millions of times
        self._blocks_since_tag = 0
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.StartDoctypeDeclHandler = self._doctype

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, message: str) -> InputError:
        return self.remarks.error(self.line, message)

    def parse(self, document: Element) -> None:
        """Read the whole file. The children of `document` are the roots that it may have."""
        self._open = [("", document)]
        path = self.remarks.path
        try:
            with closing(read_blocks(path, MAX_XML_BYTES, MEGABYTE)) as blocks:
                self._parser.Parse(_STANDALONE)
                for index, block in enumerate(blocks):
                    check_size(str(path), index * MEGABYTE, MAX_XML_BYTES)  # a pipe has no size
                    if index == 0:
                        block = _DECLARATION.sub(lambda old: "\n" * old[0].count("\n"), block, 1)
                    self._parser.Parse(block.rstrip("\x1a"))  # old Windows tools end with Ctrl-Z
                    self._blocks_since_tag += 1
                    if self._blocks_since_tag > _MAX_TAG_MEGABYTES:
                        raise self.error(
                            f"a tag or comment runs on for over {_MAX_TAG_MEGABYTES} MB. Close it."
                        )
            self._parser.Parse("", True)
        except expat.ExpatError as error:
            raise self.remarks.error(error.lineno, self._explain(error.code)) from None

    def text(self, attributes: Attributes, name: str) -> str:
        """An attribute that must be there."""
        if not (value := attributes.get(name, "").strip()):
            fault = 'an empty "{}". Fill it in.' if name in attributes else 'no "{}". Add it.'
            raise self.error(f"<{self._open[-1][0]}> has {fault.format(name)}")
        return value

    @staticmethod
    def has(attributes: Attributes, name: str) -> bool:
        """Exports write an optional attribute that has no value as an empty one."""
        return bool(attributes.get(name, "").strip())

    def number(
        self, attributes: Attributes, name: str, lowest: int, highest: int, default: int = -1
    ) -> int:
        """A whole number, which must be there unless it has a default."""
        if lowest <= (known := self._numbers.get(attributes.get(name), -1)) <= highest:
            return known
        if default >= 0 and not self.has(attributes, name):
            return default
        value = self.text(attributes, name)
        digits = value.isascii() and value.isdigit() and len(value) < 19
        if not digits or not lowest <= int(value) <= highest:
            raise self.error(
                f"<{self._open[-1][0]}> has {name}={shown(value)}. "
                f"Use a whole number from {lowest} to {highest:,}."
            )
        self._numbers[value] = int(value)
        return int(value)

    def flag(self, attributes: Attributes, name: str, default: bool) -> bool:
        if not self.has(attributes, name):
            return default
        if (value := attributes[name].strip()) not in ("true", "false"):
            raise self.error(
                f'<{self._open[-1][0]}> has {name}={shown(value)}. Use "true" or "false".'
            )
        return value == "true"

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._blocks_since_tag = 0
        parent, around = self._open[-1]
        if (here := around.children.get(tag)) is None:
            if around.start is not None or len(self._open) > _MAX_DEPTH:
                raise self._unexpected(tag, parent, around)
            here = around
        self._open.append((tag, here))
        if here.start is not None:
            if here.attributes is not None and not here.attributes.issuperset(attributes):
                self._unknown_attributes(tag, attributes, here.attributes)
            here.start(attributes)

    def _end(self, _: str) -> None:
        if (end := self._open[-1][1].end) is not None:
            end()
        self._open.pop()

    def _text(self, text: str) -> None:
        # Stray text is what remains of an element that has lost its "<".
        if not text.isspace() and self._open[-1][1].start is not None:
            raise self.remarks.error(
                self.line - text.lstrip().count("\n"),  # it is reported once it has ended
                f'the text {shown(text.strip())} is in no tag. Restore its "<", or remove it.',
            )

    def _doctype(self, _name: str, _system: str | None, _public: str | None, subset: int) -> None:
        if subset:
            raise self.error(
                "the DOCTYPE makes declarations of its own, such as entities, which are never "
                "expanded. Remove the part in square brackets, and write each value out."
            )

    def _unexpected(self, tag: str, parent: str, around: Element) -> InputError:
        allowed = " or ".join(f"<{child}>" for child in around.children)
        if not parent:
            return self.error(
                f"this XML file holds a {shown(tag)} element, which is not ITC-2019's format. "
                "Check that it is the right file."
            )
        remedy = f"Only {allowed} can." if allowed else f"Close the <{parent}> before it."
        return self.error(f"{shown(tag)} cannot be an element inside <{parent}>. {remedy}")

    def _unknown_attributes(self, tag: str, attributes: Attributes, known: frozenset[str]) -> None:
        for name in sorted(attributes.keys() - known):
            if (tag, name) in self._ignored or name.startswith(("xmlns", "xsi:")):
                continue
            if suggestion := did_you_mean(name, known - attributes.keys()):
                raise self.error(f"<{tag}> has no attribute called {shown(name)}.{suggestion}")
            self._ignored.add((tag, name))
            message = f"the attribute {shown(name)} of <{tag}> is not in the format, so is ignored."
            self.remarks.warn("attribute", self.line, message)

    def _explain(self, code: int) -> str:
        reason, tag = expat.errors.messages[code], self._open[-1][0]
        if reason in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            where = f"inside <{tag}>" if tag else "before its first element"
            return f"the file ends {where}. Copy it again if it was cut short."
        remedy = {
            expat.errors.XML_ERROR_TAG_MISMATCH: f"Close <{tag}> first.",
            expat.errors.XML_ERROR_UNDEFINED_ENTITY: "Write the value out, with &amp; for &.",
            expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: "Remove what follows the last tag.",
            expat.errors.XML_ERROR_DUPLICATE_ATTRIBUTE: "Give each attribute once.",
        }.get(reason, "Check the line's brackets, spaces and straight quotes; write & as &amp;.")
        return f"this is not valid XML: {reason}. {remedy}"
