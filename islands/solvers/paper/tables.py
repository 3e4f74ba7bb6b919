"""The arrays that the paper's kernels read (`Rules`) and write (`State`)."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from islands.model.arrays import NOWHERE, relation
from islands.model.problem import Problem
from islands.solvers.jit.bits import pack
from islands.solvers.jit.rng import new_rng

MOST_ROOMS = 64  # a set of rooms is one word
MOST_PERIODS = 31  # a day's periods are the bits of a signed 32-bit word
MOST_MEETINGS = 2_000  # `Rules.shared` is dense

# Places in `State.totals`. The first three add up to the hard violations that local search lowers.
CLASHES, MISORDERED, ROOMLESS, SOFT = range(4)

# Places in `State.tally`: a move's trials, then those of them that were kept.
# LS2 counts once for a whole slot, and LS2_N1 for each of the moves that this takes.
N1, N2, N3, LS2_N1, LS2 = range(5)
MOVE_NAMES = ("n1", "n2", "n3", "ls2_n1", "ls2")
TRIED, KEPT = range(2)

# Numba compiles a function again for each integer width and each constant that it is given.
as_int = cast(Callable[[int], int], np.int64)


class Rules(NamedTuple):
    """A problem, by meeting. Each `*_from` array says where a meeting's part of a list starts."""

    shared: np.ndarray  # [meeting, meeting] students, teachers and event in common; 0 with itself
    unavailable: np.ndarray  # [slot, meeting]
    suitable: np.ndarray  # [meeting] set of rooms
    open_rooms: np.ndarray  # [slot] set of rooms
    room_count: int
    students_from: np.ndarray
    students: np.ndarray
    group_size: np.ndarray  # [student]
    earlier_from: np.ndarray
    earlier: np.ndarray  # meetings that must come before this one
    later_from: np.ndarray
    later: np.ndarray
    event: np.ndarray  # [meeting]
    repeat_cost: np.ndarray  # [meeting] on a day that its event already meets; 0 if it cannot
    day: np.ndarray  # [slot]
    period: np.ndarray  # [slot] its bit in a day's set of periods
    last_cost: np.ndarray  # [slot] for one person
    run_cost: int
    single_cost: int


class State(NamedTuple):
    """A timetable being changed.

    Once its slots are matched, everything down to `totals` is a function of `slot` alone. So no
    result depends on which timetable was held before, and a snapshot needs only `rng`.
    """

    slot: np.ndarray  # [meeting]
    room: np.ndarray  # [meeting] in the matching, or NOWHERE
    members: np.ndarray  # [slot, place] meetings, ascending
    size: np.ndarray  # [slot] places in use
    roomless: np.ndarray  # [slot] members that the matching leaves out
    unmatched: np.ndarray  # [slot] whether its members have changed since it was matched
    clashes: np.ndarray  # [slot, meeting] `shared` with the members, plus 1 if unavailable
    load: np.ndarray  # [slot, student] meetings
    busy: np.ndarray  # [day, student] set of periods with any load
    daily: np.ndarray  # [day, event] meetings; kept only where `repeat_cost` is not 0
    totals: np.ndarray

    rng: np.ndarray
    tally: np.ndarray  # [move, TRIED or KEPT]

    # Working space, with no meaning between calls.
    holder: np.ndarray  # [room]
    came_from: np.ndarray  # [room]
    listed: np.ndarray  # [meeting]
    sampled: np.ndarray  # [slot]


def build_rules(problem: Problem) -> Rules:
    week, weights, event = problem.week, problem.weights, problem.event_of
    count = problem.meeting_count
    meets = relation(event, np.arange(count), (len(problem.events), count))
    attends, teaches = problem.enrolment @ meets, problem.teaching @ meets
    shared = (attends.T @ attends + teaches.T @ teaches + meets.T @ meets).toarray()
    np.fill_diagonal(shared, 0)
    ordered = relation(problem.order[:, 0], problem.order[:, 1], (len(problem.events),) * 2)
    precedes = (meets.T @ ordered @ meets).tocsr()
    students, follows = attends.T.tocsr(), precedes.T.tocsr()
    repeat_cost = np.maximum(problem.people, 1).astype(np.int64) * weights.same_day
    return Rules(
        shared=_integers(shared),
        unavailable=_integers(~problem.available[event].T),
        suitable=pack(problem.suitable[event])[:, 0].copy(),
        open_rooms=pack(~problem.room_unavailable.T)[:, 0].copy(),
        room_count=len(problem.rooms),
        students_from=_integers(students.indptr),
        students=np.array(students.indices, np.uint32),
        group_size=_integers(problem.group_size),
        earlier_from=_integers(follows.indptr),
        earlier=_integers(follows.indices),
        later_from=_integers(precedes.indptr),
        later=_integers(precedes.indices),
        event=_integers(event),
        repeat_cost=(repeat_cost * (problem.meetings > 1))[event],
        day=_integers(week.day),
        period=_integers(1 << (week.number - 1)),
        last_cost=_integers(week.last * weights.last_slot),
        run_cost=weights.three_in_a_row,
        single_cost=weights.single_class,
    )


def empty_state(problem: Problem, rules: Rules, seed: np.random.SeedSequence) -> State:
    meetings, students = problem.meeting_count, len(problem.students)
    slots, days = problem.week.slots, len(problem.week.days)
    return State(
        slot=np.full(meetings, NOWHERE, np.int32),
        room=np.full(meetings, NOWHERE, np.int32),
        members=np.zeros((slots, meetings), np.int32),
        size=np.zeros(slots, np.int32),
        roomless=np.zeros(slots, np.int32),
        unmatched=np.zeros(slots, bool),
        clashes=rules.unavailable.copy(),
        load=np.zeros((slots, students), np.int16),
        busy=np.zeros((days, students), np.int32),
        daily=np.zeros((days, len(problem.events)), np.int32),
        totals=np.zeros(4, np.int64),
        rng=new_rng(seed),
        tally=np.zeros((len(MOVE_NAMES), 2), np.int64),
        holder=np.zeros(MOST_ROOMS, np.int32),
        came_from=np.zeros(MOST_ROOMS, np.int32),
        listed=np.zeros(meetings, np.int32),
        sampled=np.zeros(slots, np.int32),
    )


def _integers(array: np.ndarray) -> np.ndarray:
    """A writable copy of one type, so that every problem uses the same compiled code."""
    return np.array(array, np.int32, order="C")
