"""Rules that no timetable can break, and so do not do what they were written for."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from islands.checker.arrays import meetings_of
from islands.checker.memo import once
from islands.checker.rows import rule_row
from islands.checker.wording import event_names, listed, sentence
from islands.counting import counted
from islands.model.arrays import bits
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES, RULE_TYPES
from islands.model.rules import Rule

MOST_WARNINGS = 20

# A limit's greatest use in any timetable, and the words for that. A rule needs no entry here.
_CEILINGS: dict[str, tuple[Callable[[Problem], int], str, str]] = {
    "max_per_day": (
        lambda problem: np.bincount(problem.week.day).max(),
        "no day has more than",
        "period",
    ),
    "max_in_a_row": (
        lambda problem: problem.calendar.in_a_row.max(),
        "no unbroken run has more than",
        "period",
    ),
    "max_days": (lambda problem: len(problem.calendar.days), "the week has only", "day"),
}


@once
def idle_rules(problem: Problem) -> tuple[str, ...]:
    """Warnings. Rows of one type that fail for one reason share one."""
    alike = defaultdict(list)
    for rule in problem.rules:
        if fault := _fault(problem, rule):
            alike[rule.type, fault].append(rule)
    warnings = []
    for (_, fault), (first, *others) in alike.items():
        more = (
            f" The same goes for {listed([rule.place for rule in others], most=3)}."
            if others
            else ""
        )
        warnings.append(sentence(f"{rule_row(first)} {fault}") + more)
    if len(warnings) > MOST_WARNINGS + 1:
        warnings[MOST_WARNINGS:] = [f"{len(warnings) - MOST_WARNINGS:,} more rules have no effect."]
    return tuple(warnings)


def _fault(problem: Problem, rule: Rule) -> str:
    if rule.type == "unavailable" and not bits(rule.weeks) & problem.calendar.term:
        return "has no effect, because its weeks have no class"
    if rule.type not in RULE_TYPES:
        return ""
    if (
        rule.tags
        and not problem.tagged(rule.tags)[
            list(rule.members) if rule.kind == "event" and rule.members else slice(None)
        ].any()
    ):
        return "has no effect, because none of its events has one of its tags"
    if rule.type in _CEILINGS:
        ceiling, words, unit = _CEILINGS[rule.type]
        if rule.value > (most := ceiling(problem)):  # the ceiling itself is written for "no limit"
            return f"has no effect, because {words} {counted(most, unit)}"
    # A blank name is a standing policy, which may well have nothing to act on this term.
    if rule.kind != "event" or not rule.members:
        return ""
    events = np.array(rule.members)[problem.tagged(rule.tags)[list(rule.members)]]
    if not problem.meetings[events].any():
        return "has no effect, because none of its events meets"
    return _unrelated(problem, rule, events) if ALL_RULES[rule.type].relates_events else ""


def _unrelated(problem: Problem, rule: Rule, events: np.ndarray) -> str:
    """A rule sees one week at a time, so ties events only through the weeks that they share."""
    meetings = meetings_of(problem, events)[0]
    if len(meetings) == 1:
        return "has no effect, because it is about a single meeting"
    weeks = problem.calendar.meeting_weeks[meetings]
    reached, wider = 0, int(weeks[0])
    while wider != reached:
        reached, wider = wider, int(np.bitwise_or.reduce(weeks[weeks & wider != 0]))
    if (tied := weeks & reached != 0).all():
        return ""
    remedy = f". Use {rule.type}_any_week" if f"{rule.type}_any_week" in RULE_TYPES else ""
    if np.bitwise_count(weeks).sum() == np.bitwise_count(np.bitwise_or.reduce(weeks)):
        return f"has no effect, because {event_names(problem, events)} share no week{remedy}"
    # These are kept, as far as the events never meet in one week.
    if rule.type in ("no_overlap", "min_gap", "min_gap_after"):
        return ""
    one, other = (
        event_names(problem, np.unique(problem.event_of[meetings[side]])) for side in (tied, ~tied)
    )
    return f"has no effect between {one} and {other}, because they share no week{remedy}"
