"""Every rule, in a week so long that a day fits no word and a slot no byte."""

from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.model.arrays import NOWHERE
from islands.model.week import Period, Week
from tests.support.search import best_of
from tests.support.universities import planted_university

DAYS, PERIODS = 42, 96


def moved_late(problem, first_day, shift):
    """The problem within a week of 42 days, with its periods `shift` later. The rest is closed."""
    old, extras = problem.week, problem.extras
    own = [Period(each.day + first_day, each.number + shift) for each in old.periods]
    days = {each.day for each in own}
    periods = [Period(day, n + 1) for day in range(DAYS) if day not in days for n in range(PERIODS)]
    periods = sorted(periods + own, key=lambda each: (each.day, each.number))
    week = Week(tuple(f"Day {day + 1}" for day in range(DAYS)), tuple(periods))
    before = first_day * PERIODS

    def padded(flags, value=False):
        widths = [(0, 0)] * (flags.ndim - 1) + [(before, week.slots - before - old.slots)]
        return np.pad(flags, widths, constant_values=value)

    def later(numbers, by):
        return np.where(numbers == NOWHERE, NOWHERE, numbers + by).astype(np.int32)

    extras = replace(
        extras,
        starts=padded(extras.starts),
        pinned_day=later(extras.pinned_day, first_day),
        pinned_period=later(extras.pinned_period, shift),
        unavailable=tuple(
            replace(row, slots=tuple(slot + before for slot in row.slots))
            for row in extras.unavailable
        ),
        rules=tuple(
            replace(rule, periods=tuple(number + shift for number in rule.periods))
            for rule in extras.rules
        ),
    )
    kinds = (f"{kind}_unavailable" for kind in ("event", "room", "student", "teacher"))
    return replace(
        problem,
        week=week,
        extras=extras,
        closed=padded(problem.closed, True),
        pinned_slot=later(problem.pinned_slot, before),
        **{name: padded(getattr(problem, name)) for name in kinds},
    )


@pytest.mark.parametrize("seed", range(16))
def test_the_search_and_the_checker_agree_across_period_64_and_at_the_end_of_the_last_day(seed):
    problem, planted = planted_university(seed)
    days, periods = len(problem.week.days), int(problem.week.number.max())
    first_day, shift = (30, 61) if seed % 2 else (DAYS - days, PERIODS - periods)
    long = moved_late(problem, first_day, shift)
    same = score(long, replace(planted, slots=planted.slots + first_day * PERIODS))
    assert (same.feasible, same.soft) == (True, score(problem, planted).soft)
    best = best_of(long, 5000)
    scored = score(long, best.timetable)
    assert (scored.feasible, scored.soft) == (best.feasible, best.cost)
    assert scored.feasible
