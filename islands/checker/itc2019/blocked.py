"""What keeps each unplaced class out of a partial ITC-2019 timetable."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from islands.checker.entries import Blocked
from islands.checker.itc2019.describe import closure_row, distribution_name
from islands.checker.itc2019.distributions import PAIR_RULES, group_excess, passes
from islands.checker.itc2019.placement import (
    ClassPlacement,
    Places,
    choices_of,
    closures_of,
    in_the_same_room,
)
from islands.checker.obstacles import Obstacles
from islands.checker.wording import event_names, named, room_name, time_name
from islands.counting import counted
from islands.model.arrays import Flags


def explain_unplaced(placement: ClassPlacement) -> list[Blocked]:
    offerings, required = placement.offerings, defaultdict(list)
    for number, distribution in enumerate(offerings.distributions):
        if distribution.penalty is None and placement.timed[list(distribution.classes)].any():
            for index in distribution.classes:
                required[index].append(number)
    unplaced = np.flatnonzero(~placement.placed)
    largest_first = unplaced[np.argsort(-offerings.limit[unplaced], kind="stable")].tolist()
    closures = closures_of(offerings)
    return [_explain(placement, closures, index, required[index]) for index in largest_first]


def _explain(
    placement: ClassPlacement, closures: Places, index: int, required: list[int]
) -> Blocked:
    """Tables are [time, room], or [time, room, other class], over the class's own lists."""
    problem, offerings = placement.problem, placement.offerings
    times, rooms = choices_of(offerings, index)
    opening = f"Class {problem.events[index]}: unplaced."
    if not times.size or not rooms.size:
        return Blocked(
            index, (index,), f"{opening} It lists no {'room' if times.size else 'time'}."
        )
    trials = Places.of(offerings.times, times[:, None, None], rooms[None, :, None])
    obstacles = Obstacles(np.ones(len(times), bool), len(rooms))
    where = named("room", problem.rooms, rooms[rooms >= 0])

    closed = np.any(in_the_same_room(trials, closures.at(np.isin(closures.room, rooms))), axis=2)
    obstacles.rule_out(closed, f"unavailable in {where}")
    for column in np.flatnonzero(closed.any(axis=0)):
        row = closure_row(room_name(problem, rooms[column]))
        obstacles.rows[row][:, column] |= closed[:, column]

    housed = placement.housed[np.isin(placement.places.room[placement.housed], rooms)]
    booked = in_the_same_room(trials, placement.places.at(housed))
    others, in_the_way = [housed], [booked]
    for number in required:
        name = distribution_name(offerings, number)
        if offerings.distributions[number].type in PAIR_RULES:
            members, fails = _pairs(placement, number, index, trials)
            others.append(members)
            in_the_way.append(np.broadcast_to(fails, (*closed.shape, len(members))))
            barred, movable = np.any(fails, axis=2), True
        else:
            barred, movable = np.array([*_groups(placement, number, times)])[:, None], False
        obstacles.rule_out(barred, f"ruled out by {name}", movable)
        obstacles.rows[name] |= barred
    obstacles.rule_out(np.any(booked, axis=2), f"booked in {where}", movable=True)

    classes, which = np.unique(np.concatenate(others), return_inverse=True)
    time, room, other = np.concatenate(in_the_way, axis=2).nonzero()
    blockers = np.zeros((*closed.shape, len(classes)), bool)
    blockers[time, room, which[other]] = True
    obstacles.in_the_way += blockers.sum(axis=2)
    account = f"Of {counted(len(times), 'time')}, {obstacles.account()}."
    sentences = [opening, account if obstacles.causes else "Every time is free."]
    if nearest := obstacles.nearest():
        place = time_name(problem, times[nearest[0]])
        place += "" if offerings.roomless[index] else f" in {room_name(problem, rooms[nearest[1]])}"
        if (culprits := classes[blockers[nearest]]).size:
            sentences.append(f"It would fit on {place} but for {event_names(problem, culprits)}.")
        else:
            sentences.append(f"It fits on {place}.")
    hindrances = obstacles.hindrances(np.ones_like(closed), booked.sum(axis=2))
    return Blocked(index, (index,), " ".join(sentences), hindrances)


def _pairs(
    placement: ClassPlacement, number: int, index: int, trials: Places
) -> tuple[np.ndarray, Flags]:
    """The distribution's placed classes, and where this one would fail with each."""
    offerings = placement.offerings
    distribution = offerings.distributions[number]
    positions = np.flatnonzero(placement.timed[list(distribution.classes)])
    members = np.array(distribution.classes)[positions]
    others, slots = placement.places.at(members), (*distribution.parameters, 0)[0]
    return members, ~np.where(
        positions > distribution.classes.index(index),
        passes(offerings, distribution.type, trials, others, slots),
        passes(offerings, distribution.type, others, trials, slots),
    )


def _groups(placement: ClassPlacement, number: int, times: np.ndarray) -> Iterator[bool]:
    """For each time, whether it would add to the distribution's excess."""
    distribution = placement.offerings.distributions[number]
    members = np.array(distribution.classes)
    slots = placement.timetable.slots[members[placement.timed[members]]]

    def excess(chosen: np.ndarray) -> int:
        places = Places.of(placement.offerings.times, chosen, np.full(len(chosen), -1))
        return group_excess(distribution, places)

    before = excess(slots)
    return (excess(np.append(slots, time)) > before for time in times)
