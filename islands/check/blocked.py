"""What keeps each unplaced event out of a partial timetable."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from islands.check.attendance import by_meeting, held, tally
from islands.check.reasons import Reasons
from islands.check.wording import event_name, listed, named
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags, Integers, Relation, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Blocked:
    """An event's unplaced meetings. Those with different pins are explained apart."""

    event: int
    meetings: tuple[int, ...]
    message: str

    def __str__(self) -> str:
        return self.message


def explain_unplaced(problem: Problem, timetable: Timetable) -> list[Blocked]:
    """For each event with unplaced meetings, what rules out every slot; largest events first."""
    alike = defaultdict(list)
    unplaced = np.flatnonzero(~timetable.placed)
    largest_first = np.argsort(-problem.people[problem.event_of[unplaced]], kind="stable")
    for meeting in unplaced[largest_first].tolist():
        pin = problem.pinned_slot[meeting], problem.pinned_room[meeting]
        alike[int(problem.event_of[meeting]), pin].append(meeting)
    if not alike:
        return []
    obstacles = _Obstacles(problem, timetable)
    return [
        Blocked(event, tuple(meetings), obstacles.explain(event, meetings))
        for (event, _), meetings in alike.items()
    ]


class _Obstacles:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.reasons = problem, Reasons(problem)
        self.own = held(problem, timetable).astype(bool).toarray()  # [event, slot]
        # [teacher, student or room; slot] The meeting it is at, or NOWHERE.
        self.teacher_at = _whereabouts(problem, timetable, problem.teaching)
        self.student_at = _whereabouts(problem, timetable, problem.enrolment)
        self.room_at = np.full(problem.room_unavailable.shape, NOWHERE, np.int32)
        placed = np.flatnonzero(timetable.placed)
        self.room_at[timetable.rooms[placed], timetable.slots[placed]] = placed
        self.room_free = (self.room_at == NOWHERE) & ~problem.room_unavailable
        events = len(problem.events)
        self.successors = tally(problem.order[:, 0], problem.order[:, 1], (events, events))
        self.predecessors = self.successors.T.tocsr()

    def explain(self, event: int, meetings: list[int]) -> str:
        problem = self.problem
        total = problem.meetings[event]
        share = "" if total == 1 else f"{len(meetings)} of {total} meetings "
        opening = f"{event_name(problem, event)}: {share}unplaced."
        rooms = np.flatnonzero(problem.suitable[event])
        if not rooms.size:
            return f"{opening} {self.reasons.no_room(event)}"
        slot, room = problem.pinned_slot[meetings[0]], problem.pinned_room[meetings[0]]
        if room != NOWHERE:
            if fault := self.reasons.unsuitable(event, room):
                return f"{opening} It is pinned to room {problem.rooms[room]}, which {fault}."
            rooms = np.array([room])
        candidates = np.full(problem.week.slots, slot == NOWHERE)
        if slot != NOWHERE:
            candidates[slot] = True
        causes, open_slots = self._rule_out(event, rooms, candidates)
        if slot != NOWHERE:
            state = causes[0][1] if causes else "free"
            verdict = f"It is pinned to {problem.week.label(slot)}, which is {state}."
        elif causes:
            parts = (f"{count} {'is' if count == 1 else 'are'} {why}" for count, why in causes)
            verdict = f"Of {counted(problem.week.slots, 'slot')}, {'; '.join(parts)}."
        else:
            verdict = "Every slot is free."
        return f"{opening} {verdict} {self._nearest_fit(event, rooms, open_slots)}".rstrip()

    def _rule_out(
        self, event: int, rooms: np.ndarray, candidates: Flags
    ) -> tuple[list[tuple[int, str]], np.ndarray]:
        """How many slots each cause rules out, a slot counting under its first cause only.

        Also the slots where moving other events aside would be enough.
        """
        problem, causes, left = self.problem, [], candidates.copy()

        def take(ruled_out: Flags) -> np.ndarray:
            slots = np.flatnonzero(left & ruled_out)
            left[slots] = False
            return slots

        closed = ~problem.available[event] | problem.room_unavailable[rooms].all(axis=0)
        if (slots := take(closed)).size:
            who = self.reasons.unavailable_to(event, slots, rooms)
            causes.append((slots.size, f"unavailable to {who}"))
        if (slots := take(self.own[event])).size:
            causes.append((slots.size, "taken by its other meetings"))
        for word, others, direction in (
            ("early to follow", row(self.predecessors, event), -1),
            ("late to precede", row(self.successors, event), 1),
        ):
            if others.size:
                barred = np.logical_or.accumulate(self.own[others][:, ::direction], axis=1)
                barred = barred[:, ::direction] | (others == event)[:, None]
                if (slots := take(barred.any(axis=0))).size:
                    culprits = others[barred[:, slots].any(axis=1)]
                    names = listed(culprits, lambda other: event_name(problem, other))
                    causes.append((slots.size, f"too {word} {names}"))
        open_slots = np.flatnonzero(left)
        for noun, people_names, people, whereabouts in (
            ("teacher", problem.teachers, row(self.reasons.teachers_of, event), self.teacher_at),
            ("student", problem.students, row(self.reasons.students_of, event), self.student_at),
        ):
            busy = whereabouts[people] != NOWHERE
            if (slots := take(busy.any(axis=0))).size:
                who = named(noun, people_names, people[busy[:, slots].any(axis=1)])
                causes.append((slots.size, f"busy for {who}"))
        if (slots := take(~self.room_free[rooms].any(axis=0))).size:
            causes.append((slots.size, f"booked in {named('room', problem.rooms, rooms)}"))
        return causes, open_slots

    def _nearest_fit(self, event: int, rooms: np.ndarray, slots: np.ndarray) -> str:
        """The slot with the fewest meetings in the way."""
        if not slots.size:
            return ""
        problem = self.problem
        teachers = self.teacher_at[row(self.reasons.teachers_of, event)]
        students = self.student_at[row(self.reasons.students_of, event)]
        in_the_way = np.sort(np.concatenate([teachers, students])[:, slots], axis=0)
        distinct = (np.diff(in_the_way, axis=0, prepend=NOWHERE) != 0).sum(axis=0)
        best = (distinct + ~self.room_free[rooms].any(axis=0)[slots]).argmin()
        slot, blockers = slots[best], set(in_the_way[:, best].tolist()) - {NOWHERE}
        rooms = rooms[~problem.room_unavailable[rooms, slot]]
        occupants, when = self.room_at[rooms, slot].tolist(), problem.week.label(slot)
        if NOWHERE not in occupants and blockers.isdisjoint(occupants):
            blockers.add(occupants[0])
        if not blockers:
            return f"It fits on {when} in room {problem.rooms[rooms[occupants.index(NOWHERE)]]}."
        return f"It would fit on {when} but for {listed(sorted(blockers), problem.label)}."


def _whereabouts(problem: Problem, timetable: Timetable, people: Relation) -> Integers:
    who, meetings = by_meeting(problem, people).nonzero()
    placed = timetable.placed[meetings]
    table = np.full((people.shape[0], problem.week.slots), NOWHERE, np.int32)
    table[who[placed], timetable.slots[meetings[placed]]] = meetings[placed]
    return table
