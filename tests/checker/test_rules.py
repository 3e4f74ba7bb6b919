"""The rules that no referee knows, against a recount of one subject and one week at a time."""

from collections import Counter, namedtuple
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from islands.checker.diagnose import diagnose
from islands.checker.score import score
from islands.checker.violations import violations
from islands.model.arrays import NO_ROOM, ones
from islands.model.holding import holding
from islands.model.rule_types import RULE_TYPES
from islands.model.timetable import Lock
from tests.checker.offices import extended, rule
from tests.support.office import make, placing
from tests.support.schools import planted_school, scrambled_school
from tests.support.universities import REFEREED_RULES

# `periods` are the (day, number) that it fills; `turn` is its event's place among those named.
Meeting = namedtuple("Meeting", "day start end name slot room building periods turn tagged")
# One subject's meetings in time order, the rule, and the (day, number) that exist, are open to the
# person, and are named by the rule.
Week = namedtuple("Week", "meetings value exists open named")


def days(week):
    return [
        [m for m in week.meetings if m.day == day] for day in sorted({m.day for m in week.meetings})
    ]


def same_day(week):
    return [pair for day in days(week) for pair in combinations(day, 2)]


def last_end(day):
    return max(meeting.end for meeting in day)


def filled(week):
    return Counter(p for m in week.meetings for p in m.periods if not week.named or p in week.named)


def is_next(week, a, b):
    between = [(a.day, number) for number in range(a.end, b.start)]
    fits = week.exists >= {*a.periods}
    return fits and a.day == b.day and a.end <= b.start and not week.exists & {*between}


def rest(week, eve, morning):
    return (
        max(max(number for _, number in week.exists) + 1 - last_end(eve), 0) + morning[0].start - 1
    )


# Each gives amounts that are breaches where they are positive.
RECOUNTS = {
    "max_per_day": lambda w: [n - w.value for n in Counter(day for day, _ in filled(w)).values()],
    "max_days": lambda w: [len({day for day, _ in filled(w)}) - w.value],
    "min_days": lambda w: [w.value - len(days(w))] if w.meetings else [],
    "max_late_start": lambda w: [
        sum((day[0].day, n) in w.open for n in range(day[0].start)) - w.value for day in days(w)
    ],
    "ends_day": lambda w: [m.tagged and day[-1].start >= m.end for day in days(w) for m in day],
    "max_span": lambda w: [last_end(day) - day[0].start - w.value for day in days(w)],
    "min_rest": lambda w: [
        w.value - rest(w, a, b) for a, b in pairwise(days(w)) if b[0].day == a[0].day + 1
    ],
    "min_weekend_rest": lambda w: [
        w.value - rest(w, a, b)
        for a, b in product(days(w), repeat=2)
        if (a[0].day, b[0].day) == (max(day for day, _ in w.exists), 0)
    ],
    "min_building_gap": lambda w: [
        a.building != b.building and max(b.start - a.end, 0) < w.value
        for day in days(w)
        for a, b in pairwise(m for m in day if m.building >= 0)
    ],
    "adjacent_if_same_day": lambda w: [a.end != b.start for a, b in same_day(w)],
    "max_meetings_per_day": lambda w: [len(day) - w.value for day in days(w)],
    "prefer_starts": lambda w: [(m.day, m.start) not in w.named for m in w.meetings],
    "follows": lambda w: [
        not is_next(w, *pair) for pair in pairwise(sorted(w.meetings, key=lambda m: m.turn))
    ],
    "adjacent": lambda w: [not is_next(w, *pair) for pair in combinations(w.meetings, 2)],
    "min_gap": lambda w: [w.value - max(b.start - a.end, 0) for a, b in same_day(w)],
    "max_rooms": lambda w: [len({m.room for m in w.meetings} - {NO_ROOM}) - w.value],
    "same_room_if_adjacent": lambda w: [
        a.end == b.start and len({a.room, b.room} - {NO_ROOM}) == 2 for a, b in same_day(w)
    ],
    "max_periods_used": lambda w: [len(filled(w)) - w.value],
    "max_at_once": lambda w: [count - w.value for count in filled(w).values()],
    "order": lambda w: [
        b.turn == a.turn + 1 and (a.day, a.end) > (b.day, b.start)
        for a, b in product(w.meetings, repeat=2)
    ],
    "min_gap_after": lambda w: [
        w.value - (b.start - a.end)
        for a, b in same_day(w)
        if b.turn == a.turn + 1 and b.start >= a.end
    ],
    "max_days_apart": lambda w: [b.day - a.day - w.value for a, b in combinations(w.meetings, 2)],
    "same_time_any_week": lambda w: [len({m.slot for m in w.meetings}) - 1],
    "same_room_any_week": lambda w: [len({m.room for m in w.meetings} - {NO_ROOM}) - 1],
}


def subjects(problem, timetable, row):
    """Each person or None, with their events."""
    tagged = problem.tagged(row.tags)
    if row.kind == "event":
        sets = [row.members] if row.members else zip(range(len(problem.events)))
        return [(None, [event for event in events if tagged[event]]) for events in sets]
    people = (
        problem.teaching if row.kind == "teacher" else problem.attendance(timetable)
    ).toarray()
    seen = tagged | (row.type == "ends_day")
    return [
        (who, np.flatnonzero(people[who] * seen).tolist())
        for who in row.members or range(len(people))
    ]


def week_of(problem, timetable, row, who, events, weeks):
    periods, meetings = [(period.day, period.number) for period in problem.week.periods], []
    for index, event in enumerate(problem.event_of):
        slot, room = timetable.slots[index], timetable.rooms[index]
        if timetable.placed[index] and event in events and problem.extras.weeks[event, weeks].any():
            (day, start), building = (
                periods[slot],
                problem.extras.building[room] if room >= 0 else -1,
            )
            end = start + problem.extras.duration[index]
            fills = [(day, number) for number in range(start, end)]
            traits = room, building, fills, events.index(event), problem.tagged(row.tags)[event]
            meetings.append(Meeting(day, start, end, problem.events[event], slot, *traits))
    closed = [] if who is None else problem.closures.periods(row.kind, 1 << weeks[0])[who]
    free = {period for period, is_closed in zip(periods, closed, strict=False) if not is_closed}
    meetings.sort(key=lambda meeting: (meeting.day, meeting.start, meeting.name))
    return Week(meetings, row.value, {*periods}, free, {periods[slot] for slot in row.slots})


def recount(problem, timetable, row):
    """A hard rule's breaches: for each subject, those of its worst week."""
    term, total = ones(problem.calendar.term), 0
    for who, events in subjects(problem, timetable, row):
        weeks = [term] if RULE_TYPES[row.type].over == "term" else [[week] for week in term]
        weekly = (
            RECOUNTS[row.type](week_of(problem, timetable, row, who, events, w)) for w in weeks
        )
        total += max(0, max(sum(max(n, 0) for n in amounts) for amounts in weekly) - row.allowance)
    return total


def test_every_rule_has_a_referee_or_a_recount():
    assert RECOUNTS.keys() | REFEREED_RULES == RULE_TYPES.keys()


@pytest.mark.parametrize("name", RECOUNTS)
def test_a_rule_is_counted_as_a_plain_recount_does(name):
    broken = 0
    for seed in range(200):
        problem, timetable = scrambled_school(seed, names=[name])
        rows = [replace(row, weight=None) for row in problem.extras.rules if row.type == name]
        rows = [row for row in rows if (name, row.kind) != ("min_days", "event")]
        problem = replace(problem, extras=replace(problem.extras, rules=tuple(rows)))
        expected = sum(recount(problem, timetable, row) for row in rows)
        assert score(problem, timetable).hard_by_rule.get(name, 0) == expected, seed
        if (broken := broken + bool(expected)) == 3:
            return
    raise AssertionError("it was seldom broken")


@pytest.mark.slow
def test_a_school_with_a_timetable_is_never_called_impossible():
    for seed in range(26):
        problem, timetable = planted_school(seed)
        assert score(problem, timetable).feasible and diagnose(problem) == [], seed


def test_a_breach_says_what_its_rule_counts():
    labs = rule("max_per_day", "teacher", 1, tags=(0,), allowance=1)
    problem = make("ABCD", teachers={"T1": "ABCD"}, week=(4,))
    problem = extended(problem, labs, tags=("lab",), tagged=[[1], [0], [1], [1]])
    (breach,) = violations(problem, placing((0, 0), (1, 0), (2, 0), (3, 0)))
    assert (breach.meetings, breach.breaches) == ((0, 2, 3), 1)
    assert breach.message == (
        "T1 teaches 3 periods on Mon; the limit is 1, counting only events tagged lab, "
        "beyond an allowance of 1 a week (rules.csv, row 2)."
    )


def test_a_student_must_attend_the_event_that_theirs_goes_with():
    problem = extended(make("AB", students={"S1": "AB", "S2": "B"}), goes_with=[-1, 0])
    (breach,) = violations(problem, placing((0, 0), (1, 0)))
    assert breach.message == "Student S2 is in B, but not in A, which it goes with."


def test_a_meeting_that_is_locked_without_its_optional_room_stays_so():
    problem = extended(make("A"), room_optional=[1])
    assert problem.domains.rooms(0).tolist() == [0, 1, NO_ROOM]
    locked = placing((0, NO_ROOM)).with_locks(Lock.ROOM)
    assert holding(problem, locked).domains.rooms(0).tolist() == [NO_ROOM]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (rule("prefer_starts", "event", slots=(2,)), "none of those times"),
        (
            rule("max_meetings_per_day", "event", 1, members=(0, 1)),
            "3 meetings can use only 2 days",
        ),
        (rule("adjacent", "event", members=(0, 1)), "no three meetings"),
        (rule("max_at_once", "event", 0, members=(0, 1)), "fill 4 periods"),
        (rule("max_span", "teacher", 1), "lasts 2 periods"),
        (rule("min_days", "teacher", 5), "too little"),
    ],
)
def test_simple_impossibilities_are_proved(row, words):
    problem = extended(make("AB", teachers={"T1": "AB"}, meetings=[1, 2]), row, duration=[2, 1, 1])
    assert words in diagnose(problem)[0].message
