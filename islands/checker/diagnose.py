"""What counting can prove about a problem, before any search."""

from islands.checker.memo import once
from islands.checker.proofs.demand import choices, weekly_demands
from islands.checker.proofs.event_rules import impossible_event_rules
from islands.checker.proofs.events import short_of_slots, without_a_room
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.lists import impossible_choices
from islands.checker.proofs.openings import Openings
from islands.checker.proofs.order import impossible_order
from islands.checker.proofs.people import overloaded_people
from islands.checker.proofs.person_rules import impossible_person_rules
from islands.checker.proofs.pins import colliding_pins, unusable_pins
from islands.checker.proofs.rooms import overloaded_rooms
from islands.checker.proofs.sections import short_of_places
from islands.model.problem import Problem

__all__ = ["Finding", "diagnose"]


def diagnose(problem: Problem) -> list[Finding]:
    """Reasons why no feasible timetable exists. Each is a proof; finding none proves nothing."""
    return list(_findings(problem))


@once
def _findings(problem: Problem) -> list[Finding]:
    if not problem.calendar.has_periods:  # there are none to count
        return [*impossible_choices(problem), *short_of_places(problem)]
    openings = Openings(problem)
    collisions = list(colliding_pins(problem))
    findings = [
        *without_a_room(openings),
        *short_of_slots(openings),
        *unusable_pins(openings),
        *collisions,
        *impossible_order(openings),
        *short_of_places(problem),
    ]
    demands = list(weekly_demands(openings, choices(openings, pins_collide=bool(collisions))))
    for proof in (
        overloaded_people,
        overloaded_rooms,
        impossible_person_rules,
        impossible_event_rules,
    ):
        # A fault usually recurs in other weeks, so only the first week that has any is reported.
        findings += next(filter(None, (list(proof(demand)) for demand in demands)), [])
    return findings
