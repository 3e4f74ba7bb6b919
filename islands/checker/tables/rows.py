"""How messages name the rows of a problem that an officer could relax."""

from islands.checker.tables.reasons import Absence, Reasons
from islands.checker.wording import event_name
from islands.model.problem import Problem
from islands.model.rule_types import RULE_TYPES
from islands.model.rules import Rule


def rule_row(rule: Rule) -> str:
    """As in "the rule max_per_day 6 (rules.csv, row 4)"."""
    value = f" {rule.value}" if RULE_TYPES[rule.type].value == "number" else ""
    return f"the rule {rule.type}{value}{cited(rule.place)}"


def absence_row(problem: Problem, absence: Absence) -> str:
    if absence.kind == "all":
        who = "everyone"
    elif absence.kind == "event":
        who = event_name(problem, absence.owner)
    else:
        who = f"{absence.kind} {getattr(problem, f'{absence.kind}s')[absence.owner]}"
    return f"the times unavailable to {who}{cited(absence.place)}"


def pin_row(reasons: Reasons, meeting: int) -> str:
    return f"the pin of {reasons.problem.label(meeting)} to {reasons.pin(meeting)}"


def order_row(problem: Problem, before: int, after: int) -> str:
    return f"the order {event_name(problem, before)} before {event_name(problem, after)}"


def starts_row(problem: Problem, event: int) -> str:
    return f"the starts allowed to {event_name(problem, event)}"


def travel_row(reasons: Reasons, here: int, there: int) -> str:
    names = reasons.extras.buildings
    return f"the travel time between {names[min(here, there)]} and {names[max(here, there)]}"


def cited(place: str) -> str:
    return f" ({place})" if place else ""
