"""Which temperatures a problem deserves, and in what shares of a cooling.

A meeting settles into its slot in a band of temperatures that is proportional to what moving it can
cost: its people times a rule's weight. Time in that band is what pays. So each size of meeting and
each rule asks for the same profile at its own scale, and a cooling passes through them all.
"""

import numpy as np

from islands.model.problem import Problem

# Profiles, as (share of the time spent, temperature over scale). Any hotter than the band, a
# timetable forgets what the relaxed coolings found. A search with none of those, such as
# re-planning, has only heat to get it out of where it began.
_PROFILE = np.array([(0.0, 0.09), (1.0, 0.042)])
_UNRELAXED_PROFILE = np.array([(0.0, 0.45), (0.2, 0.15), (1.0, 0.044)])
_TAIL = 0.12  # share of the time for the rest of the way down, to settle single students
_COLDEST = 0.12  # of the least possible change in cost, which is then taken once in 4,000 tries
_SMALLEST_SCALE = 4  # in groups: with fewer, costs come in lumps too coarse for the profile
_SAMPLES = 48


def cooling_curve(problem: Problem, move_cost: int, relaxed: bool = True) -> np.ndarray:
    """Falling temperatures, each for an equal share of the time."""
    weights = problem.weights
    rules = [weights.last_slot, weights.three_in_a_row, weights.single_class]
    rules += [weights.same_day] if np.any(problem.meetings > 1) else []
    rules = [weight for weight in rules if weight] or [1]
    groups = problem.group_size[np.diff(problem.enrolment.indptr) > 0]
    usual_group, least_group = (np.median(groups), groups.min()) if len(groups) else (1, 1)

    sizes = np.maximum(_class_sizes(problem), _SMALLEST_SCALE * usual_group)
    scales = np.outer(rules, sizes).ravel().astype(float)
    coldest = _COLDEST * min(rules) * least_group
    if problem.previous is not None and move_cost:
        scales = np.append(scales, np.full(len(scales) // 2, move_cost))
        coldest = min(coldest, _COLDEST * move_cost)

    shares = np.linspace(0, 1, _SAMPLES)
    knots = _PROFILE if relaxed and problem.previous is None else _UNRELAXED_PROFILE
    profile = np.exp(np.interp(shares, knots[:, 0], np.log(knots[:, 1])))
    asked = np.maximum(np.outer(scales, profile).ravel(), coldest)
    tail = np.geomspace(np.quantile(asked, 0.1), coldest, round(len(asked) * _TAIL / (1 - _TAIL)))
    return np.sort(np.concatenate([asked, tail]))[::-1]


def _class_sizes(problem: Problem) -> np.ndarray:
    """Evenly spaced quantiles, as the students would count them: a big meeting weighs more."""
    people = np.sort(problem.people[problem.event_of])
    if not people.any():
        return np.ones(_SAMPLES)
    reached = np.cumsum(people, dtype=np.int64)
    return people[np.searchsorted(reached, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * reached[-1])]
