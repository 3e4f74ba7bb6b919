"""Tiny random problems with every rule of the tables, and tags, slots, allowances and no room."""

from dataclasses import replace

import numpy as np

from islands.model.arrays import NO_ROOM
from islands.model.rule_types import RULE_TYPES
from islands.model.rules import Rule
from tests.support.universities import planted, planted_university, scramble

NAMES = sorted(name for name, declared in RULE_TYPES.items() if not declared.needs_weight)
TAGS = ("lab", "sport")
RULES = 6  # in each problem


def planted_school(seed, names=NAMES):
    """A problem with some of these rules, and a feasible timetable. Seeds take them in turn."""
    (problem, timetable), random = planted_university(seed), np.random.default_rng([seed, 15])
    events, extras = len(problem.events), problem.extras
    chosen = [names[(seed * RULES + number) % len(names)] for number in range(RULES)]
    rules = [rule for rule in extras.rules if RULE_TYPES[rule.type].needs_weight]
    rules += (_rule(random, problem, RULE_TYPES[name]) for name in chosen)
    optional = (random.random(events) < 0.3) & ~extras.roomless
    extras = replace(
        extras,
        tags=TAGS,
        tagged=random.random((events, len(TAGS))) < 0.6,
        room_optional=optional,
        rules=tuple(replace(rule, place=f"rules.csv, row {n}") for n, rule in enumerate(rules, 2)),
    )
    outdoors = (optional & (random.random(events) < 0.5))[problem.event_of]
    outdoors &= ~np.isin(problem.event_of, problem.event_of[problem.pinned_room >= 0])
    rooms = np.where(outdoors, NO_ROOM, timetable.rooms).astype(np.int32)
    return planted(replace(problem, extras=extras), replace(timetable, rooms=rooms))


def scrambled_school(seed, share=0.3, names=NAMES):
    return scramble(*planted_school(seed, names), seed, share)


def _rule(random, problem, declared):
    def some(count, most):
        return tuple(random.permutation(count)[: random.integers(1, most + 1)].tolist())

    kind, slots = str(random.choice(declared.kinds)), problem.week.slots
    has_slots = declared.slots == "required" or (declared.slots and random.random() < 0.5)
    return Rule(
        type=declared.name,
        kind=kind,
        members=some(len(getattr(problem, f"{kind}s")), 5) if random.random() < 0.6 else (),
        value=int(random.integers(9 if declared.name.endswith("_rest") else 4))
        if declared.value == "number"
        else 0,
        periods=(2, 3, 4) if declared.takes_periods else (),
        rooms=some(len(problem.rooms), 2) if declared.value == "rooms" else (),
        slots=tuple(sorted(some(slots, slots))) if has_slots else (),
        tags=some(len(TAGS), 2) if random.random() < 0.3 else (),
        allowance=int(random.integers(3))
        if declared.takes_allowance and random.random() < 0.3
        else 0,
        weight=int(random.integers(1, 9)) if random.random() < 0.4 else None,
    )
