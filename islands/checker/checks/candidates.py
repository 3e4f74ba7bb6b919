"""The times and rooms at which one meeting is tried, and what a check finds there."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.schedules import Schedules
from islands.model.arrays import Flags, Index


class Candidates:
    """Tables are [time, room], or anything that broadcasts to that.

    If the meeting is placed, its present time and room must be among them.
    """

    def __init__(
        self, placement: Placement, meeting: int, times: np.ndarray, rooms: np.ndarray
    ) -> None:
        self.placement, self.problem, self.meeting = placement, placement.problem, meeting
        self.event = int(self.problem.event_of[meeting])
        self.times, self.rooms, self.shape = times, rooms, (len(times), len(rooms))
        self.places = Places.of(self.problem, meeting, times[:, None], rooms[None, :])
        self.counted = self.problem.domains.is_offered(meeting, times)[:, None]
        self.present: tuple[int, int] | None = None  # its time and room, as positions
        if placement.placed[meeting]:
            slot, room = placement.timetable.slots[meeting], placement.timetable.rooms[meeting]
            self.present = int((times == slot).argmax()), int((rooms == room).argmax())
        self.copies: dict[tuple[object, ...], Schedules] = {}  # which several checks can share
        self.work = 0  # entries of schedules that have been checked

    def involved(self, kind: str) -> np.ndarray:
        return self.placement.involved(kind, self.event, self.rooms)

    def unlike_rooms(self, reads_place: str | None) -> tuple[np.ndarray, np.ndarray]:
        """One of each sort of room that a rule can tell apart, and [room] its sort."""
        if reads_place is None:
            return self.rooms[:1], np.zeros(len(self.rooms), int)
        sorts = self.rooms if reads_place == "room" else self.problem.campus.site_of(self.rooms)
        _, examples, sort = np.unique(sorts, return_index=True, return_inverse=True)
        return self.rooms[examples], sort

    def place(self, time: int, room: int) -> Places:
        """The meeting at one candidate, as a table of one row."""
        return Places.of(
            self.problem, np.array([self.meeting]), self.times[[time]], self.rooms[[room]]
        )


class Obstacle(NamedTuple):
    """One cause, for the account of why a meeting is unplaced."""

    barred: Flags
    words: str | Callable[[np.ndarray], str]  # as in "busy for teacher T1", given the times
    rows: Callable[[], Iterable[tuple[str, Flags]]] | None = None  # that could be relaxed

    @classmethod
    def of_row(cls, row: str, barred: Flags, words: str = "") -> "Obstacle":
        return cls(barred, words or f"ruled out by {row}", lambda: [(row, barred)])


@dataclass(frozen=True, eq=False)
class Effect:
    """What the meeting does to one check at each candidate, against leaving it out."""

    added: np.ndarray  # to the hard count, or to the cost summed over the scored weeks
    broken: Index = 0  # hard breaches that it takes part in or makes worse
    reasons: Callable[[int, int], Iterable[Breach]] = lambda time, room: ()
    obstacles: Callable[[], Iterable[Obstacle]] = tuple
    in_the_way: np.ndarray | None = None  # other meetings, if moving them would always help
