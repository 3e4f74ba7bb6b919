"""Reading a `.fet` problem. Activities become events, and constraints become rules."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from islands.errors import InputError
from islands.formats.fet.activities import read_activity_constraint
from islands.formats.fet.document import Node, read_document
from islands.formats.fet.people import read_people_constraint
from islands.formats.fet.rooms import choose_rooms, read_room_constraint
from islands.formats.fet.school import Activity, School
from islands.formats.fet.translation import Constraint, UnsupportedError
from islands.formats.text.decoding import Notify
from islands.model.arrays import NOWHERE, Relation, relation
from islands.model.extras import Extras, Parent
from islands.model.problem import Problem
from islands.model.reading import Origins, Skipped
from islands.model.rules import Rule
from islands.model.weights import Weights

_READERS = read_room_constraint, read_people_constraint, read_activity_constraint
# Every problem has the first two, and the week has the breaks.
_BUILT_IN = "BasicCompulsoryTime", "BasicCompulsorySpace", "BreakTimes"


def read_fet(path: Path, notify: Notify | None = None, ignore_unsupported: bool = False) -> Problem:
    """A constraint that cannot be honoured is in `skipped`, or is refused if it must hold."""
    root = read_document(path, notify)
    school = School(root)
    constraints, skipped, refused = _read_constraints(root, school)
    if refused and not ignore_unsupported:
        lines = [f"{each.count:,} {each.name}, first at {each.place}" for each in refused]
        raise InputError(
            "\n  ".join([f"{path} has constraints at 100% that cannot be honoured:", *lines])
            + "\nMake them inactive in FET, or give --ignore-unsupported to go on without them."
        )
    activities = school.activities
    problem = Problem.build(
        name=path.stem,
        week=school.week,
        events=tuple(str(activity.id) for activity in activities),
        titles=tuple(map(_title, activities)),
        rooms=tuple(school.room_index),
        students=tuple(school.students),
        teachers=tuple(school.teachers),
        seats=[activity.seats for activity in activities],
        capacity=[room.capacity for room in school.rooms],
        group_size=[max(1, school.sizes[name]) for name in school.students],
        enrolment=_attending([a.students for a in activities], len(school.students)),
        teaching=_attending([a.teachers for a in activities], len(school.teachers)),
        closed=school.closed,
        order=list(dict.fromkeys(each.order for each in constraints if each.order)),
        weights=Weights(last_slot=0, three_in_a_row=0, single_class=0, same_day=0),
        skipped=(*refused, *skipped),
        origins=_origins(path, constraints),
        **_unavailable(school, constraints),
    )
    starts, pinned = _starts(school, constraints)
    return replace(
        problem, pinned_slot=pinned, extras=_extras(problem, school, constraints, starts)
    )


def _read_constraints(
    root: Node, school: School
) -> tuple[list[Constraint], list[Skipped], list[Skipped]]:
    """Those that were read; then by name, the soft ones and the hard ones that were not."""
    read, first, counts = [], dict[tuple[str, bool], str](), Counter[tuple[str, bool]]()
    for node in (
        n for part in root.each("Time_Constraints_List|Space_Constraints_List") for n in part
    ):
        if not node.flag("Active", True) or node.tag.removeprefix("Constraint") in _BUILT_IN:
            continue
        constraint = Constraint(node, school)
        try:
            if not any(reader(constraint) for reader in _READERS):
                raise UnsupportedError
            if unread := node.unasked():
                raise UnsupportedError(f"with <{unread[0]}>")
            read.append(constraint)
        except UnsupportedError as variant:
            key = f"{node.tag} {variant}".strip(), constraint.weight is None
            first.setdefault(key, node.place)
            counts[key] += 1

    def left_out(hard: bool) -> list[Skipped]:
        reason = f"not supported, {'at' if hard else 'below'} 100%"
        keys = [key for key in first if key[1] == hard]
        return [Skipped("constraint", first[key], key[0], reason, counts[key]) for key in keys]

    return read, left_out(False), left_out(True)


def _title(activity: Activity) -> str:
    return f"{activity.subject} ({', '.join(activity.tags)})" if activity.tags else activity.subject


def _attending(people: list[Any], count: int) -> Relation:
    """[person, event] from [event] its people."""
    events = [event for event, own in enumerate(people) for _ in own]
    return relation([person for own in people for person in own], events, (count, len(people)))


def _origins(path: Path, constraints: list[Constraint]) -> Origins:
    return Origins(
        fet_file=str(path.absolute()),
        unavailable=tuple(row for c in constraints if c.weight is None for row in c.unavailable),
        pins=tuple((each.pin[0], each.place) for each in constraints if each.pin),
        order=tuple((*each.order, each.place) for each in constraints if each.order),
    )


def _unavailable(school: School, constraints: list[Constraint]) -> dict[str, np.ndarray]:
    sizes = {"event": len(school.activities), "room": len(school.rooms)}
    sizes |= {"student": len(school.students), "teacher": len(school.teachers)}
    closed = {kind: np.zeros((size, school.week.slots), bool) for kind, size in sizes.items()}
    for row in (row for each in constraints if each.weight is None for row in each.unavailable):
        closed[row.kind][np.ix_(row.members, row.slots)] = True
    return {f"{kind}_unavailable": flags for kind, flags in closed.items()}


def _starts(school: School, constraints: list[Constraint]) -> tuple[np.ndarray, np.ndarray]:
    """[event, slot] where it may start, and [event] the slot that it is pinned to."""
    starts = np.ones((len(school.activities), school.week.slots), bool)
    pinned = np.full(len(school.activities), NOWHERE, np.int32)
    for constraint in constraints:
        for events, slots in constraint.starts:
            starts[events] &= slots
        if constraint.pin:
            event, slot = constraint.pin
            if pinned[event] == NOWHERE:
                pinned[event] = slot
            elif pinned[event] != slot:
                starts[event] = False
    return starts, pinned


def _extras(
    problem: Problem, school: School, constraints: list[Constraint], starts: np.ndarray
) -> Extras:
    rooms = choose_rooms(school, constraints)
    rules = [rule for each in constraints for rule in each.rules] + rooms.rules
    tags = {tag: [tag in each.tags for each in school.activities] for tag in school.tags}
    # Our rule takes its events by tag, so those of each weight get one.
    enders: dict[int | None, list[Constraint]] = {}
    for constraint in constraints:
        if constraint.day_enders:
            enders.setdefault(constraint.weight, []).append(constraint)
    for weight, some in enders.items():
        events = {event for each in some for event in each.day_enders}
        rule = {"type": "ends_day", "kind": "student", "weight": weight, "place": some[0].place}
        rules.append(rule | {"tags": (len(tags),)})
        name = "ends the day" if weight is None else f"should end the day ({weight})"
        while name in tags:
            name += "*"
        tags[name] = [event in events for event in range(len(school.activities))]
    buildings = tuple(dict.fromkeys(room.building for room in school.rooms if room.building))
    has_rooms = rooms.listed.any(axis=1)
    return Extras.build(
        problem,
        duration=[activity.duration for activity in school.activities],
        starts=starts,
        roomless=~has_rooms,
        listed_rooms=rooms.listed,
        room_optional=rooms.may_have_none & has_rooms,
        tags=tuple(tags),
        tagged=np.reshape(list(tags.values()), (len(tags), len(school.activities))).T,
        buildings=buildings,
        building=[buildings.index(r.building) if r.building else NOWHERE for r in school.rooms],
        unavailable=tuple(
            row for c in constraints if c.weight is not None for row in c.unavailable
        ),
        rules=tuple(Rule(**rule) for rule in rules),
        has_rules_table=True,
        parents=tuple(
            Parent(name, tuple(sorted(members)))
            for name, members in school.members.items()
            if name not in school.students
        ),
    )
