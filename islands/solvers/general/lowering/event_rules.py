"""Rules about events: a rule about pairs becomes links, and one about a set becomes a group."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.rules.of_pairs import pair_rule
from islands.solvers.general.kernels.rules.of_sets import date_rule, set_rule
from islands.solvers.general.lowering.arrays import events_of
from islands.solvers.general.lowering.groups import GroupRule
from islands.solvers.general.lowering.pairs import PairRules
from islands.solvers.general.lowering.weeks import Weeks

# Rules that keep meetings apart are so common that they have bitsets in place of links.
_APART = {"SameAttendees": "too_close", "NotOverlap": "overlapping", "no_overlap": "overlapping"}
_UNITS_PER_BREACH = 12  # of a required MaxDayLoad, so that its breaches are like others in size


def is_event_rule(name: str) -> bool:
    return name in ("same_day", "order") or any(
        name in of for of in (_APART, pair_rule, set_rule, date_rule)
    )


class EventRules:
    def __init__(self, problem: Problem, weeks: Weeks) -> None:
        self._problem, self._weeks = problem, weeks
        self._first = problem.first_meeting.tolist()
        self.pairs = PairRules(problem.name, problem.meeting_count)
        self.groups: list[GroupRule] = []
        self._forbid_clashes()
        rules = [rule for rule in problem.rules if rule.kind == "event" and rule.weight != 0]
        for rule in rules:
            if is_event_rule(rule.type) and rule.type != "same_day":
                for events, scored in self._sets(rule):
                    cost = c.HARD if rule.weight is None else rule.weight * scored
                    if cost == c.HARD or cost * rule.factor:
                        self._add(rule, events, cost)
        for before, after in np.unique(problem.order, axis=0).tolist():
            self._in_turn([before, after], "Precedence", c.HARD)
        self._spread(sum(rule.weight or 0 for rule in rules if rule.type == "same_day"))

    def _forbid_clashes(self) -> None:
        problem, meetings = self._problem, self._problem.meeting_count
        shape = len(problem.events), meetings
        own = relation(problem.event_of, np.arange(meetings), shape)
        for rule in problem.built_in_rules:
            if rule.type == "event_clashes":
                self.pairs.forbid_overlaps(own)
            elif rule.type in ("teacher_clashes", "student_clashes"):
                attends = problem.teaching if rule.kind == "teacher" else problem.enrolment
                attends = attends[list(rule.members)] if rule.members else attends
                self.pairs.forbid_overlaps(attends[:, problem.event_of])

    def _in_turn(self, events: list[int], name: str, cost: int, value: int = 0) -> None:
        for before, after in pairwise(events):
            for first, second in product(self._meetings([before]), self._meetings([after])):
                self.pairs.link(first, second, name, cost, value)

    def _spread(self, weight: int) -> None:
        """`same_day` asks for as many days as meetings, on behalf of each person."""
        problem, scored = self._problem, self._weeks.scored(self._weeks.of_event)
        costs = np.maximum(problem.people, 1) * scored * weight * (problem.meetings > 1)
        for event in np.flatnonzero(costs).tolist():
            own = self._meetings([event])
            self.groups.append(GroupRule(own, "min_days", int(costs[event]), len(own)))

    def _meetings(self, events: list[int]) -> list[int]:
        first = self._first
        return [meeting for event in events for meeting in range(first[event], first[event + 1])]

    def _sets(self, rule: Rule) -> Iterator[tuple[list[int], int]]:
        """The events that a rule sees together, and how many times its cost counts."""
        weeks, named = self._weeks, events_of(self._problem, rule).tolist()
        sets = [named] if rule.members else [[event] for event in named if weeks.of_event[event]]
        if ALL_RULES[rule.type].over != "week":
            yield from ((events, len(self._problem.scored_weeks)) for events in sets)
        elif not rule.members:
            scored = weeks.scored(weeks.of_event).tolist()
            yield from (([event], scored[event]) for (event,) in sets)
        else:
            seen: Counter[tuple[int, ...]] = Counter()
            for kind in weeks.kinds:
                events = tuple(event for event in named if weeks.of_event[event] & kind)
                seen[events] += int(weeks.scored(kind))
            yield from ((list(events), scored) for events, scored in seen.items() if events)

    def _add(self, rule: Rule, events: list[int], cost: int) -> None:
        name, value, is_hard = rule.type, rule.value, cost == c.HARD
        if name in set_rule and set_rule[name].traits.ties_rooms:
            events = [event for event in events if not self._problem.domains.roomless[event]]
        meetings, each = self._meetings(events), cost if is_hard else cost * rule.factor
        if name == "min_days" and not rule.members:
            value = min(value, len(meetings))
        if name in _APART:
            self.pairs.keep_apart(meetings, _APART[name], each)
        elif name == "order":
            self._in_turn(events, "Precedence", each)
        elif name in pair_rule and pair_rule[name].traits.in_turn:
            self._in_turn(events, name, each, value)
        elif name in pair_rule:
            self.pairs.link_all(meetings, name, each, value)
        elif name in date_rule:
            divisor = self._problem.calendar.weeks
            divisor *= _UNITS_PER_BREACH if is_hard and name == "MaxDayLoad" else 1
            self.groups.append(
                GroupRule(meetings, name, cost, value, rule.gap, divisor, rule.factor)
            )
        elif is_hard and self._linked(name, events, meetings, value):
            pass
        elif not self._always_holds(name, meetings, value):
            self.groups.append(
                GroupRule(meetings, name, cost, value, factor=rule.factor, slots=rule.slots)
            )

    def _linked(self, name: str, events: list[int], meetings: list[int], value: int) -> bool:
        """State a set's hard rule as links, if it can be: they eject, and are never broken."""
        traits = set_rule[name].traits
        if traits.ties_rooms and not self._problem.domains.needs_room[events].all():
            return False  # a link would count no room as one more
        links = traits.as_links
        if name == "min_days" and value == len(meetings):
            links = ("DifferentDays",)
        elif traits.as_chain and all(map(self._are_alike, events)):
            for first, second in pairwise(meetings):
                self.pairs.link(first, second, traits.as_chain, c.HARD)
            return True
        for link in links:
            self.pairs.link_all(meetings, link, c.HARD)
        return bool(links)

    @staticmethod
    def _always_holds(name: str, meetings: list[int], value: int) -> bool:
        traits = set_rule[name].traits
        if name == "min_days":
            return value <= 1
        if name in ("max_meetings_per_day", "max_rooms", "max_at_once"):
            return len(meetings) <= value
        return len(meetings) < 2 and (traits.ties_times or bool(traits.as_links))

    def _are_alike(self, event: int) -> bool:
        """Whether an event's meetings can be put in the order of their numbers with no loss."""
        problem, own = self._problem, self._meetings([event])
        is_free = problem.previous is None and not problem.pins.pinned[own].any()
        return len(own) == 1 or (is_free and len(set(problem.calendar.duration[own])) == 1)
