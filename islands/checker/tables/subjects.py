"""Whom the rows of one rule are about, so that all of them can be checked at once."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from islands.checker.attendance import expand
from islands.checker.tables.placement import Diaries, Placement
from islands.model.arrays import Flags


class Subjects:
    """A subject is one person, room or event under one row, or all the events that a row names.

    The rows are `Rule`s or weighted `Unavailability`s, of one rule and one kind.
    """

    def __init__(self, placement: Placement, rule: str, kind: str, rows: Sequence[Any]) -> None:
        self.placement, self.rule, self.kind, self.rows = placement, rule, kind, rows
        everyone = np.arange(len(placement.calendar.names(kind)))
        members = [np.array(row.members) if row.members else everyone for row in rows]
        joint = kind == "event" and rule != "unavailable"
        self.joint = np.array([joint and bool(row.members) for row in rows])  # [row]
        row_of_member = np.repeat(np.arange(len(rows)), [len(own) for own in members])
        opens = ~self.joint[row_of_member] | (np.diff(row_of_member, prepend=-1) != 0)
        self.members = np.concatenate(members)
        self.subject_of = np.cumsum(opens) - 1  # [member]
        self.row = row_of_member[opens]  # [subject]
        self.owner = self.members[opens]  # [subject] its first member

    def column(self, values: Sequence[Any]) -> np.ndarray:
        """[subject] from a value for each row."""
        return np.array(values)[self.row]

    def members_of(self, subject: int) -> np.ndarray:
        first, last = np.searchsorted(self.subject_of, [subject, subject + 1])
        return self.members[first:last]

    def repeated(self, chosen: np.ndarray, placement: Placement) -> "Subjects":
        """These subjects, each as often as it is listed, in another placement."""
        first = np.searchsorted(self.subject_of, chosen)
        members, subject_of = expand(first, np.searchsorted(self.subject_of, chosen + 1) - first)
        copied = copy(self)
        copied.placement, copied.row, copied.owner = placement, self.row[chosen], self.owner[chosen]
        copied.members, copied.subject_of = self.members[members], subject_of
        return copied

    @property
    def heads(self) -> np.ndarray:
        """[subject] How many times a breach is charged."""
        problem = self.placement.problem
        if self.kind == "student":
            return problem.group_size[self.owner].astype(np.int64)
        if self.rule == "same_day":
            return np.maximum(problem.people[self.owner], 1).astype(np.int64)
        return np.ones(len(self.owner), np.int64)


@dataclass(frozen=True, eq=False)
class Scope:
    """What a rule's function sees: its subjects, in weeks that are all alike."""

    subjects: Subjects
    weeks: int
    diaries: Diaries  # by subject; the events of a joint subject come in the order named

    @property
    def placement(self) -> Placement:
        return self.subjects.placement

    @cached_property
    def value(self) -> np.ndarray:
        """[subject]"""
        return self.subjects.column([row.value for row in self.subjects.rows])

    @property
    def daily_value(self) -> np.ndarray:
        """[subject, 1]"""
        return self.value[:, None]


class Excess(NamedTuple):
    """What a rule's function returns: arrays by [subject], or by [subject, day]."""

    breaches: np.ndarray  # none if negative
    found: np.ndarray  # the figure that the rule's message quotes
    at_fault: Flags | None = None  # [entry] if not all of the subject's, or the day's

    @property
    def by_subject(self) -> np.ndarray:
        breaches = np.maximum(self.breaches, 0)
        return breaches.sum(axis=1) if breaches.ndim == 2 else breaches
