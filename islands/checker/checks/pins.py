"""Pins that no meeting keeps."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import maximum_bipartite_matching

from islands.checker.arrays import meetings_of, sums, tally
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.rows import pin_row, pin_words
from islands.checker.wording import meeting_name, opening, room_name
from islands.model.arrays import Flags, Index
from islands.model.problem import Problem


class BrokenPins(Check):
    """An unplaced meeting could still keep any pin, and a meeting keeps at most one."""

    def amounts(self, placement: Placement) -> np.ndarray:
        return sums(placement.problem.event_of[_broken(placement)], 1, len(self.subjects))

    def find(self, placement: Placement) -> Found:
        slots, rooms = placement.timetable.slots, placement.timetable.rooms
        return Found.of(
            self._breach(placement.problem, pin, pin, slots[pin], rooms[pin])
            for pin in _broken(placement).tolist()
        )

    def effect(self, candidates: Candidates) -> Effect | None:
        problem, placement, meeting = candidates.problem, candidates.placement, candidates.meeting
        own = np.arange(*problem.first_meeting[candidates.event : candidates.event + 2])
        if not (pinned := own[problem.pins.pinned[own]]).size:
            return None
        meetings, pin = _may_keep(problem, pinned)
        is_tried = meetings == meeting
        keeps = _keeps(problem, pinned[pin], placement.places.at(meetings))
        keeps |= ~placement.placed[meetings] | is_tried

        def unkept(kept: Flags) -> np.ndarray:
            """Given which of the pins that it may keep the meeting does."""
            edges = keeps.copy()
            edges[is_tried] = kept
            return _unmatched(pinned, pin[edges], meetings[edges])

        kept = _keeps(problem, pinned[pin[is_tried], None, None], candidates.places)
        if not len(kept):
            return None
        patterns, pattern = np.unique(kept.reshape(len(kept), -1).T, axis=0, return_inverse=True)
        pattern, broken = pattern.reshape(candidates.shape), [*map(unkept, patterns)]
        added = np.array([*map(len, broken)])[pattern] - len(unkept(np.ones(len(kept), bool)))

        def reasons(time: int, room: int) -> Iterator[Breach]:
            for each in broken[pattern[time, room]].tolist():
                yield self._breach(
                    problem, each, meeting, candidates.times[time], candidates.rooms[room]
                )

        def obstacles() -> Iterator[Obstacle]:
            for each in np.unique(np.concatenate(broken)).tolist():
                barred = np.array([each in pins for pins in broken])[pattern] & (added > 0)
                yield Obstacle.of_row(pin_row(problem, each), barred)

        return Effect(added, added, reasons, obstacles)

    def _breach(self, problem: Problem, pin: int, meeting: int, slot: int, room: int) -> Breach:
        pinned = f"{meeting_name(problem, pin)} is pinned to {pin_words(problem, pin)}"
        fault = f"is on {problem.calendar.label(slot)} in {room_name(problem, room)}"
        if problem.pins.interchangeable and problem.meetings[problem.event_of[pin]] > 1:
            fault = "no meeting of the event with its length keeps that pin"
        message = opening(problem, f"{pinned}, but {fault}.")
        return self.breach(problem, [meeting], message, [pin_row(problem, pin)])


def _broken(placement: Placement) -> np.ndarray:
    """The meetings whose pins are not kept."""
    problem, places = placement.problem, placement.places
    pinned = np.flatnonzero(problem.pins.pinned)
    astray = pinned[~_keeps(problem, pinned, places.at(pinned)) & placement.placed[pinned]]
    if not astray.size:
        return astray
    pinned = pinned[np.isin(problem.event_of[pinned], problem.event_of[astray])]
    meetings, pin = _may_keep(problem, pinned)
    keeps = _keeps(problem, pinned[pin], places.at(meetings)) | ~placement.placed[meetings]
    return _unmatched(pinned, pin[keeps], meetings[keeps])


def _keeps(problem: Problem, pinned: Index, places: Places) -> Flags:
    pins = problem.pins
    return pins.allows_time(pinned, places.days, places.start) & pins.allows_room(
        pinned, places.room
    )


def _may_keep(problem: Problem, pinned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Meetings, each with the position of a pin that it may keep."""
    if not problem.pins.interchangeable:
        return pinned, np.arange(len(pinned))
    meetings, pin = meetings_of(problem, problem.event_of[pinned])
    alike = problem.calendar.duration[meetings] == problem.calendar.duration[pinned[pin]]
    return meetings[alike], pin[alike]


def _unmatched(pinned: np.ndarray, pin: np.ndarray, meetings: np.ndarray) -> np.ndarray:
    shape = len(pinned), int(meetings.max(initial=0)) + 1
    graph = tally(pin.astype(np.int32), meetings.astype(np.int32), shape)
    return pinned[maximum_bipartite_matching(graph, "column") < 0]
