"""Finding the hard rules that are broken, and raising their penalties until they are repaired."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.groups import breaches
from islands.solvers.general.kernels.costs.schedules import schedule_cost, unexcused
from islands.solvers.general.kernels.moves.sectioning import overflow
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Array, Search
from islands.solvers.jit.rng import below

_CANDIDATES_EACH = 4  # drawn for one broken rule
_RULES_PER_STEP = 16
_COMPOUNDING = 0.05  # a penalty also grows by this share of itself
_HIGHEST = 1e9  # times the least penalty; any higher, and soft costs would be lost in rounding


@inline
def _charge(search: Search, penalties: Array, index: int, count: int, growth: float) -> None:
    """Raise the penalty of something that is wrong, and count it as paid."""
    least, paid = search.parameters.least_penalty, search.penalties.paid
    paid.before += count * penalties[index]
    rise = growth * least + _COMPOUNDING * penalties[index] if growth else 0.0
    penalties[index] = min(penalties[index] + rise, _HIGHEST * least)
    paid.after += count * penalties[index]


@inline
def _list(search: Search, listed: int, candidate: int) -> int:
    conflict_list, sections, meeting = search.penalties.conflict_list, search.sections, candidate
    if candidate < 0:
        meeting = sections.enrolled[sections.request_positions[-1 - candidate].first]
    if search.focus.held[meeting]:
        return listed
    place = listed if listed < len(conflict_list) else below(search.rng, len(conflict_list))
    conflict_list[place] = candidate
    return min(listed + 1, len(conflict_list))


@routine
def _list_from_schedule(search: Search, listed: int, schedule: int) -> int:
    schedules, sections = search.schedules, search.sections
    first, stop = schedules.first_of[schedule], schedules.first_of[schedule + 1]
    for _ in range(_CANDIDATES_EACH if stop > first else 0):
        entry = schedules.of_schedule[first + below(search.rng, stop - first)]
        if schedules.active[entry]:
            listed = _list(search, listed, schedules.entry_meeting[entry])
    student = schedules.student[schedule]
    if student >= 0:
        for position in range(
            sections.first_position[student], sections.first_position[student + 1]
        ):
            listed = _list(search, listed, -1 - sections.position_request[position])
    return listed


@routine
def find_violations(search: Search, grows: bool) -> tuple[int, int, int]:
    """List who might repair all that is wrong, and raise its penalties if asked to.

    Gives the breaches, the people left out (at least one a meeting), and the length of the list.
    """
    meetings, groups, sections = search.meetings, search.groups, search.sections
    penalties, parameters, focus = search.penalties, search.parameters, search.focus
    growth, unplaced_growth = parameters.growth * grows, parameters.unplaced_growth * grows
    broken = left_out = listed = 0
    penalties.paid.after = penalties.paid.before = 0.0
    for index in range(len(focus.meetings)):
        meeting = focus.meetings[index]
        options = meetings.options[meeting]
        if meetings.option[meeting] < 0 and options.first < options.stop:
            left_out += penalties.people[meeting]
            _charge(search, penalties.unplaced, meeting, 1, unplaced_growth)
            listed = _list(search, listed, meeting)
    for index in range(len(focus.sections)):
        section = focus.sections[index]
        count = overflow(search, section)
        if count:
            broken += count
            _charge(search, penalties.overfull, section, count, growth)
            listed = _list(search, listed, section) if sections.seat_cost[section] else listed
            course = sections.course[sections.config[sections.subpart[section]]]
            first, stop = sections.first_request[course], sections.first_request[course + 1]
            for _ in range(_CANDIDATES_EACH if stop > first else 0):
                request = sections.requests[first + below(search.rng, stop - first)]
                listed = _list(search, listed, -1 - request)
    for index in range(len(focus.hard_groups)):
        group = focus.hard_groups[index]
        if groups.excess[group]:
            count = breaches(search, group, groups.excess[group])
            broken += count
            _charge(search, penalties.group, group, count, growth)
            first, stop = groups.first_member[group], groups.first_member[group + 1]
            for _ in range(_CANDIDATES_EACH):
                listed = _list(
                    search, listed, groups.members[first + below(search.rng, stop - first)]
                )
    summed = schedules_broken = 0.0
    for index in range(len(focus.hard_schedules)):
        schedule = focus.hard_schedules[index]
        count = schedule_cost(search, schedule) >> c.BREACH_BITS
        broken += count
        count = unexcused(search, schedule) if count else 0
        if count:
            _charge(search, penalties.schedule, schedule, count, growth)
            listed = _list_from_schedule(search, listed, schedule)
            summed, schedules_broken = summed + penalties.schedule[schedule], schedules_broken + 1
    penalties.paid.by_schedule = max(parameters.least_penalty, summed / max(1.0, schedules_broken))
    search.move.counts.steps += 1 + len(focus.penalties) // _RULES_PER_STEP
    return broken, left_out, listed


@routine
def ease(search: Search, share: float) -> None:
    """Take a share off what each penalty has gained. The cost must then be found afresh."""
    every, least = search.penalties.every, search.parameters.least_penalty
    for each in range(len(search.focus.penalties)):
        index = search.focus.penalties[each]
        every[index] = max(least, every[index] - share * (every[index] - least))
