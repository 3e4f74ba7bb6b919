"""The steps that every move is made of: lift a meeting, put it down, and keep or undo the lot."""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.groups import groups_change
from islands.solvers.general.kernels.costs.pairs import add_to_pair, is_moving, pair_cost
from islands.solvers.general.kernels.costs.rooms import room_cost
from islands.solvers.general.kernels.costs.schedules import schedules_change
from islands.solvers.general.kernels.costs.trail import roll_back
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import bit
from islands.solvers.jit.rng import exponential

NEVER = math.inf  # the cost of what cannot be done


@inline
def assign(search: Search, meeting: int, option: int, room: int) -> None:
    """Only the meeting's own entries and its room's occupants."""
    meetings, occupants, word = search.meetings, search.rooms.occupants, meeting >> 6
    occupants[meetings.room[meeting] * search.words + word] &= ~bit(meeting)
    if room >= c.FIRST_ROOM:
        occupants[room * search.words + word] |= bit(meeting)
    meetings.option[meeting], meetings.room[meeting] = option, room
    meetings.time[meeting] = meetings.option_time[option] if option >= 0 else c.UNPLACED


@inline
def _sets_change(search: Search, meeting: int, time: int, arrives: bool, write: bool) -> float:
    groups, schedules, change = search.groups, search.schedules, 0.0
    if groups.first_of_meeting[meeting] < groups.first_of_meeting[meeting + 1]:
        change += groups_change(search, meeting, time, write)
    if schedules.first_entry[meeting] < schedules.first_entry[meeting + 1]:
        change += schedules_change(search, meeting, time, arrives, write)
    return change


@inline
def own_cost(search: Search, meeting: int, option: int, room: int, pairs: int) -> float:
    """The cost of a meeting's time, room and pairs."""
    meetings = search.meetings
    soft = search.parameters.soft_factor * (meetings.option_cost[option] + pairs)
    return soft + room_cost(search, meeting, meetings.option_time[option], room)


@routine
def sets_cost(search: Search, meeting: int, time: int, room: int) -> float:
    """What a lifted meeting's groups and schedules would cost more if it were put there."""
    meetings = search.meetings
    meetings.time[meeting], meetings.room[meeting] = time, room
    cost = _sets_change(search, meeting, time, True, False)
    meetings.time[meeting], meetings.room[meeting] = c.UNPLACED, c.NO_ROOM
    return cost


@inline
def may_lift(search: Search, meeting: int) -> bool:
    is_placed = search.meetings.option[meeting] >= 0
    return is_placed and not is_moving(search, meeting) and not search.focus.held[meeting]


@routine
def lift(search: Search, meeting: int, ejector: int, linked: int) -> float:
    """Take a meeting out for this move, and say what that saves."""
    move, meetings = search.move, search.meetings
    entry, option = move.counts.lifted, meetings.option[meeting]
    time, room = meetings.time[meeting], meetings.room[meeting]
    move.lifted[entry].meeting, move.lifted[entry].option = meeting, option
    move.lifted[entry].room = room
    move.lifted[entry].ejector, move.lifted[entry].linked = ejector, linked
    move.counts.lifted = entry + 1
    move.lifted[entry].saved = search.penalties.unplaced[meeting]
    if option >= 0:
        pairs = pair_cost(search, meeting, time, room, 0)[0] if search.parameters.soft_factor else 0
        assign(search, meeting, -1, c.NO_ROOM)
        saved = own_cost(search, meeting, option, room, pairs)
        move.lifted[entry].saved = saved - _sets_change(search, meeting, time, False, True)
    move.moving[meeting >> 6] |= bit(meeting)
    return move.lifted[entry].saved


@routine
def put(search: Search, meeting: int, option: int, room: int) -> float:
    """Put a lifted meeting where nothing is in its way. Give what it adds to its sets' costs."""
    assign(search, meeting, option, room)
    return _sets_change(search, meeting, search.meetings.time[meeting], True, True)


@routine
def undo(search: Search) -> None:
    move = search.move
    for entry in range(move.counts.lifted):
        meeting = move.lifted[entry].meeting
        assign(search, meeting, move.lifted[entry].option, move.lifted[entry].room)
        move.moving[meeting >> 6] = 0
    roll_back(search, 0)
    move.counts.lifted = move.counts.touched = 0


@inline
def _toggle_near(search: Search, meeting: int, time: int) -> None:
    cells, cell = search.cells, search.times[time].cell
    for entry in range(cells.first_nearby[cell], cells.first_nearby[cell + 1]):
        cells.near[cells.nearby[entry] * search.words + (meeting >> 6)] ^= bit(meeting)


@routine
def _count_enrolment(search: Search, position: int) -> None:
    """Bring the pairs' costs up to date with one position's section."""
    sections, nobody = search.sections, len(search.meetings.option)
    before, after = sections.counted[position], sections.enrolled[position]
    if before == after:
        return
    student = sections.request_student[sections.position_request[position]]
    amount, sections.counted[position] = sections.conflict_cost, nobody
    for each in range(sections.first_position[student], sections.first_position[student + 1]):
        other = sections.counted[each]
        for meeting, sign in ((before, -1), (after, 1)):
            if other != nobody and meeting != nobody and other != meeting:
                add_to_pair(search, meeting, other, sign * amount)
                add_to_pair(search, other, meeting, sign * amount)
    sections.counted[position] = after


@routine
def keep(search: Search) -> None:
    move, meetings, times = search.move, search.meetings, search.times
    for entry in range(move.counts.lifted):
        meeting, option = move.lifted[entry].meeting, move.lifted[entry].option
        before = meetings.option_time[option] if option >= 0 else c.UNPLACED
        if times[before].cell != times[meetings.time[meeting]].cell:
            _toggle_near(search, meeting, before)
            _toggle_near(search, meeting, meetings.time[meeting])
        move.moving[meeting >> 6] = 0
    if search.sections.conflict_cost:
        for entry in range(move.counts.touched):
            _count_enrolment(search, move.touched[entry])
    move.counts.lifted = move.counts.touched = move.counts.trailed = 0


@routine
def keep_or_undo(search: Search, change: float, allowed: float) -> float:
    if change > allowed:
        undo(search)
        return NEVER
    keep(search)
    return change


@inline
def allowance(search: Search) -> float:
    """The rise in cost that Metropolis's rule allows this time."""
    return search.parameters.temperature * exponential(search.rng)
