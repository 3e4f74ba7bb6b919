"""Small problems moved into the longest week that is allowed."""

from dataclasses import replace

import numpy as np

from islands.model.limits import LIMITS
from islands.model.week import Week
from tests.support.universities import planted

DAYS, PERIODS = LIMITS["days"], LIMITS["periods"]


def longest_week(problem, timetable, seed):
    """Its days and periods cross the edges of words, or are the last. The rest is closed."""
    old, extras = problem.week, problem.extras
    days = (DAYS - len(old.days), 30, 6)[seed % 3]
    periods = (PERIODS - int(old.number.max()), 28, 60, 0)[seed % 4]
    week = Week.of_lengths(*[PERIODS] * DAYS)
    slot = ((old.day + days) * PERIODS + old.number + periods - 1).astype(np.int32)

    def spread(flags, elsewhere=False):
        wide = np.full((*flags.shape[:-1], week.slots), elsewhere)
        wide[..., slot] = flags
        return wide

    def moved(values, by):
        return np.where(values < 0, values, values + by).astype(np.int32)

    def slots(values):
        return np.where(values < 0, values, slot[values]).astype(np.int32)

    def with_slots(row, **more):
        return replace(row, slots=tuple(slot[list(row.slots)].tolist()), **more)

    extras = replace(
        extras,
        starts=spread(extras.starts, True),
        pinned_day=moved(extras.pinned_day, days),
        pinned_period=moved(extras.pinned_period, periods),
        unavailable=tuple(map(with_slots, extras.unavailable)),
        rules=tuple(
            with_slots(rule, periods=tuple(period + periods for period in rule.periods))
            for rule in extras.rules
        ),
    )
    names = (f"{kind}_unavailable" for kind in ("event", "room", "student", "teacher"))
    problem = replace(
        problem,
        week=week,
        closed=spread(problem.closed, True),
        pinned_slot=slots(problem.pinned_slot),
        extras=extras,
        **{name: spread(getattr(problem, name)) for name in names},
    )
    return planted(problem, replace(timetable, slots=slots(timetable.slots)))
