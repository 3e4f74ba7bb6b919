"""Tiny random ITC-2019 problems, awkward on purpose, for property tests."""

from random import Random

import numpy as np

from islands.model.arrays import NO_ROOM, NOWHERE, relation, row
from islands.model.offerings import (
    DISTRIBUTION_TYPES,
    CostWeights,
    Distribution,
    Offerings,
    Options,
    Times,
)
from islands.model.problem import Problem
from islands.model.term import term_problem
from islands.model.timetable import Timetable

_PARAMETERS = {
    "WorkDay": [(4, 30)],
    "MinGap": [(0, 8)],
    "MaxDays": [(1, 3)],
    "MaxDayLoad": [(4, 24)],
    "MaxBreaks": [(0, 1), (0, 5)],
    "MaxBlock": [(3, 18), (0, 5)],
}


def random_term(seed: int, required: bool = True) -> Problem:
    """5 to 14 classes, crowded into a few hours so that every rule comes into play.

    Any 19 seeds in a row use each type of distribution both as required and as soft. A term need
    not be feasible, but its students can always be sectioned and each class has an open room.
    With `required=False`, every distribution is soft.
    """
    rng = Random(seed)
    days, weeks = rng.choice([2, 3, 5, 7]), rng.choice([1, 2, 3, 5, 13, 60])
    classes, rooms = rng.randint(5, 14), rng.randint(2, 4)
    morning = rng.choice([0, 56, 96, 120, 248])  # so that times straddle words of 64 slots

    def time() -> tuple[int, int, int, int]:
        start = morning + rng.choice([1, 2, 2, 2]) * rng.randint(0, 14)
        return _bits(rng, days, 0.25), _bits(rng, weeks, 0.6), start, rng.choice([2, 4, 5, 6, 12])

    pool = list({each[:3]: each for each in (time() for _ in range(24))}.values())
    roomless = [rng.random() < 0.15 for _ in range(classes)]
    room_options = [{} if none else _options(rng, rooms, 3) for none in roomless]
    time_options = [_options(rng, len(pool), 7) for _ in range(classes)]
    spared = {
        (next(iter(its_rooms), None), pool[next(iter(its_times))])
        for its_rooms, its_times in zip(room_options, time_options, strict=True)
    }
    closures = [
        (room, closure)
        for room, closure in ((rng.randrange(rooms), time()) for _ in range(rng.randint(0, 4)))
        if not any(room == other and _overlap(closure, when) for other, when in spared)
    ]
    travel = np.triu([[rng.choice([0, 0, 1, 3, 6]) for _ in range(rooms)] for _ in range(rooms)], 1)
    offerings = Offerings(
        name=f"term-{seed}",
        days=days,
        weeks=weeks,
        slots_per_day=288,
        weights=CostWeights(*(rng.choice([0, 1, 2, 3, 5, 10, 25]) for _ in range(4))),
        times=Times.of(pool),
        time_options=Options.of(time_options),
        room_options=Options.of(room_options),
        roomless=np.array(roomless),
        closures=Times.of(closure for _, closure in closures),
        closed_room=np.array([room for room, _ in closures], np.int32),
        travel=(travel + travel.T).astype(np.int32),
        distributions=_distributions(rng, seed, classes, required),
        **_courses(rng, classes),
    )
    return term_problem(offerings.name, offerings, [rng.randint(1, 9) for _ in range(rooms)])


def random_timetable(problem: Problem, seed: int, unplaced: float = 0.0) -> Timetable:
    """Options drawn from each class's lists. Students follow configs and parents, not limits."""
    rng, offerings = Random(seed), problem.offerings
    timetable = Timetable.empty(len(problem.events))
    for class_ in range(len(problem.events)):
        if rng.random() >= unplaced:
            rooms = offerings.room_options.choices(class_).tolist() or [NO_ROOM]
            timetable.slots[class_] = rng.choice(offerings.time_options.choices(class_).tolist())
            timetable.rooms[class_] = rng.choice(rooms)
    structure = offerings.course_of, offerings.config_of, offerings.subpart_of, offerings.parent
    pairs = [
        (student, class_)
        for student in range(len(problem.students))
        for course in row(offerings.requests, student)
        for class_ in _draw_classes(rng, course, *structure)
    ]
    sections = np.array(sorted(pairs), np.int32).reshape(-1, 2)
    return Timetable(timetable.slots, timetable.rooms, sections)


def _bits(rng: Random, count: int, chance: float) -> int:
    drawn = sum(1 << bit for bit in range(count) if rng.random() < chance)
    return drawn or 1 << rng.randrange(count)


def _overlap(a: tuple[int, ...], b: tuple[int, ...]) -> bool:
    return bool(a[0] & b[0] and a[1] & b[1]) and a[2] < b[2] + b[3] and b[2] < a[2] + a[3]


def _options(rng: Random, choices: int, most: int) -> dict[int, int]:
    chosen = rng.sample(range(choices), rng.randint(1, min(most, choices)))
    return {choice: rng.choice([0, 0, 1, 2, 4, 9]) for choice in chosen}


def _distributions(rng: Random, seed: int, classes: int, required: bool) -> tuple:
    types = list(DISTRIBUTION_TYPES)
    hard = [types[seed % len(types)], *rng.sample(types, rng.randint(0, 1))]
    soft = [types[(seed + 7) % len(types)], *rng.sample(types, rng.randint(3, 8))]
    rules = []
    for index, name in enumerate(hard + soft):
        must_hold = required and index < len(hard)
        size = rng.choice([2, 2, 3] if must_hold else [0, 1, 2, 2, 3, 3, 4, 5])
        size += name.startswith("Max") and size < 5
        rules.append(
            Distribution(
                name,
                tuple(rng.randint(*span) for span in _PARAMETERS.get(name, ())),
                tuple(rng.sample(range(classes), size)),
                None if must_hold else rng.choice([0, 1, 2, 3, 7, 20]),
            )
        )
    rng.shuffle(rules)
    return tuple(rules)


def _courses(rng: Random, classes: int) -> dict:
    """Courses and their students. The limits are those of one sectioning, with a little slack."""
    course_of, config_of, subpart_of, parent = [], [], [], []
    while len(parent) < classes:
        same_course = course_of and rng.random() < 0.3
        course_of.append(course_of[-1] if same_course else len(set(course_of)))
        earlier = []  # the classes of each subpart of this config
        for _ in range(rng.randint(1, 3)):
            if not (size := min(rng.randint(1, 3), classes - len(parent))):
                break
            above = rng.choice(earlier) if earlier and rng.random() < 0.6 else [NOWHERE]
            above = above if len(above) <= size else [NOWHERE]  # each parent needs a child
            earlier.append(range(len(parent), len(parent) + size))
            parent += [above[n % len(above)] for n in range(size)]
            subpart_of += [len(config_of)] * size
            config_of.append(len(course_of) - 1)
    structure = [np.array(each, np.int32) for each in (course_of, config_of, subpart_of, parent)]
    courses, students = course_of[-1] + 1, rng.choice([0, 3, 6, 9, 12])
    requests = [(s, c) for s in range(students) for c in range(courses) if rng.random() < 0.6]
    limit = np.array([rng.choice([0, 0, 1, 3]) for _ in parent], np.int32)
    for _, course in requests:
        limit[_draw_classes(rng, course, *structure)] += 1
    counts = {"courses": courses, "configs": len(course_of), "subparts": len(config_of)}
    return {
        **{key: tuple(map(str, range(1, count + 1))) for key, count in counts.items()},
        **dict(zip(("course_of", "config_of", "subpart_of", "parent"), structure, strict=True)),
        "limit": limit,
        "requests": relation(*np.reshape(requests, (-1, 2)).T, (students, courses)),
    }


def _draw_classes(rng: Random, course, course_of, config_of, subpart_of, parent) -> list[int]:
    config = rng.choice(np.flatnonzero(course_of == course).tolist())
    taken: list[int] = []
    for subpart in np.flatnonzero(config_of == config):
        allowed = (subpart_of == subpart) & np.isin(parent, [NOWHERE, *taken])
        taken.append(rng.choice(np.flatnonzero(allowed).tolist()))
    return taken
