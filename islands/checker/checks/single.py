"""Rules about each meeting by itself: its room, its time, and their penalties."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from islands.checker.arrays import sums
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.rooms import unsuitable
from islands.checker.rows import starts_row
from islands.checker.wording import meeting_at, meeting_name, opening, period_names, room_name
from islands.counting import counted

Told = tuple[str, tuple[str, ...]]  # a sentence, and the rows behind it


class SingleCheck(Check):
    """For a built-in rule, whose subjects are the events."""

    @abstractmethod
    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        """The breaches of meetings at these places."""

    @abstractmethod
    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told: ...

    def obstacles(self, candidates: Candidates, barred: np.ndarray) -> Iterator[Obstacle]:
        yield Obstacle(barred, f"ruled out by {self.name}")

    def amounts(self, placement: Placement) -> np.ndarray:
        meetings, amounts = self._at_fault(placement)
        return sums(placement.problem.event_of[meetings], amounts, len(self.subjects))

    def find(self, placement: Placement) -> Found:
        (meetings, amounts), timetable = self._at_fault(placement), placement.timetable

        def describe(item: int) -> Breach:
            meeting = int(meetings[item])
            place = meeting, int(timetable.slots[meeting]), int(timetable.rooms[meeting])
            return self._breach(placement, place, amounts[item])

        return self.found(placement.problem.event_of[meetings], amounts, describe)

    def effect(self, candidates: Candidates) -> Effect | None:
        placement = candidates.placement
        amounts = self.measure(placement, candidates.places).astype(np.int64)
        if not amounts.any():
            return None

        def reasons(time: int, room: int) -> list[Breach]:
            place = candidates.meeting, int(candidates.times[time]), int(candidates.rooms[room])
            return [self._breach(placement, place, 1)]

        added = self.price(np.array(candidates.event), amounts)
        return Effect(added, amounts, reasons, lambda: self.obstacles(candidates, amounts > 0))

    def _at_fault(self, placement: Placement) -> tuple[np.ndarray, np.ndarray]:
        meetings = np.flatnonzero(placement.placed if self.sees_all_placed else placement.counted)
        amounts = self.measure(placement, placement.places.at(meetings)).astype(np.int64)
        return meetings[amounts > 0], amounts[amounts > 0]

    def _breach(self, placement: Placement, place: tuple[int, int, int], amount: int) -> Breach:
        problem, (message, rows) = placement.problem, self.tell(placement, *place)
        return self.breach(problem, place[:1], opening(problem, message), rows, breaches=amount)


class UnsuitableRooms(SingleCheck):
    sees_all_placed = True

    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        problem, room = placement.problem, places.room
        events, capacity = problem.event_of[places.meeting], np.append(problem.capacity, [0, 0])
        small = (room >= 0) & (capacity[room] < placement.seats[events])
        small &= ~problem.domains.soft_seats[events]
        return small | ~problem.domains.allows_room(places.meeting, room)

    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told:
        problem, name = placement.problem, meeting_name(placement.problem, meeting)
        if room < 0:
            return f"{name} needs a room, and has none.", ()
        event = problem.event_of[meeting]
        fault = unsuitable(problem, event, room, placement.seats[event])
        return f"{name} is in room {problem.rooms[room]}, which {fault}.", ()


class WrongTimes(SingleCheck):
    sees_all_placed = True

    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        return ~placement.problem.domains.allows_time(places.meeting, places.slot)

    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told:
        problem, domains = placement.problem, placement.problem.domains
        where = meeting_at(problem, meeting, slot, " starts")
        if domains.may_start(meeting, slot):
            lasts = counted(problem.calendar.duration[meeting], "period")
            return f"{where} and lasts {lasts}, so it runs into a break or the end of the day.", ()
        if not domains.is_offered(meeting, slot):
            return f"{meeting_at(problem, meeting, slot)} is not at a time on its list.", ()
        slots = domains.offered(meeting)
        starts = problem.calendar.slots.start[slots[domains.may_start(meeting, slots)]]
        message = f"{where}, but may start only in {period_names(np.unique(starts).tolist())}."
        return message, (starts_row(problem, problem.event_of[meeting]),)

    def obstacles(self, candidates: Candidates, barred: np.ndarray) -> Iterator[Obstacle]:
        problem, slots = candidates.problem, candidates.places.slot
        length = problem.calendar.duration[candidates.meeting]
        words = f"too near a break or the day's end for {length} periods"
        yield Obstacle(~problem.calendar.fits(length)[slots], words)
        barred = ~problem.domains.may_start(candidates.meeting, slots)
        yield Obstacle.of_row(starts_row(problem, candidates.event), barred, "not among its starts")


class TimePenalties(SingleCheck):
    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        return placement.problem.domains.time_penalty(places.meeting, places.slot)

    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told:
        problem = placement.problem
        penalty = int(problem.domains.time_penalty(meeting, slot))
        return f"{meeting_at(problem, meeting, slot)} has a time with a penalty of {penalty:,}.", ()


class RoomPenalties(SingleCheck):
    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        return placement.problem.domains.room_penalty(places.meeting, places.room)

    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told:
        problem = placement.problem
        where = f"{meeting_name(problem, meeting)} is in {room_name(problem, room)}"
        return (
            f"{where}, with a penalty of {int(problem.domains.room_penalty(meeting, room)):,}.",
            (),
        )
