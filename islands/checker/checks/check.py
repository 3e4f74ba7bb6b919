"""What every check does, and how its breaches are priced."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from islands.checker.checks.candidates import Candidates, Effect
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.rows import cited, citing, rule_row
from islands.checker.subjects import Subjects
from islands.checker.wording import event_names, named, names_of, period_names, sentence
from islands.counting import counted
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES, CONFIGURED_RULES
from islands.model.rules import Rule


class Found(NamedTuple):
    """Breaches as arrays. There may be millions, so each is put into words only when it is read."""

    owner: np.ndarray
    cost: np.ndarray  # in a mean week; 0 if it is hard
    describe: Callable[[int], Breach]

    @classmethod
    def of(cls, breaches: Iterable[Breach]) -> "Found":
        """Hard ones that are already in words."""
        found = list(breaches)
        owners = np.array([breach.owner for breach in found], np.int64)
        return cls(owners, np.zeros(len(found)), found.__getitem__)

    def worded(self) -> list[Breach]:
        return [*map(self.describe, range(len(self.owner)))]


class Check(ABC):
    """All of a problem's rules of one type and kind that must hold, or all that have a weight.

    It is kept for as long as the problem is, and so must not refer to it.
    """

    sums_weeks = False  # its soft amounts are summed over the scored weeks already
    sees_all_placed = False  # even a meeting that takes part in no other rule

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        self.rules, self.declared, self.kind = rules, ALL_RULES[rules[0].type], rules[0].kind
        self.hard = rules[0].weight is None
        self.name = self.declared.name if self.hard else self.declared.part
        self.subjects = Subjects(problem, rules)
        self.scored_weeks = len(problem.scored_weeks)
        self._divisor = problem.calendar.weeks if self.declared.over == "dates" else 1
        # [subject] How many times a soft breach is charged, over the scored weeks.
        self.heads = np.full(len(self.subjects), 1 if self.sums_weeks else self.scored_weeks)
        if self.kind == "student":
            self.heads *= problem.group_size[self.subjects.owner]
        elif self.declared.per_person:
            self.heads *= np.maximum(problem.people[self.subjects.owner], 1)

    @abstractmethod
    def amounts(self, placement: Placement) -> np.ndarray:
        """[subject] Its breaches, in the rule's own unit."""

    @abstractmethod
    def find(self, placement: Placement) -> Found: ...

    @abstractmethod
    def effect(self, candidates: Candidates) -> Effect | None:
        """None if it makes no difference where the meeting goes."""

    def on_placing(self, candidates: Candidates) -> int:
        """What an unplaced meeting adds to the hard count wherever it goes, through no fault."""
        return 0

    def totals(self, placement: Placement) -> tuple[int, int]:
        """The hard count and 0, or else the breaches and the cost, over the scored weeks."""
        amounts = self.amounts(placement)
        chosen = np.flatnonzero(amounts)
        prices = self.price(chosen, amounts[chosen], whole=object)
        if self.hard:
            return int(prices.sum()), 0
        counts = (self._points if self.declared.is_distribution else self._charged)(
            chosen, amounts[chosen]
        )
        return int(counts.sum()), int(prices.sum())

    def price(
        self, subjects: np.ndarray, amounts: np.ndarray, whole: type = np.int64
    ) -> np.ndarray:
        """What amounts add to the hard count, or to the cost over the scored weeks."""
        if self.hard:
            return np.minimum(amounts, 1) if self.declared.is_distribution else amounts
        factor = self.subjects.column("factor")[self.subjects.rule[subjects]]
        return self._points(subjects, amounts, whole) * factor

    def _charged(self, subjects: np.ndarray, amounts: np.ndarray) -> np.ndarray:
        return amounts * self.heads[subjects]

    def _points(
        self, subjects: np.ndarray, amounts: np.ndarray, whole: type = np.int64
    ) -> np.ndarray:
        weight = self.subjects.column("weight")[self.subjects.rule[subjects]]
        return self._charged(subjects, amounts).astype(whole) * weight // self._divisor

    def found(
        self, subjects: np.ndarray, amounts: np.ndarray, describe: Callable[[int], Breach]
    ) -> Found:
        cost = self.price(subjects, amounts) * (not self.hard) / self.scored_weeks
        return Found(self.subjects.owner[subjects], cost, describe)

    def breach(
        self,
        problem: Problem,
        meetings: Iterable[int],
        message: str,
        rows: Sequence[str] = (),
        owners: Iterable[int] | None = None,
        breaches: int = 1,
    ) -> Breach:
        """Unless `owners` of its kind are given, it is the meetings' events that suffer."""
        involved = tuple(map(int, meetings))
        events = dict.fromkeys(problem.event_of[meeting] for meeting in involved)
        who = tuple(map(int, events if owners is None else owners))
        return Breach(
            rule=self.name,
            hard=self.hard,
            meetings=involved,
            kind=self.kind,
            owners=who,
            name=names_of(problem, self.kind)[who[0]],
            breaches=int(breaches),
            rows=tuple(map(str, rows)),
            message=citing(message, rows),
        )

    def declared_breach(
        self,
        problem: Problem,
        subject: int,
        meetings: Sequence[int],
        breaches: int,
        found: int,
        when: str = "",
        /,
        **fields: Any,
    ) -> Breach:
        """One in the words of the rule's declaration. `when` names the weeks."""
        declared, rule = self.declared, self.rules[self.subjects.rule[subject]]
        members = self.subjects.members_of(subject)
        fact, separator, limit = declared.message.partition("; the ")
        message = f"{fact}{when}{separator}{limit}".format(
            who=self._who(problem, members),
            has="teaches" if self.kind == "teacher" else "has",
            found=counted(found, declared.unit),
            row=rule_row(rule),
            value=rule.value,
            periods=period_names(rule.periods),
            rooms=named("room", problem.rooms, rule.rooms),
            **fields,
        )
        message += _qualified(problem, rule)
        message = (
            sentence(message) if fact.startswith("{row}") else f"{message}{cited(rule.place)}."
        )
        rows = () if rule.type in CONFIGURED_RULES else (rule_row(rule),)
        if declared.is_distribution and not self.hard:
            breaches = int(self._points(np.array(subject), np.array(breaches)))
        return self.breach(problem, meetings, message, rows, members, breaches)

    def _who(self, problem: Problem, members: np.ndarray) -> str:
        if self.kind == "event":
            return event_names(problem, members)
        name = names_of(problem, self.kind)[members[0]]
        bare = self.kind != "room" and not name.isdigit()
        return name if bare else f"{self.kind.capitalize()} {name}"


def _qualified(problem: Problem, rule: Rule) -> str:
    """As in ", counting only events tagged lab", for what narrows a row of `rules`."""
    declared, parts = ALL_RULES[rule.type], []
    if rule.tags and not declared.sees_untagged:
        parts.append(f"events tagged {' or '.join(problem.tags[tag] for tag in rule.tags)}")
    if rule.slots and declared.slots == "optional":
        parts.append("the periods named")
    words = f", counting only {' in '.join(parts)}" if parts else ""
    return f"{words}, beyond an allowance of {rule.allowance:,} a week" if rule.allowance else words
