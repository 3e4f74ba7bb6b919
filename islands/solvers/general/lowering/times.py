"""Each meeting's options: the times that it may have, and what they cost."""

from typing import NamedTuple

import numpy as np

from islands.model.calendar import Times
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.records import Table, table
from islands.solvers.general.kernels.rows import Time
from islands.solvers.general.kernels.state import Cells
from islands.solvers.general.lowering.arrays import (
    Array,
    as_int,
    events_of,
    owners_of,
    run_sums,
    too_large,
)
from islands.solvers.general.lowering.weeks import Weeks
from islands.solvers.jit.simd import aligned_zeros

MOST_OPTIONS = 20_000_000
_DAY_LENGTH = 1024  # more than any day has units
_MOST_CELLS = 3000
_COARSER = 1, 6, 12, 24, 48, 96  # units to which times are rounded, until few enough cells remain


class Options(NamedTuple):
    """Sorted by meeting, and then by slot."""

    meeting: Array
    time: Array  # counted from 0
    cost: Array
    times: Times  # [time] the distinct ones
    slot: Array  # [time] what a timetable calls it


def time_options(problem: Problem, weeks: Weeks, weight: int) -> Options:
    """`weight` is that of the penalties which the meetings' lists give."""
    calendar, domains = problem.calendar, problem.domains
    offered, count = [np.zeros(0, np.int32)], 0
    for each in range(problem.meeting_count):
        offered.append(np.sort(domains.offered(each)).astype(np.int32))
        if (count := count + len(offered[-1])) > MOST_OPTIONS:
            remedy = "Split the problem, or give it fewer and longer periods."
            raise too_large(problem.name, "times on offer to its meetings", MOST_OPTIONS, remedy)
    meeting, slot = owners_of([len(slots) for slots in offered[1:]]), np.concatenate(offered)
    allowed = domains.allows_time(meeting, slot)
    allowed &= problem.pins.allows_time(
        meeting, calendar.slots.days[slot], calendar.slots.start[slot]
    )
    barred, start_costs = _preferred_starts(problem, weeks)
    if barred.any():
        allowed &= ~barred[problem.event_of[meeting], slot]
    meeting, slot = meeting[allowed], slot[allowed]
    if (never := _closed_periods(problem, weeks)).any():
        is_open = run_sums(never, problem.event_of[meeting], slot, calendar.duration[meeting]) == 0
        meeting, slot = meeting[is_open], slot[is_open]
    cost = as_int(domains.time_penalty(meeting, slot)) * weight
    if start_costs.any():
        cost += start_costs[problem.event_of[meeting], slot]
    if (wishes := _wishes(problem, weeks)).any():
        cost += run_sums(wishes, problem.event_of[meeting], slot, calendar.duration[meeting])

    # Meetings with the same weeks and duration share their times.
    shapes = np.column_stack([calendar.meeting_weeks, calendar.duration])
    _, example, shape = np.unique(shapes, axis=0, return_index=True, return_inverse=True)
    keys, time = np.unique(shape.ravel()[meeting] * calendar.slot_count + slot, return_inverse=True)
    shape, slot = np.divmod(keys, max(1, calendar.slot_count))
    return Options(meeting, time, cost, calendar.times(example[shape], slot), slot)


def _closed_periods(problem: Problem, weeks: Weeks) -> Array:
    """[event, slot] When it, or one of its people, is unavailable in any of its weeks."""
    never = np.zeros((len(problem.events), problem.week.slots), bool)
    for kind in weeks.kinds:
        closed = problem.closures.periods("event", kind)
        for people, attends in ("teacher", problem.teaching), ("student", problem.enrolment):
            if (away := problem.closures.periods(people, kind)).any():
                closed = closed | (attends.T @ away > 0)
        never |= closed & (weeks.of_event & kind != 0)[:, None]
    return never


def _preferred_starts(problem: Problem, weeks: Weeks) -> tuple[Array, Array]:
    """[event, slot] Where `prefer_starts` forbids a meeting to start, and what it charges."""
    shape = len(problem.events), problem.week.slots
    barred, costs = np.zeros(shape, bool), np.zeros(shape, np.int64)
    for rule in problem.rules:
        if rule.type == "prefer_starts":
            events = events_of(problem, rule)
            cells = np.ix_(events, np.delete(np.arange(problem.week.slots), rule.slots))
            if rule.weight is None:
                barred[cells] = True
            else:
                costs[cells] += rule.weight * weeks.scored(weeks.of_event[events])[:, None]
    return barred, costs


def _wishes(problem: Problem, weeks: Weeks) -> Array:
    """[event, slot] What each period costs it.

    People's wishes are in their schedules, because a student's meetings may change or overlap.
    """
    wishes = np.zeros((len(problem.events), problem.week.slots), np.int64)
    for rule in problem.rules:
        if rule.type == "unavailable" and rule.kind == "event" and rule.weight:
            events = events_of(problem, rule)
            scored = weeks.scored(weeks.of_event[events] & weeks.of_rule(rule))
            wishes[np.ix_(events, as_int(rule.slots))] += rule.weight * scored[:, None]
    return wishes


def new_times(
    problem: Problem, options: Options, reach: int, words: int
) -> tuple[Table[Time], Cells]:
    """`reach` is the longest time that it takes to travel between two meetings of a pair."""
    days, weeks, start, length = options.times
    day = _lowest_bit(days)
    # Only weeks that come with the slot put times in order: `order` in tables ignores weeks.
    date = (
        _lowest_bit(problem.calendar.slots.weeks[options.slot]) * len(problem.calendar.days) + day
    )
    cell, cells = _cells(options.times, reach, words)
    columns: dict[str, Array] = {
        "days": days,
        "weeks": weeks,
        "start": start,
        "end": start + length,
    }
    columns |= {"day": day, "day_begins": date * _DAY_LENGTH, "cell": cell}
    columns["next_start"] = _next_starts(problem, options)
    padded = {name: np.pad(column, (c.FIRST_TIME, 0)) for name, column in columns.items()}
    return table(Time, c.FIRST_TIME + len(days), **padded), cells


def _next_starts(problem: Problem, options: Options) -> Array:
    """[time] The start of the slot after those that it fills, if that is on the same day; or 0."""
    slots = problem.calendar.slots
    after = np.minimum(options.slot + options.times.length, len(slots.start))
    days, start = np.append(slots.days, 0), np.append(slots.start, 0)
    return np.where(days[after] == options.times.days, start[after], 0)


def _lowest_bit(masks: Array) -> Array:
    return as_int(np.bitwise_count((masks & -masks) - 1))


def _cells(times: Times, reach: int, words: int) -> tuple[Array, Cells]:
    """Each time's cell, and the cells. The first is that of UNPLACED, and is near to none."""
    exact = times.days, times.weeks, times.start, times.start + times.length
    cells, cell = np.unique(np.column_stack(exact), axis=0, return_inverse=True)
    for unit in _COARSER:
        if len(cells) > _MOST_CELLS:
            days, weeks, start, end = exact
            rough = days, np.full_like(weeks, -1), start - start % unit, end + -end % unit
            cells, cell = np.unique(np.column_stack(rough), axis=0, return_inverse=True)
    days, weeks, start, end = cells.T.copy()
    nearby = [np.zeros(0, np.int64)]
    for own in range(len(cells)):
        same_date = (days & days[own] != 0) & (weeks & weeks[own] != 0)
        close = (start < end[own] + reach) & (start[own] < end + reach)
        nearby.append(np.flatnonzero(same_date & close) + 1)
    return cell.ravel() + 1, Cells(
        first_nearby=as_int(np.cumsum([0, *map(len, nearby)])),
        nearby=np.concatenate(nearby).astype(np.int32),
        near=aligned_zeros((len(nearby) * words,), np.int64),
    )
