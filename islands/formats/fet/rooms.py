"""FET's constraints on rooms. An activity that none of them names has no room."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from islands.errors import InputError
from islands.formats.fet.school import School
from islands.formats.fet.translation import Constraint, RoomWish, UnsupportedError

_PREFERRED = re.compile("(Activity|Subject|ActivityTag|SubjectActivityTag)PreferredRooms?")
_HOME = re.compile("(Teacher|StudentsSet)HomeRooms?")


class RoomChoice(NamedTuple):
    listed: np.ndarray  # [event, room]
    may_have_none: np.ndarray  # [event]
    rules: list[dict[str, Any]]


def read_room_constraint(constraint: Constraint) -> bool:
    """Whether it is one."""
    node, school = constraint.node, constraint.school
    if constraint.name == "RoomNotAvailableTimes":
        room = school.room_index[node.one("Room").among("room", school.room_index)]
        constraint.forbid("room", [room], constraint.times("Not_Available_Time"))
    elif match := _PREFERRED.fullmatch(constraint.name):
        events = constraint.events() if match[1] == "Activity" else constraint.matching()
        wish = _wish(constraint)
        constraint.wanted_rooms = [(event, wish) for event in events]
    elif match := _HOME.fullmatch(constraint.name):
        wish = _wish(constraint)
        constraint.home_rooms = [(event, wish) for event in _theirs_alone(constraint, match[1])]
    else:
        return False
    return True


def _wish(constraint: Constraint) -> RoomWish:
    index = constraint.school.room_index
    named = constraint.node.each("Room|Preferred_Room")
    rooms = tuple(sorted({index[node.among("room", index)] for node in named}))
    if any(constraint.school.rooms[room].is_virtual for room in rooms):
        raise UnsupportedError("with a virtual room")
    return RoomWish(rooms, constraint.weight, constraint.place)


def _theirs_alone(constraint: Constraint, who: str) -> list[int]:
    """A home room is for the activities that name that teacher or that set, and no other."""
    node, school = constraint.node, constraint.school
    if who == "Teacher":
        teacher = school.teachers[node.one("Teacher").among("teacher", school.teachers)]
        return [at for at, each in enumerate(school.activities) if each.teachers == (teacher,)]
    name = node.one("Students").among("students set", school.sizes)
    return [at for at, each in enumerate(school.activities) if each.sets == (name,)]


def choose_rooms(school: School, constraints: Iterable[Constraint]) -> RoomChoice:
    """A preferred room comes before a home room, which serves if a wish for one is not met."""
    wanted: list[list[RoomWish]] = [[] for _ in school.activities]
    homes: list[list[RoomWish]] = [[] for _ in school.activities]
    for constraint in constraints:
        for lists, pairs in (wanted, constraint.wanted_rooms), (homes, constraint.home_rooms):
            for event, wish in pairs:
                lists[event].append(wish)
    listed = np.zeros((len(wanted), len(school.rooms)), bool)
    may_have_none, costs = np.zeros(len(wanted), bool), dict[RoomWish, list[int]]()
    for event, (own, home) in enumerate(zip(wanted, homes, strict=True)):
        if not any(wish.weight is None for wish in own):
            preferred = {room for wish in own for room in wish.rooms}
            own = own + [
                RoomWish(tuple(sorted({*wish.rooms, *preferred})), wish.weight, wish.place)
                for wish in home
            ]
        hard = [wish for wish in own if wish.weight is None]
        allowed = {room for wish in own for room in wish.rooms}
        allowed = allowed.intersection(*(wish.rooms for wish in hard))
        if hard and not allowed:
            raise _contradiction(school, event, hard)
        listed[event, list(allowed)], may_have_none[event] = True, not hard
        for wish in own:
            if wish.weight is not None and wish.rooms:
                costs.setdefault(wish, []).append(event)
    rules = [
        {"type": "prefer_rooms", "kind": "event", "members": tuple(events), "rooms": wish.rooms}
        | {"weight": wish.weight, "place": wish.place}
        for wish, events in costs.items()
    ]
    return RoomChoice(listed, may_have_none, rules)


def _contradiction(school: School, event: int, wishes: list[RoomWish]) -> InputError:
    places = " and ".join(dict.fromkeys(wish.place for wish in wishes))
    return InputError(
        f"{places}: no room is allowed to activity {school.activities[event].id} by all of these "
        "constraints. Widen one in FET, or lower its weight."
    )
