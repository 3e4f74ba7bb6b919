"""Each meeting's times and rooms, and what they cost."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.solvers.general.from_tables.weeks import WeekKinds
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.model import Array, RoomList, TimeList, whole

_DAY_LENGTH = 64  # more than any day has periods


def time_options(
    problem: Problem, extras: Extras, kinds: WeekKinds
) -> tuple[TimeList, Array, Array, Array, Array]:
    """The times; an event that has each one's weeks; and each option's class, time and cost."""
    week, event_of, duration = problem.week, problem.event_of, whole(extras.duration)
    never, wishes = _event_slots(problem, extras, kinds)
    slots = np.arange(week.slots)
    last = np.minimum(slots + duration[:, None], week.slots) - 1
    allowed = extras.starts[event_of] & (week.day[last] == week.day)
    allowed &= (week.number[last] - week.number == last - slots) & (
        last - slots == duration[:, None] - 1
    )
    for pin, value in (
        (problem.pinned_slot, slots),
        (extras.pinned_day, week.day),
        (extras.pinned_period, week.number),
    ):
        allowed &= (pin[:, None] == NOWHERE) | (pin[:, None] == value)
    lesson, slot = np.nonzero(allowed)
    is_open = _summed(never, event_of[lesson], slot, duration[lesson]) == 0
    lesson, slot = lesson[is_open], slot[is_open]

    masks = whole(extras.weeks) @ (1 << np.arange(extras.weeks.shape[1]))
    held = np.where(problem.meetings > 0, masks, 0)
    _, example, pattern = np.unique(held, return_index=True, return_inverse=True)
    keys = (pattern[event_of[lesson]] * _DAY_LENGTH + duration[lesson]) * week.slots + slot
    distinct, time = np.unique(keys, return_inverse=True)
    rest, first_slot = np.divmod(distinct, week.slots)
    event, length = example[rest // _DAY_LENGTH], rest % _DAY_LENGTH
    day, start = whole(week.day[first_slot]), whole(week.number[first_slot])
    times = TimeList(
        days=1 << day,
        weeks=masks[event],
        start=start,
        end=start + length,
        day_begins=day * _DAY_LENGTH,
        periods=(((1 << length) - 1) | 1 << c.STARTS_SHIFT) << start,
        slot=first_slot,
    )
    return times, event, lesson, time, _summed(wishes, event_of[lesson], slot, duration[lesson])


def _summed(by_slot: Array, rows: Array, first: Array, length: Array) -> Array:
    """The sums of some runs of slots in a [row, slot] table."""
    running = np.pad(np.cumsum(by_slot, axis=1, dtype=np.int64), ((0, 0), (1, 0)))
    return running[rows, first + length] - running[rows, first]


def _event_slots(problem: Problem, extras: Extras, kinds: WeekKinds) -> tuple[Array, Array]:
    """[event, slot] Where it may never be, and what each period costs it.

    People's wishes are in their diaries, because a student's classes may change or overlap.
    """
    never, wishes = ~problem.available, np.zeros(problem.available.shape, np.int64)
    attends = {"teacher": problem.teaching, "student": problem.enrolment}
    for applies, row in zip(kinds.applies.T, extras.unavailable, strict=True):
        if row.kind == "room" or (row.kind in attends and row.weight is not None):
            continue
        events = np.arange(len(problem.events)) if row.kind == "all" else np.array(row.members, int)
        if row.kind in attends:
            events = np.unique(attends[row.kind][events].indices)
        meets, cells = kinds.meets[applies][:, events], np.ix_(events, whole(row.slots))
        if row.weight is None:
            never[cells] |= meets.any(axis=0)[:, None]
        else:
            wishes[cells] += row.weight * (kinds.scored[applies] @ meets)[:, None]
    return never, wishes


def fills_its_room(extras: Extras) -> Array:
    """[event] Whether it is a section that needs as many seats as are put in it."""
    return (extras.section_of != NOWHERE) & (extras.section_size == NOWHERE) & ~extras.roomless


def seat_costs(extras: Extras, kinds: WeekKinds) -> Array:
    """[event] For each person without a seat at a meeting."""
    costs = np.zeros(len(extras.roomless), np.int64)
    for rule in extras.rules:
        if rule.type == "enough_seats":
            costs[list(rule.members) or slice(None)] += rule.weight or 0
    return costs * (kinds.scored @ kinds.meets)


def room_options(
    problem: Problem, extras: Extras, kinds: WeekKinds, times: TimeList, event_of_time: Array
) -> RoomList:
    rooms, weeks = len(problem.rooms), kinds.scored @ kinds.meets
    allowed, cost = (
        problem.suitable.copy(),
        np.maximum(problem.seats[:, None] - problem.capacity, 0),
    )
    cost = cost * (seat_costs(extras, kinds) * ~fills_its_room(extras))[:, None]
    fixed = np.zeros(len(problem.events), np.int64)  # for an event with no room
    for rule in extras.rules:
        events = list(rule.members) or slice(None)
        if rule.type == "prefer_rooms":
            outside = ~np.isin(np.arange(rooms), rule.rooms)
            if rule.weight is None:
                allowed[events] &= ~outside
                fixed[events] = -(2**62)
            else:
                cost[events] += outside * weeks[events, None] * rule.weight
                fixed[events] += weeks[events] * rule.weight
    cost[~allowed] = -1
    no_room = np.where(extras.roomless & (fixed >= 0), fixed, -1)

    lists: dict[bytes, int] = {}
    numbers: dict[tuple[int, int], int] = {}
    rows: list[Array] = []
    list_of = []
    for event, pinned in zip(problem.event_of.tolist(), problem.pinned_room.tolist(), strict=True):
        if (event, pinned) not in numbers:
            row = np.append(cost[event], no_room[event])
            if pinned != NOWHERE:
                row[np.arange(rooms + 1) != pinned] = -1
            numbers[event, pinned] = lists.setdefault(row.tobytes(), len(lists))
            rows += [row] if numbers[event, pinned] == len(rows) else []
        list_of.append(numbers[event, pinned])
    table = whole(np.reshape(rows, (-1, rooms + 1)))
    closed, time_cost = _room_times(problem, extras, kinds, times, event_of_time)
    return RoomList(
        list_of=whole(list_of),
        cost=table[:, :-1],
        no_room_cost=table[:, -1],
        closed=closed,
        time_cost=time_cost if time_cost.any() else None,
        travel=None,  # it depends on the order of a person's classes, so diaries count it
        capacity=problem.capacity,
        building=extras.building,
        features=problem.offers.sum(axis=1),
    )


def _room_times(
    problem: Problem, extras: Extras, kinds: WeekKinds, times: TimeList, event_of_time: Array
) -> tuple[Array, Array]:
    """[time, room] Where it is closed, and what it costs."""
    since = np.arange(problem.week.slots) - times.slot[:, None]
    covers = (since >= 0) & (since < (times.end - times.start)[:, None])
    closed = covers.astype(np.float32) @ problem.room_unavailable.T.astype(np.float32) > 0
    cost = np.zeros(closed.shape, np.int64)
    for applies, row in zip(kinds.applies.T, extras.unavailable, strict=True):
        if row.kind != "room":
            continue
        periods, meets = covers[:, row.slots].sum(axis=1), kinds.meets[applies][:, event_of_time]
        if row.weight is None:
            closed[:, row.members] |= ((periods > 0) & meets.any(axis=0))[:, None]
        else:
            cost[:, row.members] += (row.weight * periods * (kinds.scored[applies] @ meets))[
                :, None
            ]
    return closed, cost
