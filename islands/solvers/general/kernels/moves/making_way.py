"""Hard rules about a person's time eject a meeting, as a clash does.

When a move leaves somebody's day too long, too short or with a gap, another of their meetings is
lifted and put back where it costs least. That may break somebody else's rule, and so on.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.schedules import (
    ENTRIES_PER_STEP,
    schedule_change,
    unexcused,
)
from islands.solvers.general.kernels.moves.chains import complete_from
from islands.solvers.general.kernels.moves.placement import NEVER, lift, may_lift
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below, uniform

_MOST_EJECTED = 6  # by such rules in one move
_CLASHES_EACH, _FAN = 3, 2  # meetings that each of those may eject in all, and at once
_NOISE = 2.0  # breaches. A short day is filled from others, whose meetings are not to blame.


@routine
def _broken_schedule(search: Search) -> int:
    """One of those of the latest meeting to be lifted that has any, or else -1."""
    schedules, move, chosen, count = search.schedules, search.move, -1, 0
    for lifted in range(move.counts.lifted - 1, -1, -1):
        meeting = move.lifted[lifted].meeting
        first, stop = schedules.first_entry[meeting], schedules.first_entry[meeting + 1]
        move.counts.steps += 1 + (stop - first) // ENTRIES_PER_STEP
        for entry in range(first, stop):
            schedule = schedules.entry_schedule[entry]
            if schedules.active[entry] and unexcused(search, schedule):
                count += 1
                chosen = schedule if below(search.rng, count) == 0 else chosen
        if count:
            break
    return chosen


@inline
def breaches_without(search: Search, schedule: int, meeting: int) -> float:
    """How many more a schedule would have if one of its placed meetings were left out."""
    time = search.meetings.time[meeting]
    search.meetings.time[meeting] = c.UNPLACED
    change = schedule_change(search, schedule, time, False, False)
    search.meetings.time[meeting] = time
    return change / c.BREACH


@routine
def _to_eject(search: Search, schedule: int) -> int:
    """The meeting without which it has fewest breaches, give or take some noise; or -1."""
    schedules, chosen, least = search.schedules, -1, NEVER
    first, stop = schedules.first_of[schedule], schedules.first_of[schedule + 1]
    search.move.counts.steps += 1 + (stop - first) // ENTRIES_PER_STEP
    noise = _NOISE * uniform(search.rng)
    for each in range(first, stop):
        entry = schedules.of_schedule[each]
        meeting = schedules.entry_meeting[entry]
        if schedules.active[entry] and may_lift(search, meeting):
            change = breaches_without(search, schedule, meeting) + noise * uniform(search.rng)
            if change < least:
                chosen, least = meeting, change
    return chosen


@routine
def in_the_way(search: Search) -> int:
    """A meeting to eject for a rule that the move has left broken, or -1."""
    schedule = _broken_schedule(search)
    return _to_eject(search, schedule) if schedule >= 0 else -1


@routine
def make_way(search: Search, change: float, allowed: float, relaxed: float) -> float:
    """Go on ejecting while the move's change in cost is past `allowed`, and within `relaxed`."""
    counts = search.move.counts
    for _ in range(_MOST_EJECTED):
        if change == NEVER or not allowed < change <= relaxed:
            break
        meeting = in_the_way(search)
        if meeting < 0:
            break
        entry = counts.lifted
        change -= lift(search, meeting, entry - 1, 0)
        longest = counts.lifted + _CLASHES_EACH
        change = complete_from(search, entry, change, relaxed, True, longest, _FAN)
    return change
