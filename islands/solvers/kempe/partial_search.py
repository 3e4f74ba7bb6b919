"""Annealing over partial timetables: unplaced meetings get back in by ejecting others.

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
from islands.solvers.kempe.precedence import keeps_precedence
from islands.solvers.kempe.preferences import recount_preferences
from islands.solvers.kempe.state import Costs, State, place
from islands.solvers.kempe.student_costs import gather, presence_cost, scatter
from islands.solvers.kempe.students import Students, retally, toggle_students
from islands.solvers.kempe.unplaced import (
    UNIT_WEIGHT,
    Unplaced,
    eject,
    is_tabu,
    list_candidates,
    rooms_in_the_way,
)

_IMPATIENCE = UNIT_WEIGHT // 1000  # weight gained at an attempt
_ARRIVING, _LEAVING = False, True
_MOST_CLASHES = 2
_DROP_ODDS = 4  # one attempt in so many tries to take a meeting out
_LIKELY_GAIN = 2.0  # temperatures that the ejections not yet scored might save


@inline
def _find_slot(
    state: State,
    students: Students,
    unplaced: Unplaced,
    rng: np.ndarray,
    meeting: int,
    temperature: float,
    unit_penalty: float,
) -> tuple[int, int, int]:
    """The first slot to be accepted, or NOWHERE; how many it ejects; and the change in cost."""
    matching, ejected = state.matching, unplaced.ejected
    candidates = list_candidates(state.clashes, unplaced, meeting, _MOST_CLASHES)
    index = below(rng, candidates)
    for _ in range(candidates):
        index = index - 1 if index else candidates - 1
        slot = signed(unplaced.candidates[index])
        if is_tabu(unplaced, meeting, slot):
            continue
        count = list_clashes(state.clashes, meeting, slot, ejected)
        allowance = temperature * exponential(rng) + unit_penalty * unplaced.weight[meeting]
        for each in range(count):
            allowance -= unit_penalty * unplaced.weight[ejected[each]]
        likely_gain = _LIKELY_GAIN * temperature
        if allowance < -likely_gain:
            continue
        if not keeps_precedence(state.precedence, state.slots, meeting, slot):
            continue
        partial_sums = presence_cost(students, meeting, slot, _ARRIVING)
        for each in range(count):
            partial_sums -= presence_cost(students, ejected[each], slot, _LEAVING)
        change = total(partial_sums)
        if change > allowance + (0.0 if count else likely_gain):
            continue
        reached = rooms_in_the_way(matching, unplaced, count, meeting, slot)
        if reached:
            ejected[count] = matching.occupant[slot, matching.reached[below(rng, reached)]]
            allowance -= unit_penalty * unplaced.weight[ejected[count]]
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
def search_partial(
    state: State,
    costs: Costs,
    unplaced: Unplaced,
    rng: np.ndarray,
    waiting: int,
    attempts: int,
    temperature: float,
    penalty: float,
    cost: int,
) -> tuple[int, int, float]:
    """Give how many wait at the end, the cost, and how many waited on average.

    Leaving out an ordinary meeting counts as `penalty` times the temperature. Events'
    preferences do not steer the search, but they are in the cost that it gives.
    """
    students, unit_penalty, waited = costs.students, penalty * temperature / UNIT_WEIGHT, 0
    if costs.preferences.matter:
        cost -= recount_preferences(costs.preferences, state.slots)
    for _ in range(attempts):
        unplaced.clock[0] += 1
        waited += waiting
        newcomer = NOWHERE
        if waiting and below(rng, _DROP_ODDS):
            index = below(rng, waiting)
            newcomer = signed(unplaced.waiting[index])
            unplaced.weight[newcomer] += _IMPATIENCE
            gather(students, newcomer)
            slot, count, change = _find_slot(
                state, students, unplaced, rng, newcomer, temperature, unit_penalty
            )
            scatter(students, newcomer)
            if slot == NOWHERE:
                continue
            waiting -= 1
            unplaced.waiting[index] = unplaced.waiting[waiting]
        else:
            unplaced.ejected[0], count = below(rng, len(state.slots)), 1
            slot = signed(state.slots[unplaced.ejected[0]])
            if slot == NOWHERE:
                continue
            change = -total(presence_cost(students, unplaced.ejected[0], slot, _LEAVING))
            left_out = unit_penalty * unplaced.weight[unplaced.ejected[0]]
            if change + left_out > temperature * exponential(rng):
                continue
        for each in range(count):
            eject(state, unplaced, rng, signed(unplaced.ejected[each]), waiting + each)
            _toggle(students, signed(unplaced.ejected[each]), slot)
        if newcomer != NOWHERE:
            place(state, newcomer, slot)
            _toggle(students, newcomer, slot)
        waiting, cost = waiting + count, cost + change
    if costs.preferences.matter:
        cost += recount_preferences(costs.preferences, state.slots)
    return waiting, cost, waited / attempts
