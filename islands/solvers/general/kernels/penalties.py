"""Finding the hard rules that are broken, and raising their penalties until they are mended."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.diaries import whole_cost
from islands.solvers.general.kernels.groups import TOTAL, breaches
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.sectioning import overflow
from islands.solvers.general.kernels.state import (
    LEAST_PENALTY,
    PAID,
    STEPS,
    WAS_PAID,
    Array,
    Search,
)
from islands.solvers.jit.rng import below

_SUSPECTS_EACH = 4  # drawn for one broken rule
_RULES_PER_STEP = 16
_COMPOUNDING = 0.05  # a penalty also grows by this share of itself
_HIGHEST = 1e9  # times the least penalty; any higher, and soft costs would be lost in rounding


@inline
def _charge(search: Search, penalties: Array, index: int, count: int, growth: float) -> None:
    """Raise the penalty of something that is wrong, and count it as paid."""
    search.dials[WAS_PAID] += count * penalties[index]
    rise = growth * search.dials[LEAST_PENALTY] + _COMPOUNDING * penalties[index] if growth else 0.0
    penalties[index] = min(penalties[index] + rise, _HIGHEST * search.dials[LEAST_PENALTY])
    search.dials[PAID] += count * penalties[index]


@inline
def _suspect(search: Search, listed: int, suspect: int) -> int:
    suspects = search.penalties.suspects
    suspects[listed if listed < len(suspects) else below(search.rng, len(suspects))] = suspect
    return min(listed + 1, len(suspects))


@routine
def _suspect_in_diary(search: Search, listed: int, diary: int) -> int:
    diaries, sections = search.diaries, search.sections
    first, stop = diaries.first_of_diary[diary], diaries.first_of_diary[diary + 1]
    for _ in range(_SUSPECTS_EACH if stop > first else 0):
        entry = diaries.of_diary[first + below(search.rng, stop - first)]
        if diaries.active[entry]:
            listed = _suspect(search, listed, diaries.entry_class[entry])
    student = diaries.student[diary]
    if student >= 0:
        for position in range(
            sections.first_position[student], sections.first_position[student + 1]
        ):
            listed = _suspect(search, listed, -1 - sections.position_request[position])
    return listed


@routine
def survey(search: Search, growth: float) -> tuple[int, int, int]:
    """Raise the penalties of all that is wrong, and list who might mend it.

    Gives the breaches, the people left out (at least one a class), and the length of the list.
    """
    classes, groups, sections, penalties = (
        search.classes,
        search.groups,
        search.sections,
        search.penalties,
    )
    broken = left_out = listed = 0
    search.dials[PAID] = search.dials[WAS_PAID] = 0.0
    for lesson in range(len(classes.option)):
        if classes.option[lesson] < 0 and classes.options[lesson, 0] < classes.options[lesson, 1]:
            left_out += penalties.people[lesson]
            _charge(search, penalties.unplaced, lesson, 1, growth)
            listed = _suspect(search, listed, lesson)
    for index in range(len(sections.sections)):
        section = sections.sections[index]
        count = overflow(search, section)
        if count:
            broken += count
            _charge(search, penalties.overfull, section, count, growth)
            listed = _suspect(search, listed, section) if sections.seat_cost[section] else listed
            course = sections.course[sections.config[sections.subpart[section]]]
            first, stop = sections.first_request[course], sections.first_request[course + 1]
            for _ in range(_SUSPECTS_EACH if stop > first else 0):
                request = sections.requests[first + below(search.rng, stop - first)]
                listed = _suspect(search, listed, -1 - request)
    for index in range(len(groups.hard)):
        group = groups.hard[index]
        if groups.excess[8 * group + TOTAL]:
            count = breaches(search, group, groups.excess[8 * group + TOTAL])
            broken += count
            _charge(search, penalties.group, group, count, growth)
            first, stop = groups.first_member[group], groups.first_member[group + 1]
            for _ in range(_SUSPECTS_EACH):
                listed = _suspect(
                    search, listed, groups.members[first + below(search.rng, stop - first)]
                )
    for index in range(len(search.diaries.with_hard_rules)):
        diary = search.diaries.with_hard_rules[index]
        count = whole_cost(search, diary) >> c.BREACH_BITS
        if count:
            broken += count
            _charge(search, penalties.diary, diary, count, growth)
            listed = _suspect_in_diary(search, listed, diary)
    search.move.counts[STEPS] += 1 + len(penalties.every) // _RULES_PER_STEP
    return broken, left_out, listed


@routine
def ease(search: Search, share: float) -> None:
    """Take a share off what each penalty has gained. The price must then be found afresh."""
    every, least = search.penalties.every, search.dials[LEAST_PENALTY]
    for index in range(len(every)):
        every[index] = max(least, every[index] - share * (every[index] - least))
