"""Faults that span several elements of an ITC-2019 problem, each reported with its line."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from islands.counting import counted
from islands.errors import ImpossibleError
from islands.formats.itc2019.elements import ProblemElements
from islands.formats.text.remarks import Remarks, shown
from islands.model.arrays import NOWHERE
from islands.model.offerings import Offerings, Times
from islands.model.offerings_validation import parent_cycle
from islands.model.term import overlaps


def check_parents(offerings: Offerings, found: ProblemElements, remarks: Remarks) -> None:
    for child, parent in zip(found.classes, offerings.parent.tolist(), strict=True):
        if parent == NOWHERE:
            continue
        subpart = found.classes[parent].subpart
        if subpart == child.subpart:
            where = "its own subpart"
        elif offerings.config_of[subpart] != offerings.config_of[child.subpart]:
            where = "another config or course"
        else:
            continue
        raise remarks.error(
            child.line,
            f"class {shown(child.name)} has the parent {shown(found.classes[parent].name)}, which "
            f"is in {where}. Choose a class from another subpart of the same config.",
        )
    if (looped := parent_cycle(offerings.parent)) is not None:
        class_ = found.classes[looped]
        raise remarks.error(
            class_.line,
            f"the parents of class {shown(class_.name)} lead back to it in a cycle. "
            'Remove the "parent" of the class that comes first, such as the lecture.',
        )


def check_possible(offerings: Offerings, found: ProblemElements, remarks: Remarks) -> None:
    """Refuse what plainly has no timetable, while lines can still be named."""
    if (shut_out := _class_with_no_open_room(offerings)) is not None:
        class_ = found.classes[shut_out]
        raise ImpossibleError(
            f"{remarks.place(class_.line)}: class {shown(class_.name)} has no possible time, "
            "because each of its rooms is unavailable at each of its times. "
            "Give it another time or room, or remove a closure."
        )
    students, seats = offerings.requests.sum(axis=0), _course_seats(offerings)
    for course in np.flatnonzero(students > seats)[:1]:
        name = offerings.courses[course]
        raise ImpossibleError(
            f"{remarks.place(found.course_ids.lines[name])}: course {shown(name)} has "
            f"{counted(students[course], 'student')}, but its classes' limits give only "
            f"{counted(seats[course], 'seat')}. Raise the limits, add a class, or remove requests."
        )


def _class_with_no_open_room(offerings: Offerings) -> int | None:
    order = np.argsort(offerings.closed_room)
    first = np.searchsorted(offerings.closed_room[order], np.arange(len(offerings.travel) + 1))

    def is_open(room: int, times: list[int]) -> bool:
        closed = order[first[room] : first[room + 1]]
        closures = Times._make(part[closed] for part in offerings.closures)
        return any(not overlaps(closures, offerings.times, time).any() for time in times)

    for class_ in np.flatnonzero(~offerings.roomless).tolist():
        times = offerings.time_options.choices(class_).tolist()
        if not any(is_open(room, times) for room in offerings.room_options.choices(class_)):
            return class_
    return None


def _course_seats(offerings: Offerings) -> NDArray[np.int64]:
    """[course] An upper bound on its students: over its configs, the tightest subpart of each."""
    by_subpart = np.zeros(len(offerings.subparts), np.int64)
    np.add.at(by_subpart, offerings.subpart_of, _class_seats(offerings))
    by_config = np.full(len(offerings.configs), np.iinfo(np.int64).max)
    np.minimum.at(by_config, offerings.config_of, by_subpart)
    seats = np.zeros(len(offerings.courses), np.int64)
    np.add.at(seats, offerings.course_of, by_config)
    return seats


def _class_seats(offerings: Offerings) -> list[int]:
    """[class] Its limit, or what its children seat if its students must all go on to them."""
    seats, parents = offerings.limit.tolist(), offerings.parent.tolist()
    members: dict[int, list[int]] = defaultdict(list)
    for class_, subpart in enumerate(offerings.subpart_of.tolist()):
        members[subpart].append(class_)
    # Children follow their parents in real files. In any other order the bound is only weaker.
    for classes in reversed(members.values()):
        above = {
            NOWHERE if parents[c] == NOWHERE else offerings.subpart_of[parents[c]] for c in classes
        }
        if len(above) == 1 and NOWHERE not in above:
            below = dict.fromkeys(members[above.pop()], 0)
            for class_ in classes:
                below[parents[class_]] += seats[class_]
            for parent, places in below.items():
                seats[parent] = min(seats[parent], places)
    return seats
