"""Partition crossover: the timetable takes from a donor each group of differences that pays.

Classes on which the two differ fall into groups that do not interact. Each group is tried as one
move, and priced exactly, so the child is never worse than the timetable that it started from.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.chains import force
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.moves import settle
from islands.solvers.general.kernels.pairs import MOST_BLOCKERS, gap, is_moving
from islands.solvers.general.kernels.placement import LESSON, NEVER, OPTION, lift
from islands.solvers.general.kernels.reference import BLOCK_WORDS
from islands.solvers.general.kernels.regrouping import regroup
from islands.solvers.general.kernels.state import LIFTED, SOFT, Search
from islands.solvers.jit.bits import lowest_bit, without_lowest

_LARGEST_PART = 12  # of a group; trying larger ones from each of their classes takes too long
_SETTLED = -1  # marks a class whose group has been tried


@inline
def _donor_time(search: Search, lesson: int) -> int:
    """UNPLACED unless the class is still to be tried at another time."""
    option = search.given.option[lesson]
    if option < 0 or option == search.classes.option[lesson] or is_moving(search, lesson):
        return c.UNPLACED
    return search.classes.option_time[option]


@routine
def _lift_if_near(search: Search, other: int, old: int, new: int, reach: int) -> float:
    """Lift a class if one of its two times is within reach of the opposite parent's time."""
    theirs = _donor_time(search, other)
    if theirs == c.UNPLACED:
        return 0.0
    is_near = min(gap(search, new, search.classes.time[other]), gap(search, old, theirs)) < reach
    return lift(search, other, 0, 0) if is_near else 0.0


@routine
def _lift_partners(search: Search, entry: int) -> float:
    """Lift the differing classes whose costs depend on a class that has just moved."""
    pairs, groups, diaries, saved = search.pairs, search.groups, search.diaries, 0.0
    lesson, option = search.move.lifted[entry, LESSON], search.move.lifted[entry, OPTION]
    old, new = search.classes.option_time[max(option, 0)], search.classes.time[lesson]
    if old == new:
        return saved
    same_day, anywhere = 1 << 20, 1 << 40
    for word in range(
        pairs.first_block[lesson] * BLOCK_WORDS, pairs.first_block[lesson + 1] * BLOCK_WORDS
    ):
        others, first = pairs.active[word], pairs.block_word[word // BLOCK_WORDS]
        while others:
            other = 64 * (first + word % BLOCK_WORDS) + lowest_bit(others)
            others = without_lowest(others)
            saved += _lift_if_near(search, other, old, new, 0)
    for link in range(pairs.first_link[2 * lesson], pairs.first_link[2 * lesson + 2]):
        saved += _lift_if_near(search, pairs.links[link, c.OTHER], old, new, anywhere)
    for each in range(groups.first_of_class[lesson], groups.first_of_class[lesson + 1]):
        group = groups.of_class[each]
        for member in range(groups.first_member[group], groups.first_member[group + 1]):
            saved += _lift_if_near(search, groups.members[member], old, new, anywhere)
    for own in range(diaries.first_entry[lesson], diaries.first_entry[lesson + 1]):
        diary = diaries.entry_diary[own]
        for each in range(diaries.first_of_diary[diary], diaries.first_of_diary[diary + 1]):
            other = diaries.entry_class[diaries.of_diary[each]]
            saved += _lift_if_near(search, other, old, new, same_day)
    return saved


@routine
def _take_group(search: Search, lesson: int, with_partners: bool) -> None:
    """Move a class, and all that must go with it, to the donor's times, if that is cheaper."""
    donor, move = search.given, search.move
    change, entry = -lift(search, lesson, 0, 0), 0
    while entry < move.counts[LIFTED] and change != NEVER:
        each = move.lifted[entry, LESSON]
        option, room = donor.option[each], donor.room[each]
        is_too_large = not with_partners and move.counts[LIFTED] > _LARGEST_PART
        if option < 0 or is_too_large or search.penalties.suspects[each] == _SETTLED:
            change = NEVER
            break
        change += force(search, entry, option, room, room, NEVER, MOST_BLOCKERS)
        if with_partners and change != NEVER:
            change -= _lift_partners(search, entry)
        entry += 1
    if 0 <= change < NEVER and search.sections.conflict_cost:
        change = regroup(search, change, -0.5)
    if with_partners:
        for entry in range(move.counts[LIFTED]):
            search.penalties.suspects[move.lifted[entry, LESSON]] = _SETTLED
    settle(search, change, -0.5)


@routine
def recombine(search: Search) -> None:
    """The donor is `Search.given`.

    Whole groups come first, and then the smaller parts that only hard rules hold together.
    """
    classes, donor, tried = search.classes, search.given, search.penalties.suspects
    search.dials[SOFT] = 1.0
    for with_partners in (True, False):
        for lesson in range(len(classes.option)):
            tried[lesson] = 0
        for lesson in range(len(classes.option)):
            differs = donor.option[lesson] != classes.option[lesson]
            differs |= donor.room[lesson] != classes.room[lesson]
            if differs and tried[lesson] != _SETTLED:
                _take_group(search, lesson, with_partners)
