"""The columns of a timetable's table, and what the cells of `locked` and `weeks` may say."""

import re

from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.values import number_list
from islands.formats.tables.timetable.meeting_times import WEEK_PATTERNS
from islands.model.limits import LIMITS
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

# The first five columns of each layout place a meeting. The rest help whoever reads the table,
# and tell a later comparison what the problem was like.
_PLACE, _ABOUT = ("event", "meeting", "day", "period", "room"), ("name", "teachers", "students")
PLAIN_COLUMNS = *_PLACE, "start", "end", *_ABOUT, "capacity"
_FULL_COLUMNS = *_PLACE, "start", "end", "duration", "weeks", *_ABOUT, "capacity"
_CLOCK_COLUMNS = "event", "day", "start", "weeks", "room", "end", "name", "students", "capacity"

BY_PERIOD = Schema(
    "timetable",
    ("event", "day", "period", "room"),
    ("meeting", "locked", *_FULL_COLUMNS[5:]),
    LIMITS["meetings"],
)
BY_CLOCK = Schema(
    "timetable", _CLOCK_COLUMNS[:5], ("locked", *_CLOCK_COLUMNS[5:]), LIMITS["meetings"]
)

LOCK_WORDS: dict[int, str] = {Lock.TIME: "time", Lock.ROOM: "room", Lock.BOTH: "both"}
_LOCKS = {word: Lock(lock) for lock, word in LOCK_WORDS.items()}
_TICKS = ("yes", "y", "x", "true", "1", "locked", "all", "✓", "✔")
_CROSSES = ("no", "n", "false", "0", "none", "unlocked", "-", "–")


def written_columns(problem: Problem, timetable: Timetable) -> tuple[str, ...]:
    columns: tuple[str, ...] = PLAIN_COLUMNS if problem.extras is None else _FULL_COLUMNS
    if problem.offerings is not None:
        columns = _CLOCK_COLUMNS
    return (*columns, "locked") if timetable.held.any() else columns


def parse_lock(text: str) -> Lock:
    """A tick locks both, as does a list of the two."""
    plain = text.casefold()
    if plain in _TICKS + _CROSSES:
        return Lock.BOTH if plain in _TICKS else Lock.NONE
    lock = Lock.NONE
    for word in re.split(r"\s*[,;|/&+\n]\s*|\s+(?:and\s+)?", plain):
        if word not in _LOCKS:
            raise CellError(
                f'locked is {quoted(text)}. Write "time", "room" or "both", or leave it blank.'
            )
        lock |= _LOCKS[word]
    return lock


def parse_weeks(text: str, term: int) -> tuple[int, ...]:
    """Counted from 0, from "all", "odd", "even" or a list."""
    if pattern := WEEK_PATTERNS.get(text.casefold()):
        return tuple(range(pattern[0], term, pattern[1]))
    return tuple(week - 1 for week in number_list("week", text, LIMITS["weeks"]))
