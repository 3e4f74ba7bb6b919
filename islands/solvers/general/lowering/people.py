"""Rules about teachers and students, and their wishes about time, as schedules."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import bits
from islands.model.courses import Courses
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule, RuleKind
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.rules.of_people import day_rule, week_rule
from islands.solvers.general.lowering.arrays import Array, as_int
from islands.solvers.general.lowering.courses import sections_of
from islands.solvers.general.lowering.schedules import DayTerm, Profile, ScheduleBuilder
from islands.solvers.general.lowering.weeks import Weeks


def is_people_rule(name: str) -> bool:
    return name in day_rule or name in week_rule or name == "last_slot"


def add_schedules(problem: Problem, weeks: Weeks, courses: Courses) -> ScheduleBuilder:
    builder, may_attend = ScheduleBuilder(problem.calendar), courses.requests @ sections_of(courses)
    chooses = np.diff(may_attend.indptr) > 0
    # A rule with tags sees only some meetings, and so has schedules of its own.
    by_view: dict[tuple[RuleKind, tuple[int, ...]], list[Rule]] = {}
    for rule in *problem.rules, *problem.built_in_rules:
        if rule.kind in ("student", "teacher") and is_people_rule(rule.type):
            tags = () if ALL_RULES[rule.type].sees_untagged else rule.tags
            by_view.setdefault((rule.kind, tags), []).append(rule)
    for (kind, tags), rules in sorted(by_view.items()):
        people = _People(problem, weeks, builder, kind, tags, rules)
        if kind == "student":
            people.add(np.flatnonzero(chooses), _by_person(problem, weeks, may_attend, tags))
            people.add(np.flatnonzero(~chooses))
        else:
            people.add(np.arange(len(problem.teachers)))
    return builder


def _by_person(
    problem: Problem, weeks: Weeks, attends: csr_array, tags: tuple[int, ...]
) -> list[list[bytes]]:
    """[kind of week][person] Meetings, as the bytes of their int32 numbers."""
    by_week, is_seen = [], problem.tagged(tags)[problem.event_of]
    for kind in weeks.kinds:
        held = np.flatnonzero((problem.calendar.meeting_weeks & kind != 0) & is_seen)
        own = attends[:, problem.event_of[held]].sorted_indices()
        meetings = held[own.indices].astype(np.int32).tobytes()
        by_week.append(
            [meetings[first:stop] for first, stop in pairwise((4 * as_int(own.indptr)).tolist())]
        )
    return by_week


class _People:
    """The teachers, or the students."""

    def __init__(
        self,
        problem: Problem,
        weeks: Weeks,
        builder: ScheduleBuilder,
        kind: RuleKind,
        tags: tuple[int, ...],
        rules: list[Rule],
    ) -> None:
        self._problem, self._weeks, self._builder, self._rules = problem, weeks, builder, rules
        attends = problem.enrolment if kind == "student" else problem.teaching
        self._size = problem.group_size if kind == "student" else np.ones(attends.shape[0], int)
        self._never = [problem.closures.periods(kind, week) for week in weeks.kinds]
        self._scored = [int(weeks.scored(week)) for week in weeks.kinds]
        self._meetings = _by_person(problem, weeks, attends, tags)
        self._sees_all = not tags
        self._tag_rows: dict[tuple[int, ...], int] = {}
        self._rule_weeks = [weeks.of_rule(rule) for rule in rules]
        self._about: list[list[int]] = [[] for _ in range(attends.shape[0])]  # [person] rules
        for number, rule in enumerate(rules):
            if rule.kind == kind and rule.weight != 0:
                for person in rule.members or range(len(self._about)):
                    self._about[person].append(number)
        self._numbers: dict[tuple[object, ...], int | None] = {}

    def add(self, people: Array, optional: list[list[bytes]] | None = None) -> None:
        """With `optional` meetings, they are students who choose."""
        profiles: dict[tuple[object, ...], list[int | None]] = {}
        never = np.packbits(np.hstack([each[people] for each in self._never]), axis=1)
        sizes, add = self._size.tolist(), self._builder.add
        for person, closed in zip(people.tolist(), never, strict=True):
            if (key := (*self._about[person], closed.tobytes())) not in profiles:
                profiles[key] = self._profile_numbers(person, optional is not None)
            for week, profile in enumerate(profiles[key]):
                if profile is not None:
                    student, choices = (person, optional[week][person]) if optional else (-1, b"")
                    count = sizes[person] * self._scored[week]
                    add(profile, count, self._meetings[week][person], student, choices)

    def _profile_numbers(self, person: int, chooses: bool) -> list[int | None]:
        """[kind of week] None where no rule applies."""
        numbers = []
        for kind, never in zip(self._weeks.kinds, self._never, strict=True):
            own = [
                self._rules[each] for each in self._about[person] if self._rule_weeks[each] & kind
            ]
            if (key := (*map(id, own), never[person].tobytes(), chooses)) not in self._numbers:
                profile = self._profile(own, never[person], chooses)
                has_terms = any(profile.terms)
                self._numbers[key] = self._builder.profile_number(profile) if has_terms else None
            numbers.append(self._numbers[key])
        return numbers

    def _masks(self, slots: Iterable[int]) -> list[int]:
        """[day] A bit for each period."""
        week, masks = self._problem.week, [0] * len(self._problem.week.days)
        for slot in slots:
            masks[week.periods[slot].day] |= 1 << week.periods[slot].number
        return masks

    def _profile(self, rules: list[Rule], never: Array, chooses: bool) -> Profile:
        open_periods = self._masks(np.flatnonzero(~never))
        if chooses and self._sees_all:
            # Other people's meetings are kept apart as pairs, and never offered a closed time.
            closed = tuple(np.flatnonzero(never).tolist())
            rules.append(Rule(type="unavailable", kind="student", slots=closed))
            if not any(rule.type == "no_clash" for rule in rules):
                rules.append(Rule(type="no_clash", kind="student"))
        days = zip(*(self._terms(rule, open_periods) for rule in rules), strict=True)
        terms = tuple(tuple(term for term in day if term is not None) for day in days)
        return Profile(terms, tuple(open_periods))

    def _terms(self, rule: Rule, open_periods: list[int]) -> Sequence[DayTerm | None]:
        """[day]"""
        cost = c.BREACH if rule.weight is None else rule.weight
        if rule.type in ("unavailable", "last_slot"):
            last = np.flatnonzero(self._problem.week.last)
            masks = self._masks(last if rule.type == "last_slot" else rule.slots)
            return [DayTerm("unavailable", 0, cost, mask) if mask else None for mask in masks]
        declared, periods, tags = ALL_RULES[rule.type], open_periods, 0
        if declared.takes_periods:
            periods = [bits(rule.periods)] * len(periods)
        elif declared.slots:
            periods = self._masks(rule.slots or range(self._problem.week.slots))
        if declared.sees_untagged:
            tagged = self._builder.tagged
            tags = self._tag_rows.setdefault(rule.tags, len(tagged))
            if tags == len(tagged):
                tagged.append(self._problem.tagged(rule.tags)[self._problem.event_of])
        return [DayTerm(rule.type, rule.value, cost, own, rule.allowance, tags) for own in periods]
