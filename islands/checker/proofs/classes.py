"""ITC-2019 problems: classes with no choice left, and courses with too few places."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

import numpy as np

from islands.checker.attendance import sums
from islands.checker.itc2019.describe import distribution_name
from islands.checker.itc2019.distributions import PAIR_RULES, excesses, failing_pairs, passes
from islands.checker.itc2019.placement import (
    ClassPlacement,
    Places,
    choices_of,
    closures_of,
    in_the_same_room,
)
from islands.checker.proofs.finding import Finding
from islands.checker.wording import event_names
from islands.counting import counted
from islands.model.arrays import NOWHERE
from islands.model.offerings import Offerings
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Choices = list[tuple[np.ndarray, np.ndarray]]  # each class's times and rooms

MOST_PAIRED = 50  # classes in a distribution whose pairs are looked at
DRAWS = 4  # random timetables, which clear most pairs cheaply
MOST_SUSPECTS = 20_000  # pairs that are then tried at all their times


def impossible_classes(problem: Problem) -> Iterator[Finding]:
    assert problem.offerings is not None
    offerings, closures = problem.offerings, closures_of(problem.offerings)
    closed = defaultdict(list)
    for closure, room in enumerate(closures.room.tolist()):
        closed[room].append(closure)
    choices = []
    for index, name in enumerate(problem.events):
        times, rooms = choices_of(offerings, index)
        if own := [closure for room in rooms.tolist() for closure in closed[room]]:
            trials = Places.of(offerings.times, times[:, None, None], rooms[:, None])
            free = ~np.any(in_the_same_room(trials, closures.at(np.array(own))), axis=2)
            times, rooms = times[free.any(axis=1)], rooms[free.any(axis=0)]
        choices.append((times, rooms))
        if not times.size or not rooms.size:
            message = f"Class {name} has no time on its list at which a room on its list is open."
            yield Finding.about(problem, "no_slot", message, events=index)
    yield from _fixed(problem, choices)
    yield from _pairs(problem, offerings, choices)
    yield from _short_of_places(problem, offerings)


def _fixed(problem: Problem, choices: Choices) -> Iterator[Finding]:
    """Classes with a single time and room break what they break in every timetable."""
    fixed = Timetable.empty(len(choices))
    for index, (times, rooms) in enumerate(choices):
        if len(times) == len(rooms) == 1:
            fixed.slots[index], fixed.rooms[index] = times[0], rooms[0]
    if np.all(fixed.slots == NOWHERE):
        return
    placement = ClassPlacement(problem, fixed)
    for batch in placement.room_clashes():
        for room, *pair in batch.tolist():
            message = (
                f"The only times and rooms of {event_names(problem, pair)} clash in room "
                f"{problem.rooms[room]}."
            )
            yield Finding.about(problem, "rooms_overloaded", message, events=pair, rooms=room)
    offerings = placement.offerings
    for number, excess in enumerate(excesses(placement)):
        distribution = offerings.distributions[number]
        # Another class can close a break or join two blocks, and `_pairs` covers small groups.
        lasting = distribution.type not in ("MaxBreaks", "MaxBlock") and not _paired(
            offerings, number
        )
        if excess and distribution.penalty is None and lasting:
            classes = [index for index in distribution.classes if placement.timed[index]]
            yield _broken(problem, offerings, number, classes)


def _paired(offerings: Offerings, number: int) -> bool:
    distribution = offerings.distributions[number]
    return distribution.type in PAIR_RULES and len(distribution.classes) <= MOST_PAIRED


def _pairs(problem: Problem, offerings: Offerings, choices: Choices) -> Iterator[Finding]:
    """Two classes that fail a required distribution at all their times, or in all their rooms."""
    proved = set()
    for number, first, second in _suspect_pairs(problem, offerings, choices)[:MOST_SUSPECTS]:
        distribution = offerings.distributions[number]
        a, b = (_options(offerings, distribution.type, *choices[each]) for each in (first, second))
        a, slots = Places(*(values[:, None] for values in a)), (*distribution.parameters, 0)[0]
        if number not in proved and not passes(offerings, distribution.type, a, b, slots).any():
            proved.add(number)
            yield _broken(problem, offerings, number, [first, second])


def _suspect_pairs(
    problem: Problem, offerings: Offerings, choices: Choices
) -> list[tuple[int, ...]]:
    """A distribution and two of its classes, which fail it in each of a few random timetables."""
    numbers = [
        number
        for number, distribution in enumerate(offerings.distributions)
        if distribution.penalty is None and _paired(offerings, number)
    ]
    random, suspects = Random(0), set[tuple[int, ...]]()
    for draw in range(DRAWS):
        drawn = Timetable.empty(len(choices))
        for index, (times, rooms) in enumerate(choices):
            if times.size and rooms.size:
                drawn.slots[index] = times[random.randrange(times.size)]
                drawn.rooms[index] = rooms[random.randrange(rooms.size)]
        batches = failing_pairs(ClassPlacement(problem, drawn), numbers)
        failing = {tuple(pair) for batch in batches for pair in batch.tolist()}
        suspects = suspects & failing if draw else failing
        numbers = sorted({number for number, _, _ in suspects})
    return sorted(suspects)


def _options(offerings: Offerings, rule: str, times: np.ndarray, rooms: np.ndarray) -> Places:
    """A class's choices, as far as the rule tells them apart."""
    if rule in ("SameRoom", "DifferentRoom"):
        return Places.of(offerings.times, np.repeat(times[0], len(rooms)), rooms)
    # With a choice of rooms no travel is assumed, which is the kindest case.
    room = rooms[0] if len(rooms) == 1 else NOWHERE
    return Places.of(offerings.times, times, np.full(len(times), room))


def _broken(problem: Problem, offerings: Offerings, number: int, classes: list[int]) -> Finding:
    message = (
        f"Whichever of their times and rooms they get, {event_names(problem, classes)} break "
        f"required {distribution_name(offerings, number)}."
    )
    return Finding.about(problem, "rule", message, events=classes)


def _short_of_places(problem: Problem, offerings: Offerings) -> Iterator[Finding]:
    """A config holds no more than its tightest subpart."""
    asking = offerings.requests.sum(axis=0)
    by_subpart = sums(offerings.subpart_of, offerings.limit, len(offerings.subparts))
    by_config = np.full(len(offerings.configs), len(problem.students), np.int64)
    np.minimum.at(by_config, offerings.config_of, by_subpart)
    places = sums(offerings.course_of, by_config, len(offerings.courses))
    course_of = offerings.course_of[offerings.config_of[offerings.subpart_of]]
    for course in np.flatnonzero(asking > places).tolist():
        message = (
            f"Course {offerings.courses[course]} has {counted(asking[course], 'student')}, but "
            f"its classes have {counted(places[course], 'place')}."
        )
        yield Finding.about(
            problem, "sections_full", message, events=np.flatnonzero(course_of == course)
        )
