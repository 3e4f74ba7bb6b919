"""Rules about teachers and students. A period with two classes at once is one period of class."""

import numpy as np

from islands.checker.arrays import expand
from islands.checker.places import DAY
from islands.checker.rules.events import no_overlap
from islands.checker.rules.registry import of_schedules
from islands.checker.schedules import Schedules
from islands.checker.subjects import Excess, Scope
from islands.model.arrays import NOWHERE, Flags, Index, ones


@of_schedules
def max_per_day(scope: Scope) -> Excess:
    load, at_fault = scope.load()
    return Excess(load - scope.daily_value, load, at_fault)


@of_schedules
def min_per_day(scope: Scope) -> Excess:
    load = scope.schedules.load
    return Excess((scope.daily_value - load) * (load > 0), load)


@of_schedules
def max_in_a_row(scope: Scope) -> Excess:
    schedules = scope.schedules
    return _runs_beyond(schedules, scope.value[schedules.runs.cell // schedules.days])


@of_schedules
def max_days(scope: Scope) -> Excess:
    load, at_fault = scope.load()
    days = np.count_nonzero(load, axis=1)
    return Excess(days - scope.value, days, at_fault)


@of_schedules
def max_gaps_per_day(scope: Scope) -> Excess:
    idle = _idle(scope)
    return Excess(idle - scope.daily_value, idle)


@of_schedules
def max_gaps(scope: Scope) -> Excess:
    idle = _idle(scope).sum(axis=1)
    return Excess(idle - scope.value, idle)


@of_schedules
def free_periods(scope: Scope) -> Excess:
    used, at_fault = scope.schedules.filling(
        lambda owner, day, period: scope.lists("periods", owner, period)
    )
    free = scope.column("periods")[:, None] - used
    return Excess(scope.daily_value - free, free, at_fault)


@of_schedules
def isolated(scope: Scope) -> Excess:
    places, runs = scope.schedules.places, scope.schedules.runs
    alone = (runs.end - runs.start)[runs.of_entry] == places.end - places.start
    return Excess.each(scope.schedules.daily(alone), alone)


@of_schedules
def max_building_changes(scope: Scope) -> Excess:
    schedules = scope.schedules
    changes = schedules.daily(1, schedules.cell[schedules.journeys()[0]])
    return Excess(changes - scope.daily_value, changes)


@of_schedules
def no_clash(scope: Scope) -> Excess:
    return no_overlap(scope)


@of_schedules
def max_late_start(scope: Scope) -> Excess:
    cell, start, _ = _days(scope.schedules)
    late = _open_periods(scope, cell, np.ones_like(start), start)
    return Excess(late - scope.daily_value, late)


@of_schedules
def ends_day(scope: Scope) -> Excess:
    schedules = scope.schedules
    last = np.searchsorted(schedules.cell, schedules.cell, "right") - 1
    followed = (schedules.places.start[last] >= schedules.places.end) & scope.tagged()
    return Excess.each(schedules.daily(followed), followed)


@of_schedules
def max_span(scope: Scope) -> Excess:
    cell, start, end = _days(scope.schedules)
    span = scope.schedules.daily(end - start, cell)
    return Excess(span - scope.daily_value, span)


@of_schedules
def min_rest(scope: Scope) -> Excess:
    """It is charged to the earlier day."""
    schedules, (cell, start, end) = scope.schedules, _days(scope.schedules)
    eve = np.flatnonzero((np.diff(cell) == 1) & (cell[1:] % schedules.days > 0))
    rest = np.maximum(scope.problem.calendar.day_length - end[eve], 0) + start[eve + 1] - 1
    short = scope.value[cell[eve] // schedules.days] - rest
    return Excess(schedules.daily(short, cell[eve]), schedules.daily(rest, cell[eve]))


@of_schedules
def min_weekend_rest(scope: Scope) -> Excess:
    schedules, (cell, start, end) = scope.schedules, _days(scope.schedules)
    starts, ends = schedules.daily(start, cell)[:, 0], schedules.daily(end, cell)[:, -1]
    rest = np.maximum(scope.problem.calendar.day_length - ends, 0) + starts - 1
    return Excess((scope.value - rest) * (starts > 0) * (ends > 0), rest)


@of_schedules
def min_building_gap(scope: Scope) -> Excess:
    schedules, (here, there) = scope.schedules, scope.schedules.journeys()
    spare = np.maximum(schedules.places.start[there] - schedules.places.end[here], 0)
    rushed, at_fault = (
        spare < scope.value[schedules.owner[here]],
        np.zeros(len(schedules.row), bool),
    )
    at_fault[here[rushed]] = at_fault[there[rushed]] = True
    return Excess.each(schedules.daily(rushed, schedules.cell[here]), at_fault)


@of_schedules
def last_slot(scope: Scope) -> Excess:
    schedules, week = scope.schedules, scope.problem.week
    table, last = schedules.table, week.number[week.last][schedules.table.day]
    late = ((table.start <= last) & (last < table.end))[schedules.row]
    return Excess.each(np.minimum(schedules.daily(1, schedules.cell[late]), 1), late)


@of_schedules
def three_in_a_row(scope: Scope) -> Excess:
    return _runs_beyond(scope.schedules, 2)


@of_schedules
def single_class(scope: Scope) -> Excess:
    """With a value of 1 it counts periods, so that classes which clash are one."""
    classes = scope.schedules.load if scope.subjects.rules[0].value else scope.schedules.daily()
    return Excess.each((classes == 1).astype(np.int64))


@of_schedules
def unavailable(scope: Scope) -> Excess:
    """A row of `unavailable` with a weight, which may also be about an event or a room."""
    calendar, rules = scope.problem.calendar, np.arange(len(scope.subjects.rules))
    # Where one week stands for the whole term, a row counts if it names any week of the term.
    weeks = ones(calendar.term if len(calendar.scored_weeks) == 1 else scope.weeks)
    applies = np.any(scope.subjects.lists("weeks", rules[:, None], np.array(weeks)), axis=1)
    applies &= scope.subjects.column("slots") > 0

    def unwanted(owner: np.ndarray, day: np.ndarray, period: np.ndarray) -> Flags:
        return scope.in_slots(owner, day, period) & applies[scope.rule[owner]]

    return Excess.each(*scope.schedules.filling(unwanted))


def _runs_beyond(schedules: Schedules, limit: Index) -> Excess:
    """Periods that have `limit` busy periods just before them, and the longest run."""
    cell, length = schedules.runs.cell, schedules.runs.end - schedules.runs.start
    over, longest = np.flatnonzero(length > limit), np.zeros((schedules.count, schedules.days), int)
    np.maximum.at(longest.ravel(), cell[over], length[over])
    return Excess(schedules.daily((length - limit)[over], cell[over]), longest)


def _days(schedules: Schedules) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each cell with a class, when its first starts, and when its last ends."""
    return schedules.blocks(DAY)[:3]


def _idle(scope: Scope) -> np.ndarray:
    """[owner, day] Free periods between two classes in which the person could have one."""
    runs = scope.schedules.runs
    before = np.flatnonzero(runs.cell[1:] == runs.cell[:-1])
    return _open_periods(scope, runs.cell[before], runs.end[before], runs.start[before + 1])


def _open_periods(scope: Scope, cell: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """[owner, day] The periods of some stretches that are no break, nor closed to the person."""
    period, stretch = expand(start, end - start)
    owner, day = np.divmod(cell[stretch], scope.schedules.days)
    slot = scope.problem.calendar.slot_at[day, period]
    closed = scope.problem.closures.periods(scope.subjects.kind, scope.weeks)
    person = scope.subjects.owner[scope.subject][owner]
    return scope.schedules.daily((slot != NOWHERE) & ~closed[person, slot], cell[stretch])
