"""What people's schedules cost, kept up to date day by day.

A day is stored as one mask: its busy periods in the lower half, those in which meetings start in
the upper half, and in bit 0 whether any clash. Most changes need only that, and not the meetings.
"""

from typing import NamedTuple

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.trail import update
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.native.masks import low_word, read_mask, wide_one, words_in
from islands.solvers.general.kernels.rows import Term
from islands.solvers.general.kernels.rules.of_people import (
    Day,
    busy_in,
    day_breaches,
    day_measure,
    listed_time,
)
from islands.solvers.general.kernels.state import Search

ENTRIES_PER_STEP = 4


class _Seen(NamedTuple):
    """A schedule's day; see `Day`."""

    cell: int
    mask: int
    clashes: int
    listed: int


@inline
def _day(search: Search, term: int, seen: _Seen, one: int) -> Day:
    rule = search.schedules.terms[term]
    return Day(
        busy=busy_in(seen.mask, one),
        starts=seen.mask >> 32 * words_in(one),
        periods=read_mask(search.schedules.term_periods, term, one),
        one=one,
        value=rule.value,
        is_hard=rule.cost == c.BREACH,
        clashes=seen.clashes,
        listed=seen.listed,
        tags=rule.tags,
        cell=seen.cell,
        search=search,
    )


@inline
def _terms_row(search: Search, schedule: int, day: int) -> int:
    return 2 * (search.schedules.profile[schedule] * search.schedules.days + day)


@inline
def _day_cost(search: Search, row: int, seen: _Seen, one: int) -> int:
    schedules, cost = search.schedules, 0
    for term in range(schedules.first_term[row], schedules.first_term[row + 1]):
        day = _day(search, term, seen, one)
        cost += max(0, day_breaches(schedules.terms[term].kind, day)) * schedules.terms[term].cost
    return cost


@routine
def _scan_day(search: Search, schedule: int, day: int, one: int) -> _Seen:
    """A day as seen from its meetings, for when the busy periods do not tell enough."""
    schedules, meetings, times = search.schedules, search.meetings, search.times
    held, listed, mask, clashes = schedules.scratch, 0, one ^ one, 0
    search.move.counts.steps += 1
    for each in range(schedules.first_of[schedule], schedules.first_of[schedule + 1]):
        entry = schedules.of_schedule[each]
        time = meetings.time[schedules.entry_meeting[entry]]
        if not times[time].days >> day & schedules.active[entry]:
            continue
        index = listed
        while index and listed_time(search, index - 1).start > times[time].start:
            held[index] = held[index - 1]
            index -= 1
        held[index] = schedules.entry_meeting[entry]
        listed += 1
        mask |= read_mask(schedules.time_mask, time, one)
    for index in range(1, listed):
        for earlier in range(index):
            clashes += listed_time(search, earlier).end > listed_time(search, index).start
    return _Seen(schedule * schedules.days + day, mask | min(clashes, 1), clashes, listed)


@inline
def _beyond(rule: Term, total: int) -> int:
    """The breaches of a rule about the week."""
    if rule.is_least:
        return max(0, rule.limit - total) if total else 0
    return max(0, total - rule.limit)


@routine
def _allowed_change(
    search: Search, term: int, place: int, seen: _Seen, write: bool, one: int
) -> int:
    """How many more breaches the day has of a rule with an allowance."""
    schedules = search.schedules
    own = place + 1 + seen.cell % schedules.days
    count = max(0, day_breaches(schedules.terms[term].kind, _day(search, term, seen, one)))
    change = count - schedules.sums[own]
    if write:
        update(search, schedules.sums, own, count)
    return change


@inline
def _week_change(
    search: Search, schedule: int, row: int, before: int, seen: _Seen, write: bool, one: int
) -> int:
    """What the rules about the whole week cost more, now that a day's mask has changed."""
    schedules, change = search.schedules, 0
    place = schedule * schedules.most_sums
    for term in range(schedules.first_term[row + 1], schedules.first_term[row + 2]):
        rule, old = schedules.terms[term], schedules.sums[place]
        if rule.has_allowance:
            new = old + _allowed_change(search, term, place, seen, write, one)
        else:
            new = old + day_measure(rule.kind, _day(search, term, seen, one))
            new -= day_measure(rule.kind, _day(search, term, _Seen(seen.cell, before, 0, 0), one))
        change += (_beyond(rule, new) - _beyond(rule, old)) * rule.cost
        if write:
            update(search, schedules.sums, place, new)
        place += 1 + rule.has_allowance * schedules.days
    return change


@inline
def _write_day(search: Search, cell: int, mask: int, cost: int, one: int) -> None:
    words = words_in(one)
    for word in range(words):
        update(search, search.schedules.mask, cell * words + word, low_word(mask >> 64 * word))
    update(search, search.schedules.cost, cell, cost)


@inline
def _breaches_in(cost: int) -> int:
    """Also in a change of cost, whose points and breaches may differ in sign."""
    return (cost + c.BREACH // 2) >> c.BREACH_BITS


@inline
def penalised(search: Search, schedule: int, cost: int) -> float:
    breaches = _breaches_in(cost)
    points = (cost - (breaches << c.BREACH_BITS)) * search.schedules.people[schedule]
    return search.parameters.soft_factor * points + search.penalties.schedule[schedule] * breaches


@inline
def _day_change(
    search: Search, schedule: int, time: int, arrives: bool, write: bool, one: int
) -> int:
    schedules, day = search.schedules, search.times[time].day
    cell, row = schedule * schedules.days + day, _terms_row(search, schedule, day)
    before, own = read_mask(schedules.mask, cell, one), read_mask(schedules.time_mask, time, one)
    may_clash = before & (own | 1 if arrives else one) != 0
    if may_clash or schedules.needs_meetings[schedules.profile[schedule]]:
        seen = _scan_day(search, schedule, day, one)
    else:
        seen = _Seen(cell, before ^ own, 0, 0)
    cost = _day_cost(search, row, seen, one)
    change = cost - schedules.cost[cell]
    if write:
        _write_day(search, cell, seen.mask, cost, one)
    return change + _week_change(search, schedule, row, before, seen, write, one)


@routine
def _long_day_change(search: Search, schedule: int, time: int, arrives: bool, write: bool) -> int:
    return _day_change(search, schedule, time, arrives, write, wide_one())


@inline
def schedule_change(search: Search, schedule: int, time: int, arrives: bool, write: bool) -> int:
    """What a schedule costs more, now that one of its meetings has come to a time, or left it."""
    if search.schedules.has_long_days:
        return _long_day_change(search, schedule, time, arrives, write)
    return _day_change(search, schedule, time, arrives, write, 1)


@inline
def _periods(search: Search, time: int) -> int:
    return search.times[time].end - search.times[time].start


@routine
def _excuse_change(search: Search, schedule: int, cost: int, more: int, write: bool) -> float:
    """What is excused less, as a schedule's cost changes and `more` breaches can be."""
    schedules = search.schedules
    if schedules.student[schedule] >= 0:
        return 0.0
    breaches, excused = schedules.breaches[schedule], schedules.excused[schedule]
    before = min(breaches, excused)
    breaches, excused = breaches + _breaches_in(cost), excused + more
    if write:
        update(search, schedules.breaches, schedule, breaches)
        update(search, schedules.excused, schedule, excused)
    return search.penalties.schedule[schedule] * (before - min(breaches, excused))


@routine
def count_excuses(search: Search) -> None:
    """A meeting that is left out may yet fill a gap or a short day: a breach for each period."""
    schedules, meetings = search.schedules, search.meetings
    for schedule in range(len(schedules.profile)):
        periods, first, stop = 0, schedules.first_of[schedule], schedules.first_of[schedule + 1]
        for each in range(first, stop if schedules.student[schedule] < 0 else first):
            meeting = schedules.entry_meeting[schedules.of_schedule[each]]
            options = meetings.options[meeting]
            if meetings.option[meeting] < 0 and options.first < options.stop:
                periods += _periods(search, meetings.option_time[options.first])
        schedules.excused[schedule] = periods
        schedules.breaches[schedule] = schedule_cost(search, schedule) >> c.BREACH_BITS


@inline
def unexcused(search: Search, schedule: int) -> int:
    """The breaches that its penalty is paid for."""
    excused = search.schedules.excused[schedule] if search.parameters.is_deep else 0
    return max(0, (schedule_cost(search, schedule) >> c.BREACH_BITS) - excused)


@routine
def schedules_change(search: Search, meeting: int, time: int, arrives: bool, write: bool) -> float:
    """The same for all of a meeting's schedules, as a penalised cost."""
    schedules, change = search.schedules, 0.0
    first, stop = schedules.first_entry[meeting], schedules.first_entry[meeting + 1]
    search.move.counts.steps += 1 + (stop - first) // ENTRIES_PER_STEP
    more = search.parameters.is_deep * _periods(search, time) * (-1 if arrives else 1)
    for entry in range(first, stop):
        if schedules.active[entry]:
            schedule = schedules.entry_schedule[entry]
            own = schedule_change(search, schedule, time, arrives, write)
            change += penalised(search, schedule, own)
            if more:
                change += _excuse_change(search, schedule, own, more, write)
    return change


@routine
def attendance_change(search: Search, entry: int, attends: bool) -> float:
    """Put a student in one meeting of a section, or take them out."""
    schedules = search.schedules
    update(search, schedules.active, entry, 1 if attends else 0)
    time, schedule = (
        search.meetings.time[schedules.entry_meeting[entry]],
        schedules.entry_schedule[entry],
    )
    if time == c.UNPLACED:
        return 0.0
    return penalised(search, schedule, schedule_change(search, schedule, time, attends, True))


@routine
def schedule_cost(search: Search, schedule: int) -> int:
    schedules, row, cost = search.schedules, _terms_row(search, schedule, 0), 0
    place = schedule * schedules.most_sums
    for term in range(schedules.first_term[row + 1], schedules.first_term[row + 2]):
        rule = schedules.terms[term]
        cost += _beyond(rule, schedules.sums[place]) * rule.cost
        place += 1 + rule.has_allowance * schedules.days
    for cell in range(schedule * schedules.days, (schedule + 1) * schedules.days):
        cost += schedules.cost[cell]
    return cost


@routine
def _count_empty_day(search: Search, schedule: int, day: int, one: int) -> None:
    row, empty = _terms_row(search, schedule, day), _scan_day(search, schedule, day, one)
    search.schedules.cost[empty.cell] = _day_cost(search, row, empty, one)
    _week_change(search, schedule, row, empty.mask, empty, True, one)
    search.move.counts.trailed = 0


@routine
def count_empty_schedule(search: Search, schedule: int) -> None:
    """Called once, before anything is placed: even an empty day can break a rule."""
    for day in range(search.schedules.days):
        if search.schedules.has_long_days:
            _count_empty_day(search, schedule, day, wide_one())
        else:
            _count_empty_day(search, schedule, day, 1)
