"""Rules of kind `event`, as rules about pairs and about groups."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.solvers.general.from_tables.weeks import WeekKinds
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.model import Group
from islands.solvers.general.pair_tables import PairRules

# Each is a group when it has a weight. When it must hold it is links, so that a meeting that moves
# takes the others with it.
_ALIKE = {
    "one_day": (c.MAX_DAYS, [c.SAME_DAYS]),
    "same_start": (c.STARTS_USED, [c.SAME_START]),
    "same_time": (c.TIMES_USED, [c.SAME_START, c.SAME_DAYS]),
    "same_room": (c.ROOMS_USED, [c.SAME_ROOM]),
}
_IN_ROOM_COSTS = "prefer_rooms", "enough_seats"
EVENT_RULES = {*_ALIKE, *_IN_ROOM_COSTS, "days_apart", "min_days", "no_overlap", "consecutive"}


def add_event_rules(
    problem: Problem, extras: Extras, kinds: WeekKinds, pairs: PairRules
) -> list[Group]:
    groups = []
    for rule in extras.rules:
        if rule.kind == "event" and rule.type not in _IN_ROOM_COSTS and rule.weight != 0:
            for events, weeks in _sets(problem, rule, kinds):
                cost = c.HARD if rule.weight is None else rule.weight * weeks
                groups += _add(problem, extras, rule, events, cost, pairs) if cost else []
    for before, after in np.unique(problem.order, axis=0).tolist():
        for first, second in product(_meetings(problem, [before]), _meetings(problem, [after])):
            pairs.link(first, second, c.BEFORE, c.HARD)
    repeat_cost = np.maximum(problem.people, 1) * (kinds.scored @ kinds.meets)
    repeat_cost *= problem.weights.same_day * (problem.meetings > 1)
    for event in np.flatnonzero(repeat_cost).tolist():
        own = _meetings(problem, [event])
        groups.append(Group(own, c.MIN_DAYS, int(repeat_cost[event]), len(own)))
    return groups


def _meetings(problem: Problem, events: list[int]) -> list[int]:
    first = problem.first_meeting
    return [meeting for event in events for meeting in range(first[event], first[event + 1])]


def _sets(problem: Problem, rule: Rule, kinds: WeekKinds) -> Iterator[tuple[list[int], int]]:
    """The events that a rule sees together in some week, and in how many scored weeks."""
    if not rule.members:
        weeks = (kinds.scored @ kinds.meets).tolist()
        yield from (([event], weeks[event]) for event in np.flatnonzero(problem.meetings).tolist())
        return
    seen: Counter[tuple[int, ...]] = Counter()
    for meets, scored in zip(kinds.meets, kinds.scored.tolist(), strict=True):
        seen[tuple(event for event in rule.members if meets[event])] += scored
    yield from ((list(events), weeks) for events, weeks in seen.items() if events)


def _add(
    problem: Problem, extras: Extras, rule: Rule, events: list[int], cost: int, pairs: PairRules
) -> list[Group]:
    if rule.type == "same_room":
        events = [event for event in events if not extras.roomless[event]]
    meetings = _meetings(problem, events)
    if rule.type == "min_days":
        needed = rule.value if rule.members else min(rule.value, len(meetings))
        if cost == c.HARD and needed == len(meetings):
            pairs.link_all(meetings, c.DIFFERENT_DAYS, cost)
        elif needed > 1:
            return [Group(meetings, c.MIN_DAYS, cost, needed)]
    elif len(meetings) < 2:
        pass
    elif rule.type == "days_apart":
        pairs.link_all(meetings, c.DAYS_APART, cost, rule.value)
    elif rule.type == "no_overlap":
        pairs.keep_apart(meetings, c.OVERLAPPING, cost)
    elif rule.type == "consecutive":
        if cost != c.HARD or not all(_are_alike(problem, extras, event) for event in events):
            return [Group(meetings, c.CONSECUTIVE, cost)]
        for first, second in pairwise(meetings):
            pairs.link(first, second, c.JUST_BEFORE, cost)
    elif cost == c.HARD:
        for kind in _ALIKE[rule.type][1]:
            pairs.link_all(meetings, kind, cost)
    else:
        return [Group(meetings, _ALIKE[rule.type][0], cost, value=1)]
    return []


def _are_alike(problem: Problem, extras: Extras, event: int) -> bool:
    """Whether an event's meetings can be put in the order of their numbers with nothing lost."""
    own = _meetings(problem, [event])
    pins = problem.pinned_slot, problem.pinned_room, extras.pinned_day, extras.pinned_period
    is_free = problem.previous is None and all((pin[own] == NOWHERE).all() for pin in pins)
    return len(own) == 1 or (is_free and len(set(extras.duration[own])) == 1)
