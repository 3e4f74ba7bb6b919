"""The kinds of week in a term. Weeks with the same events and unavailability are alike."""

from typing import NamedTuple

import numpy as np

from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.solvers.general.model import Array


class WeekKinds(NamedTuple):
    meets: Array  # [kind, event]
    applies: Array  # [kind, row of `Extras.unavailable`]
    scored: Array  # [kind] how many of its weeks count towards the soft cost


def week_kinds(problem: Problem, extras: Extras) -> WeekKinds:
    meets = extras.weeks & (problem.meetings > 0)[:, None]
    teaching = np.asarray(meets.any(axis=0))
    teaching[problem.scored_weeks] = True
    applies = np.zeros((len(extras.unavailable), len(teaching)), bool)
    for named, row in zip(applies, extras.unavailable, strict=True):
        named[list(row.weeks)] = True
        if row.weight is not None and len(problem.scored_weeks) == 1:
            named[:] = (named & teaching).any()
    weeks = np.flatnonzero(teaching)
    kinds: dict[bytes, list[int]] = {}
    for week in weeks.tolist():
        kinds.setdefault(meets[:, week].tobytes() + applies[:, week].tobytes(), []).append(week)
    first = [alike[0] for alike in kinds.values()]
    scored = [len(set(alike) & set(problem.scored_weeks)) for alike in kinds.values()]
    return WeekKinds(meets.T[first], applies.T[first], np.array(scored, np.int64))
