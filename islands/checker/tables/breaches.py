"""The rows of `rules`, the configured rules and the wishes about time, checked week by week."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from islands.checker.attendance import bits
from islands.checker.tables.placement import Placement
from islands.checker.tables.rules import CHECKERS
from islands.checker.tables.subjects import Excess, Scope, Subjects
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.rules import Rule


class RuleCounts(NamedTuple):
    hard: Counter[str]  # a subject's breaches count once, in its worst week
    # Summed over the scored weeks, with a group counting once for each of its people.
    breaches: dict[str, int]
    costs: dict[str, int]


def all_subjects(placement: Placement, hard: bool) -> list[Subjects]:
    """Those of the rows that must hold, or else of the rows with a weight."""
    weights, extras = placement.problem.weights, placement.extras
    configured = [
        Rule(type=name, kind=rule.kinds[0], weight=getattr(weights, name))
        for name, rule in CONFIGURED_RULES.items()
    ]
    rows: dict[tuple[str, str], list[Any]] = defaultdict(list)
    for rule in (*configured, *extras.rules):
        if (rule.weight is None) == hard:
            rows[rule.type, rule.kind].append(rule)
    for wish in extras.unavailable:
        if wish.weight is not None and not hard:
            rows["unavailable", "event" if wish.kind == "all" else wish.kind].append(wish)
    return [Subjects(placement, rule, kind, own) for (rule, kind), own in rows.items()]


def week_by_week(subjects: Subjects, hard: bool) -> Iterator[tuple[Scope, Excess]]:
    """A rule's breaches in each set of like weeks: in all if it is hard, or else the scored."""
    placement = subjects.placement
    diaries = placement.diaries(subjects.kind)
    diaries = diaries.gather(subjects.members, subjects.subject_of, len(subjects.row))
    wanted = placement.calendar.term if hard else bits(placement.problem.scored_weeks)
    for weeks in placement.calendar.unlike_weeks:
        if weeks & wanted:
            scope = Scope(subjects, weeks & wanted, diaries.during(weeks))
            yield scope, CHECKERS[subjects.rule](scope)


def count_rules(placement: Placement) -> RuleCounts:
    counts = RuleCounts(Counter(), defaultdict(int), defaultdict(int))
    for subjects in all_subjects(placement, hard=True):
        weekly = [excess.by_subject for _, excess in week_by_week(subjects, hard=True)]
        counts.hard[subjects.rule] += int(np.max(weekly, axis=0).sum())
    for subjects in all_subjects(placement, hard=False):
        by_row = np.zeros(len(subjects.rows), np.int64)
        for scope, excess in week_by_week(subjects, hard=False):
            charged = excess.by_subject * subjects.heads * scope.weeks.bit_count()
            np.add.at(by_row, subjects.row, charged)
        for row, breaches in zip(subjects.rows, by_row.tolist(), strict=True):
            counts.breaches[subjects.rule] += breaches
            counts.costs[subjects.rule] += breaches * row.weight
    return counts
