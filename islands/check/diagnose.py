"""What counting can prove about a problem, before any search."""

import numpy as np

from islands.check.proofs.events import short_of_slots, without_a_room
from islands.check.proofs.finding import Finding
from islands.check.proofs.order import impossible_order
from islands.check.proofs.people import overloaded_people
from islands.check.proofs.pins import colliding_pins, unusable_pins
from islands.check.proofs.rooms import overloaded_rooms
from islands.check.reasons import Reasons
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem

__all__ = ["Finding", "diagnose"]


def diagnose(problem: Problem) -> list[Finding]:
    """Reasons why no feasible timetable exists. Each is a proof; finding none proves nothing."""
    reasons = Reasons(problem)
    collisions = list(colliding_pins(problem))
    choices = _choices(reasons, pins_collide=bool(collisions))
    return [
        *without_a_room(reasons),
        *short_of_slots(reasons),
        *unusable_pins(reasons),
        *collisions,
        *impossible_order(reasons),
        *overloaded_people(problem, choices),
        *overloaded_rooms(problem, choices),
    ]


def _choices(reasons: Reasons, pins_collide: bool) -> Flags:
    """[meeting, slot] Where each meeting could go in an empty timetable.

    A meeting that a simpler finding covers has no choices, which keeps it out of the counts: one
    mistake is then reported once.
    """
    problem = reasons.problem
    enough = reasons.usable.sum(axis=1) >= problem.meetings
    choices = (reasons.usable & enough[:, None])[problem.event_of]
    pinned = np.flatnonzero(problem.pinned_slot != NOWHERE)
    slots, rooms = problem.pinned_slot[pinned], problem.pinned_room[pinned]
    sound = choices[pinned, slots] & (not pins_collide)
    housed = rooms != NOWHERE
    sound[housed] &= problem.suitable[problem.event_of[pinned[housed]], rooms[housed]]
    sound[housed] &= ~problem.room_unavailable[rooms[housed], slots[housed]]
    choices[pinned] = False
    choices[pinned, slots] = sound
    return choices
