"""The tables and their columns, and the spellings by which they are recognised."""

import re
import unicodedata
from dataclasses import dataclass

from islands.model.limits import LIMITS

_REMARK = re.compile(r"\(.*\)|\[.*\]", re.DOTALL)
_OTHER_SPELLINGS = {"enrollment": "enrolment", "unavailability": "unavailable"}


@dataclass(frozen=True)
class Schema:
    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    most_rows: int = LIMITS["enrolments"]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional


EVENTS = Schema(
    "events",
    ("event",),
    ("name", "meetings", "teachers", "features", "size", "duration"),
    LIMITS["events"],
)
ROOMS = Schema("rooms", ("room", "capacity"), ("features",), LIMITS["rooms"])
ENROLMENTS = Schema("enrolments", ("student", "event"))
WEEK = Schema("week", ("day", "period"), ("start", "end"), 1_000)
GROUPS = Schema("groups", ("student", "size"), (), LIMITS["students"])
UNAVAILABLE = Schema("unavailable", ("kind", "day"), ("name", "period"))
ORDER = Schema("order", ("before", "after"), (), LIMITS["ordered pairs of meetings"])
PINS = Schema("pins", ("event", "day", "period"), ("meeting", "room"), LIMITS["meetings"])
TIMETABLE = Schema(
    "timetable", ("event", "day", "period", "room"), ("meeting",), LIMITS["meetings"]
)

REQUIRED_TABLES = EVENTS, ROOMS, ENROLMENTS
PROBLEM_TABLES = *REQUIRED_TABLES, WEEK, GROUPS, UNAVAILABLE, ORDER, PINS

MAX_COLUMNS = 1_000


def fold(name: str) -> str:
    """A heading or file name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def stem(name: str) -> str:
    """Like `fold`, but "Teachers (surnames)" is the same as "teacher"."""
    singular = fold(_REMARK.sub("", name[:200])).removesuffix("s")
    if singular.startswith("duration"):  # in whatever unit, it must not pass as an extra column
        return "duration"
    return _OTHER_SPELLINGS.get(singular, singular)
