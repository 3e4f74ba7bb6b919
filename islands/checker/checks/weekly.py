"""Calls the function of a rule about schedules week by week, and words what it finds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from islands.checker.arrays import sums
from islands.checker.checks.check import Found
from islands.checker.checks.schedule import ScheduleCheck
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.schedules import Schedules
from islands.checker.subjects import Excess, Scope
from islands.checker.wording import meeting_names
from islands.model.arrays import bits
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule


class WeeklyCheck(ScheduleCheck):
    def __init__(
        self, problem: Problem, rules: Sequence[Rule], function: Callable[[Scope], Excess]
    ) -> None:
        calendar, over = problem.calendar, ALL_RULES[rules[0].type].over
        self.function, self.sums_weeks = function, over == "week"
        super().__init__(problem, rules)
        wanted = bits(calendar.scored_weeks) if self.sums_weeks and not self.hard else calendar.term
        parts = [calendar.term] if over == "term" else calendar.unlike_weeks
        self.weeks = [weeks & wanted for weeks in parts if weeks & wanted]

    def scopes(
        self, placement: Placement, subject: np.ndarray, schedules: Schedules
    ) -> Iterator[Scope]:
        for weeks in self.weeks:
            scope = Scope(placement, self.subjects, subject, schedules.during(weeks), weeks)
            if self.subjects.column("tags").any() and not self.declared.sees_untagged:
                scope = replace(scope, schedules=scope.schedules.where(scope.tagged()))
            yield scope

    def excess(self, scope: Scope) -> Excess:
        excess = self.function(scope)
        if excess.breaches.ndim == 2 and self.subjects.column("allowance").any():
            return excess.beyond(scope.column("allowance"))
        return excess

    def measure(
        self, placement: Placement, subject: np.ndarray, schedules: Schedules
    ) -> np.ndarray:
        """[owner] A hard rule that holds week by week counts its worst week."""
        scopes = self.scopes(placement, subject, schedules)
        if self.declared.over == "term" or (self.hard and self.sums_weeks):
            return reduce(np.maximum, (self.excess(scope).by_owner for scope in scopes))
        weekly = (self.excess(scope).by_owner * scope.weeks.bit_count() for scope in scopes)
        return reduce(np.add, weekly)

    def listing(self, placement: Placement, subject: np.ndarray, schedules: Schedules) -> Found:
        if self.sums_weeks:
            return self._day_by_day(placement, subject, schedules)
        problem, amounts = placement.problem, self.measure(placement, subject, schedules)
        owners = np.flatnonzero(amounts)

        def describe(item: int) -> Breach:
            owner = owners[item]
            meetings = np.unique(schedules.gather(owners[[item]]).places.meeting).tolist()
            amount, words = amounts[owner], meeting_names(problem, meetings)
            return self.declared_breach(
                problem, subject[owner], meetings, amount, amount, meetings=words
            )

        return self.found(subject[owners], amounts[owners], describe)

    def _day_by_day(self, placement: Placement, subject: np.ndarray, schedules: Schedules) -> Found:
        """An item is one subject's breaches on one day, or in the week for a rule about weeks.

        Weeks in which they are just the same share an item.
        """
        problem, calendar = placement.problem, placement.problem.calendar
        # A sum of random numbers tells one set of meetings from another.
        tokens = np.random.default_rng(0).integers(1 << 40, size=problem.meeting_count)
        tables, at_fault, stored, width = [], [], 0, 1
        for scope in self.scopes(placement, subject, schedules):
            excess, own = self.excess(scope), scope.schedules
            width, key = (own.days, own.cell) if excess.breaches.ndim == 2 else (1, own.owner)
            breaches = excess.breaches.ravel()
            chosen = (breaches[key] > 0) & (True if excess.at_fault is None else excess.at_fault)
            key, cells = key[chosen], np.flatnonzero(breaches > 0)
            at_fault.append(own.table.meeting[own.row[chosen]])
            columns = (
                *(cells, breaches[cells], excess.found.ravel()[cells]),
                sums(key, tokens[at_fault[-1]], len(breaches))[cells],
                *(stored + np.searchsorted(key, cells, side) for side in ("left", "right")),
                np.full(len(cells), scope.weeks),
            )
            tables.append(np.stack(columns))
            stored += len(key)
        table, all_meetings = np.concatenate(tables, axis=1), np.concatenate(at_fault)
        weeks = table[-1]
        if len(self.weeks) > 1:
            table = table[:, np.lexsort(table[3::-1])]
            firsts = np.flatnonzero(np.diff(table[:4], prepend=-1).any(axis=0))
            table, weeks = table[:, firsts], np.bitwise_or.reduceat(table[-1], firsts)
        cell, amount, found, _, first, last, _ = table
        subjects = subject[cell // width]

        def describe(item: int) -> Breach:
            meetings = all_meetings[first[item] : last[item]].tolist()
            when = calendar.in_weeks(int(weeks[item])) if self.hard or self.scored_weeks > 1 else ""
            fields = {
                "day": calendar.days[cell[item] % width],
                "meetings": meeting_names(problem, meetings),
            }
            figures = amount[item], found[item]
            return self.declared_breach(problem, subjects[item], meetings, *figures, when, **fields)

        return self.found(subjects, amount * np.bitwise_count(weeks), describe)
