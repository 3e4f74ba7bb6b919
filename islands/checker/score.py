"""The score of a timetable, counted from the rules and sharing no code with the search."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from islands.checker.placement import Placement
from islands.checker.rules.problem import checks_of
from islands.counting import counted
from islands.errors import InputError
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Counts = dict[str, int]

# The rules that have a field of `Score` to themselves, as well as their entry by name.
_HARD_FIELDS = (
    *("unsuitable_rooms", "student_clashes", "teacher_clashes", "room_clashes", "event_clashes"),
    *("unavailable", "misordered", "broken_pins"),
)
_SOFT_FIELDS = ("last_slot", "three_in_a_row", "single_class", "same_day")


@dataclass(frozen=True, kw_only=True)
class Score:
    """Totals, then the breaches of each rule."""

    feasible: bool  # everything placed, and no hard rule broken
    hard: int  # the sum of `hard_by_rule`
    unplaced: int  # meetings
    distance: int  # people enrolled, summed over unplaced meetings
    soft: int  # the cost; where weeks differ, that of a mean week, rounded up

    unsuitable_rooms: int  # meetings
    student_clashes: int  # pairs of meetings, for each student or group
    teacher_clashes: int  # pairs of meetings, for each teacher
    room_clashes: int  # pairs of meetings
    event_clashes: int  # pairs of meetings of one event
    unavailable: int  # meetings, however many reasons each has
    misordered: int  # pairs of meetings
    broken_pins: int  # meetings

    # Not weighted. A group counts once for each of its people.
    last_slot: int
    three_in_a_row: int
    single_class: int
    same_day: int

    hard_by_rule: Counts = field(default_factory=dict, hash=False)  # only those that are broken
    soft_by_rule: Counts = field(default_factory=dict, hash=False)  # weighted; adds up to `soft`
    unweighted: Counts = field(default_factory=dict, hash=False)  # the breaches behind those costs

    @property
    def headline(self) -> str:
        faults = []
        if self.unplaced:
            faults.append(f"{counted(self.unplaced, 'meeting')} unplaced")
        if self.hard:
            faults.append(counted(self.hard, "hard violation"))
        if faults:
            return f"Not feasible: {' and '.join(faults)}."
        return "Feasible: every meeting is placed and no hard rule is broken."

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def score(problem: Problem, timetable: Timetable) -> Score:
    """Score any timetable for the problem, whether partial, infeasible or edited by hand."""
    check_fit(problem, timetable)
    placement, weeks = Placement(problem, timetable), len(problem.scored_weeks)
    hard, breaches, summed = Counter[str](), Counter[str](), Counter[str]()
    for check in checks_of(problem, True):
        hard[check.name] += check.totals(placement)[0]
    for check in checks_of(problem, False):
        amount, cost = check.totals(placement)
        breaches[check.name] += amount
        summed[check.name] += cost
    means = mean_costs(np.array([summed[part] for part in problem.cost_parts], object), weeks)
    costs = dict(zip(problem.cost_parts, means.tolist(), strict=True))
    breaches = Counter({name: -(-amount // weeks) for name, amount in breaches.items()})
    unplaced = problem.event_of[~timetable.placed]
    named = {name: hard.get(name, 0) for name in _HARD_FIELDS}
    named |= {name: breaches.get(name, 0) for name in _SOFT_FIELDS}
    return Score(
        feasible=len(unplaced) == 0 and not any(hard.values()),
        hard=sum(hard.values()),
        unplaced=len(unplaced),
        distance=int(problem.people[unplaced].sum()),
        soft=sum(costs.values()),
        **named,
        hard_by_rule={name: amount for name, amount in hard.items() if amount},
        soft_by_rule=costs,
        unweighted={name: breaches[name] for name in costs},
    )


def mean_costs(costs: np.ndarray, weeks: int) -> np.ndarray:
    """[part, ...] from sums over the weeks. The total is rounded up once, and so that the parts add
    up to it, the nearest are rounded up."""
    means = costs // weeks
    short = -(-costs.sum(axis=0) // weeks) - means.sum(axis=0)
    rank = np.argsort(np.argsort(-(costs % weeks), axis=0, kind="stable"), axis=0)
    return means + (rank < short)


def check_fit(problem: Problem, timetable: Timetable) -> None:
    """Refuse a timetable whose numbers cannot be this problem's."""
    for values in timetable.slots, timetable.rooms:
        if len(values) != problem.meeting_count:
            raise InputError(
                f"The timetable has {len(values):,} meetings, but {problem.name} has "
                f"{problem.meeting_count:,}. Is it for another problem?"
            )
    students, events = timetable.sections.reshape(-1, 2).T
    for what, values, lowest, limit in (
        ("slot", timetable.slots, NOWHERE, problem.calendar.slot_count),
        ("room", timetable.rooms, NO_ROOM, len(problem.rooms)),
        ("student", students, 0, len(problem.students)),
        ("event", events, 0, len(problem.events)),
    ):
        wrong = values[(values < lowest) | (values >= limit)]
        if wrong.size:
            raise InputError(
                f"The timetable uses {what} {wrong[0]}, but the {what}s of {problem.name} run "
                f"from 0 to {limit - 1}. Is it for another problem?"
            )
