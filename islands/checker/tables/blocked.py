"""What keeps each unplaced event out of a partial timetable."""

from collections import defaultdict
from functools import partial

import numpy as np

from islands.checker.attendance import meetings_of, tally
from islands.checker.entries import Blocked, Hindrance
from islands.checker.obstacles import Obstacles
from islands.checker.tables import rows
from islands.checker.tables.calendar import DAY, span
from islands.checker.tables.hard import exclusive
from islands.checker.tables.placement import KINDS, Diaries, Placement
from islands.checker.tables.reasons import Reasons
from islands.checker.tables.trials import TooMuchWorkError, Trials
from islands.checker.wording import event_name, listed, named, room_name
from islands.counting import counted
from islands.model.arrays import NO_ROOM, NOWHERE, Flags, row

MOST_WEIGHED = 200  # events whose obstacles are traced to rows; the largest are a fair sample


def explain_unplaced(placement: Placement) -> list[Blocked]:
    calendar, alike = placement.calendar, defaultdict(list)
    unplaced = np.flatnonzero(~placement.placed)
    largest_first = np.argsort(-placement.people[placement.event[unplaced]], kind="stable")
    for meeting in unplaced[largest_first].tolist():
        alike[placement.event[meeting], calendar.duration[meeting], *calendar.pins[meeting]].append(
            meeting
        )
    surroundings = _Surroundings(placement)
    return [
        _Meeting(surroundings, meetings[0], weighed=number < MOST_WEIGHED).explain(meetings)
        for number, meetings in enumerate(alike.values())
    ]


class _Surroundings:
    """The placed meetings, in the look-up tables that all explanations share."""

    def __init__(self, placement: Placement) -> None:
        self.placement, problem = placement, placement.problem
        self.reasons = Reasons(placement.calendar, placement.attends)
        self.trials = Trials(placement, self.reasons)
        self.diaries = {kind: exclusive(placement, kind) for kind in KINDS}
        self.successors = tally(
            problem.order[:, 0], problem.order[:, 1], (len(problem.events),) * 2
        )
        self.predecessors = self.successors.T.tocsr()
        self.held = (placement.calendar.pins != NOWHERE).any(axis=1)  # [meeting] by a pin
        self._bookings: dict[tuple[int, int], np.ndarray] = {}

    def overlap(self, meetings: np.ndarray, weeks: int, length: int) -> Flags:
        """[meeting, slot] Whether it would overlap one of this length that starts in the slot."""
        placement, week = self.placement, self.placement.problem.week
        if not meetings.size:
            return np.zeros((0, week.slots), bool)
        periods = placement.periods[meetings] * (placement.weeks[meetings] & weeks != 0)
        wanted = span(week.number, week.number + length)
        return (placement.day[meetings, None] == week.day) & (periods[:, None] & wanted != 0)

    def bookings(self, weeks: int, length: int) -> np.ndarray:
        """[room, slot] How many meetings would be in its way there."""
        if (weeks, length) not in self._bookings:
            placement = self.placement
            housed = placement.housed
            meetings, slots = self.overlap(housed, weeks, length).nonzero()
            shape = placement.problem.room_unavailable.shape
            self._bookings[weeks, length] = tally(
                placement.room[housed[meetings]], slots, shape
            ).toarray()
        return self._bookings[weeks, length]


class _Meeting:
    """One unplaced meeting. Its tables are [slot, room], over the rooms that it could use."""

    def __init__(self, around: _Surroundings, meeting: int, weighed: bool) -> None:
        self.around, self.meeting, self.weighed = around, meeting, weighed
        self.placement = placement = around.placement
        self.problem, self.calendar, self.reasons = (
            placement.problem,
            placement.calendar,
            around.reasons,
        )
        self.event = event = int(placement.event[meeting])
        self.weeks, self.length = (
            int(placement.weeks[meeting]),
            int(self.calendar.duration[meeting]),
        )
        self.pinned_room = self.problem.pinned_room[meeting]
        seated = (
            self.problem.capacity >= placement.seats[event] * ~placement.extras.soft_seats[event]
        )
        rooms = np.flatnonzero(self.problem.suitable[event] & seated)
        self.rooms = rooms if self.pinned_room == NOWHERE else rooms[rooms == self.pinned_room]
        self.roomless = placement.extras.roomless[event]
        self.columns = np.array([NO_ROOM]) if self.roomless else self.rooms
        self.obstacles = Obstacles(self.calendar.on_pin(meeting), len(self.columns))
        self.neighbours = np.zeros(0, np.int64)  # placed meetings with a person in common

    def explain(self, meetings: list[int]) -> Blocked:
        problem, total = self.problem, self.problem.meetings[self.event]
        share = "" if total == 1 else f"{len(meetings)} of {total} meetings "
        opening = f"{event_name(problem, self.event)}: {share}unplaced."
        if not self.columns.size:
            return Blocked(self.event, tuple(meetings), f"{opening} {self._no_room()}")
        possible = self._fixed_times()
        self._order(row(self.around.predecessors, self.event), they_precede=True)
        self._order(row(self.around.successors, self.event), they_precede=False)
        self._people()
        self._rooms()
        advice = self._nearest_fit() if self._rules() else "Its hard rules were not tried."
        hindrances = self._hindrances(possible) if self.weighed else ()
        message = f"{opening} {self._account()} {advice}".rstrip()
        return Blocked(self.event, tuple(meetings), message, hindrances)

    def _no_room(self) -> str:
        event, room, seats = self.event, self.pinned_room, self.placement.seats[self.event]
        if not self.problem.suitable[event].any():
            return self.reasons.no_room(event)
        if room == NOWHERE:
            return f"No suitable room seats the {counted(seats, 'student')} put in it."
        fault = self.reasons.unsuitable(event, room, seats)
        return f"It is pinned to room {self.problem.rooms[room]}, which {fault}."

    def _account(self) -> str:
        obstacles, pin = self.obstacles, self.reasons.pin(self.meeting, with_room=False)
        slots = int(self.calendar.on_pin(self.meeting).sum())
        if pin and slots == 1:
            state = obstacles.causes[0][1] if obstacles.causes else "free"
            return f"It is pinned to {pin}, which is {state}."
        pinned = f"It is pinned to {pin}. " if pin else ""
        if not obstacles.causes:
            return f"{pinned}{'Every slot is free' if slots else 'The week has no such slot'}."
        return f"{pinned}Of {counted(slots, 'slot')}, {obstacles.account()}."

    def _fixed_times(self) -> Flags:
        """Rules out what is barred in any timetable, and what the event's other meetings take.

        Returns [slot, 1] where relaxing some row could help.
        """
        problem, calendar, obstacles, event = (
            self.problem,
            self.calendar,
            self.obstacles,
            self.event,
        )
        fits, may_start = (
            calendar.fits(self.length)[:, None],
            calendar.extras.starts[event, :, None],
        )
        obstacles.rule_out(~fits, f"too near a break or the day's end for {self.length} periods")
        obstacles.rule_out(~may_start, "not among its starts")
        closed = calendar.by_slot(self.reasons.barred[event], self.length)[:, None]
        if not self.roomless:
            closed = closed | self.reasons.rooms_shut(self.weeks, self.length)[self.rooms].T
        who = partial(self.reasons.unavailable_to, event, rooms=self.rooms, length=self.length)
        obstacles.rule_out(closed, lambda slots: f"unavailable to {who(slots)}")
        own = self._diaries("event", np.array([event])).meeting
        taken = np.any(self._overlap(own), axis=0)[:, None]
        obstacles.rule_out(taken, "taken by its other meetings")
        if self.weighed:
            obstacles.rows[rows.starts_row(problem, event)] |= ~may_start
            if self.around.held[self.meeting]:
                pin = rows.pin_row(self.reasons, self.meeting)
                obstacles.rows[pin] |= ~calendar.on_pin(self.meeting)[:, None]
            for absence in self.reasons.absences(event, self.rooms, self.length):
                where = self.columns == absence.owner if absence.kind == "room" else True
                obstacles.rows[rows.absence_row(problem, absence)] |= (
                    absence.starts[:, None] & where
                )
        return fits & ~taken

    def _order(self, others: np.ndarray, they_precede: bool) -> None:
        if not others.size:
            return
        problem, placement, event = self.problem, self.placement, self.event
        meetings, source = meetings_of(problem, others)
        start, midnight = (
            problem.week.day * DAY + problem.week.number,
            placement.day[meetings] * DAY,
        )
        if they_precede:
            wrong = start < (midnight + placement.end[meetings])[:, None]
        else:
            wrong = start + self.length > (midnight + placement.start[meetings])[:, None]
        barred = np.repeat((others == event)[:, None], len(start), axis=1)  # [other, slot]
        np.logical_or.at(barred, source, wrong & placement.placed[meetings, None])

        def words(slots: np.ndarray) -> str:
            names = listed(others[barred[:, slots].any(axis=1)], partial(event_name, problem))
            return f"too {'early to follow' if they_precede else 'late to precede'} {names}"

        self.obstacles.rule_out(np.any(barred, axis=0)[:, None], words)
        for other, slots in zip(others.tolist(), barred, strict=True):
            pair = (other, event) if they_precede else (event, other)
            self.obstacles.rows[rows.order_row(problem, *pair)] |= slots[:, None]

    def _people(self) -> None:
        self._busy("teacher", row(self.reasons.teachers_of, self.event))
        self._busy("student", row(self.reasons.students_of, self.event))
        self.obstacles.in_the_way += self._overlap(self.neighbours).sum(axis=0)[:, None]

    def _busy(self, kind: str, people: np.ndarray) -> None:
        diaries = self._diaries(kind, people)
        if not diaries.meeting.size:
            return
        meetings, which = np.unique(diaries.meeting, return_inverse=True)
        overlap = self._overlap(meetings)
        self.neighbours = np.union1d(self.neighbours, meetings)

        def words(slots: np.ndarray) -> str:
            busy = people[np.unique(diaries.owner[np.any(overlap[:, slots], axis=1)[which]])]
            return f"busy for {named(kind, self.calendar.names(kind), busy)}"

        self.obstacles.rule_out(np.any(overlap, axis=0)[:, None], words, movable=True)

    def _rooms(self) -> None:
        if not self.roomless:
            booked = self.around.bookings(self.weeks, self.length)[self.rooms].T
            words = f"booked in {named('room', self.problem.rooms, self.rooms)}"
            self.obstacles.rule_out(booked > 0, words, movable=True)
            self.obstacles.in_the_way += booked - self._in_its_rooms(self.neighbours)

    def _rules(self) -> bool:
        """Whether there was time to try them."""
        try:
            broken = list(self.around.trials.broken_rows(self.meeting, self.columns))
        except TooMuchWorkError:
            return False
        for name, barred in broken:
            self.obstacles.rule_out(barred, f"ruled out by {name}")
            self.obstacles.rows[name] |= barred
        return True

    def _nearest_fit(self) -> str:
        if (nearest := self.obstacles.nearest()) is None:
            return ""
        problem, slot, room = self.problem, nearest[0], self.columns[nearest[1]]
        room_used = self.rooms[self.rooms == room]
        others = np.union1d(self.neighbours, self._diaries("room", room_used).meeting)
        blockers, when = others[self._overlap(others)[:, slot]], problem.week.label(slot)
        if blockers.size:
            return f"It would fit on {when} but for {listed(blockers, problem.label)}."
        return f"It fits on {when}{'' if self.roomless else f' in {room_name(problem, room)}'}."

    def _hindrances(self, possible: Flags) -> tuple[Hindrance, ...]:
        """A pinned meeting in the way counts as its pin."""
        placement, obstacles, held = self.placement, self.obstacles, self.around.held
        others = np.union1d(self.neighbours, self._diaries("room", self.rooms).meeting)
        pinned = others[held[others]]
        movable = obstacles.in_the_way.copy()
        shares = np.isin(pinned, self.neighbours)
        for other, slots, anywhere in zip(
            pinned.tolist(), self._overlap(pinned), shares, strict=True
        ):
            barred = slots[:, None] & (anywhere | (self.columns == placement.room[other]))
            obstacles.rows[rows.pin_row(self.reasons, other)] |= barred
            movable -= barred
        return obstacles.hindrances(possible, movable)

    def _in_its_rooms(self, meetings: np.ndarray) -> np.ndarray:
        """[slot, room] How many of these meetings are in the way there."""
        there = self.placement.room[meetings, None] == self.rooms
        return (self._overlap(meetings).T.astype(np.float32) @ there.astype(np.float32)).astype(int)

    def _diaries(self, kind: str, owners: np.ndarray) -> Diaries:
        return self.around.diaries[kind].gather(owners, np.arange(len(owners)), len(owners))

    def _overlap(self, meetings: np.ndarray) -> Flags:
        return self.around.overlap(meetings, self.weeks, self.length)
