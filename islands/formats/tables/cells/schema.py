"""The tables and their columns, and the spellings by which they are recognised."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from islands.formats.tables.cells.spelling import unaccented
from islands.model.limits import LIMITS

_REMARK = re.compile(r"\(.*\)|\[.*\]", re.DOTALL)
_OTHER_SPELLINGS = {"enrollment": "enrolment", "unavailability": "unavailable"}
# Twice what a week can hold, so that a table with too many days is told just that.
_MOST_PERIODS = max(1_000, 2 * LIMITS["days"] * LIMITS["periods"])


@dataclass(frozen=True)
class Schema:
    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    most_rows: int = LIMITS["enrolments"]
    lists: tuple[str, ...] = ()  # columns that may be spread out, as "teacher 1", "teacher 2"
    expected: tuple[str, ...] = ()  # optional columns that it seldom lacks
    # Headings that the user has given for columns. A blank one leaves the column unread.
    named: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional


EVENTS = Schema(
    "events",
    ("event",),
    (
        *("name", "meetings", "teachers", "features", "size"),
        *("duration", "starts", "weeks", "rooms", "section_of", "with", "also", "tags"),
    ),
    LIMITS["events"],
    lists=("teachers", "features", "rooms"),
)
ROOMS = Schema(
    "rooms",
    ("room", "capacity"),
    ("features", "building", "reserved_for"),
    LIMITS["rooms"],
    lists=("features",),
)
ENROLMENTS = Schema("enrolments", ("student", "event"), lists=("event", "student"))
WEEK = Schema("week", ("day",), ("period", "start", "end"), _MOST_PERIODS, expected=("period",))
GROUPS = Schema(
    "groups",
    ("student",),
    ("size", "parent"),
    LIMITS["students"],
    lists=("parent",),
    expected=("size",),
)
UNAVAILABLE = Schema("unavailable", ("kind", "day"), ("name", "period", "weight", "weeks"))
ORDER = Schema("order", ("before", "after"), (), LIMITS["ordered pairs of meetings"])
PINS = Schema(
    "pins",
    ("event",),
    ("meeting", "day", "period", "room"),
    LIMITS["meetings"],
    expected=("day", "period"),
)
TRAVEL = Schema("travel", ("from", "to", "periods"), (), 100_000)
RULES = Schema(
    "rules", ("rule", "kind"), ("name", "value", "periods", "weight", "tags", "allowance"), 100_000
)
SECTIONS = Schema("sections", ("student", "event"))

REQUIRED_TABLES = EVENTS, ROOMS, ENROLMENTS
PROBLEM_TABLES = *REQUIRED_TABLES, WEEK, GROUPS, UNAVAILABLE, ORDER, PINS, TRAVEL, RULES

MAX_COLUMNS = 1_000


def fold(name: str) -> str:
    """A heading or file name without its case, spaces, punctuation and accents."""
    return "".join(filter(str.isalnum, unaccented(unicodedata.normalize("NFKC", name).casefold())))


def stem(name: str) -> str:
    """Like `fold`, but "Teachers (surnames)" is the same as "teacher"."""
    singular = fold(_REMARK.sub("", name[:200])).removesuffix("s")
    if singular.startswith("duration"):  # in whatever unit, it must not pass as an extra column
        return "duration"
    return _OTHER_SPELLINGS.get(singular, singular)
