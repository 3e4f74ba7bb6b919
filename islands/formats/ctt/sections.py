"""The header and sections of a `.ctt` or `.ectt` file, checked against each other."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from islands.errors import did_you_mean
from islands.formats.ctt.lines import Line
from islands.formats.text.remarks import Remarks, shown
from islands.model.limits import LIMITS

# Each section, with the header line that gives its length and the limit on that.
_SECTIONS = {
    "COURSES:": ("Courses:", "events"),
    "ROOMS:": ("Rooms:", "rooms"),
    "CURRICULA:": ("Curricula:", "students"),
    "UNAVAILABILITY_CONSTRAINTS:": ("Constraints:", "constraints"),
    "ROOM_CONSTRAINTS:": ("RoomConstraints:", "constraints"),
}
_EXTENDED_KEYS = ("Min_Max_Daily_Lectures:", "RoomConstraints:")
_KEYS = ("Name:", "Courses:", "Rooms:", "Days:", "Periods_per_day:", "Curricula:", "Constraints:")
_SPELLINGS = {key.lower(): key for key in _KEYS + _EXTENDED_KEYS}
_SPELLINGS["unavailabilityconstraints:"] = "Constraints:"  # as `.ectt` has it


@dataclass
class Sections:
    remarks: Remarks
    header: dict[str, Line] = field(default_factory=dict)  # each a key and its values
    lines: dict[str, list[Line]] = field(default_factory=lambda: {name: [] for name in _SECTIONS})

    @property
    def extended(self) -> bool:
        """Whether this is the `.ectt` format."""
        return any(key in self.header for key in _EXTENDED_KEYS)

    def count(self, key: str, limit: str, lowest: int = 0) -> int:
        if key not in self.header:
            raise self.remarks.error(None, f'the header has no "{key}" line. Add it.')
        self.header[key].expect(f'"{key}"', "a number")
        return self.header[key].whole(1, f'"{key}"', LIMITS[limit], lowest)


def read_sections(lines: Iterator[Line], remarks: Remarks) -> Sections:
    sections = Sections(remarks)
    section, promised, last = "", 0, None
    for last in lines:
        title = "".join(last.words).upper() if len(last.words) <= 2 else ""
        if title in ("END.", "END"):
            break
        if title in _SECTIONS:
            section, promised = title, sections.count(*_SECTIONS[title])
        elif not section:
            _add_to_header(sections.header, last)
        elif len(last.words) == 1 and title.endswith(":"):
            raise last.error(
                f"there is no section {shown(last.words[0])}. Use {' '.join(_SECTIONS)} or END."
            )
        elif len(sections.lines[section]) == promised:
            raise last.error(
                f"{section} has more than the {promised:,} lines that the header's \""
                f'{_SECTIONS[section][0]}" gives. Correct the header, or remove the extra lines.'
            )
        else:
            sections.lines[section].append(last)
    if last is None:
        raise remarks.error(None, 'the file is empty. A .ctt file starts with "Name:".')
    if extra := next(lines, None):
        raise extra.error('this follows "END.". Move it into its section, or remove it.')
    for section, (key, limit) in _SECTIONS.items():
        promised = sections.count(key, limit) if key in _KEYS or key in sections.header else 0
        if (found := len(sections.lines[section])) < promised:
            raise sections.header[key].error(
                f"the header promises {promised:,} lines under {section} but there are {found:,}. "
                "Copy the file again if it was cut short, or correct the header."
            )
    return sections


def _add_to_header(header: dict[str, Line], line: Line) -> None:
    written, colon, values = " ".join(line.words).partition(":")
    key = _SPELLINGS.get(f"{written.strip().lower()}{colon}")
    if key is None:
        remedy = did_you_mean(line.words[0][:50], _KEYS)
        remedy = remedy or f" A .ctt file starts with the lines {' '.join(_KEYS)}"
        raise line.error(f"{shown(' '.join(line.words))} is not a header line.{remedy}")
    if key in header:
        raise line.error(f'"{key}" is already on line {header[key].number}. Keep only one.')
    header[key] = Line(line.remarks, line.number, [key, *values.split()])
