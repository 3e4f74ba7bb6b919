"""Rules that each pair of some events' meetings must keep."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from islands.checker.arrays import following, meetings_of, spans, tally
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.memo import once
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.rows import rule_row
from islands.checker.wording import listed, meeting_at
from islands.model.arrays import Flags, Index
from islands.model.campus import Campus
from islands.model.problem import Problem
from islands.model.rules import Rule


class Pairs(NamedTuple):
    """What the function of a rule sees. It returns whether each pair keeps the rule."""

    a: Places  # the one that is named first
    b: Places
    value: Index
    campus: Campus


class PairCheck(Check):
    """It sees all weeks at once. A subject's failing pairs share one breach."""

    def __init__(
        self, problem: Problem, rules: Sequence[Rule], keeps: Callable[[Pairs], Flags]
    ) -> None:
        super().__init__(problem, rules)
        self.keeps = keeps

    def amounts(self, placement: Placement) -> np.ndarray:
        return _amounts(placement, self)

    def find(self, placement: Placement) -> Found:
        amounts, slots = self.amounts(placement), placement.timetable.slots
        subjects = np.flatnonzero(amounts)

        def describe(item: int) -> Breach:
            batches = self.failing(placement, subjects[[item]])
            meetings = np.unique(np.concatenate([np.append(a, b) for _, a, b in batches]))
            subject = subjects[item]
            return self._breach(
                placement.problem, subject, meetings, slots[meetings], amounts[subject]
            )

        return self.found(subjects, amounts[subjects], describe)

    def failing(
        self, placement: Placement, subjects: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Batches of a subject, and two of its meetings that fail."""
        meeting, source = self.meetings(placement.problem, subjects)
        counted = placement.counted[meeting]
        meeting, source = meeting[counted], source[counted]
        later = np.searchsorted(source, source, "right") - np.arange(len(source)) - 1
        for first, second in following(later):
            subject, a, b = subjects[source[first]], meeting[first], meeting[second]
            fails = self.fails(placement.problem, subject, *map(placement.places.at, (a, b)))
            yield subject[fails], a[fails], b[fails]

    def fails(self, problem: Problem, subjects: Index, a: Places, b: Places) -> Flags:
        value = self.subjects.column("value")[self.subjects.rule[subjects]]
        return ~self.keeps(Pairs(a, b, value, problem.campus))

    def meetings(self, problem: Problem, subjects: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """In the order named, and the position in `subjects` that each comes from."""
        members, source = spans(self.subjects.first, subjects)
        meetings, member = meetings_of(problem, self.subjects.members[members])
        return meetings, source[member]

    def effect(self, candidates: Candidates) -> Effect | None:
        problem, placement, meeting = candidates.problem, candidates.placement, candidates.meeting
        if not (subjects := self.subjects.about(candidates.involved(self.kind))).size:
            return None
        others, source = self.meetings(problem, subjects)
        later = np.arange(len(others)) > np.flatnonzero(others == meeting)[source]
        kept = placement.counted[others] & (others != meeting)
        others, source, later = others[kept], source[kept], later[kept]
        rooms, sort = candidates.unlike_rooms(self.declared.reads_place)
        tried = Places.of(problem, meeting, candidates.times[:, None], rooms)
        fails = np.zeros((len(others), len(candidates.times), len(rooms)), bool)
        for chosen, order in (later, 1), (~later, -1):
            pair = (tried, placement.places.at(others[chosen, None, None]))[::order]
            fails[chosen] = self.fails(problem, subjects[source[chosen], None, None], *pair)
        if not fails.any():
            return None
        candidates.work += fails.size // 8
        grouping = tally(source, np.arange(len(source)), (len(subjects), len(source)))
        amounts = (grouping @ fails.reshape(len(source), -1)).reshape(-1, *fails.shape[1:])
        without, each = self.amounts(placement)[subjects], subjects[:, None, None]
        if candidates.present is not None and placement.counted[meeting]:
            without = without - amounts[:, candidates.present[0], sort[candidates.present[1]]]
        without = without[:, None, None]
        added = self.price(each, without + amounts) - self.price(each, without)

        def reasons(time: int, room: int) -> Iterator[Breach]:
            for index in np.flatnonzero(amounts[:, time, sort[room]]).tolist():
                failing = others[fails[:, time, sort[room]] & (source == index)]
                slots = np.append(candidates.times[time], placement.timetable.slots[failing])
                meetings = np.append(meeting, failing)
                yield self._breach(problem, subjects[index], meetings, slots, len(failing))

        def obstacles() -> Iterator[Obstacle]:
            for index in np.flatnonzero(amounts.any(axis=(1, 2))).tolist():
                row = rule_row(self.rules[self.subjects.rule[subjects[index]]])
                yield Obstacle.of_row(row, amounts[index][:, sort] > 0)

        broken = amounts.sum(axis=0)[:, sort]
        return Effect(added.sum(axis=0)[:, sort], broken, reasons, obstacles, broken)

    def _breach(
        self, problem: Problem, subject: int, meetings: np.ndarray, slots: np.ndarray, pairs: int
    ) -> Breach:
        words = listed(
            range(len(slots)), lambda at: meeting_at(problem, meetings[at], slots[at]), 3
        )
        words = words if pairs == 1 else f"{pairs:,} pairs among {words}"
        return self.declared_breach(
            problem, subject, meetings.tolist(), pairs, pairs, meetings=words
        )


@once
def _amounts(placement: Placement, check: PairCheck) -> np.ndarray:
    amounts = np.zeros(len(check.subjects), np.int64)
    for subjects, _, _ in check.failing(placement, np.arange(len(amounts))):
        np.add.at(amounts, subjects, 1)
    return amounts
