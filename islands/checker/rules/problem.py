"""The checks that a problem calls for."""

from collections import defaultdict

from islands.checker.checks import clashes, closed, order, pins, sections, single, travel
from islands.checker.checks.check import Check
from islands.checker.memo import once
from islands.checker.rules import distributions, events, people  # noqa: F401 (they register)
from islands.checker.rules.registry import CHECKERS
from islands.model.problem import Problem

CHECKERS.update(
    unsuitable_rooms=single.UnsuitableRooms,
    wrong_times=single.WrongTimes,
    closed=closed.Closed,
    broken_pins=pins.BrokenPins,
    misordered=order.Misordered,
    event_clashes=clashes.Clashes,
    teacher_clashes=clashes.Clashes,
    student_clashes=clashes.Clashes,
    room_clashes=clashes.Clashes,
    travel=travel.Travel,
    unsectioned=sections.Unsectioned,
    wrong_sections=sections.WrongSections,
    overfull_sections=sections.OverfullSections,
    time=single.TimePenalties,
    room=single.RoomPenalties,
    student=clashes.Conflicts,
)


@once
def checks_of(problem: Problem, hard: bool) -> list[Check]:
    """Those of the rules that must hold, or else of those with a weight; built-in ones first."""
    alike = defaultdict(list)
    for rule in *problem.built_in_rules, *problem.rules:
        if (rule.weight is None) == hard:
            alike[rule.type, rule.kind].append(rule)
    return [CHECKERS[name](problem, rules) for (name, _), rules in alike.items()]
