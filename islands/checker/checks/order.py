"""Each meeting of one event must end before any of another starts."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from islands.checker.arrays import meetings_of, sums
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import DAY, Places
from islands.checker.rows import order_row
from islands.checker.wording import event_name, listed, meeting_at, opening
from islands.model.arrays import Flags, relation, row
from islands.model.problem import Problem
from islands.model.rules import Rule


class Misordered(Check):
    """It ignores weeks."""

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        super().__init__(problem, rules)
        self.successors = relation(
            problem.order[:, 0], problem.order[:, 1], (len(problem.events),) * 2
        )
        self.predecessors = self.successors.T.tocsr()

    def amounts(self, placement: Placement) -> np.ndarray:
        return sums(placement.problem.event_of[self._pairs(placement)[:, 0]], 1, len(self.subjects))

    def find(self, placement: Placement) -> Found:
        slots = placement.timetable.slots
        return Found.of(
            self._breach(placement.problem, (first, slots[first]), (second, slots[second]))
            for first, second in self._pairs(placement).tolist()
        )

    def effect(self, candidates: Candidates) -> Effect | None:
        problem, placement, meeting = candidates.problem, candidates.placement, candidates.meeting
        sides = []  # the other meetings, [time, other] where they are wrong, and if they come first
        for related, they_precede in (self.predecessors, True), (self.successors, False):
            if not (events := row(related, candidates.event)).size:
                continue
            others = meetings_of(problem, events)[0]
            # An event that is to precede itself never can, which is counted once.
            others = others[np.where(others == meeting, they_precede, placement.counted[others])]
            pair = (placement.places.at(others), candidates.places)[:: 1 if they_precede else -1]
            sides.append((others, _wrong(*pair) | (others == meeting), they_precede))
        if not sides:
            return None

        def reasons(time: int, room: int) -> Iterator[Breach]:
            own = meeting, candidates.times[time]
            for others, wrong, they_precede in sides:
                for other in others[wrong[time]].tolist():
                    theirs = own if other == meeting else (other, placement.timetable.slots[other])
                    yield self._breach(problem, *(theirs, own)[:: 1 if they_precede else -1])

        added = np.sum([wrong.sum(axis=1, keepdims=True) for _, wrong, _ in sides], axis=0)
        return Effect(
            added, added, reasons, lambda: (_obstacle(candidates, *each) for each in sides)
        )

    def _pairs(self, placement: Placement) -> np.ndarray:
        """[pair, 2] Meetings of which the first should end before the second starts."""
        problem, (before, after) = placement.problem, self.successors.nonzero()
        firsts, pair = meetings_of(problem, before)
        seconds, first = meetings_of(problem, after[pair])
        firsts = firsts[first]
        wrong = _wrong(placement.places.at(firsts), placement.places.at(seconds))
        wrong &= placement.counted[firsts] & placement.counted[seconds]
        return np.column_stack([firsts[wrong], seconds[wrong]])

    def _breach(self, problem: Problem, first: tuple[int, int], second: tuple[int, int]) -> Breach:
        """Each is a meeting and its slot."""
        verb = "come" if problem.calendar.duration[first[0]] == 1 else "end"
        message = (
            f"{meeting_at(problem, *first)} must {verb} before {meeting_at(problem, *second)}."
        )
        meetings = first[0], second[0]
        broken = order_row(problem, *problem.event_of[list(meetings)])
        return self.breach(problem, meetings, opening(problem, message), [broken])


def _wrong(first: Places, second: Places) -> Flags:
    return first.day * DAY + first.end > second.day * DAY + second.start


def _obstacle(
    candidates: Candidates, others: np.ndarray, wrong: Flags, they_precede: bool
) -> Obstacle:
    problem, events = candidates.problem, candidates.problem.event_of[others]

    def words(times: np.ndarray) -> str:
        names = listed(np.unique(events[wrong[times].any(axis=0)]), partial(event_name, problem))
        return f"too {'early to follow' if they_precede else 'late to precede'} {names}"

    def rows() -> Iterator[tuple[str, Flags]]:
        for index, other in enumerate(events.tolist()):
            pair = (other, candidates.event)[:: 1 if they_precede else -1]
            yield order_row(problem, *pair), wrong[:, [index]]

    return Obstacle(np.any(wrong, axis=1, keepdims=True), words, rows)
