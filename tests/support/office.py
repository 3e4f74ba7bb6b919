"""Problems for the tests of checking and publishing."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import DAY_NAMES, Period, Week

# What `init` wrote in the first release: a plain problem, as `faculty/` and `faculty.xlsx`, and a
# feasible `timetable.csv` for it. Stored files, never to be changed.
RELEASED = Path(__file__).parents[1] / "formats/tables/release-1"
PLAIN_FACULTY = RELEASED / "faculty"

HOSTILE = (
    "<b>A&B</b>",
    "=1+1",
    "../x",
    "</script><script>alert(1)</script>",
    "<!--{{ 7*7 }}",
    "'=quoted",
    '"a", b\\N',
    "007",
    "-5%25 #top",
    "Zoë 数学",
    "CON",
    "[red]x",
)


def as_relation(lists, events):
    pairs = [(person, event) for person, own in enumerate(lists) for event in own]
    return relation(*np.array(pairs, int).reshape(-1, 2).T, (len(lists), events))


def make(events, rooms=None, students=None, teachers=None, week=(3, 3), **given):
    """`events` are names; `rooms` maps names to seats, and people map theirs to event names."""
    events, rooms = tuple(events), {"R1": 99, "R2": 99} if rooms is None else rooms
    students, teachers = students or {}, teachers or {}

    def attending(people):
        return as_relation([[*map(events.index, own)] for own in people.values()], len(events))

    return Problem.build(
        week=week if isinstance(week, Week) else Week.of_lengths(*week),
        events=events,
        rooms=tuple(rooms),
        capacity=list(rooms.values()),
        students=tuple(students),
        teachers=tuple(teachers),
        enrolment=attending(students),
        teaching=attending(teachers),
        **given,
    )


def placing(*pairs):
    """A timetable from a (slot, room) for each meeting."""
    return Timetable(*np.array(pairs, np.int32).reshape(-1, 2).T.copy())


def timed_week(days=5, periods=4):
    """Fifty-minute periods on the hour, from nine."""
    slots = (
        Period(day, n + 1, 540 + 60 * n, 590 + 60 * n)
        for day in range(days)
        for n in range(periods)
    )
    return Week(DAY_NAMES[:days], tuple(slots))


def faculty():
    """A feasible timetable of soft cost 63: see test_score for the sums."""
    problem = make(
        ["ALG", "BIO", "CHE"],
        {"Hall": 60, "Lab": 25},
        {"year-1": ["ALG", "BIO"], "S-001": ["ALG", "CHE"], "S-002": ["CHE"]},
        {"T-Alpha": ["ALG"], "T-Beta": ["BIO", "CHE"]},
        timed_week(),
        name="science",
        titles=("Algebra", "Écologie", ""),
        meetings=[2, 1, 1],
        group_size=[20, 1, 1],
    )
    return problem, placing((1, 0), (2, 0), (3, 1), (4, 1))


def hostile():
    """Every kind of name is one that a page, spreadsheet or shell would like to act on."""
    people = {name: [name] for name in HOSTILE}
    rooms = dict.fromkeys(HOSTILE, 9)
    problem = make(HOSTILE, rooms, people, people, timed_week(), name=HOSTILE[0], titles=HOSTILE)
    return problem, placing(*((index, index) for index in range(len(HOSTILE))))


def planted(seed):
    """A small problem with every kind of rule, drawn as tightly as a hidden timetable allows."""
    random = np.random.default_rng(seed)
    days = int(random.integers(1, 4))
    week = Week(
        DAY_NAMES[:days],
        tuple(
            Period(day, int(number) + 1)
            for day in range(days)
            for number in np.sort(random.choice(6, random.integers(1, 6), replace=False))
        ),
    )
    rooms, tight = int(random.integers(1, 5)), random.choice([0.1, 0.5, 0.9, 1])
    capacity, offers = random.integers(0, 30, rooms), random.random((rooms, 2)) < 0.6
    cells = random.permutation(week.slots * rooms)[: max(1, int(week.slots * rooms * tight))]
    places = [[]]  # [event] its (slot, room) pairs; the first event never meets
    for slot, room in zip(*np.divmod(cells, rooms), strict=True):
        if len(places) == 1 or slot in dict(places[-1]) or random.random() < 0.6:
            places.append([])
        places[-1].append((slot, room))
    busy = np.array([[slot in dict(own) for slot in range(week.slots)] for own in places])
    timetable = placing(*(pair for own in places for pair in own))
    held_in = [[room for _, room in own] for own in places]

    def some(allowed):
        return allowed & (random.random(allowed.shape) < tight * random.choice([0, 0.3, 1]))

    def people(count):
        diaries, free = [[] for _ in range(count)], np.ones((count, week.slots), bool)
        for person, event in np.argwhere(random.random((count, len(places))) < tight):
            if free[person, busy[event]].all():
                diaries[person].append(event)
                free[person, busy[event]] = False
        return as_relation(diaries, len(places)), some(free)

    (enrolment, away), (teaching, on_leave) = people(6), people(3)
    vacant = np.ones((rooms, week.slots), bool)
    vacant[timetable.rooms, timetable.slots] = False
    precedes = [
        [all(a < b for a, _ in first for b, _ in second) for second in places] for first in places
    ]
    pinned = some(np.ones(len(cells), bool))
    problem = Problem.build(
        week=week,
        meetings=busy.sum(axis=1),
        capacity=capacity,
        offers=offers,
        seats=[capacity[own].min(initial=99) for own in held_in],
        needs=some(np.array([offers[own].all(axis=0) for own in held_in])),
        group_size=random.integers(1, 4, 6),
        enrolment=enrolment,
        teaching=teaching,
        closed=some(~busy.any(axis=0)),
        event_unavailable=some(~busy),
        room_unavailable=some(vacant),
        student_unavailable=away,
        teacher_unavailable=on_leave,
        order=np.argwhere(some(np.array(precedes))),
        pinned_slot=np.where(pinned, timetable.slots, -1),
        pinned_room=np.where(some(pinned), timetable.rooms, -1),
    )
    return problem, timetable


def scrambled(seed, share=0.4):
    """A planted problem, with a share of its meetings moved anywhere or left out."""
    problem, timetable = planted(seed)
    random, count = np.random.default_rng([seed, 1]), problem.meeting_count
    moved = random.random(count) < share
    slots = np.where(moved, random.integers(-1, problem.week.slots, count), timetable.slots)
    rooms = np.where(moved, random.integers(len(problem.rooms), size=count), timetable.rooms)
    rooms[slots < 0] = -1
    return problem, replace(timetable, slots=slots.astype(np.int32), rooms=rooms.astype(np.int32))
