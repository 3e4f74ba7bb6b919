"""Random problems, each built around a timetable that costs nothing."""

import math
from dataclasses import dataclass

import numpy as np

from islands.errors import InputError, did_you_mean
from islands.model.arrays import Flags, Integers, Relation, relation
from islands.model.limits import LIMITS, check_limit
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import STANDARD_WEEK

_FREE_SLOTS = np.flatnonzero(~STANDARD_WEEK.last)  # a day's last period always costs


@dataclass(frozen=True)
class SizeClass:
    """A row of Jat and Yang's table, then figures fitted to the Socha files of that class."""

    events: int
    rooms: int
    students: int
    features: int
    features_a_room: int  # on average
    feature_use: float  # the chance that an event needs a feature of its planted room
    largest_event: int

    classes_a_day: dict[int, float]  # chances; up to 4 a day keeps a student within 20 events
    slots: int  # that the planted timetable uses, if the rooms allow so few
    small_rooms: float  # their share of all rooms
    mixing: float  # how far students stray from those most like them, in classes


_LIGHT_DAYS = {0: 0.18, 2: 0.52, 3: 0.24, 4: 0.06}
_FULL_DAYS = {3: 0.46, 4: 0.54}
SIZE_CLASSES = {
    "small": SizeClass(100, 5, 80, 5, 3, 0.7, 20, _LIGHT_DAYS, 20, 0.4, 0.0),
    "medium": SizeClass(400, 10, 200, 5, 3, 0.8, 50, _FULL_DAYS, 40, 0.1, 0.35),
    "large": SizeClass(400, 10, 400, 10, 5, 0.9, 100, _FULL_DAYS, 40, 0.4, 0.35),
}


def generate(
    size_class: str,
    scale: float = 1,
    seed: int = 1,
    *,
    events: int | None = None,
    rooms: int | None = None,
    students: int | None = None,
) -> tuple[Problem, Timetable]:
    """A "small", "medium" or "large" problem, and a feasible timetable for it with cost 0.

    `scale` multiplies the class's events, rooms and students; a count that is given replaces the
    scaled one. The same arguments give the same problem.
    """
    if size_class not in SIZE_CLASSES:
        raise InputError(
            f'There is no class "{size_class}": choose small, medium or large.'
            + did_you_mean(size_class, SIZE_CLASSES)
        )
    check_request(scale, seed)
    kind = SIZE_CLASSES[size_class]
    events, rooms, students = _counts(kind, scale, events, rooms, students)
    rng = np.random.default_rng(seed)

    planted = _plant(rng, events, rooms, max(kind.slots, -(-events // rooms)))
    busy = _draw_weeks(rng, kind, students, planted)
    enrolment = _enrol(rng, kind, busy, planted, _room_sizes(rng, kind, rooms))
    capacity = np.ones(rooms, np.int32)
    np.maximum.at(capacity, planted.rooms, enrolment.sum(axis=0))
    offers = rng.random((rooms, kind.features)) < kind.features_a_room / kind.features
    needs = offers[planted.rooms] & (rng.random((events, kind.features)) < kind.feature_use)

    problem = Problem.build(
        name=f"{size_class}-{events}-seed{seed}",
        source="tim",
        enrolment=enrolment,
        capacity=capacity,
        offers=offers,
        needs=needs,
    )
    return problem, planted


def check_request(scale: float, seed: int) -> None:
    if seed < 0:
        raise InputError(f"The seed must be 0 or more, not {seed}.")
    if not 0 < scale <= LIMITS["events"]:
        raise InputError(f"The scale must be above 0 and at most {LIMITS['events']:,}: {scale:g}.")


def scaled(what: str, given: int | None, by_scale: float, least: int = 1) -> int:
    """The number of events, rooms or students: the one given, or else the scaled one."""
    count = max(1, round(by_scale)) if given is None else given
    if count < least:
        raise InputError(f"The number of {what} must be {least} or more, not {count}.")
    check_limit(what, count, "The problem to generate")
    return count


def _counts(
    kind: SizeClass, scale: float, events: int | None, rooms: int | None, students: int | None
) -> tuple[int, int, int]:
    events = scaled("events", events, kind.events * scale)
    students = scaled("students", students, kind.students * scale)
    fewest_rooms = -(-events // len(_FREE_SLOTS))
    rooms = scaled("rooms", rooms, max(kind.rooms * scale, fewest_rooms))
    if rooms < fewest_rooms:
        raise InputError(
            f"{events:,} events need at least {fewest_rooms:,} rooms, not {rooms:,}: a timetable "
            f"of cost 0 can use a room in only {len(_FREE_SLOTS)} slots."
        )
    return events, rooms, students


def _plant(rng: np.random.Generator, events: int, rooms: int, slots: int) -> Timetable:
    """Events spread evenly over some slots, in an order that their numbers say nothing about."""
    by_day = rng.permutation(_FREE_SLOTS.reshape(len(STANDARD_WEEK.days), -1))
    chosen = rng.permuted(by_day, axis=1).T.ravel()[:slots]
    room_order = rng.permuted(np.tile(np.arange(rooms), (slots, 1)), axis=1)
    turn, place = np.divmod(rng.permutation(events), slots)
    return Timetable(chosen[place].astype(np.int32), room_order[place, turn].astype(np.int32))


def _draw_weeks(
    rng: np.random.Generator, kind: SizeClass, students: int, planted: Timetable
) -> Flags:
    """[student, slot] When each student has a class."""
    busy = np.zeros((students, STANDARD_WEEK.slots), bool)
    taught = np.isin(np.arange(STANDARD_WEEK.slots), planted.slots)
    for day in range(len(STANDARD_WEEK.days)):
        slots = np.flatnonzero(STANDARD_WEEK.day == day)
        patterns = _costless_days(taught[slots])
        lengths = patterns.sum(axis=1)
        wanted = rng.choice(list(kind.classes_a_day), students, p=list(kind.classes_a_day.values()))
        for length in kind.classes_a_day:
            # With few slots in use, a day may have no pattern as long as the one wanted.
            choices = patterns[lengths == lengths[lengths <= length].max()]
            who = np.flatnonzero(wanted == length)
            busy[np.ix_(who, slots)] = rng.choice(choices, len(who))
    return busy


def _costless_days(taught: Flags) -> Flags:
    """[pattern, period] Every day in these periods with no run of three and no lone class."""
    periods = len(taught)
    patterns = (np.arange(2**periods)[:, None] >> np.arange(periods) & 1).astype(bool)
    run = (patterns[:, :-2] & patterns[:, 1:-1] & patterns[:, 2:]).any(axis=1)
    return patterns[~run & (patterns.sum(axis=1) != 1) & ~(patterns & ~taught).any(axis=1)]


def _room_sizes(rng: np.random.Generator, kind: SizeClass, rooms: int) -> np.ndarray:
    """[room] Sizes relative to a large room."""
    small = rng.permutation(rooms) < round(kind.small_rooms * rooms)
    return np.where(small, rng.uniform(0.1, 0.4, rooms), rng.uniform(0.9, 1, rooms))


def _enrol(
    rng: np.random.Generator,
    kind: SizeClass,
    busy: Flags,
    planted: Timetable,
    room_sizes: np.ndarray,
) -> Relation:
    """Share out each slot's students among its events, keeping like students together.

    Independent choices would make far more pairs of events conflict than the Socha files do.
    """
    students, events = len(busy), len(planted.slots)
    interest = rng.permutation(students) / students
    crowding = (students / events) / (kind.students / kind.events)
    largest = math.ceil(kind.largest_event * crowding)
    who, what = [], []
    for slot in np.unique(planted.slots):
        held = rng.permutation(np.flatnonzero(planted.slots == slot))
        present = np.flatnonzero(busy[:, slot])
        straying = rng.normal(0, kind.mixing / len(held), len(present))
        who.append(present[np.argsort(interest[present] + straying, kind="stable")])
        sizes = _apportion(len(present), room_sizes[planted.rooms[held]], largest)
        what.append(np.repeat(held, sizes))
    return relation(np.concatenate(who), np.concatenate(what), (students, events))


def _apportion(total: int, weights: np.ndarray, largest: int) -> Integers:
    """Whole parts of `total` in proportion to `weights`, evened out so none exceeds `largest`."""
    parts, even = total * weights / weights.sum(), total / len(weights)
    if parts.max() > max(largest, even):
        parts = even + (parts - even) * max(0, largest - even) / (parts.max() - even)
    return np.diff(np.rint(np.cumsum(parts)), prepend=0).astype(np.int32)
