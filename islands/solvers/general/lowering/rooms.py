"""The rooms that each meeting may have, what they cost, and when they are closed."""

import numpy as np

from islands.model.arrays import NO_ROOM, NOWHERE, relation
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.general.kernels.state import Rooms
from islands.solvers.general.lowering.arrays import (
    Array,
    as_int,
    events_of,
    firsts,
    owners_of,
    run_sums,
)
from islands.solvers.general.lowering.times import Options
from islands.solvers.general.lowering.weeks import Weeks
from islands.solvers.jit.simd import aligned_zeros


def new_rooms(
    problem: Problem, weeks: Weeks, options: Options, weight: int, words: int
) -> tuple[Rooms, Array]:
    """The rooms, and each meeting's list of them. `weight` is that of the listed penalties."""

    def by_room(values: Array, filler: int = 0) -> Array:
        return np.pad(as_int(values), (c.FIRST_ROOM, 0), constant_values=filler)

    cost, list_of = _distinct_lists(problem, _costs(problem, weeks, weight))
    capacity, features = by_room(problem.capacity), by_room(problem.offers.sum(axis=1))
    own, room = np.nonzero(cost >= 0)
    order = np.lexsort((capacity[room], features[room], cost[own, room], own))
    block = np.arange(len(list_of)) // (64 * BLOCK_WORDS)
    in_block = relation(list_of, block, (len(cost), words // BLOCK_WORDS))
    blocks = (relation(room, own, cost.shape[::-1]) @ in_block).sorted_indices()
    rooms = Rooms(
        first_listed=firsts(own, len(cost)),
        listed=room[order].astype(np.int32),
        cost=cost,
        closed=_closed(problem, options),
        time_cost=_time_costs(problem, weeks, options),
        travel=_travel(problem),
        capacity=capacity,
        building=by_room(problem.campus.building, NOWHERE),
        features=features,
        occupants=aligned_zeros((len(capacity) * words,), np.int64),
        first_block=as_int(blocks.indptr),
        block_word=as_int(blocks.indices) * BLOCK_WORDS,
    )
    return rooms, list_of


def fills_its_room(problem: Problem) -> Array:
    """[event] Whether it is a section that needs as many seats as are put in it."""
    courses = problem.courses
    return (courses.subpart != NOWHERE) & (courses.limit == NOWHERE) & ~problem.domains.roomless


def seat_costs(problem: Problem, weeks: Weeks) -> Array:
    """[event] For each person without a seat at a meeting."""
    costs = np.zeros(len(problem.events), np.int64)
    for rule in problem.rules:
        if rule.type == "enough_seats":
            costs[list(rule.members) or slice(None)] += rule.weight or 0
    return costs * weeks.scored(weeks.of_event)


def _costs(problem: Problem, weeks: Weeks, weight: int) -> Array:
    """[event, room] In the kernels' numbers, with -1 for a room that it may not have."""
    held = np.flatnonzero(problem.meetings)
    lists = [problem.domains.rooms(meeting) for meeting in problem.first_meeting[held].tolist()]
    event = held[owners_of([len(rooms) for rooms in lists])]
    room = np.concatenate([np.zeros(0, np.int64), *lists])
    each = as_int(problem.domains.room_penalty(problem.first_meeting[event], room)) * weight
    housed = np.flatnonzero(room != NO_ROOM)
    short = np.maximum(problem.seats[event[housed]] - problem.capacity[room[housed]], 0)
    each[housed] += short * (seat_costs(problem, weeks) * ~fills_its_room(problem))[event[housed]]
    cost = np.full((len(problem.events), c.FIRST_ROOM + len(problem.rooms)), -1, np.int64)
    cost[event, np.where(room == NO_ROOM, c.NO_ROOM, room + c.FIRST_ROOM)] = each

    scored = weeks.scored(weeks.of_event)
    for rule in problem.rules:
        if rule.type == "prefer_rooms":
            events = events_of(problem, rule)
            outside = np.ones(cost.shape[1], bool)
            outside[c.FIRST_ROOM + as_int(rule.rooms)] = False
            own = cost[events]
            breached = -1 if rule.weight is None else own + rule.weight * scored[events, None]
            cost[events] = np.where(outside & (own >= 0), breached, own)
    return cost


def _distinct_lists(problem: Problem, cost: Array) -> tuple[Array, Array]:
    """Events' rows narrowed by their meetings' pins, without repeats; and each meeting's row."""
    lists: dict[bytes, int] = {}
    numbers: dict[tuple[int, int], int] = {}
    keys = list(zip(problem.event_of.tolist(), problem.pins.room.tolist(), strict=True))
    for event, pinned in dict.fromkeys(keys):
        row = cost[event]
        if pinned != NOWHERE:
            row = np.where(np.arange(len(row)) == pinned + c.FIRST_ROOM, row, -1)
        numbers[event, pinned] = lists.setdefault(row.tobytes(), len(lists))
    rows = np.frombuffer(bytearray().join(lists), np.int64).reshape(-1, cost.shape[1])
    return rows, as_int(numbers[key] for key in keys)


def _closed(problem: Problem, options: Options) -> Array:
    """[time, room]"""
    times, closures = options.times, problem.closures.of("room")
    rooms_closed: dict[tuple[int, ...], list[int]] = {}
    for room, *time in np.column_stack([closures.owner, *closures.times]).tolist():
        rooms_closed.setdefault(tuple(time), []).append(c.FIRST_ROOM + room)
    shape = c.FIRST_TIME + len(options.slot), c.FIRST_ROOM + len(problem.rooms)
    closed, end = np.zeros(shape, np.uint8), times.start + times.length
    for (days, weeks, start, length), rooms in rooms_closed.items():
        same_date = (times.days & days != 0) & (times.weeks & weeks != 0)
        hit = np.flatnonzero(same_date & (times.start < start + length) & (start < end))
        closed[np.ix_(c.FIRST_TIME + hit, as_int(rooms))] = True
    return closed


def _time_costs(problem: Problem, weeks: Weeks, options: Options) -> Array:
    """[time, room] or empty"""
    rules = [rule for rule in problem.rules if rule.kind == "room" and rule.weight]
    shape = c.FIRST_TIME + len(options.slot), c.FIRST_ROOM + len(problem.rooms)
    cost = np.zeros(shape if rules else (0, 0), np.int64)
    for rule in rules:
        unwanted = np.isin(np.arange(problem.week.slots), rule.slots)
        periods = run_sums(unwanted[None], 0, options.slot, options.times.length)
        each = rule.weight * periods * weeks.scored(options.times.weeks & weeks.of_rule(rule))
        cost[c.FIRST_TIME :, c.FIRST_ROOM + as_int(rule.members)] += each[:, None]
    return cost


def _travel(problem: Problem) -> Array:
    """[room, room] or empty. The rule `travel` is counted in schedules instead.

    It depends on the order of a person's meetings, and so is no rule about pairs.
    """
    in_schedules = any(rule.type == "travel" for rule in problem.built_in_rules)
    if in_schedules or not problem.campus.longest_travel:
        return np.zeros((0, 0), np.int16)
    rooms = np.arange(len(problem.rooms))
    travel = problem.campus.travel_time(rooms[:, None], rooms)
    return np.pad(travel, (c.FIRST_ROOM, 0)).astype(np.int16)
