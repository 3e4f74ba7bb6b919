"""From the model to the kernels' state, with nothing placed."""

import numpy as np

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.pairs import MOST_BLOCKERS
from islands.solvers.general.kernels.reference import BLOCK_WORDS
from islands.solvers.general.kernels.regrouping import MOST_TOUCHED
from islands.solvers.general.kernels.state import (
    WAS_PAID,
    Classes,
    Layout,
    Move,
    Penalties,
    Rooms,
    Search,
    Times,
)
from islands.solvers.general.model import Array, Model, RoomList, TimeList, firsts, whole
from islands.solvers.jit.simd import aligned_zeros

_MOST_CELLS = 3000
_COARSER = 6, 12, 24, 48  # units to which times are rounded, until there are few enough cells


def new_search(model: Model, people: Array, rng: Array, change_cost: int = 0) -> Search:
    """`people` is by class."""
    count, sections = len(people), model.sections
    words = (count // (64 * BLOCK_WORDS) + 1) * BLOCK_WORDS
    reach = 0 if model.rooms.travel is None else int(model.rooms.travel.max())
    rooms = _rooms(model.rooms, words)
    return Search(
        words=words,
        change_cost=change_cost,
        dials=np.zeros(WAS_PAID + 1),
        rng=rng,
        shares=np.zeros(len(c.MOVES)),
        tally=np.zeros(len(c.MOVES), np.int64),
        times=_times(model.times, reach, words),
        classes=_classes(model, rooms),
        rooms=rooms,
        pairs=model.pairs,
        groups=model.groups,
        diaries=model.diaries,
        sections=sections,
        penalties=_penalties(model, people),
        move=_move(model, words),
        given=_layout(count, len(sections.enrolled)),
        incumbent=_layout(count, len(sections.enrolled)),
        incumbent_rank=np.zeros(3),
    )


def _layout(classes: int, positions: int) -> Layout:
    return Layout(*(np.zeros(size, np.int64) for size in (classes, classes, positions)))


def _times(times: TimeList, reach: int, words: int) -> Times:
    span = whole(np.column_stack([times.days, times.weeks, times.start, times.end]))
    cells, cell = np.unique(span, axis=0, return_inverse=True)
    for unit in 1, *_COARSER:
        if len(cells) > _MOST_CELLS:
            rough = span.copy()
            rough[:, c.WEEKS] = -1
            rough[:, c.START] -= rough[:, c.START] % unit
            rough[:, c.END] += -rough[:, c.END] % unit
            cells, cell = np.unique(rough, axis=0, return_inverse=True)
    # The first cell is that of UNPLACED, and is near to none.
    nearby = [np.zeros(0, np.int64)]
    for days, weeks, start, end in cells:
        same_date = (cells[:, c.DAYS] & days != 0) & (cells[:, c.WEEKS] & weeks != 0)
        close = (cells[:, c.START] < end + reach) & (start < cells[:, c.END] + reach)
        nearby.append(np.flatnonzero(same_date & close) + 1)
    first_day = np.bitwise_count((span[:, c.DAYS] & -span[:, c.DAYS]) - 1)
    facts = np.column_stack([first_day, times.day_begins, times.periods, cell.ravel() + 1])
    return Times(
        span=np.pad(span, ((c.FIRST_TIME, 0), (0, 0))),
        facts=np.pad(whole(facts), ((c.FIRST_TIME, 0), (0, 0))),
        first_nearby=whole(np.cumsum([0, *map(len, nearby)])),
        nearby=np.concatenate(nearby).astype(np.int32),
        near=aligned_zeros((len(nearby) * words,), np.int64),
    )


def _rooms(rooms: RoomList, words: int) -> Rooms:
    def by_room(values: Array, filler: int = 0) -> Array:
        return np.pad(whole(values), (c.FIRST_ROOM, 0), constant_values=filler)

    def table(values: Array | None, rows: int, dtype: type) -> Array:
        if values is None:
            return np.zeros((0, 0), dtype)
        return np.ascontiguousarray(np.pad(values, ((rows, 0), (c.FIRST_ROOM, 0))), dtype)

    cost = whole(np.column_stack([rooms.no_room_cost, np.full(len(rooms.cost), -1), rooms.cost]))
    capacity, features = by_room(rooms.capacity), by_room(rooms.features)
    own, room = np.nonzero(cost >= 0)
    order = np.lexsort((capacity[room], features[room], cost[own, room], own))
    return Rooms(
        first_listed=firsts(own, len(cost)),
        listed=room[order].astype(np.int32),
        cost=cost,
        closed=table(rooms.closed, c.FIRST_TIME, np.uint8),
        time_cost=table(rooms.time_cost, c.FIRST_TIME, np.int64),
        travel=table(rooms.travel, c.FIRST_ROOM, np.int16),
        capacity=capacity,
        building=by_room(rooms.building, -1),
        features=features,
        occupants=aligned_zeros((len(capacity) * words,), np.int64),
    )


def _classes(model: Model, rooms: Rooms) -> Classes:
    room_list, links = whole(model.rooms.list_of), model.pairs.links
    count = len(room_list)
    room_counts = np.diff(rooms.first_listed)[room_list]
    owner = np.repeat(np.arange(2 * count) // 2, np.diff(model.pairs.first_link))
    possible = room_counts > 0
    # A class that must come before itself has nowhere to go.
    possible[owner[links[:, c.OTHER] == owner]] = False
    chosen = np.flatnonzero(possible[model.option_class])
    chosen = chosen[np.lexsort((model.option_time[chosen], model.option_class[chosen]))]
    first = firsts(model.option_class[chosen], count)
    minds_room = np.full(count, c.MINDS_TRAVEL if len(rooms.travel) else 0)
    minds_room[owner[links[:, c.KIND] >= c.SAME_ROOM]] = c.MINDS_LINK
    return Classes(
        options=whole(np.column_stack([first[:-1], first[1:]])),
        option_time=(model.option_time[chosen] + c.FIRST_TIME).astype(np.int32),
        option_cost=whole(model.option_cost[chosen]),
        room_list=room_list,
        usual_room=np.full(count, c.ANY_ROOM, np.int64),
        minds_room=whole(minds_room),
        hope=_hope(model, count),
        movable=np.zeros(0, np.int64),
        option=np.full(count, -1, np.int64),
        time=np.zeros(count + 1, np.int32),
        room=np.zeros(count + 1, np.int32),
    )


def _hope(model: Model, count: int) -> Array:
    """One breach of the dearest rule that a class can mend, in each of its diaries and groups."""
    diaries, groups = model.diaries, model.groups
    profile_of = np.repeat(np.arange(len(diaries.first_term) - 1), np.diff(diaries.first_term))
    kind, cost = diaries.terms[:, c.KIND], diaries.terms[:, c.COST]
    mendable = (c.IDLE, c.IDLE_IN_WEEK, c.ISOLATED, c.FEWEST_PERIODS, c.SINGLE_CLASS)
    dearest = np.zeros(len(diaries.by_meeting))
    worth = np.where(cost == c.BREACH, 1e-9, cost) * np.isin(kind, mendable)
    np.maximum.at(dearest, profile_of // (diaries.days + 1), worth)
    each = dearest[diaries.profile] * np.maximum(diaries.people, 1)
    hope = np.bincount(diaries.entry_class, each[diaries.entry_diary], count).astype(float)
    rules = groups.rules[np.repeat(np.arange(len(groups.rules)), np.diff(groups.first_member))]
    worth = np.where(rules[:, c.COST] == c.HARD, 1e-9, rules[:, c.COST] * rules[:, c.FACTOR])
    worth *= np.isin(rules[:, c.KIND], (c.CONSECUTIVE, c.MAX_BREAKS))
    return hope + np.bincount(groups.members, worth, count)


def _penalties(model: Model, people: Array) -> Penalties:
    sizes = len(people), len(people), len(model.groups.rules), len(model.diaries.profile)
    every = np.zeros(sum(sizes))
    unplaced, overfull, group, diary = np.split(every, np.cumsum(sizes[:-1]))
    suspects = np.zeros(len(people) + 256, np.int64)
    return Penalties(
        every, unplaced, overfull, group, diary, whole(np.maximum(people, 1)), suspects
    )


def _move(model: Model, words: int) -> Move:
    count, diaries, sections = len(model.rooms.list_of), model.diaries, model.sections
    touched = MOST_TOUCHED + 2 * len(sections.wanted) + 2
    # A move lifts and puts each class once at most. Each position changed takes a student out of
    # one section and into another.
    by_class = 2 * (3 * len(diaries.entry_class) + 8 * len(model.groups.members))
    own_entries = np.diff(diaries.first_of_diary[sections.first_diary]).max(initial=0)
    trail = by_class + touched * (3 + 4 * int(own_entries)) + 8
    return Move(
        counts=np.zeros(4, np.int64),
        lifted=np.zeros((count + 1, 5), np.int64),
        saved=np.zeros(count + 1),
        moving=aligned_zeros((words,), np.int64),
        trail=np.zeros(2 * trail, np.int64),
        touched=np.zeros(touched, np.int64),
        blockers=np.zeros((MOST_BLOCKERS + 2, 2), np.int64),
    )
