"""What moving one meeting would change, for every time and room at once."""

from collections import Counter
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from islands.checker.checks.candidates import Candidates, Effect
from islands.checker.checks.check import Check
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.rules.problem import checks_of
from islands.checker.score import check_fit, mean_costs
from islands.model.arrays import Flags, Index
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Trials:
    """For one timetable. What depends on the problem alone is kept from one to the next."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        check_fit(problem, timetable)
        self.problem, self.placement = problem, Placement(problem, timetable)

    def of(
        self,
        meeting: int,
        times: ArrayLike | None = None,
        rooms: ArrayLike | None = None,
        soft: bool = True,
    ) -> "Trial":
        """Unless they are given, the times and rooms are those that it may have, and its own."""
        domains, timetable = self.problem.domains, self.placement.timetable
        asked, tried = [], []
        for given, allowed, own in (
            (times, domains.times, timetable.slots[meeting]),
            (rooms, domains.rooms, timetable.rooms[meeting]),
        ):
            values = np.asarray(allowed(meeting) if given is None else given, np.int64).ravel()
            is_missing = self.placement.placed[meeting] and own not in values
            tried.append(np.append(values, own) if is_missing else values)
            asked.append(len(tried[-1] if given is None else values))
        return Trial(self, Candidates(self.placement, meeting, *tried), asked[0], asked[1], soft)

    @cached_property
    def costs(self) -> Counter[str]:
        """By part, summed over the scored weeks. They matter only to how a mean is rounded."""
        costs: Counter[str] = Counter()
        for check in checks_of(self.problem, False) if self.problem.scored_weeks[1:] else ():
            costs[check.name] += check.totals(self.placement)[1]
        return costs


class Trial:
    """Tables are [time, room], and changes are against the timetable as it is."""

    def __init__(
        self, trials: Trials, candidates: Candidates, times: int, rooms: int, soft: bool
    ) -> None:
        self._trials, self._candidates, self._soft = trials, candidates, soft
        self.meeting = candidates.meeting
        self.times, self.rooms = candidates.times[:times], candidates.rooms[:rooms]

    @cached_property
    def broken(self) -> np.ndarray:
        """Hard breaches that it would take part in or make worse. Where there are none, it fits."""
        return self._sum(self._broken)

    @cached_property
    def hard(self) -> np.ndarray:
        """The change in `Score.hard`."""
        change = self._sum([self._change(*each) for each in self._hard])
        if self._candidates.present is None and change.size:
            checks = checks_of(self._trials.problem, True)
            change += sum(check.on_placing(self._candidates) for check in checks)
        return change

    @cached_property
    def by_rule(self) -> dict[str, np.ndarray]:
        """The change in each part of `Score.soft_by_rule`."""
        problem = self._trials.problem
        if not self._soft or not problem.cost_parts:
            return {}
        changes: dict[str, list[np.ndarray]] = {part: [] for part in problem.cost_parts}
        checks = [
            check for check in checks_of(problem, False) if check.subjects.column("weight").any()
        ]
        for check, effect in self._effects(checks):
            changes[check.name].append(self._change(check, effect))
        before = np.array([self._trials.costs[part] for part in changes])[:, None, None]
        after, weeks = (
            before + np.array([*map(self._sum, changes.values())]),
            len(problem.scored_weeks),
        )
        return dict(zip(changes, mean_costs(after, weeks) - mean_costs(before, weeks), strict=True))

    @cached_property
    def cost(self) -> np.ndarray:
        """The change in `Score.soft`."""
        return self._sum([*self.by_rule.values()])

    @cached_property
    def in_the_way(self) -> np.ndarray:
        """Other meetings that would have to move. One that is in the way twice counts twice."""
        return self._sum(
            [
                self._seen(check, effect.in_the_way)
                for check, effect in self._hard
                if effect.in_the_way is not None
            ]
        )

    @cached_property
    def immovable(self) -> Flags:
        """Where something is in the way that moving those meetings may not cure."""
        effects = zip(self._hard, self._broken, strict=True)
        return (
            self._sum([broken for (_, effect), broken in effects if effect.in_the_way is None]) > 0
        )

    def reasons(self, time: int, room: int) -> list[Breach]:
        """Why it does not fit at one candidate, given by its positions in `times` and `rooms`."""
        effects = zip(self._hard, self._broken, strict=True)
        at_fault = (effect for (_, effect), broken in effects if broken[time, room])
        return [breach for effect in at_fault for breach in effect.reasons(time, room)]

    @cached_property
    def _hard(self) -> list[tuple[Check, Effect]]:
        return self._effects(checks_of(self._trials.problem, True))

    @cached_property
    def _broken(self) -> list[np.ndarray]:
        return [self._seen(check, effect.broken) for check, effect in self._hard]

    def _effects(self, checks: list[Check]) -> list[tuple[Check, Effect]]:
        if not all(self._candidates.shape):
            return []
        effects = ((check, check.effect(self._candidates)) for check in checks)
        return [(check, effect) for check, effect in effects if effect is not None]

    def _seen(self, check: Check, values: Index) -> np.ndarray:
        """Over all the candidates, and 0 where the check does not see the meeting."""
        candidates = self._candidates
        return np.broadcast_to(
            values * (candidates.counted | check.sees_all_placed), candidates.shape
        )

    def _change(self, check: Check, effect: Effect) -> np.ndarray:
        added, present = self._seen(check, effect.added), self._candidates.present
        return added if present is None else added - added[present]

    def _sum(self, tables: list[np.ndarray]) -> np.ndarray:
        total = np.zeros((len(self.times), len(self.rooms)), np.int64)
        for table in tables:
            total += table[: len(self.times), : len(self.rooms)]
        return total
