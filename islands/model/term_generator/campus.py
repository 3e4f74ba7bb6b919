"""The times and rooms of a generated term."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from islands.model.arrays import Flags, Integers
from islands.model.offerings import Times
from islands.model.term import overlaps

DAYS, WEEKS, SLOTS_PER_DAY = 7, 15, 288
HOUR = 12  # slots

_MORNING, _EVENING = 8 * HOUR, 19 * HOUR
_WEEKDAYS = [1 << day for day in range(5)]
_TERM = 0b111_1111_0111_1111  # the eighth week is a holiday
# Week patterns with their chances: the whole term, odd and even weeks, and each half.
WEEK_PATTERNS = {
    _TERM: 0.8,
    _TERM & 0x5555: 0.05,
    _TERM & 0x2AAA: 0.05,
    _TERM & 0x00FF: 0.05,
    _TERM & 0x7F00: 0.05,
}
# For each way of meeting: the sets of days, the length, and the slots between possible starts.
MEETING_PATTERNS = {
    "3 × 50": ([0b10101], 10, 12),
    "2 × 75": ([0b00101, 0b01010], 15, 18),
    "1 × 50": (_WEEKDAYS, 10, 12),
    "1 × 110": (_WEEKDAYS, 22, 24),
    "1 × 170": (_WEEKDAYS, 34, 36),
}


@dataclass(frozen=True)
class Campus:
    times: Times
    pools: dict[tuple[str, int], Integers]  # the times of each meeting pattern and week pattern
    overlap: Flags  # [time, time]
    department: Integers  # [room] each department has a building
    size_rank: NDArray[np.float64]  # [room] from 0 for its building's smallest to 1
    travel: Integers  # [room, room]
    closures: Times
    closed_room: Integers


def make_campus(rng: np.random.Generator, rooms: int, departments: int) -> Campus:
    rows: list[tuple[int, int, int, int]] = []
    pools = {}
    for name, (day_sets, length, step) in MEETING_PATTERNS.items():
        starts = range(_MORNING, _EVENING - length + 1, step)
        for weeks in WEEK_PATTERNS:
            pool = [(days, weeks, start, length) for days in day_sets for start in starts]
            pools[name, weeks] = np.arange(len(rows), len(rows) + len(pool), dtype=np.int32)
            rows += pool
    times = Times.of(rows)

    department = np.arange(rooms, dtype=np.int32) * departments // rooms
    in_building = np.arange(rooms) - np.searchsorted(department, department)
    sites = rng.random((departments, 2)) * min(6, departments)
    walks = np.rint(np.linalg.norm(sites[:, None] - sites, axis=2)).astype(np.int32)
    closed_room = np.sort(rng.integers(rooms, size=rooms)).astype(np.int32)
    return Campus(
        times=times,
        pools=pools,
        overlap=np.array([overlaps(times, times, time) for time in range(len(rows))]),
        department=department,
        size_rank=(in_building + 0.5) / np.bincount(department)[department],
        travel=walks[np.ix_(department, department)],
        closures=Times.of(_closure(rng) for _ in closed_room),
        closed_room=closed_room,
    )


def _closure(rng: np.random.Generator) -> tuple[int, int, int, int]:
    """A weekly booking, or one on a single date."""
    weeks = _TERM if rng.random() < 0.6 else 1 << int(rng.integers(WEEKS))
    start = _MORNING + HOUR * int(rng.integers(9))
    return int(rng.choice(_WEEKDAYS)), weeks, start, HOUR * int(rng.integers(1, 5))
