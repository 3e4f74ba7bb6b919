"""Hard rules about events that no choice of times and rooms can keep."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from islands.checker.arrays import meetings_of
from islands.checker.proofs.demand import Demand
from islands.checker.proofs.finding import Finding
from islands.checker.rows import pin_rows, rule_row
from islands.checker.wording import event_names, named, names_of
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags
from islands.model.rules import Rule

_SAME_DAY = ("one_day", "same_time", "consecutive", "follows", "adjacent")


class _Set:
    """The meetings that one rule holds over in one week, and what each could have."""

    def __init__(self, demand: Demand, rule: Rule, events: list[int]) -> None:
        self.demand, self.problem, self.rule, self.events = demand, demand.problem, rule, events
        self.meetings = meetings_of(self.problem, np.array(events))[0]
        self.starts = demand.starts[self.meetings]  # [meeting, slot]
        self.periods = int(demand.periods[events].sum())

    def by(self, labels: np.ndarray) -> Flags:
        """[meeting, label] Whether it can start in a slot with that day or period."""
        return self.starts @ (labels[:, None] == np.arange(labels.max() + 1))

    def rooms(self) -> Flags:
        """[meeting, room]"""
        suitable = self.problem.suitable[self.problem.event_of[self.meetings]]
        pins = self.problem.pins.room[self.meetings, None]
        return suitable & ((pins == NOWHERE) | (pins == np.arange(suitable.shape[1])))


def _days_apart(held: _Set) -> str:
    last, most = -held.rule.value, 0
    for day in np.flatnonzero(held.by(held.problem.week.day).any(axis=0)).tolist():
        if day - last >= held.rule.value:
            last, most = day, most + 1
    if held.rule.value and most < len(held.meetings):
        return f"there are {len(held.meetings)} meetings, and only {most} can be so far apart"
    return ""


def _min_days(held: _Set) -> str:
    meetings, days = len(held.meetings), int(held.by(held.problem.week.day).any(axis=0).sum())
    needed = held.rule.value if held.rule.members else min(held.rule.value, meetings)
    if meetings < needed:
        return f"there {'is' if meetings == 1 else 'are'} only {counted(meetings, 'meeting')}"
    return f"the meetings can use only {counted(days, 'day')}" if days < needed else ""


def _one_day(held: _Set) -> str:
    return "" if held.by(held.problem.week.day).all(axis=0).any() else "no day suits every meeting"


def _same_start(held: _Set) -> str:
    shared = held.by(held.problem.week.number).all(axis=0).any()
    return "" if shared else "no period suits every meeting"


def _same_time(held: _Set) -> str:
    if len(held.meetings) > len(held.events):
        return "an event's own meetings cannot be at the same time"
    openings = held.demand.openings
    for noun, people, bound in (
        ("teacher", openings.placement.teachers_of, True),
        ("student", openings.placement.students_of, ~openings.excused),
    ):
        if (shared := np.flatnonzero((people[held.events].sum(axis=0) > 1) & bound)).size:
            return f"they share {named(noun, names_of(openings.problem, noun), shared)}"
    return "" if held.starts.all(axis=0).any() else "no slot suits every meeting"


def _same_room(held: _Set) -> str:
    rooms = held.rooms()
    rooms = rooms[
        rooms.any(axis=1) & held.problem.domains.needs_room[held.problem.event_of[held.meetings]]
    ]
    return "no room suits every meeting" if len(rooms) and not rooms.all(axis=0).any() else ""


def _no_overlap(held: _Set) -> str:
    slots = held.demand.openings.usable[held.events].any(axis=0).sum()
    if held.periods > slots:
        return f"the meetings fill {held.periods} periods, and can use only {slots}"
    return ""


def _consecutive(held: _Set) -> str:
    if (
        held.periods > held.problem.week.number.max()
        or not held.demand.calendar.fits(held.periods).any()
    ):
        return f"no day has {held.periods} periods in a row"
    return _one_day(held)


def _prefer_rooms(held: _Set) -> str:
    if held.rooms()[:, list(held.rule.rooms)].any(axis=1).all():
        return ""
    return "a meeting can use none of those rooms"


def _prefer_starts(held: _Set) -> str:
    kept = held.starts[:, list(held.rule.slots)].any(axis=1).all()
    return "" if kept else "a meeting can start at none of those times"


def _max_meetings_per_day(held: _Set) -> str:
    meetings, days = len(held.meetings), int(held.by(held.problem.week.day).any(axis=0).sum())
    if meetings > days * held.rule.value:
        return f"{counted(meetings, 'meeting')} can use only {counted(days, 'day')}"
    return ""


def _max_at_once(held: _Set) -> str:
    slots = held.demand.openings.usable[held.events].any(axis=0).sum()
    if not held.rule.slots and held.periods > slots * held.rule.value:
        return f"the meetings fill {counted(held.periods, 'period')}, and can use only {slots}"
    return ""


def _adjacent(held: _Set) -> str:
    return (
        "no three meetings can each be next to the others"
        if held.meetings[2:].size
        else _one_day(held)
    )


# Why the rule cannot be kept, or "". A rule needs no entry here.
_PROOFS: dict[str, Callable[[_Set], str]] = {
    proof.__name__.lstrip("_"): proof
    for proof in (
        *(_days_apart, _min_days, _one_day, _same_start, _same_time),
        *(_same_room, _no_overlap, _consecutive, _prefer_rooms),
        *(_prefer_starts, _max_meetings_per_day, _max_at_once, _adjacent),
    )
} | {"follows": _one_day, "same_time_any_week": _same_time, "same_room_any_week": _same_room}


def impossible_event_rules(demand: Demand) -> Iterator[Finding]:
    problem = demand.problem
    rules = [
        r
        for r in demand.problem.rules
        if r.weight is None and r.type in _PROOFS and r.kind == "event"
    ]
    # An event with a meeting that can go nowhere has a finding already.
    covered = np.zeros(len(demand.meets), bool)
    covered[problem.event_of[~demand.starts.any(axis=1)]] = True
    together: dict[int, list[_Set]] = defaultdict(list)  # the sets that each event is in
    apart: dict[int, list[_Set]] = defaultdict(list)
    for rule in rules:
        meets = demand.meets & problem.tagged(rule.tags)
        for members in [rule.members] if rule.members else zip(range(len(covered))):
            events = [event for event in members if meets[event]]
            if not events or covered[events].any():
                continue
            held = _Set(demand, rule, events)
            if fault := _PROOFS[rule.type](held):
                yield _finding(demand, events, f"{rule_row(rule)}{demand.when}: {fault}", rule)
            elif rule.type in _SAME_DAY or (rule.type == "days_apart" and rule.value):
                for event in events:
                    (together if rule.type in _SAME_DAY else apart)[event].append(held)
    pairs = (pair for event, own in together.items() for pair in product(own, apart[event]))
    for one, other in dict.fromkeys(pairs):
        events = sorted({*one.events} & {*other.events})
        if problem.meetings[events].sum() > 1:
            both = f"both {rule_row(one.rule)} and {rule_row(other.rule)}"
            yield _finding(
                demand,
                events,
                f"{both}: one needs the same day, and the other forbids it",
                one.rule,
                other.rule,
            )


def _finding(demand: Demand, events: list[int], fault: str, *rules: Rule) -> Finding:
    message = f"{event_names(demand.problem, events)} cannot keep {fault}."
    pins = pin_rows(demand.problem, meetings_of(demand.problem, np.array(events))[0].tolist())
    return Finding.about(
        demand.problem, "rule", message, [*map(rule_row, rules), *pins], events=events
    )
