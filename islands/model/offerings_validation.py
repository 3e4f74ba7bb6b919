"""Shapes, ranges and sizes of an ITC-2019 problem. Kernels check no bounds and rely on these."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from islands.errors import InputError
from islands.model.arrays import NOWHERE, Integers
from islands.model.data import ProblemData
from islands.model.limits import (
    LIMITS,
    MAX_COST,
    MAX_PENALTY,
    MAX_SLOTS,
    MAX_WEIGHT,
    check_limit,
)
from islands.model.offerings import Offerings
from islands.model.rule_types import DISTRIBUTION_TYPES


def validate_offerings(problem: ProblemData) -> None:
    offerings = problem.offerings
    assert offerings is not None
    _check_shapes(problem, offerings)
    _check_ranges(problem, offerings)
    _check_structure(problem, offerings)
    _check_sizes(problem.name, offerings)


def parent_cycle(parent: Integers) -> int | None:
    """A class that is its own ancestor, if there is one."""
    ancestor = np.append(parent, NOWHERE)  # so that NOWHERE, as an index, leads to itself
    for _ in range(len(parent).bit_length()):
        ancestor = ancestor[ancestor]
    return int(ancestor.max()) if ancestor.max() != NOWHERE else None


def _check_shapes(problem: ProblemData, offerings: Offerings) -> None:
    classes, rooms = len(problem.events), len(problem.rooms)
    shapes = [
        ("roomless", offerings.roomless, (classes,)),
        ("travel", offerings.travel, (rooms, rooms)),
        ("course_of", offerings.course_of, (len(offerings.configs),)),
        ("config_of", offerings.config_of, (len(offerings.subparts),)),
        ("subpart_of", offerings.subpart_of, (classes,)),
        ("parent", offerings.parent, (classes,)),
        ("limit", offerings.limit, (classes,)),
        ("requests", offerings.requests, (len(problem.students), len(offerings.courses))),
        *(("times", part, (len(offerings.times.days),)) for part in offerings.times),
        *(("closures", part, (len(offerings.closed_room),)) for part in offerings.closures),
    ]
    for key, options in (("time", offerings.time_options), ("room", offerings.room_options)):
        shapes.append((f"{key}_options.first", options.first, (classes + 1,)))
        count = options.first[-1] if len(options.first) else 0
        shapes += [(f"{key}_options", part, (count,)) for part in options[1:]]
    for key, array, shape in shapes:
        if array.shape != shape:
            raise InputError(f"{problem.name}: {key} has shape {array.shape}, but needs {shape}.")


def _check_ranges(problem: ProblemData, offerings: Offerings) -> None:
    def within(key: str, values: ArrayLike, lowest: int, highest: float) -> None:
        values = np.asarray(values)
        if (wrong := values[(values < lowest) | (values > highest)]).size:
            raise InputError(
                f"{problem.name}: {key} holds {wrong[0]}, outside {lowest} to {highest}."
            )

    last_class, last_room = len(problem.events) - 1, len(problem.rooms) - 1
    last_time, day = len(offerings.times.days) - 1, offerings.slots_per_day
    within("meetings", problem.meetings, 1, 1)
    within("days", offerings.days, 1, LIMITS["days"])
    within("weeks", offerings.weeks, 1, LIMITS["weeks"])
    within("slots_per_day", day, 1, LIMITS["slots a day"])
    within("weights", offerings.weights, 0, MAX_WEIGHT)
    for key, times in (("times", offerings.times), ("closures", offerings.closures)):
        within(f"{key}.days", times.days, 1, 2**offerings.days - 1)
        within(f"{key}.weeks", times.weeks, 1, 2**offerings.weeks - 1)
        within(f"{key}.start", times.start, 0, day - 1)
        within(f"{key}.length", times.length, 1, day)
        within(f"the end of {key}", times.start + times.length, 1, day)
    for key, options, last in (
        ("time_options", offerings.time_options, last_time),
        ("room_options", offerings.room_options, last_room),
    ):
        within(f"{key}.first", options.first[0], 0, 0)
        within(f"{key}.choice", options.choice, 0, last)
        within(f"{key}.penalty", options.penalty, 0, MAX_PENALTY)
    room_counts = np.diff(offerings.room_options.first)
    within("a class's count of times", np.diff(offerings.time_options.first), 1, np.inf)
    within("a class's count of rooms", room_counts[~offerings.roomless], 1, np.inf)
    within("a roomless class's count of rooms", room_counts[offerings.roomless], 0, 0)
    within("closed_room", offerings.closed_room, 0, last_room)
    within("travel", offerings.travel, 0, MAX_SLOTS)
    within("travel within a room", offerings.travel.diagonal(), 0, 0)
    within("course_of", offerings.course_of, 0, len(offerings.courses) - 1)
    within("config_of", offerings.config_of, 0, len(offerings.configs) - 1)
    within("subpart_of", offerings.subpart_of, 0, len(offerings.subparts) - 1)
    within("parent", offerings.parent, NOWHERE, last_class)
    within("limit", offerings.limit, 0, LIMITS["seats"])
    within("requests", offerings.requests.data, 1, 1)
    rules = offerings.distributions
    within("a distribution's classes", [c for rule in rules for c in rule.classes], 0, last_class)
    within("a distribution's parameters", [n for r in rules for n in r.parameters], 0, MAX_SLOTS)
    within("a distribution's penalty", [rule.penalty or 0 for rule in rules], 0, MAX_PENALTY)


def _check_structure(problem: ProblemData, offerings: Offerings) -> None:
    children = np.flatnonzero(offerings.parent != NOWHERE)
    own, above = offerings.subpart_of[children], offerings.subpart_of[offerings.parent[children]]
    rules = offerings.distributions
    faults = {
        "travel must be the same in both directions": np.any(
            offerings.travel != offerings.travel.T
        ),
        "each config needs a subpart": len(set(offerings.config_of)) < len(offerings.configs),
        "each subpart needs a class": len(set(offerings.subpart_of)) < len(offerings.subparts),
        "each course that is asked for needs a config": not np.isin(
            offerings.requests.indices, offerings.course_of
        ).all(),
        "a parent must be in another subpart of its child's config": np.any(
            (own == above) | (offerings.config_of[own] != offerings.config_of[above])
        ),
        "no class may be its own ancestor": parent_cycle(offerings.parent) is not None,
        "each distribution needs a known type, with its parameters": any(
            rule.type not in DISTRIBUTION_TYPES
            or len(rule.parameters) != len(DISTRIBUTION_TYPES[rule.type])
            for rule in rules
        ),
        "a distribution may list a class only once": any(
            len(set(rule.classes)) < len(rule.classes) for rule in rules
        ),
    }
    for demand, broken in faults.items():
        if broken:
            raise InputError(f"{problem.name}: {demand}.")


def _check_sizes(name: str, offerings: Offerings) -> None:
    members = np.array([len(rule.classes) for rule in offerings.distributions], np.int64)
    # A student has most classes in the config with most subparts.
    most_classes = np.zeros(len(offerings.courses), np.int64)
    np.maximum.at(most_classes, offerings.course_of, np.bincount(offerings.config_of))
    loads = offerings.requests @ most_classes
    options = len(offerings.time_options.choice) + len(offerings.room_options.choice)
    sizes = {
        "courses": len(offerings.courses),
        "distinct times": len(offerings.times.days),
        "time and room options": options,
        "room closures": len(offerings.closed_room),
        "distributions": len(members),
        "classes listed in distributions": members.sum(),
        "pairs of classes in distributions": (members * (members - 1) // 2).sum(),
        "enrolments": loads.sum(),
        "shared pairs of meetings": (loads**2).sum(),
    }
    for what, count in sizes.items():
        check_limit(what, int(count), name)
    if (worst := _cost_bound(offerings, members, int((loads**2).sum()))) > MAX_COST:
        raise InputError(
            f"{name}: a timetable could cost up to {worst:.1e}, more than the limit of "
            f"{MAX_COST:.0e}. Divide the weights or the penalties by a common factor."
        )


def _cost_bound(offerings: Offerings, members: NDArray[np.int64], student_pairs: int) -> float:
    """No timetable costs more than this."""
    weights, classes = offerings.weights, len(offerings.limit)
    penalties = np.array([rule.penalty or 0 for rule in offerings.distributions], float)
    # A class breaks a rule with each other member, or by at most every slot of a week.
    breaches = members * np.maximum(members, offerings.days * offerings.slots_per_day)
    return (
        weights.time * classes * float(offerings.time_options.penalty.max(initial=0))
        + weights.room * classes * float(offerings.room_options.penalty.max(initial=0))
        + weights.distribution * float(penalties @ breaches)
        + weights.student * student_pairs
    )
