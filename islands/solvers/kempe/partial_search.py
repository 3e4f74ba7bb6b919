"""Annealing with a few meetings left out, which wander in by ejecting others.

In a tight problem the complete timetables lie in clusters that no chain connects. This passes
between them, and the students' soft cost steers it towards a good one.
"""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline, kernel
from islands.solvers.jit.rng import below, exponential
from islands.solvers.jit.simd import total
from islands.solvers.kempe.clashes import list_clashes
from islands.solvers.kempe.precedence import keeps_order
from islands.solvers.kempe.preferences import recount_preferences
from islands.solvers.kempe.state import Board, Costs, place
from islands.solvers.kempe.student_costs import gather, presence_cost, scatter
from islands.solvers.kempe.students import Students, retally, toggle_students
from islands.solvers.kempe.unplaced import (
    UNIT_WEIGHT,
    Pool,
    eject,
    is_tabu,
    list_candidates,
    rooms_in_the_way,
)

_IMPATIENCE = UNIT_WEIGHT // 1000  # weight gained at an attempt
_ARRIVING, _LEAVING = False, True
_MOST_CLASHES = 2
_DROP_ODDS = 4  # one attempt in so many tries to take a meeting out
_HOPEFUL = 2.0  # temperatures that the ejections not yet scored might save


@inline
def _find_slot(
    board: Board,
    students: Students,
    pool: Pool,
    stream: np.ndarray,
    meeting: int,
    temperature: float,
    price: float,
) -> tuple[int, int, int]:
    """The first slot to be accepted, or NOWHERE; how many it ejects; and the change in cost."""
    matching, ejected = board.matching, pool.ejected
    candidates = list_candidates(board.clashes, pool, meeting, _MOST_CLASHES)
    index = below(stream, candidates)
    for _ in range(candidates):
        index = index - 1 if index else candidates - 1
        slot = signed(pool.candidates[index])
        if is_tabu(pool, meeting, slot):
            continue
        count = list_clashes(board.clashes, board.slots, meeting, slot, ejected)
        allowance = temperature * exponential(stream) + price * pool.weight[meeting]
        for each in range(count):
            allowance -= price * pool.weight[ejected[each]]
        hope = _HOPEFUL * temperature
        if allowance < -hope or not keeps_order(board.order, board.slots, meeting, slot):
            continue
        by_lane = presence_cost(students, meeting, slot, _ARRIVING)
        for each in range(count):
            by_lane -= presence_cost(students, ejected[each], slot, _LEAVING)
        change = total(by_lane)
        if change > allowance + (0.0 if count else hope):
            continue
        reached = rooms_in_the_way(matching, pool, count, meeting, slot)
        if reached:
            ejected[count] = matching.occupant[slot, matching.reached[below(stream, reached)]]
            allowance -= price * pool.weight[ejected[count]]
            change -= total(presence_cost(students, ejected[count], slot, _LEAVING))
            count += 1
        if change <= allowance:
            return slot, count, change
    return NOWHERE, 0, 0


@inline
def _toggle(students: Students, meeting: int, slot: int) -> None:
    toggle_students(students, meeting, slot)
    retally(students, meeting, slot)


@kernel
def wander(
    board: Board,
    costs: Costs,
    pool: Pool,
    stream: np.ndarray,
    waiting: int,
    attempts: int,
    temperature: float,
    pressure: float,
    cost: int,
) -> tuple[int, int, float]:
    """Give how many wait at the end, the cost, and how many waited on average.

    Leaving out an ordinary meeting counts as `pressure` times the temperature. Events'
    preferences do not steer the search, but they are in the cost that it gives.
    """
    students, price, waited = costs.students, pressure * temperature / UNIT_WEIGHT, 0
    if costs.preferences.matter:
        cost -= recount_preferences(costs.preferences, board.slots)
    for _ in range(attempts):
        pool.clock[0] += 1
        waited += waiting
        newcomer = NOWHERE
        if waiting and below(stream, _DROP_ODDS):
            index = below(stream, waiting)
            newcomer = signed(pool.waiting[index])
            pool.weight[newcomer] += _IMPATIENCE
            gather(students, newcomer)
            slot, count, change = _find_slot(
                board, students, pool, stream, newcomer, temperature, price
            )
            scatter(students, newcomer)
            if slot == NOWHERE:
                continue
            waiting -= 1
            pool.waiting[index] = pool.waiting[waiting]
        else:
            pool.ejected[0], count = below(stream, len(board.slots)), 1
            slot = signed(board.slots[pool.ejected[0]])
            if slot == NOWHERE:
                continue
            change = -total(presence_cost(students, pool.ejected[0], slot, _LEAVING))
            if change + price * pool.weight[pool.ejected[0]] > temperature * exponential(stream):
                continue
        for each in range(count):
            eject(board, pool, stream, signed(pool.ejected[each]), waiting + each)
            _toggle(students, signed(pool.ejected[each]), slot)
        if newcomer != NOWHERE:
            place(board, newcomer, slot)
            _toggle(students, newcomer, slot)
        waiting, cost = waiting + count, cost + change
    if costs.preferences.matter:
        cost += recount_preferences(costs.preferences, board.slots)
    return waiting, cost, waited / attempts
