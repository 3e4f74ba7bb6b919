"""The rooms that a meeting can change to, such that no rule is broken more than it was.

A rule that reads rooms or buildings, and has no case of its own here, keeps its meetings in them.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components

from islands.model.arrays import NOWHERE, Flags, relation
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule
from islands.model.timetable import Lock, Timetable

# Rules that are broken no more as long as meetings that share a room go on sharing one.
_ABOUT_SHARING = {"same_room", "same_room_any_week", "same_room_if_adjacent", "max_rooms"}
_ABOUT_A_DAYS_BUILDINGS = {"max_building_changes", "min_building_gap"}


class Restrictions:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self._slots, self._rooms = problem, timetable.slots, timetable.rooms
        self._attendance = problem.attendance(timetable)
        self.is_housed = timetable.placed & (timetable.rooms >= 0)
        # A section with no size needs seats for those who were put in it.
        added = self._attendance.T @ problem.group_size - problem.people
        self.seats = problem.seats + added * (problem.courses.limit == NOWHERE)  # [event]

        # Any meeting of its event may be the one that keeps a pin.
        pinned = problem.pins.room != NOWHERE
        kept_by_another = problem.event_of[
            pinned & self.is_housed & (problem.pins.room != self._rooms)
        ]
        self.is_fixed = ~self.is_housed | pinned | timetable.locked(Lock.ROOM)
        self.is_fixed |= np.isin(problem.event_of, kept_by_another)
        self._keeps_building = np.zeros(problem.meeting_count, bool)
        self._barred = np.zeros((problem.meeting_count, -(-len(problem.rooms) // 8)), np.uint8)
        self._ties: list[np.ndarray] = []  # [pair, 2] meetings that must go on sharing a room
        self._travellers: list[csr_array] = []  # [person, meeting]
        for rule in problem.built_in_rules:
            self._respect(rule)
        for rule in () if self.is_fixed.all() else problem.rules:
            self._respect(rule)
        self._journeys = self._find_journeys()

    def _respect(self, rule: Rule) -> None:
        reads = ALL_RULES[rule.type].reads_place
        if rule.type == "unavailable" and rule.kind == "room":
            self._spare_rooms(rule)
        elif reads is None or rule.type == "enough_seats":  # `permitted` never takes seats away
            pass
        elif rule.type == "prefer_rooms":
            meetings = self._meetings_of(rule)
            others = ~np.isin(np.arange(len(self._problem.rooms)), rule.rooms)
            self._barred[meetings[~others[self._rooms[meetings]]]] |= np.packbits(others)
        elif rule.type in _ABOUT_SHARING:
            self._tie(rule)
        elif rule.type == "travel":
            self._travellers.append(self._schedules(rule))
        elif rule.type in _ABOUT_A_DAYS_BUILDINGS:
            self._keeps_building[self._on_one_day(self._schedules(rule))[0]] = True
        elif reads == "building":
            self._keeps_building[self._meetings_of(rule)] = True
        else:
            self.is_fixed[self._meetings_of(rule)] = True

    def _meetings_of(self, rule: Rule) -> np.ndarray:
        """Those in rooms that it bears on."""
        first = self._problem.first_meeting
        if rule.kind in ("student", "teacher"):
            return np.unique(self._schedules(rule).indices)
        if rule.kind == "room" or not rule.members:
            return np.flatnonzero(self.is_housed)
        meetings = np.concatenate(
            [np.arange(first[each], first[each + 1]) for each in rule.members]
        )
        return np.compress(self.is_housed[meetings], meetings)

    def _schedules(self, rule: Rule) -> csr_array:
        """[person that it names, meeting in a room]"""
        people = self._attendance if rule.kind == "student" else self._problem.teaching
        return (people[list(rule.members)] if rule.members else people) @ self._housed_meetings

    @cached_property
    def _housed_meetings(self) -> csr_array:
        """[event, meeting]"""
        problem, housed = self._problem, np.flatnonzero(self.is_housed)
        return relation(problem.event_of[housed], housed, (len(problem.events), len(self._slots)))

    def _on_one_day(self, schedules: csr_array) -> np.ndarray:
        """[2, pair] Meetings that someone has on one day of one week. Each pair is both ways."""
        calendar, by_meeting = self._problem.calendar, schedules.T.tocsr()
        meetings = np.flatnonzero(np.diff(by_meeting.indptr))
        days, pairs = calendar.slots.days[self._slots[meetings]], [np.zeros((2, 0), np.intp)]
        for own in (meetings[days == day] for day in np.unique(days)):
            pairs.append(own[np.array((by_meeting[own] @ by_meeting[own].T).nonzero())])
        first, second = both = np.hstack(pairs)
        weeks = calendar.meeting_weeks
        return both[:, (first != second) & (weeks[first] & weeks[second] != 0)]

    def _spare_rooms(self, rule: Rule) -> None:
        """No meeting newly takes a room at a time at which that has a cost."""
        problem, meetings = self._problem, np.flatnonzero(self.is_housed)
        starts, costly = self._slots[meetings], np.sort(rule.slots)
        ends = starts + problem.calendar.duration[meetings]
        meetings = meetings[np.searchsorted(costly, starts) < np.searchsorted(costly, ends)]
        named = np.isin(np.arange(len(problem.rooms)), rule.members) | (not rule.members)
        self._barred[meetings[~named[self._rooms[meetings]]]] |= np.packbits(named)

    def _tie(self, rule: Rule) -> None:
        if rule.kind == "event":
            meetings = self._meetings_of(rule)
            owners = self._problem.event_of[meetings] * (not rule.members)
        else:
            owners, meetings = self._schedules(rule).nonzero()
        keys = owners.astype(np.int64) * len(self._problem.rooms) + self._rooms[meetings]
        _, first, same = np.unique(keys, return_index=True, return_inverse=True)
        self._ties.append(np.column_stack([meetings, meetings[first[same]]]))

    def tied(self) -> list[np.ndarray]:
        """Sets of several meetings that share a room, and can change it only together."""
        if not self._ties:
            return []
        (first, second), count = np.vstack(self._ties).T, len(self._slots)
        _, label = connected_components(relation(first, second, (count, count)), directed=False)
        sets = np.split(np.argsort(label, kind="stable"), np.cumsum(np.bincount(label))[:-1])
        return [meetings for meetings in sets if len(meetings) > 1]

    def _find_journeys(self) -> csr_array:
        """[meeting, meeting] Where someone has little time between the two: that time, plus 1."""
        problem, count = self._problem, len(self._slots)
        if not self._travellers:
            return csr_array((count, count), dtype=np.int64)
        first, second = self._on_one_day(vstack(self._travellers, format="csr"))
        one, other = (problem.calendar.times(each, self._slots[each]) for each in (first, second))
        gap = np.maximum(
            other.start - one.start - one.length, one.start - other.start - other.length
        )
        # Two that overlap, or that are tied, may move in one step, unseen by one another.
        self._keeps_building[first[gap < problem.campus.travel.diagonal().max(initial=0)]] = True
        near = gap < problem.campus.longest_travel
        return csr_array((gap[near].clip(0) + 1, (first[near], second[near])), shape=(count, count))

    def permitted(self, meetings: np.ndarray, rooms: np.ndarray) -> Flags:
        """[meeting, room] Given the `rooms` that all now have. A meeting's own always is."""
        problem, events = self._problem, self._problem.event_of[meetings]
        own, building = rooms[meetings], problem.campus.building
        permitted = problem.suitable[events] & self._reachable(meetings, rooms)
        permitted &= (
            problem.capacity >= np.minimum(self.seats[events], problem.capacity[own])[:, None]
        )
        permitted &= np.unpackbits(self._barred[meetings], axis=1, count=len(building)) == 0
        permitted &= ~self._keeps_building[meetings, None] | (building == building[own, None])
        permitted[self.is_fixed[meetings]] = False
        permitted[np.arange(len(meetings)), own] = True
        return permitted

    def _reachable(self, meetings: np.ndarray, rooms: np.ndarray) -> Flags | bool:
        """[meeting, room] Whether all its people could get there, and to their other meetings."""
        if not self._journeys.nnz:
            return True
        campus, journeys = self._problem.campus, self._journeys[meetings].tocoo()
        sites, there = len(campus.travel), campus.site_of(rooms[journeys.col])
        # The last column is for rooms at no site. Travel passes over them, to a farther meeting.
        too_far = np.ones((journeys.nnz, sites + 1), bool)
        too_far[:, :sites] = (campus.travel[there] >= journeys.data[:, None]) & (there >= 0)[
            :, None
        ]
        barred = np.zeros((len(meetings), sites + 1), bool)
        np.logical_or.at(barred, journeys.row, too_far)
        barred[np.arange(len(meetings)), campus.site_of(rooms[meetings])] = False
        return ~barred[:, campus.site]
