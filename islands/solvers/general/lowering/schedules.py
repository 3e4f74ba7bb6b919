"""Collecting people's weeks and the rules about them, and packing them for the kernels."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from islands.model.calendar import Calendar, Times
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.cases import Case
from islands.solvers.general.kernels.native.masks import WIDE_WORDS
from islands.solvers.general.kernels.native.records import table
from islands.solvers.general.kernels.rows import Term
from islands.solvers.general.kernels.rules.of_people import Traits, day_rule, week_rule
from islands.solvers.general.kernels.state import Schedules
from islands.solvers.general.lowering.arrays import Array, as_int, firsts, owners_of

_SHORT_DAY = 30  # the highest period that half a word holds, with a spare bit at each end


class DayTerm(NamedTuple):
    """One rule on one day. A rule that must hold costs BREACH."""

    name: str
    value: int
    cost: int
    periods: int  # a mask
    allowance: int = 0
    tags: int = 0  # a row of `Schedules.tagged`

    @property
    def case(self) -> Case[Traits]:
        return day_rule.get(self.name) or week_rule[self.name]

    @property
    def has_allowance(self) -> bool:
        return self.name in day_rule and self.allowance > 0

    @property
    def is_summed(self) -> bool:
        return self.name in week_rule or self.has_allowance

    @property
    def limit(self) -> int:
        counts_breaches = self.has_allowance or self.case.traits.sums_breaches
        return self.allowance if counts_breaches else self.value


class Profile(NamedTuple):
    terms: tuple[tuple[DayTerm, ...], ...]  # [day]; a rule about the week is on every day
    open_periods: tuple[int, ...]  # [day]

    def each(self) -> Iterable[DayTerm]:
        return (term for day in self.terms for term in day)


class ScheduleBuilder:
    def __init__(self, calendar: Calendar) -> None:
        self._days, self._day_length = len(calendar.days), calendar.day_length
        self.tagged: list[Array] = []  # rows of flags by meeting
        self._profiles: dict[Profile, int] = {}
        self._people: dict[tuple[int, int, bytes, bytes], int] = {}  # by schedule

    def profile_number(self, profile: Profile) -> int:
        return self._profiles.setdefault(profile, len(self._profiles))

    def add(self, profile: int, people: int, fixed: bytes, student: int, optional: bytes) -> None:
        """Only a student who chooses has a number and `optional` meetings. Like ones are merged."""
        key = student, profile, fixed, optional
        self._people[key] = self._people.get(key, 0) + people

    def packed(self, meetings: int, times: Times, journey: Array) -> Schedules:
        count, profiles = len(self._people), self._profiles
        # A student's schedules are numbered together, and those of students who choose come first.
        keys = sorted(self._people, key=lambda key: key[0] if key[0] >= 0 else math.inf)
        student, profile, fixed, optional = zip(*keys, strict=True) if count else [()] * 4
        attended = _flatten(fixed), _flatten(optional)
        schedule, meeting = (np.concatenate(parts) for parts in zip(*attended, strict=True))
        order = np.lexsort((schedule, meeting))
        rows = [
            [term for term in day if term.is_summed == is_summed]
            for each in profiles
            for day in each.terms
            for is_summed in (False, True)
        ]
        terms = [term for row in rows for term in row]
        highest = max((term.periods.bit_length() - 1 for term in terms), default=0)
        highest = max(highest, (times.start + times.length).max(initial=0) - 1 if count else 0)
        words = WIDE_WORDS if highest > _SHORT_DAY else 1
        sums = (sum(1 + term.has_allowance * self._days for term in row) for row in rows[1::2])
        most_sums = max(sums, default=0)
        is_hard = [any(term.cost == c.BREACH for term in each.each()) for each in profiles]
        copied = "has_allowance", "tags", "value", "limit", "cost"
        return Schedules(
            days=self._days,
            has_long_days=words > 1,
            day_length=self._day_length,
            most_sums=most_sums,
            profile=as_int(profile),
            people=as_int(map(self._people.__getitem__, keys)),
            student=as_int(student),
            first_term=as_int(np.cumsum([0, *map(len, rows)])),
            terms=table(
                Term,
                len(terms),
                kind=[term.case.number for term in terms],
                is_least=[term.case.traits.is_least for term in terms],
                **{column: as_int(getattr(term, column) for term in terms) for column in copied},
            ),
            term_periods=_as_words((term.periods for term in terms), words),
            time_mask=_as_words(_time_masks(times, words) if count else (), words),
            needs_meetings=as_int(
                any(term.case.traits.needs_meetings for term in each.each()) for each in profiles
            ),
            tagged=np.array(self.tagged, np.uint8).reshape(len(self.tagged), meetings),
            journey=as_int(journey),
            has_hard_rules=as_int(is_hard),
            first_entry=firsts(meeting, meetings),
            entry_schedule=schedule[order],
            entry_meeting=meeting[order],
            active=as_int(order < len(attended[0][0])),
            first_of=firsts(schedule, count),
            of_schedule=as_int(np.argsort(schedule[order], kind="stable")),
            mask=np.zeros(count * self._days * words, np.int64),
            cost=np.zeros(count * self._days, np.int64),
            sums=np.zeros(count * most_sums, np.int64),
            breaches=np.zeros(count, np.int64),
            excused=np.zeros(count, np.int64),
            scratch=np.zeros(meetings + 1, np.int64),
        )

    def optimistic_bounds(self, schedules: Schedules, meetings: int) -> Array:
        """[meeting] In each of its schedules, a breach of the dearest rule that it could repair."""

        def worth(term: DayTerm) -> float:
            return (
                0 if term.case.traits.only_rises else 1e-9 if term.cost == c.BREACH else term.cost
            )

        dearest = np.array([max(map(worth, each.each())) for each in self._profiles], float)
        each = dearest[schedules.profile] * np.maximum(schedules.people, 1)
        return np.bincount(schedules.entry_meeting, each[schedules.entry_schedule], meetings)


def _flatten(lists: Sequence[bytes]) -> tuple[Array, Array]:
    """For each meeting of each list: the list's number, and the meeting."""
    meetings = as_int(np.frombuffer(b"".join(lists), np.int32))
    return owners_of(as_int(map(len, lists)) // 4), meetings


def _time_masks(times: Times, words: int) -> Iterable[int]:
    yield from [0] * c.FIRST_TIME
    for start, length in zip(times.start.tolist(), times.length.tolist(), strict=True):
        yield ((1 << length) - 1 | 1 << 32 * words) << start


def _as_words(masks: Iterable[int], words: int) -> Array:
    packed = bytearray().join(mask.to_bytes(8 * words, "little") for mask in masks)
    return np.frombuffer(packed, "<i8")
