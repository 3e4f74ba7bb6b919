"""Whom the rules of one type are about, so that all of them can be checked at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from islands.checker.arrays import spans
from islands.checker.placement import Placement
from islands.checker.schedules import Schedules
from islands.checker.wording import names_of
from islands.model.arrays import Flags, Index
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule

_WIDE = 1 << 20  # more than any slot, room, period or event


class Subjects:
    """A subject is one person, room or event under one rule, or all the events that a rule names.

    The rules are of one type and one kind. A member is one of that kind, within one subject.
    """

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        self.rules, self.kind = rules, rules[0].kind
        everyone = np.arange(len(names_of(problem, self.kind)))
        together = self.kind == "event" and ALL_RULES[rules[0].type].joint
        self.joint = np.array([together and bool(rule.members) for rule in rules])  # [rule]
        members = [np.array(rule.members) if rule.members else everyone for rule in rules]
        self._tagged = {tags: problem.tagged(tags) for tags in {rule.tags for rule in rules}}
        for number, rule in enumerate(rules if self.kind == "event" else ()):
            if rule.tags:
                members[number] = members[number][self._tagged[rule.tags][members[number]]]
        rule_of_member = np.repeat(np.arange(len(rules)), [*map(len, members)])
        opens = ~self.joint[rule_of_member] | (np.diff(rule_of_member, prepend=-1) != 0)
        self.members = np.concatenate(members)
        self.first = np.append(np.flatnonzero(opens), len(opens))  # [subject + 1] its first member
        self.rule = rule_of_member[opens]  # [subject]
        self.owner = self.members[opens]  # [subject] its first member
        self._columns: dict[str, np.ndarray] = {}

    def __len__(self) -> int:
        return len(self.rule)

    def column(self, field: str) -> np.ndarray:
        """[rule] A whole-number field of the rules, or the length of a list."""
        if field not in self._columns:
            values = (getattr(rule, field) or 0 for rule in self.rules)
            numbers = [len(set(value)) if isinstance(value, tuple) else value for value in values]
            self._columns[field] = np.array(numbers, np.int64)
        return self._columns[field]

    def lists(self, field: str, rules: Index, values: Index) -> Flags:
        """Whether the values are among those rules' `periods`, `rooms`, `slots` or `weeks`."""
        if (key := f"listed {field}") not in self._columns:
            lists = enumerate(getattr(rule, field) for rule in self.rules)
            keys = [number * _WIDE + value for number, own in lists for value in own]
            self._columns[key] = np.append(
                np.sort(np.array(keys, np.int64)), np.iinfo(np.int64).max
            )
        known, wanted = self._columns[key], rules * _WIDE + values
        return known[np.searchsorted(known, wanted)] == wanted

    def has_tag(self, rules: np.ndarray, events: np.ndarray) -> Flags:
        """Whether the events have one of those rules' tags, or the rules have none."""
        table, row = self._tag_table
        return table[row[rules], events]

    @cached_property
    def _tag_table(self) -> tuple[Flags, np.ndarray]:
        rows = {tags: row for row, tags in enumerate(self._tagged)}
        return np.array([*self._tagged.values()]), np.array(
            [rows[rule.tags] for rule in self.rules]
        )

    def members_of(self, subject: int) -> np.ndarray:
        return self.members[self.first[subject] : self.first[subject + 1]]

    def about(self, owners: np.ndarray) -> np.ndarray:
        """The subjects that have any of these as a member."""
        first, subjects = self._by_member
        return np.sort(subjects[spans(first, owners[owners < len(first) - 1])[0]])

    def position(self, subjects: np.ndarray, members: np.ndarray) -> np.ndarray:
        """Puts each subject's members in the order named."""
        keys, order = self._positions
        return order[np.searchsorted(keys, subjects * _WIDE + members)]

    def schedules(self, placement: Placement, chosen: np.ndarray) -> Schedules:
        """One for each of these subjects."""
        members, subject = spans(self.first, chosen)
        return placement.schedules(self.kind).gather(self.members[members], subject)

    @cached_property
    def subject_of(self) -> np.ndarray:
        """[member]"""
        return np.repeat(np.arange(len(self)), np.diff(self.first))

    @cached_property
    def _by_member(self) -> tuple[np.ndarray, np.ndarray]:
        first = np.append(0, np.cumsum(np.bincount(self.members)))
        return first, self.subject_of[np.argsort(self.members, kind="stable")]

    @cached_property
    def _positions(self) -> tuple[np.ndarray, np.ndarray]:
        keys = self.subject_of * _WIDE + self.members
        return np.sort(keys), np.argsort(keys)


@dataclass(frozen=True, eq=False)
class Scope:
    """What the function of a rule sees: some schedules, in weeks that are all alike.

    A subject may have several, as when a move is tried at every time, so a function must treat each
    by itself, and learn where meetings are from the schedules alone.
    """

    placement: Placement
    subjects: Subjects
    subject: np.ndarray  # [owner of a schedule]
    schedules: Schedules
    weeks: int

    @property
    def problem(self) -> Problem:
        return self.placement.problem

    @cached_property
    def rule(self) -> np.ndarray:
        """[owner]"""
        return self.subjects.rule[self.subject]

    def column(self, field: str) -> np.ndarray:
        """[owner] As `Subjects.column`."""
        return self.subjects.column(field)[self.rule]

    def lists(self, field: str, owners: Index, values: Index) -> Flags:
        """As `Subjects.lists`, for the rules of these owners."""
        return self.subjects.lists(field, self.rule[owners], values)

    def in_slots(self, owners: np.ndarray, day: np.ndarray, period: np.ndarray) -> Flags:
        """Whether periods are among the `slots` of these owners' rules, or the rules name none."""
        calendar = self.problem.calendar
        slot = calendar.slot_at[day, np.minimum(period, calendar.day_length)]
        return self.lists("slots", owners, slot) | (self.column("slots")[owners] == 0)

    def load(self) -> tuple[np.ndarray, Flags | None]:
        """[owner, day] Periods of class in the rule's slots, and the entries that fill them."""
        if self.subjects.column("slots").any():
            return self.schedules.filling(self.in_slots)
        return self.schedules.load, None

    def tagged(self) -> Flags:
        """[entry] Whether its event has one of the rule's tags."""
        events = self.problem.event_of[self.schedules.places.meeting]
        return self.subjects.has_tag(self.rule[self.schedules.owner], events)

    @property
    def value(self) -> np.ndarray:
        """[owner]"""
        return self.column("value")

    @property
    def daily_value(self) -> np.ndarray:
        """[owner, 1]"""
        return self.value[:, None]


class Excess(NamedTuple):
    """What the function of a rule returns: arrays by [owner], or by [owner, day]."""

    breaches: np.ndarray  # none if negative
    found: np.ndarray  # the figure that the rule's message quotes
    at_fault: Flags | None = None  # [entry] if not all of the owner's, or the day's

    @classmethod
    def each(cls, breaches: np.ndarray, at_fault: Flags | None = None) -> "Excess":
        """For a rule with no allowance."""
        return cls(breaches, breaches, at_fault)

    def beyond(self, allowance: np.ndarray) -> "Excess":
        """Without each owner's first so many breaches of the week."""
        so_far = np.maximum(self.breaches, 0).cumsum(axis=1) - allowance[:, None]
        return self._replace(breaches=np.diff(np.maximum(so_far, 0), axis=1, prepend=0))

    @property
    def by_owner(self) -> np.ndarray:
        breaches = np.maximum(self.breaches, 0)
        return np.einsum("ij->i", breaches) if breaches.ndim == 2 else breaches
