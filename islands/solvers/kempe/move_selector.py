"""The move mix: which pairs of slots the annealing visits, how often, and for which chains."""

import numpy as np

from islands.model.problem import Problem
from islands.solvers.kempe.anneal import MoveSelector

_REPEATS = 8  # of the round robin; a pair's rarest kind of visit comes once in them all
_SHORT_FAN, _ANY_FAN = 3, 255
_LAST_SLOT_VISITS = 2  # in all the repeats


def new_move_selector(problem: Problem, kempe_chains: bool) -> MoveSelector:
    """Every pair of slots, in rounds that share no slot.

    Within a day, any chain may move. Between days, long chains cost much to score and are seldom
    accepted. So are the many moves into a day's nearly empty last period.
    """
    week = problem.week
    pairs = _round_robin(week.slots)
    # Fixed seed: this only spreads the kinds of visit evenly, and is the same in every run.
    phase = np.random.default_rng(0).integers(_REPEATS, size=pairs.shape[:2])
    phase = (phase + np.arange(_REPEATS)[:, None, None]) % _REPEATS  # [repeat, round, pair]
    same_day = week.day[pairs[..., 0]] == week.day[pairs[..., 1]]
    shunned = week.last[pairs].any(axis=-1) & _last_slots_can_be_empty(problem)
    visited = ~shunned | (phase % (_REPEATS // _LAST_SLOT_VISITS) == 0)
    fan = np.where(same_day | shunned | (phase == 0), _ANY_FAN, _SHORT_FAN) if kempe_chains else 1
    rows = np.empty((*phase.shape, 3), np.uint8)
    rows[..., :2], rows[..., 2] = pairs, fan
    return MoveSelector(
        pairs=rows[visited],
        first_pair=np.concatenate([[0], np.cumsum(visited.sum(axis=-1))]),
        full_size=_full_size(problem),
    )


def _round_robin(slots: int) -> np.ndarray:
    """[round, pair, 2] By the circle method, with slots shuffled so that days mix."""
    circle = slots - 1 + slots % 2
    rounds, offsets = np.arange(circle)[:, None], np.arange(slots % 2, (slots + 1) // 2)
    pairs = np.stack([(rounds + offsets) % circle, (rounds - offsets) % circle], axis=-1)
    if slots % 2 == 0:
        pairs[:, 0, 1] = circle  # the slot at the centre meets the one that would sit out
    return np.random.default_rng(0).permutation(slots)[pairs]


def _last_slots_can_be_empty(problem: Problem) -> bool:
    weights = problem.weights
    earlier = (~problem.room_unavailable[:, ~problem.week.last]).sum()
    penalised = weights.last_slot >= max(1, weights.three_in_a_row, weights.single_class)
    return bool(penalised and problem.meeting_count <= earlier)


def _full_size(problem: Problem) -> int:
    # When re-planning, a small meeting's move counts as much as a large one's.
    if problem.previous is not None or not problem.meeting_count:
        return 0
    return int(np.median(problem.people[problem.event_of]))
