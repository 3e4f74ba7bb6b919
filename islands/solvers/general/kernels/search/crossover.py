"""Partition crossover: the timetable takes from a donor each group of differences that pays.

Meetings on which the two differ fall into groups that do not interact. Each group is tried as one
move, and costed exactly, so the child is never worse than the timetable that it started from.
Students' sections come with their meetings, then course by course, then student by student.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import MOST_BLOCKERS, gap, is_moving
from islands.solvers.general.kernels.costs.trail import roll_back
from islands.solvers.general.kernels.moves.chains import force
from islands.solvers.general.kernels.moves.placement import NEVER, keep_or_undo, lift
from islands.solvers.general.kernels.moves.regrouping import regroup
from islands.solvers.general.kernels.moves.sectioning import MOST_TOUCHED, enrol
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import lowest_bit, without_lowest

_LARGEST_PART = 12  # of a group; trying larger ones from each of their meetings takes too long
_SETTLED = -1  # marks a meeting whose group has been tried


@inline
def _donor_time(search: Search, meeting: int) -> int:
    """UNPLACED unless the meeting is still to be tried at another time."""
    option = search.given.option[meeting]
    if option < 0 or option == search.meetings.option[meeting] or is_moving(search, meeting):
        return c.UNPLACED
    return search.meetings.option_time[option]


@routine
def _lift_if_near(search: Search, other: int, old: int, new: int, reach: int) -> float:
    """Lift a meeting if one of its two times is within reach of the opposite parent's time."""
    theirs = _donor_time(search, other)
    if theirs == c.UNPLACED:
        return 0.0
    is_near = min(gap(search, new, search.meetings.time[other]), gap(search, old, theirs)) < reach
    return lift(search, other, 0, 0) if is_near else 0.0


@routine
def _lift_partners(search: Search, entry: int) -> float:
    """Lift the differing meetings whose costs depend on a meeting that has just moved."""
    pairs, groups, schedules, saved = search.pairs, search.groups, search.schedules, 0.0
    meeting, option = search.move.lifted[entry].meeting, search.move.lifted[entry].option
    old, new = search.meetings.option_time[max(option, 0)], search.meetings.time[meeting]
    if old == new:
        return saved
    same_day, anywhere = 1 << 20, 1 << 40
    for word in range(
        pairs.first_block[meeting] * BLOCK_WORDS, pairs.first_block[meeting + 1] * BLOCK_WORDS
    ):
        others, first = pairs.active[word], pairs.block_word[word // BLOCK_WORDS]
        while others:
            other = 64 * (first + word % BLOCK_WORDS) + lowest_bit(others)
            others = without_lowest(others)
            saved += _lift_if_near(search, other, old, new, 0)
    for link in range(pairs.first_link[2 * meeting], pairs.first_link[2 * meeting + 2]):
        saved += _lift_if_near(search, pairs.links[link].other, old, new, anywhere)
    for each in range(groups.first_of_meeting[meeting], groups.first_of_meeting[meeting + 1]):
        group = groups.of_meeting[each]
        for member in range(groups.first_member[group], groups.first_member[group + 1]):
            saved += _lift_if_near(search, groups.members[member], old, new, anywhere)
    for own in range(schedules.first_entry[meeting], schedules.first_entry[meeting + 1]):
        schedule = schedules.entry_schedule[own]
        for each in range(schedules.first_of[schedule], schedules.first_of[schedule + 1]):
            other = schedules.entry_meeting[schedules.of_schedule[each]]
            saved += _lift_if_near(search, other, old, new, same_day)
    return saved


@routine
def _take_sections(search: Search, first: int, stop: int) -> float:
    """Give a range of positions the donor's sections."""
    change = 0.0
    for position in range(first, stop):
        if search.move.counts.touched > MOST_TOUCHED:
            return NEVER
        change += enrol(search, position, search.given.enrolled[position])
    return change


@routine
def _take_course(search: Search, course: int) -> float:
    """All its students change at once, since one alone would often find the section full."""
    sections, change = search.sections, 0.0
    for index in range(sections.first_request[course], sections.first_request[course + 1]):
        positions = sections.request_positions[sections.requests[index]]
        change += _take_sections(search, positions.first, positions.stop)
    return change


@routine
def _take_their_courses(search: Search, change: float) -> float:
    """Section the lifted meetings' courses as the donor does, if the move then pays."""
    sections, counts = search.sections, search.move.counts
    mark, whole_change, last = counts.trailed, change, -1
    for entry in range(counts.lifted):
        subpart = sections.subpart[sections.head[search.move.lifted[entry].meeting]]
        if subpart >= 0 and sections.course[sections.config[subpart]] != last:
            last = sections.course[sections.config[subpart]]
            whole_change += _take_course(search, last)
    if whole_change < min(change, 0.0):
        return whole_change
    roll_back(search, mark)
    counts.touched = 0
    return change


@routine
def _take_group(search: Search, meeting: int, with_partners: bool) -> None:
    """Move a meeting, and all that must go with it, to the donor's times, if that is cheaper."""
    donor, move = search.given, search.move
    change, entry = -lift(search, meeting, 0, 0), 0
    while entry < move.counts.lifted and change != NEVER:
        each = move.lifted[entry].meeting
        option, room = donor.option[each], donor.room[each]
        is_too_large = not with_partners and move.counts.lifted > _LARGEST_PART
        if option < 0 or is_too_large or search.penalties.conflict_list[each] == _SETTLED:
            change = NEVER
            break
        change += force(search, entry, option, room, room, NEVER, MOST_BLOCKERS)
        if with_partners and change != NEVER:
            change -= _lift_partners(search, entry)
        entry += 1
    if with_partners and change != NEVER:
        change = _take_their_courses(search, change)
    if 0 <= change < NEVER and search.sections.conflict_cost:
        change = regroup(search, change, -0.5)
    if with_partners:
        for entry in range(move.counts.lifted):
            search.penalties.conflict_list[move.lifted[entry].meeting] = _SETTLED
    keep_or_undo(search, change, -0.5)


@routine
def recombine(search: Search) -> None:
    """The donor is `Search.given`.

    Whole groups come first, and then the smaller parts that only hard rules hold together.
    """
    meetings, donor, tried = search.meetings, search.given, search.penalties.conflict_list
    search.parameters.soft_factor = 1.0
    for with_partners in (True, False):
        for meeting in range(len(meetings.option)):
            tried[meeting] = 0
        for meeting in range(len(meetings.option)):
            differs = donor.option[meeting] != meetings.option[meeting]
            differs |= donor.room[meeting] != meetings.room[meeting]
            if differs and tried[meeting] != _SETTLED:
                _take_group(search, meeting, with_partners)
    sections = search.sections
    for course in range(len(sections.first_request) - 1):
        keep_or_undo(search, _take_course(search, course), -0.5)
    for student in range(len(sections.size) if len(search.focus.flexible) else 0):
        first, stop = sections.first_position[student], sections.first_position[student + 1]
        keep_or_undo(search, _take_sections(search, first, stop), -0.5)
