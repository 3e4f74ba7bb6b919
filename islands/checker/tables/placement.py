"""A timetable laid out for counting: when each meeting runs, and everyone's diary."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from islands.checker.attendance import expand, sectioned, sums, tally
from islands.checker.tables.calendar import DAY, Calendar, span
from islands.model.arrays import NOWHERE, Flags, Relation, relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable

KINDS = ("room", "teacher", "student", "event")  # those who have diaries


class Placement:
    """Arrays are by meeting unless they say otherwise, and mean nothing for an unplaced one."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable = problem, timetable
        self.calendar = calendar = Calendar(problem)
        self.extras = calendar.extras
        self.placed, self.room, self.event = timetable.placed, timetable.rooms, problem.event_of
        self.day = problem.week.day[timetable.slots].astype(np.int64)
        self.start = problem.week.number[timetable.slots].astype(np.int64)
        self.end = self.start + calendar.duration  # the period after its last
        self.periods = span(self.start, self.end)
        self.weeks = calendar.weeks[self.event]
        self.housed = np.flatnonzero(self.placed & (self.room >= 0))  # those in a room
        self.building = np.full(problem.meeting_count, NOWHERE)
        self.building[self.housed] = self.extras.building[self.room[self.housed]]
        self._diaries: dict[str, Diaries] = {}

    @cached_property
    def attends(self) -> Relation:
        """[student, event] Enrolled by name, or put in a section."""
        if not self.timetable.sections.size:
            return self.problem.enrolment
        both = self.problem.enrolment + sectioned(self.problem, self.timetable)
        return both.sign()

    @cached_property
    def people(self) -> np.ndarray:
        """[event] How many attend."""
        return self.attends.T @ self.problem.group_size

    @cached_property
    def seats(self) -> np.ndarray:
        """[event] A section with no size needs seats for those who are put in it."""
        unsized = (self.extras.section_of != NOWHERE) & (self.extras.section_size == NOWHERE)
        return np.maximum(self.problem.seats, self.people * unsized)

    @cached_property
    def in_time_order(self) -> np.ndarray:
        """The placed meetings. Those that start together go by their events' names."""
        events = self.problem.events
        by_name = np.argsort(np.array(sorted(range(len(events)), key=events.__getitem__), int))
        order = np.lexsort((by_name[self.event], self.timetable.slots))
        return order[self.placed[order]]

    def diaries(self, kind: str) -> "Diaries":
        """The diary of each room, teacher, student or event, with the meetings of all weeks."""
        if kind not in self._diaries:
            problem, meetings = self.problem, self.in_time_order
            places = np.arange(len(meetings), dtype=np.int32)
            if kind == "room":
                places = places[self.room[meetings] >= 0]
                shape = len(problem.rooms), len(meetings)
                table = relation(self.room[meetings[places]], places, shape)
            else:
                table = tally(self.event[meetings], places, (len(problem.events), len(meetings)))
                if kind != "event":
                    table = (problem.teaching if kind == "teacher" else self.attends) @ table
            table.sort_indices()
            count = table.shape[0]
            owners = np.repeat(np.arange(count), np.diff(table.indptr))
            self._diaries[kind] = Diaries(self, count, owners, meetings[table.indices])
        return self._diaries[kind]


@dataclass(frozen=True, eq=False)
class Diaries:
    """The meetings of `count` owners. An entry is one owner at one meeting.

    Entries go by owner and then by time, except as `gather` says.
    """

    placement: Placement
    count: int
    owner: np.ndarray  # [entry]
    meeting: np.ndarray  # [entry]

    def where(self, kept: Flags) -> "Diaries":
        if kept.all():
            return self
        return Diaries(self.placement, self.count, self.owner[kept], self.meeting[kept])

    def during(self, weeks: int) -> "Diaries":
        return self.where((self.placement.weeks & weeks != 0)[self.meeting])

    def gather(self, owners: np.ndarray, into: np.ndarray, count: int) -> "Diaries":
        """New diaries, of which number `into[i]` has the entries of `owners[i]`, in that order."""
        if len(owners) == count == self.count and np.array_equal(owners, np.arange(count)):
            return self
        entries, source = expand(self.first[owners], self.first[owners + 1] - self.first[owners])
        return Diaries(self.placement, count, into[source], self.meeting[entries])

    @cached_property
    def first(self) -> np.ndarray:
        """[owner + 1] An owner's entries run from its number here up to the next."""
        return np.searchsorted(self.owner, np.arange(self.count + 1))

    @cached_property
    def day(self) -> np.ndarray:
        return self.placement.day[self.meeting]

    @cached_property
    def start(self) -> np.ndarray:
        return self.placement.start[self.meeting]

    @cached_property
    def end(self) -> np.ndarray:
        return self.placement.end[self.meeting]

    @cached_property
    def periods(self) -> np.ndarray:
        return self.placement.periods[self.meeting]

    @cached_property
    def cell(self) -> np.ndarray:
        """[entry] Its place in a flattened [owner, day] table."""
        return self.owner * self.placement.calendar.days + self.day

    @cached_property
    def busy(self) -> np.ndarray:
        """[owner, day] The periods with any class."""
        days = self.placement.calendar.days
        masks = np.zeros(self.count * days, np.int64)
        np.bitwise_or.at(masks, self.cell, self.periods)
        return masks.reshape(self.count, days)

    def daily(self, values: np.ndarray | int = 1) -> np.ndarray:
        """[owner, day] The entries' values, added up."""
        days = self.placement.calendar.days
        return sums(self.cell, values, self.count * days).reshape(self.count, days)

    def weekly(self, values: np.ndarray | int = 1) -> np.ndarray:
        """[owner] The entries' values, added up."""
        return sums(self.owner, values, self.count)

    def overlaps(self) -> np.ndarray:
        """[entry] How many of its owner's later entries start before it ends, ignoring weeks."""
        starts = self.cell * DAY + self.start
        order = np.argsort(starts, kind="stable")
        reach = np.searchsorted(starts[order], (self.cell * DAY + self.end)[order])
        counts = np.empty(len(order), np.int64)
        counts[order] = reach - np.arange(len(order)) - 1
        return counts

    def journeys(self) -> tuple[np.ndarray, np.ndarray]:
        """The entries before and after each change of building, passing over classes in none."""
        building = self.placement.building[self.meeting]
        stops = np.flatnonzero(building != NOWHERE)
        here, there = stops[:-1], stops[1:]
        changes = (self.cell[here] == self.cell[there]) & (building[here] != building[there])
        return here[changes], there[changes]
