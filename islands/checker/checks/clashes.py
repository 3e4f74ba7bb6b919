"""Two meetings at once for a person, a room or an event."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from operator import and_

import numpy as np

from islands.checker.arrays import expand, lowest_bit, sums, tally
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import DAY, Places, overlap
from islands.checker.rows import pin_row
from islands.checker.schedules import Schedules
from islands.checker.wording import meeting_at, meeting_names, named, names_of, opening
from islands.model.arrays import Flags
from islands.model.problem import Problem


class Clashes(Check):
    """Counted in pairs, for each who has both. Those with the same clash share one breach."""

    def amounts(self, placement: Placement) -> np.ndarray:
        schedules = self._schedules(placement)
        table = schedules.table
        if np.bitwise_and.reduce(table.weeks) and np.array_equal(
            table.days, lowest_bit(table.days)
        ):
            return schedules.weekly(schedules.overlaps())
        amounts = np.zeros(schedules.count, np.int64)
        for first, _ in schedules.near_pairs():
            np.add.at(amounts, schedules.owner[first], 1)
        return amounts

    def find(self, placement: Placement) -> Found:
        problem, schedules, sufferers = (
            placement.problem,
            self._schedules(placement),
            defaultdict(set),
        )
        schedules = schedules.where(
            schedules.daily(schedules.overlaps()).ravel()[schedules.cell] > 0
        )
        for weeks in problem.calendar.unlike_weeks if schedules.owner.size else ():
            for meetings, subject in _double_bookings(schedules.during(weeks)):
                sufferers[meetings].add(subject)
        slots = placement.timetable.slots
        return Found.of(
            self._clash(problem, meetings, slots[list(meetings)], self.subjects.owner[sorted(who)])
            for meetings, who in sufferers.items()
        )

    def effect(self, candidates: Candidates) -> Effect | None:
        near = _Neighbours(self, candidates)
        if not near.meetings.size:
            return None
        problem, slots = candidates.problem, candidates.placement.timetable.slots
        hit = overlap(candidates.places, near.places)  # [time, neighbour]
        if self.kind == "room":
            added = others = (near.in_rooms @ hit.T).T
        else:
            added, others = (hit @ near.shared)[:, None], hit.sum(axis=1, keepdims=True)

        def reasons(time: int, room: int) -> Iterator[Breach]:
            there = near.places.room == candidates.rooms[room] if self.kind == "room" else True
            for other in np.flatnonzero(hit[time] & there).tolist():
                meetings = candidates.meeting, int(near.meetings[other])
                when = np.array([candidates.times[time], slots[meetings[1]]])
                yield self._clash(problem, meetings, when, near.who(other))

        def words(times: np.ndarray) -> str:
            if self.kind == "room":
                return f"booked in {named('room', problem.rooms, candidates.involved('room'))}"
            busy = np.unique(near.owner[hit[times].any(axis=0)[near.neighbour]])
            return f"busy for {named(self.kind, names_of(problem, self.kind), busy)}"

        def pins() -> Iterator[tuple[str, Flags]]:
            for other in np.flatnonzero(problem.pins.pinned[near.meetings]).tolist():
                where = candidates.rooms == near.places.room[other] if self.kind == "room" else True
                yield pin_row(problem, near.meetings[other]), hit[:, [other]] & where

        if self.kind == "event":
            own = Obstacle(added > 0, "taken by its other meetings")
            return Effect(added, added, reasons, lambda: [own], others)
        return Effect(added, added, reasons, lambda: [Obstacle(added > 0, words, pins)], others)

    def _schedules(self, placement: Placement) -> Schedules:
        return placement.schedules(self.kind).gather(self.subjects.owner)

    def _clash(
        self, problem: Problem, meetings: Sequence[int], slots: np.ndarray, who: np.ndarray
    ) -> Breach:
        when, shared = (
            common_time(problem, meetings, slots),
            what_is_shared(problem, self.kind, who),
        )
        message = f"{meeting_names(problem, meetings)} clash on {when}: they {shared}."
        return self.breach(problem, meetings, opening(problem, message), owners=who.tolist())


def common_time(problem: Problem, meetings: Sequence[int], slots: np.ndarray) -> str:
    """When all of some meetings that clash are running."""
    days, weeks, starts, lengths = problem.calendar.times(np.array(meetings), slots)
    start, end = max(starts.tolist()), min((starts + lengths).tolist())
    dates = (reduce(and_, masks.tolist()) for masks in (days, weeks))
    return problem.calendar.name(next(dates), next(dates), start, end - start)


def what_is_shared(problem: Problem, kind: str, who: Sequence[int] | np.ndarray) -> str:
    if kind == "event":
        return "are meetings of one event"
    return f"share {named(kind, names_of(problem, kind), who)}"


class Conflicts(Check):
    """ITC-2019's cost for two classes of a student that overlap, or leave no time to travel."""

    def amounts(self, placement: Placement) -> np.ndarray:
        amounts = np.zeros(len(self.subjects), np.int64)
        for batch in self._conflicts(placement):
            np.add.at(amounts, batch[:, 0], 1)
        return amounts

    def find(self, placement: Placement) -> Found:
        problem, places = placement.problem, placement.places
        conflicts = np.concatenate([np.zeros((0, 3), np.int64), *self._conflicts(placement)])

        def describe(item: int) -> Breach:
            subject, *pair = conflicts[item].tolist()
            who, why = self.subjects.owner[subject], "their rooms are too far apart"
            why = "they overlap" if overlap(places.at(pair[0]), places.at(pair[1])) else why
            both = " and ".join(meeting_at(problem, each, places.slot[each]) for each in pair)
            message = f"Student {problem.students[who]} cannot attend both {both}: {why}."
            return self.breach(problem, pair, message, owners=[who])

        return self.found(conflicts[:, 0], np.ones(len(conflicts), np.int64), describe)

    def effect(self, candidates: Candidates) -> Effect | None:
        near, (rooms, sort) = _Neighbours(self, candidates), candidates.unlike_rooms("building")
        if not near.meetings.size:
            return None
        each = self.price(near.subject, np.ones(len(near.subject), np.int64))
        prices, travel_time = (
            sums(near.neighbour, each, len(near.meetings)),
            candidates.problem.campus.travel_time,
        )
        added = [
            overlap(candidates.places, near.places, travel_time(room, near.places.room)) @ prices
            for room in rooms
        ]
        return Effect(np.column_stack(added)[:, sort])

    def _conflicts(self, placement: Placement) -> Iterator[np.ndarray]:
        """Batches of [conflict, 3]: a subject and two meetings."""
        campus = placement.problem.campus
        schedules = placement.schedules(self.kind).gather(self.subjects.owner)
        for first, second in schedules.near_pairs(campus.longest_travel):
            a, b = (schedules.table.at(schedules.row[entries]) for entries in (first, second))
            hit = b.start < a.end + campus.travel_time(a.room, b.room)
            yield np.column_stack([schedules.owner[first[hit]], a.meeting[hit], b.meeting[hit]])


class _Neighbours:
    """The other placed meetings of the subjects in whose schedules a meeting would be."""

    def __init__(self, check: Check, candidates: Candidates) -> None:
        self.rooms, placement = candidates.rooms, candidates.placement
        subjects = check.subjects.about(candidates.involved(check.kind))
        self.meetings = subjects[:0]
        if not subjects.size:
            return
        schedules = check.subjects.schedules(placement, subjects)
        meeting = schedules.places.meeting
        kept = (meeting != candidates.meeting) & (
            schedules.places.day == placement.places.day[meeting]
        )
        # An entry is a subject and a neighbour.
        self.subject = subjects[schedules.owner[kept]]
        self.owner = check.subjects.owner[self.subject]
        self.meetings, self.neighbour, self.shared = np.unique(
            meeting[kept], return_inverse=True, return_counts=True
        )
        self.places: Places = placement.places.at(self.meetings)
        candidates.work += len(meeting) + len(self.meetings) * len(candidates.times) // 8

    @property
    def in_rooms(self) -> np.ndarray:
        """[candidate room, neighbour], sparse."""
        order = np.argsort(self.rooms)
        room = order[np.searchsorted(self.rooms, self.places.room, sorter=order)]
        return tally(room, np.arange(len(room)), (len(self.rooms), len(room)))

    def who(self, neighbour: int) -> np.ndarray:
        first, owners = self._by_neighbour
        return owners[first[neighbour] : first[neighbour + 1]]

    @cached_property
    def _by_neighbour(self) -> tuple[np.ndarray, np.ndarray]:
        order = np.argsort(self.neighbour, kind="stable")
        return np.append(0, np.cumsum(self.shared)), self.owner[order]


def _double_bookings(schedules: Schedules) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each set of meetings that one owner has as one of them starts, with that owner."""
    starts = schedules.cell * DAY + schedules.places.start
    moment = np.cumsum(np.diff(starts, prepend=-1) != 0)
    last = moment[np.arange(len(moment)) + schedules.overlaps()]
    moments, entries = expand(moment, last - moment + 1)
    order = np.lexsort((schedules.places.meeting[entries], moments))
    owners, meetings = schedules.owner[entries[order]], schedules.places.meeting[entries[order]]
    firsts = np.flatnonzero(np.diff(moments[order], prepend=-1))
    ends = np.append(firsts[1:], len(moments))[: len(firsts)]
    crowded = ends - firsts > 1
    for first, end in zip(firsts[crowded].tolist(), ends[crowded].tolist(), strict=True):
        yield tuple(meetings[first:end].tolist()), int(owners[first])
