"""The broken rules and the costs of an ITC-2019 timetable, one by one and in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from islands.checker.entries import Violation
from islands.checker.itc2019.distributions import charge, excesses, failing_pairs
from islands.checker.itc2019.placement import ClassPlacement, too_close
from islands.checker.itc2019.sectioning import section_faults
from islands.checker.wish_list import WishGroup
from islands.checker.wording import event_names, listed, named, room_name, sentence, time_name
from islands.counting import counted
from islands.model.offerings import Offerings

Described = tuple[tuple[int, ...], str]  # classes, and a sentence
_UNITS = {"MaxDays": "day", "MaxDayLoad": "slot", "MaxBreaks": "break", "MaxBlock": "block"}


def distribution_name(offerings: Offerings, number: int) -> str:
    """As in "distribution 7, MaxBlock(36,6)". They are counted from 1, in the file's order."""
    distribution = offerings.distributions[number]
    parameters = ",".join(map(str, distribution.parameters))
    return (
        f"distribution {number + 1}, {distribution.type}{f'({parameters})' if parameters else ''}"
    )


def violations(placement: ClassPlacement) -> Iterator[Violation]:
    problem, offerings, placed = placement.problem, placement.offerings, placement.placed
    for index in np.flatnonzero(placed & ~placement.in_own_room).tolist():
        fault = "it needs none" if offerings.roomless[index] else "that is not on its list"
        room = room_name(problem, placement.places.room[index])
        message = f"Class {problem.events[index]} is in {room}, but {fault}."
        yield Violation("unsuitable_rooms", (index,), message)
    for index in np.flatnonzero(placed & ~placement.timed).tolist():
        message = sentence(f"{_at(placement, index)} is not at a time on its list")
        yield Violation("wrong_times", (index,), message)
    for index in placement.in_closed_rooms().tolist():
        room = room_name(problem, placement.places.room[index])
        message = sentence(f"{_at(placement, index)} uses {room} while it is unavailable")
        yield Violation("unavailable", (index,), message, (closure_row(room),))
    for room, *pair in _joined(placement.room_clashes()).tolist():
        both = listed(pair, lambda index: _at(placement, index))
        yield Violation(
            "room_clashes", tuple(pair), sentence(f"{both} clash in {room_name(problem, room)}")
        )
    amounts = excesses(placement)
    for number, distribution in enumerate(offerings.distributions):
        if distribution.penalty is None and amounts[number]:
            row = distribution_name(offerings, number)
            yield Violation(
                distribution.type, *_broken(placement, number, amounts[number]), rows=(row,)
            )
    yield from _sections(placement)


def closure_row(room: str) -> str:
    return f"the times unavailable to {room}"


def wish_groups(placement: ClassPlacement) -> list[WishGroup]:
    problem, offerings = placement.problem, placement.offerings
    amounts = excesses(placement)
    charges = np.array(
        [*map(charge, [offerings] * len(amounts), offerings.distributions, amounts)], int
    )
    timed, housed = np.flatnonzero(placement.time_penalty), np.flatnonzero(placement.room_penalty)
    charged, conflicts = np.flatnonzero(charges), _joined(placement.student_conflicts())

    def time(item: int) -> Described:
        index = int(timed[item])
        penalty = placement.time_penalty[index]
        words = f"{_at(placement, index)} has a time with a penalty of {penalty:,}"
        return (index,), sentence(words)

    def room(item: int) -> Described:
        index = int(housed[item])
        where, penalty = (
            room_name(problem, placement.places.room[index]),
            placement.room_penalty[index],
        )
        return (
            index,
        ), f"Class {problem.events[index]} is in {where}, with a penalty of {penalty:,}."

    def distribution(item: int) -> Described:
        return _broken(placement, int(charged[item]), amounts[charged[item]])

    def student(item: int) -> Described:
        who, first, second = conflicts[item].tolist()
        overlap = too_close(placement.places.at(first), placement.places.at(second))
        why = "they overlap" if overlap else "their rooms are too far apart"
        both = f"{_at(placement, first)} and {_at(placement, second)}"
        return (first, second), f"Student {problem.students[who]} cannot attend both {both}: {why}."

    firsts = np.array([offerings.distributions[number].classes[0] for number in charged], int)
    return [
        WishGroup(part, kind, owner, breaches, breaches * getattr(offerings.weights, part), words)
        for part, kind, owner, breaches, words in (
            ("time", "event", timed, placement.time_penalty[timed], time),
            ("room", "event", housed, placement.room_penalty[housed], room),
            ("distribution", "event", firsts, charges[charged], distribution),
            ("student", "student", conflicts[:, 0], np.ones(len(conflicts), int), student),
        )
    ]


def _broken(placement: ClassPlacement, number: int, excess: int) -> Described:
    distribution = placement.offerings.distributions[number]
    name = distribution_name(placement.offerings, number)
    if unit := _UNITS.get(distribution.type):
        classes = tuple(index for index in distribution.classes if placement.timed[index])
        who = event_names(placement.problem, classes)
        words = f"{name}, is exceeded by {counted(excess, unit)} for {who}"
        return classes, sentence(words)
    classes = tuple(np.unique(_joined(failing_pairs(placement, [number]))[:, 1:]).tolist())
    pairs = "" if excess == 1 else f"{excess:,} pairs among "
    culprits = listed(classes, lambda index: _at(placement, index), most=3)
    return classes, sentence(f"{name}, is broken by {pairs}{culprits}")


def _sections(placement: ClassPlacement) -> Iterator[Violation]:
    problem, offerings, faults = placement.problem, placement.offerings, section_faults(placement)

    def students(pairs: np.ndarray) -> Iterator[tuple[int, str]]:
        grouped = defaultdict(list)
        for student, index in pairs.tolist():
            grouped[index].append(student)
        for index, who in sorted(grouped.items()):
            yield (
                index,
                f"{named('Student', problem.students, who)} {'is' if len(who) == 1 else 'are'}",
            )

    for course, who in students(faults.incomplete):
        name = f"course {offerings.courses[course]}"
        message = f"{who} not in exactly one class of each subpart of one config of {name}."
        yield Violation("unsectioned", (), message, (f"the limits of the classes of {name}",))
    for index, who in students(faults.unasked):
        message = f"{who} in class {problem.events[index]} without asking for its course."
        yield Violation("wrong_sections", (index,), message)
    for index, who in students(faults.orphans):
        parent = problem.events[offerings.parent[index]]
        message = f"{who} in class {problem.events[index]}, but not in its parent {parent}."
        yield Violation("wrong_sections", (index,), message)
    sizes = placement.attends.sum(axis=0)
    for index in faults.overfull.tolist():
        name, limit = problem.events[index], offerings.limit[index]
        message = f"Class {name} has {counted(sizes[index], 'student')}; its limit is {limit:,}."
        yield Violation("overfull_sections", (index,), message, (f"the limit of class {name}",))


def _at(placement: ClassPlacement, index: int) -> str:
    problem = placement.problem
    return f"class {problem.events[index]} ({time_name(problem, placement.timetable.slots[index])})"


def _joined(batches: Iterable[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.zeros((0, 3), np.int64), *batches])
