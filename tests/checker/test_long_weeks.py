"""A score does not depend on where in the longest week a timetable lies."""

from dataclasses import replace

import numpy as np

from islands.checker.diagnose import diagnose
from islands.checker.score import score
from islands.checker.trials import Trials
from islands.model.arrays import NOWHERE
from islands.model.limits import LIMITS
from islands.model.week import Period, Week
from tests.checker.offices import NO_WEIGHTS, extended, rule
from tests.support.office import make, placing
from tests.support.universities import scrambled_university

DAYS, PERIODS = LIMITS["days"], LIMITS["periods"]


def late_in_the_day(problem):
    """The same problem, with its periods renumbered to end at the limit."""
    shift, extras = PERIODS - int(problem.week.number.max()), problem.extras
    periods = (Period(each.day, each.number + shift) for each in problem.week.periods)
    rules = (replace(row, periods=tuple(n + shift for n in row.periods)) for row in extras.rules)
    pins = np.where(extras.pinned_period == NOWHERE, NOWHERE, extras.pinned_period + shift)
    extras = replace(extras, rules=tuple(rules), pinned_period=pins)
    return replace(problem, week=Week(problem.week.days, tuple(periods)), extras=extras)


def test_every_rule_counts_alike_in_the_last_periods_of_a_long_day():
    for seed in range(40):
        problem, timetable = scrambled_university(seed)
        assert score(late_in_the_day(problem), timetable) == score(problem, timetable), seed


def test_the_last_day_of_the_longest_week_is_counted_tried_and_reasoned_about():
    last = DAYS * PERIODS - 1
    problem = make("AB", teachers={"T1": "AB"}, week=[PERIODS] * DAYS)
    rules = rule("max_gaps", "teacher", weight=1), rule("days_apart", "event", DAYS, members=(0, 1))
    problem = extended(problem, *rules, duration=[70, 1], weights=NO_WEIGHTS)
    timetable = placing((last - 95, 0), (last, 1))
    total = score(problem, timetable)
    assert (total.soft, total.hard_by_rule) == (25, {"days_apart": 1})
    trial = Trials(problem, timetable).of(1, rooms=[1])
    assert trial.cost[last - 25 :, 0].tolist() == [*range(-25, 1)]
    assert trial.hard[last - 96 : last - 24, 0].tolist() == [0, *[1] * 70, 0]
    assert "only 1 can be so far apart" in diagnose(problem)[0].message
