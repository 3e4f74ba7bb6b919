"""What keeps each unplaced event out of a partial timetable."""

from collections import defaultdict

import numpy as np

from islands.checker.checks.candidates import Candidates, Effect
from islands.checker.checks.schedule import ScheduleCheck
from islands.checker.entries import Blocked, Hindrance
from islands.checker.obstacles import Obstacles
from islands.checker.placement import Placement
from islands.checker.rooms import no_room, unsuitable
from islands.checker.rows import pin_row, pin_words
from islands.checker.rules.problem import checks_of
from islands.checker.wording import event_name, meeting_names, opening, room_name
from islands.counting import counted
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Blocked", "explain_unplaced"]

# An empty timetable of a large problem would take hours. The largest events are a fair sample.
MOST_WEIGHED = 200  # events whose obstacles are traced to rows
MOST_EXPLAINED = 2_000
MOST_WORK = 20_000_000  # entries of schedules, after which the rules about them are not tried


def explain_unplaced(problem: Problem, timetable: Timetable) -> list[Blocked]:
    """For each event with unplaced meetings, what rules out every time; largest events first."""
    if timetable.placed.all():
        return []
    placement, pins, alike = Placement(problem, timetable), problem.pins, defaultdict(list)
    unplaced = np.flatnonzero(~placement.placed)
    events = problem.event_of[unplaced]
    traits = problem.event_of, problem.calendar.duration, pins.day, pins.period, pins.room
    for meeting in unplaced[np.lexsort((-problem.domains.size[events], -placement.people[events]))]:
        alike[tuple(trait[meeting] for trait in traits)].append(int(meeting))
    found, work = [], 0
    for number, ((event, *_), meetings) in enumerate(alike.items()):
        total, words, hindrances = problem.meetings[event], "", tuple[Hindrance, ...]()
        if number < MOST_EXPLAINED:
            explanation = _Explanation(placement, meetings[0], all_rules=work < MOST_WORK)
            words, hindrances = explanation.explain(weighed=number < MOST_WEIGHED)
            work += explanation.work
        share = "" if total == 1 else f"{len(meetings)} of {total} meetings "
        message = opening(problem, f"{event_name(problem, event)}: {share}unplaced. {words}")
        found.append(Blocked(int(event), tuple(meetings), message.rstrip(), hindrances))
    return found


class _Explanation:
    def __init__(self, placement: Placement, meeting: int, all_rules: bool) -> None:
        self.placement, self.problem, self.meeting = placement, placement.problem, meeting
        self.event, self.all_rules, self.work = placement.problem.event_of[meeting], all_rules, 0
        self.noun = self.problem.calendar.noun

    def explain(self, weighed: bool) -> tuple[str, tuple[Hindrance, ...]]:
        problem, meeting, domains = self.problem, self.meeting, self.problem.domains
        times, rooms = domains.offered(meeting), self._rooms()
        if not times.size or not rooms.size:
            return self._no_room() if times.size else "It lists no time.", ()
        candidates = Candidates(self.placement, meeting, times, rooms)
        on_pin = problem.pins.allows_time(meeting, candidates.places.days, candidates.places.start)
        obstacles, effects, tried_all = Obstacles(on_pin[:, 0], len(rooms), weighed), [], True
        if weighed and problem.pins.pinned[meeting]:
            obstacles.rows[pin_row(problem, meeting)] |= ~on_pin
        for check in checks_of(problem, True):
            if isinstance(check, ScheduleCheck) and not self.all_rules:
                tried_all = False
            elif (effect := check.effect(candidates)) is not None:
                obstacles.add(effect)
                effects.append(effect)
        self.work = candidates.work
        advice = "Its hard rules were not tried."
        if tried_all:
            advice = self._nearest_fit(candidates, obstacles, effects)
        return f"{self._account(obstacles, int(on_pin.sum()))} {advice}", obstacles.hindrances()

    def _rooms(self) -> np.ndarray:
        problem, domains = self.problem, self.problem.domains
        rooms = domains.rooms(self.meeting)
        seats = self.placement.seats[self.event] * ~domains.soft_seats[self.event]
        return rooms[
            ((rooms < 0) | (np.append(problem.capacity, [0, 0])[rooms] >= seats))
            & problem.pins.allows_room(self.meeting, rooms)
        ]

    def _no_room(self) -> str:
        problem, event, seats = self.problem, self.event, self.placement.seats[self.event]
        if not problem.domains.rooms(self.meeting).size:
            return no_room(problem, event)
        if (room := problem.pins.room[self.meeting]) == NOWHERE:
            return f"No suitable room seats the {counted(seats, 'student')} put in it."
        fault = unsuitable(problem, event, room, seats)
        return f"It is pinned to room {problem.rooms[room]}, which {fault}."

    def _account(self, obstacles: Obstacles, times: int) -> str:
        pin = pin_words(self.problem, self.meeting, with_room=False)
        if pin and times == 1:
            state = obstacles.causes[0][1] if obstacles.causes else "free"
            return f"It is pinned to {pin}, which is {state}."
        pinned = f"It is pinned to {pin}. " if pin else ""
        if not obstacles.causes:
            return (
                f"{pinned}{f'Every {self.noun} is free' if times else 'The week has no such slot'}."
            )
        return f"{pinned}Of {counted(times, self.noun)}, {obstacles.account()}."

    def _nearest_fit(
        self, candidates: Candidates, obstacles: Obstacles, effects: list[Effect]
    ) -> str:
        if (nearest := obstacles.nearest()) is None:
            return ""
        problem, others = self.problem, set[int]()
        when, room = (
            problem.calendar.label(candidates.times[nearest[0]]),
            candidates.rooms[nearest[1]],
        )
        for effect in effects:
            if np.broadcast_to(effect.broken, candidates.shape)[nearest]:
                others.update(*(breach.meetings for breach in effect.reasons(*nearest)))
        if others := others - {self.meeting}:
            return f"It would fit on {when} but for {meeting_names(problem, sorted(others))}."
        return f"It fits on {when}{'' if room < 0 else f' in {room_name(problem, room)}'}."
