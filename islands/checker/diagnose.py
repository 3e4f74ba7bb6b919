"""What counting can prove about a problem, before any search."""

from islands.checker.proofs.classes import impossible_classes
from islands.checker.proofs.demand import choices, weekly_demands
from islands.checker.proofs.event_rules import impossible_event_rules
from islands.checker.proofs.events import short_of_slots, without_a_room
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.order import impossible_order
from islands.checker.proofs.people import overloaded_people
from islands.checker.proofs.person_rules import impossible_person_rules
from islands.checker.proofs.pins import colliding_pins, unusable_pins
from islands.checker.proofs.rooms import overloaded_rooms
from islands.checker.proofs.sections import short_of_places
from islands.checker.tables.calendar import Calendar
from islands.checker.tables.reasons import Reasons
from islands.model.problem import Problem

__all__ = ["Finding", "diagnose"]


def diagnose(problem: Problem) -> list[Finding]:
    """Reasons why no feasible timetable exists. Each is a proof; finding none proves nothing."""
    if problem.offerings is not None:
        return list(impossible_classes(problem))
    reasons = Reasons(Calendar(problem))
    collisions = list(colliding_pins(problem))
    findings = [
        *without_a_room(reasons),
        *short_of_slots(reasons),
        *unusable_pins(reasons),
        *collisions,
        *impossible_order(reasons),
        *short_of_places(reasons),
    ]
    demands = list(weekly_demands(reasons, choices(reasons, pins_collide=bool(collisions))))
    for proof in (
        overloaded_people,
        overloaded_rooms,
        impossible_person_rules,
        impossible_event_rules,
    ):
        # A fault usually recurs in other weeks, so only the first week that has any is reported.
        findings += next(filter(None, (list(proof(demand)) for demand in demands)), [])
    return findings
