"""The steps that every move is made of: lift a class, put it down, and keep or undo the lot.

`lesson` stands for a class throughout, since Python reserves that word.
"""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.diaries import diaries_change
from islands.solvers.general.kernels.groups import groups_change
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import add_to_pair, pair_cost
from islands.solvers.general.kernels.rooms import room_price
from islands.solvers.general.kernels.state import LIFTED, SOFT, TOUCHED, TRAILED, Search
from islands.solvers.general.kernels.trail import roll_back
from islands.solvers.jit.bits import bit

# Columns of `Move.lifted`: the class and where it was; the entry of the class that ejected it; and
# whether a link did.
LESSON, OPTION, ROOM, EJECTOR, LINKED = range(5)
NEVER = math.inf  # the price of what cannot be done


@inline
def assign(search: Search, lesson: int, option: int, room: int) -> None:
    """Only the class's own entries and its room's occupants."""
    classes, occupants, word = search.classes, search.rooms.occupants, lesson >> 6
    occupants[classes.room[lesson] * search.words + word] &= ~bit(lesson)
    if room >= c.FIRST_ROOM:
        occupants[room * search.words + word] |= bit(lesson)
    classes.option[lesson], classes.room[lesson] = option, room
    classes.time[lesson] = classes.option_time[option] if option >= 0 else c.UNPLACED


@inline
def _sets_change(search: Search, lesson: int, time: int, arrives: bool, write: bool) -> float:
    groups, diaries, change = search.groups, search.diaries, 0.0
    if groups.first_of_class[lesson] < groups.first_of_class[lesson + 1]:
        change += groups_change(search, lesson, time, write)
    if diaries.first_entry[lesson] < diaries.first_entry[lesson + 1]:
        change += diaries_change(search, lesson, time, arrives, write)
    return change


@inline
def own_price(search: Search, lesson: int, option: int, room: int, pairs: int) -> float:
    """The price of a class's time, room and pairs."""
    classes = search.classes
    soft = search.dials[SOFT] * (classes.option_cost[option] + pairs)
    return soft + room_price(search, lesson, classes.option_time[option], room)


@routine
def sets_price(search: Search, lesson: int, time: int, room: int) -> float:
    """What a lifted class's groups and diaries would gain if it were put there."""
    classes = search.classes
    classes.time[lesson], classes.room[lesson] = time, room
    price = _sets_change(search, lesson, time, True, False)
    classes.time[lesson], classes.room[lesson] = c.UNPLACED, c.NO_ROOM
    return price


@routine
def lift(search: Search, lesson: int, ejector: int, linked: int) -> float:
    """Take a class out for this move, and say what that saves."""
    move, classes = search.move, search.classes
    entry, option = move.counts[LIFTED], classes.option[lesson]
    time, room = classes.time[lesson], classes.room[lesson]
    move.lifted[entry, LESSON], move.lifted[entry, OPTION] = lesson, option
    move.lifted[entry, ROOM] = room
    move.lifted[entry, EJECTOR], move.lifted[entry, LINKED] = ejector, linked
    move.counts[LIFTED] = entry + 1
    move.saved[entry] = search.penalties.unplaced[lesson]
    if option >= 0:
        pairs = pair_cost(search, lesson, time, room, 0)[0] if search.dials[SOFT] else 0
        assign(search, lesson, -1, c.NO_ROOM)
        saved = own_price(search, lesson, option, room, pairs)
        move.saved[entry] = saved - _sets_change(search, lesson, time, False, True)
    move.moving[lesson >> 6] |= bit(lesson)
    return move.saved[entry]


@routine
def put(search: Search, lesson: int, option: int, room: int) -> float:
    """Put a lifted class where nothing is in its way. Give what its groups and diaries gain."""
    assign(search, lesson, option, room)
    return _sets_change(search, lesson, search.classes.time[lesson], True, True)


@routine
def undo(search: Search) -> None:
    move = search.move
    for entry in range(move.counts[LIFTED]):
        lesson = move.lifted[entry, LESSON]
        assign(search, lesson, move.lifted[entry, OPTION], move.lifted[entry, ROOM])
        move.moving[lesson >> 6] = 0
    roll_back(search, 0)
    move.counts[LIFTED] = move.counts[TOUCHED] = 0


@inline
def _toggle_near(search: Search, lesson: int, time: int) -> None:
    times, cell = search.times, search.times.facts[time, c.CELL]
    for entry in range(times.first_nearby[cell], times.first_nearby[cell + 1]):
        times.near[times.nearby[entry] * search.words + (lesson >> 6)] ^= bit(lesson)


@routine
def _count_enrolment(search: Search, position: int) -> None:
    """Bring the pairs' costs up to date with one position's section."""
    sections, nobody = search.sections, len(search.classes.option)
    before, after = sections.counted[position], sections.enrolled[position]
    if before == after:
        return
    student = sections.request_student[sections.position_request[position]]
    amount, sections.counted[position] = sections.conflict_cost, nobody
    for each in range(sections.first_position[student], sections.first_position[student + 1]):
        other = sections.counted[each]
        for lesson, sign in ((before, -1), (after, 1)):
            if other != nobody and lesson != nobody and other != lesson:
                add_to_pair(search, lesson, other, sign * amount)
                add_to_pair(search, other, lesson, sign * amount)
    sections.counted[position] = after


@routine
def keep(search: Search) -> None:
    move, classes, facts = search.move, search.classes, search.times.facts
    for entry in range(move.counts[LIFTED]):
        lesson, option = move.lifted[entry, LESSON], move.lifted[entry, OPTION]
        before = classes.option_time[option] if option >= 0 else c.UNPLACED
        if facts[before, c.CELL] != facts[classes.time[lesson], c.CELL]:
            _toggle_near(search, lesson, before)
            _toggle_near(search, lesson, classes.time[lesson])
        move.moving[lesson >> 6] = 0
    if search.sections.conflict_cost:
        for entry in range(move.counts[TOUCHED]):
            _count_enrolment(search, move.touched[entry])
    move.counts[LIFTED] = move.counts[TOUCHED] = move.counts[TRAILED] = 0
