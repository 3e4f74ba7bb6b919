"""Dense schools with a planted timetable, and hard rules drawn as tightly as it allows."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from islands.model.arrays import relation
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from islands.model.week import Week
from islands.model.weights import Weights

DAYS, PERIODS, MIDDAY = 5, 7, (3, 4, 5)


class Meeting(NamedTuple):
    day: int
    period: int
    student: int
    teacher: int
    room: int


def _idle(day):
    return day[-1].period - day[0].period + 1 - len(day)


def _runs(day):
    return [len(list(run)) for _, run in groupby(enumerate(day), lambda n: n[1].period - n[0])]


def _changes(day):
    return [(one, other) for one, other in pairwise(day) if one.room % 2 != other.room % 2]


def _least_gap(meetings):
    gaps = [b.period - a.period - 1 for a, b in pairwise(meetings) if a.day == b.day]
    return min(gaps, default=0) or None


def _nights(days):
    """The periods of rest before each day that follows another, the week's first too."""
    ends = {(day[0].day + 1) % DAYS: day[-1].period for day in days}
    starts = {day[0].day: day[0].period for day in days}
    return {day: PERIODS - ends[day] + starts[day] - 1 for day in ends.keys() & starts}


# The tightest value that a person's days allow, or None if they break the rule whatever its value.
PEOPLE_RULES = {
    "max_per_day": lambda days: max(map(len, days)),
    "min_per_day": lambda days: min(map(len, days)),
    "max_in_a_row": lambda days: max(max(_runs(day)) for day in days),
    "max_days": len,
    "max_gaps_per_day": lambda days: max(map(_idle, days)),
    "max_gaps": lambda days: sum(map(_idle, days)),
    "free_periods": lambda days: min(3 - sum(m.period in MIDDAY for m in day) for day in days),
    "isolated": lambda days: None if any(1 in _runs(day) for day in days) else 0,
    "max_building_changes": lambda days: max(len(_changes(day)) for day in days),
    "max_span": lambda days: max(len(day) + _idle(day) for day in days),
    "max_late_start": lambda days: max(day[0].period - 1 for day in days),
    "min_rest": lambda days: min((n for day, n in _nights(days).items() if day), default=0) or None,
    "min_weekend_rest": lambda days: _nights(days).get(0) or None,
}
# The same for three meetings, in order of time.
EVENT_RULES = {
    "days_apart": lambda own: min(b.day - a.day for a, b in pairwise(own)) or None,
    "min_days": lambda own: len({m.day for m in own}),
    "one_day": lambda own: 0 if len({m.day for m in own}) == 1 else None,
    "same_start": lambda own: 0 if len({m.period for m in own}) == 1 else None,
    "same_time": lambda own: 0 if len({(m.day, m.period) for m in own}) == 1 else None,
    "same_room": lambda own: 0 if len({m.room for m in own}) == 1 else None,
    "no_overlap": lambda own: 0 if len({(m.day, m.period) for m in own}) == 3 else None,
    "consecutive": lambda own: (
        0 if all((a.day, a.period + 1) == (b.day, b.period) for a, b in pairwise(own)) else None
    ),
    "prefer_rooms": lambda own: 0,
    "max_days_apart": lambda own: own[-1].day - own[0].day,
    "min_gap": _least_gap,
    "min_gap_after": _least_gap,
}


def _plant(random, groups, teachers):
    """Each group has a block on most days. A teacher who is already in tends to get the next."""
    meetings, workdays = [], random.random((teachers, DAYS))
    for day in range(DAYS):
        length = random.integers(4, PERIODS, groups) * (random.random(groups) < 0.9)
        first = random.integers(1, PERIODS + 2 - length)
        taught = np.zeros(teachers, bool)
        for period in range(1, PERIODS + 1):
            present = np.flatnonzero((first <= period) & (period < first + length))
            order = np.argsort(workdays[:, day] - 0.3 * taught)[: len(present)]
            taught = np.isin(np.arange(teachers), order)
            for group, teacher in zip(present, random.permutation(order), strict=True):
                meetings.append(Meeting(day, period, int(group), int(teacher), int(group)))
    return meetings


def _people_rules(name, meetings):
    for kind in "teacher", "student":
        weeks = defaultdict(lambda: defaultdict(list))
        for meeting in meetings:
            weeks[getattr(meeting, kind)][meeting.day].append(meeting)
        for person, week in weeks.items():
            if (value := PEOPLE_RULES[name](list(week.values()))) is not None:
                periods = MIDDAY if name == "free_periods" else ()
                yield Rule(type=name, kind=kind, members=(person,), value=value, periods=periods)


def _event_rules(name, meetings, random):
    """Over threes that share a group or a time, and no meeting."""
    related, used = defaultdict(list), set()
    for number, meeting in enumerate(meetings):
        related[(meeting.day, meeting.period) if name == "same_time" else meeting.student] += [
            number
        ]
    for numbers in related.values():
        for three in random.permutation(list(combinations(numbers, 3))).tolist():
            own = [meetings[number] for number in three]
            if used.isdisjoint(three) and (value := EVENT_RULES[name](own)) is not None:
                used.update(three)
                rooms = (own[0].room,) if name == "prefer_rooms" else ()
                yield Rule(type=name, kind="event", members=tuple(three), value=value, rooms=rooms)


def dense_school(names, seed, groups=4):
    """A problem with those rules for everyone, and a feasible timetable."""
    random, teachers = np.random.default_rng([seed, 19]), groups * 3 // 2
    meetings = _plant(random, groups, teachers)
    day, period, student, teacher, room = np.array(meetings, np.int32).T
    rules = []
    for name in names:
        is_personal = name in PEOPLE_RULES
        rules += (
            _people_rules(name, meetings) if is_personal else _event_rules(name, meetings, random)
        )
    events = np.arange(len(meetings))
    plain = Problem.build(
        week=Week.of_lengths(*[PERIODS] * DAYS),
        enrolment=relation(student, events, (groups, len(events))),
        teaching=relation(teacher, events, (teachers, len(events))),
        capacity=[1] * groups,
        weights=Weights(**dict.fromkeys(CONFIGURED_RULES, 0)),
    )
    extras = Extras.build(
        plain, buildings=("East", "West"), building=np.arange(groups) % 2, rules=tuple(rules)
    )
    return replace(plain, extras=extras), Timetable(day * PERIODS + period - 1, room.copy())
