"""Rules of kind `teacher` and `student`, and people's wishes about time, as diaries."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from islands.model.extras import Extras, Unavailability
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.solvers.general.diary_tables import DiaryBuilder, Profile, Term
from islands.solvers.general.from_tables.weeks import WeekKinds
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.model import Array

Kind = Literal["teacher", "student"]

_DAILY = {
    "max_per_day": c.MOST_PERIODS,
    "min_per_day": c.FEWEST_PERIODS,
    "max_in_a_row": c.LONGEST_RUN,
    "max_gaps_per_day": c.IDLE,
    "free_periods": c.FREE_AMONG,
    "isolated": c.ISOLATED,
    "max_building_changes": c.BUILDING_CHANGES,
    "no_clash": c.CLASHES,
}
_WEEKLY = {"max_days": c.MOST_DAYS, "max_gaps": c.IDLE_IN_WEEK}
PEOPLE_RULES = {*_DAILY, *_WEEKLY}
_LONGEST_DAY = 24


def add_diaries(
    problem: Problem, extras: Extras, kinds: WeekKinds, may_attend: csr_array
) -> DiaryBuilder:
    """`may_attend` is [student, event]: the sections that they could be put in."""
    builder = DiaryBuilder(len(problem.week.days))
    chooses = np.diff(may_attend.indptr) > 0
    students = _People(problem, extras, kinds, builder, "student")
    optional = _by_person(problem, kinds, may_attend)
    for student in np.flatnonzero(chooses).tolist():
        students.add(student, [own[student] for own in optional])
    for student in np.flatnonzero(~chooses).tolist():
        students.add(student)
    teachers = _People(problem, extras, kinds, builder, "teacher")
    for teacher in range(len(problem.teachers)):
        teachers.add(teacher)
    return builder


def _by_person(problem: Problem, kinds: WeekKinds, attends: csr_array) -> list[list[list[int]]]:
    """[kind of week][person] Meetings."""
    weeks = []
    for meets in kinds.meets:
        held = np.flatnonzero(meets[problem.event_of])
        own = attends[:, problem.event_of[held]].sorted_indices()
        meetings = held[own.indices].tolist()
        weeks.append([meetings[first:stop] for first, stop in pairwise(own.indptr.tolist())])
    return weeks


def _rows_of(rows: Sequence[Rule | Unavailability], kind: Kind, count: int) -> list[list[int]]:
    """[person] The rows that are about them."""
    about: list[list[int]] = [[] for _ in range(count)]
    for number, row in enumerate(rows):
        if row.kind == kind or row.kind == "all":
            for person in row.members or range(count):
                about[person].append(number)
    return about


class _People:
    """The teachers, or the students."""

    def __init__(
        self, problem: Problem, extras: Extras, kinds: WeekKinds, builder: DiaryBuilder, kind: Kind
    ) -> None:
        self._problem, self._extras, self._kinds, self._builder = problem, extras, kinds, builder
        self._is_student = kind == "student"
        attends = problem.enrolment if self._is_student else problem.teaching
        away = problem.student_unavailable if self._is_student else problem.teacher_unavailable
        self._never = away | problem.closed
        self._meetings = _by_person(problem, kinds, attends)
        self._rules = _rows_of(extras.rules, kind, attends.shape[0])
        self._rows = _rows_of(extras.unavailable, kind, attends.shape[0])
        self._profiles: dict[tuple[object, ...], int | None] = {}

    def add(self, person: int, optional: list[list[int]] | None = None) -> None:
        size = int(self._problem.group_size[person]) if self._is_student else 1
        never, chooses = self._never[person], optional is not None
        for week, applies in enumerate(self._kinds.applies):
            rows = tuple(row for row in self._rows[person] if applies[row])
            key = tuple(self._rules[person]), rows, never.tobytes(), chooses
            if key not in self._profiles:
                profile = self._profile(self._rules[person], rows, never, chooses)
                has_terms = any(profile.terms)
                self._profiles[key] = self._builder.profile_number(profile) if has_terms else None
            if (number := self._profiles[key]) is not None:
                people, own = size * int(self._kinds.scored[week]), self._meetings[week][person]
                student, choices = (person, optional[week]) if optional else (-1, [])
                self._builder.add(number, people, own, student, choices)

    def _masks(self, slots: Array | Sequence[int]) -> list[int]:
        """[day] A bit for each period."""
        week, masks = self._problem.week, [0] * len(self._problem.week.days)
        for slot in slots:
            masks[week.periods[slot].day] |= 1 << week.periods[slot].number
        return masks

    def _profile(
        self, rules: list[int], rows: Sequence[int], never: Array, chooses: bool
    ) -> Profile:
        never, used = never.copy(), []
        for row in (self._extras.unavailable[number] for number in rows):
            if row.weight is None:
                never[list(row.slots)] = True
            elif row.kind != "all":
                used.append((self._masks(row.slots), row.weight))
        teachable = self._masks(np.flatnonzero(~never))
        daily, weekly = self._rule_terms([self._extras.rules[number] for number in rules], chooses)
        if chooses:  # other people's classes are never offered these times
            used.append((self._masks(np.flatnonzero(never)), c.BREACH))
        if self._is_student:
            last = np.flatnonzero(self._problem.week.last)
            used.append((self._masks(last), self._problem.weights.last_slot))
        days = []
        for day, open_periods in enumerate(teachable):
            terms = [t._replace(mask=open_periods) if t.kind == c.IDLE else t for t in daily]
            terms += [Term(masks[day], c.USED_AMONG, 0, cost) for masks, cost in used if masks[day]]
            days.append(tuple(term for term in terms if term.cost))
        return Profile((*days, tuple(term for term in weekly if term.cost)), tuple(teachable))

    def _rule_terms(self, rules: list[Rule], chooses: bool) -> tuple[list[Term], list[Term]]:
        daily, weekly, weights = [], [], self._problem.weights
        for rule in rules:
            cost = c.BREACH if rule.weight is None else rule.weight
            if rule.type in _WEEKLY:
                weekly.append(Term(0, _WEEKLY[rule.type], rule.value, cost))
                continue
            periods = {period for period in rule.periods if period <= _LONGEST_DAY}
            value = rule.value - len(
                set(rule.periods) - periods
            )  # a period that no day has is free
            if rule.type == "max_in_a_row":
                value = min(value, _LONGEST_DAY)
            daily.append(
                Term(sum(1 << period for period in periods), _DAILY[rule.type], value, cost)
            )
        if chooses and not any(rule.type == "no_clash" for rule in rules):
            daily.append(Term(0, c.CLASHES, 0, c.BREACH))
        if self._extras.travel.any():
            daily.append(Term(0, c.SHORT_JOURNEYS, 0, c.BREACH))
        if self._is_student:
            daily.append(Term(0, c.LONGEST_RUN, 2, weights.three_in_a_row))
            daily.append(Term(0, c.SINGLE_CLASS, 0, weights.single_class))
        return daily, weekly
