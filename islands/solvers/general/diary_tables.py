"""Collecting people's weeks and the rules about them, and packing them for the kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Diaries
from islands.solvers.general.model import Array, firsts, flatten, whole

_NEED_CLASSES = c.BUILDING_CHANGES, c.SHORT_JOURNEYS


class Term(NamedTuple):
    """One rule on one day, or over the week. A rule that must hold costs BREACH."""

    mask: int
    kind: int
    value: int
    cost: int


class Profile(NamedTuple):
    terms: tuple[tuple[Term, ...], ...]  # each day's, and then the week's
    teachable: tuple[int, ...]  # [day]


class DiaryBuilder:
    def __init__(self, days: int) -> None:
        self._days = days
        self._profiles: dict[Profile, int] = {}
        self._numbers: dict[tuple[int, int, tuple[int, ...], tuple[int, ...]], int] = {}
        self._people: list[int] = []

    def profile_number(self, profile: Profile) -> int:
        return self._profiles.setdefault(profile, len(self._profiles))

    def add(
        self,
        profile: int,
        people: int,
        classes: Sequence[int],
        student: int = -1,
        optional: Sequence[int] = (),
    ) -> None:
        """Students with `optional` classes come first, and in order. Like diaries are merged."""
        key = student, profile, tuple(classes), tuple(optional)
        number = self._numbers.setdefault(key, len(self._numbers))
        if number == len(self._people):
            self._people.append(0)
        self._people[number] += people

    def first_diary(self, students: int) -> Array:
        return firsts(whole(key[0] for key in self._numbers if key[0] >= 0), students)

    def packed(self, classes: int, journey: Array) -> Diaries:
        keys, count = list(self._numbers), len(self._numbers)
        fixed, optional = flatten([key[2] for key in keys]), flatten([key[3] for key in keys])
        diary, lesson = (np.concatenate(parts) for parts in zip(fixed, optional, strict=True))
        by_class = np.lexsort((diary, lesson))
        rows = [row for profile in self._profiles for row in profile.terms]
        every = [[term for row in profile.terms for term in row] for profile in self._profiles]
        is_hard = np.array([any(term.cost == c.BREACH for term in own) for own in every], bool)
        profile = whole(key[1] for key in keys)
        return Diaries(
            days=self._days,
            profile=profile,
            people=whole(self._people),
            student=whole(key[0] for key in keys),
            first_term=whole(np.cumsum([0, *map(len, rows)])),
            terms=whole(np.reshape([term for row in rows for term in row], (-1, 4))),
            teachable=whole(mask for each in self._profiles for mask in each.teachable),
            by_meeting=whole(any(term.kind in _NEED_CLASSES for term in own) for own in every),
            journey=whole(journey),
            with_hard_rules=whole(np.flatnonzero(is_hard[profile])),
            first_entry=firsts(lesson, classes),
            entry_diary=diary[by_class],
            entry_class=lesson[by_class],
            active=whole(by_class < len(fixed[0])),
            first_of_diary=firsts(diary, count),
            of_diary=whole(np.argsort(diary[by_class], kind="stable")),
            busy=np.zeros(count * self._days, np.int64),
            cost=np.zeros(count * self._days, np.int64),
            week=np.zeros(count, np.int64),
            scratch=np.zeros(classes + 1, np.int64),
        )
