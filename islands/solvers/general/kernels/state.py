"""The arrays that the general solver's kernels work on.

A timetable under search never has a clash or breaks a hard rule about a pair of classes: it leaves
classes out instead. Hard rules about whole groups, people's days and sections' sizes may be broken.
Its *price* is the soft cost plus a penalty for each class left out and each such breach.

`first_x` arrays have one more entry than there are owners: an owner's items run from its entry up
to the next. Bitsets of classes are `Search.words` long, a whole number of blocks.
"""

from typing import NamedTuple

import numpy as np

Array = np.ndarray


class Times(NamedTuple):
    span: Array  # [time, 4]
    facts: Array  # [time, 4]
    # Like times share a cell. Two cells are near if classes in them could overlap, or leave too
    # little time to travel.
    first_nearby: Array  # [cell + 1]
    nearby: Array  # cells
    near: Array  # [cell × word] the classes in nearby cells, as of the last move that was kept


class Classes(NamedTuple):
    options: Array  # [class, 2] a range of the next two
    option_time: Array
    option_cost: Array
    room_list: Array  # [class] classes with the same rooms at the same costs share a list
    usual_room: Array  # [class] when re-planning, the room that it costs something to leave
    minds_room: Array  # [class] 0, MINDS_TRAVEL or MINDS_LINK
    hope: Array  # [class] about the most that its arrival can lower its people's and groups' costs
    movable: Array  # classes with a choice

    option: Array  # [class] or -1 while it is left out
    time: Array  # [class + 1] the last stands for no class, and is never placed
    room: Array  # [class + 1]


class Rooms(NamedTuple):
    first_listed: Array  # [list + 1]
    listed: Array  # rooms, the cheapest and plainest first
    cost: Array  # [list, room] or -1 if it is not on the list
    closed: Array  # [time, room]
    time_cost: Array  # [time, room], or empty if no room has one
    travel: Array  # [room, room], or empty if there is none
    capacity: Array  # [room]
    building: Array  # [room] or -1
    features: Array  # [room] how many it has
    occupants: Array  # [room × word] always up to date


class Pairs(NamedTuple):
    """Rules about two classes, each listed under both."""

    # Pairs that should not meet at once, as a bitset for each class with empty blocks left out.
    first_block: Array  # [class + 1]
    block_word: Array  # [block] the word of a whole bitset at which it begins
    possible: Array  # [block × word] classes with which it could ever have such a cost
    active: Array  # [block × word] those with which it has one under the present sections
    rank: Array  # [block × word] the row of `cost` for the word's first possible class
    cost: Array  # [pair, 2]

    # Every other rule is a link. Each class has its hard links first.
    first_link: Array  # [2 × class + 1] hard, then soft
    links: Array  # [link, 4]


class Groups(NamedTuple):
    """Rules about a set of classes as a whole."""

    rules: Array  # [group, 6]
    first_member: Array  # [group + 1]
    members: Array  # classes
    first_of_class: Array  # [class + 1]
    of_class: Array  # groups
    hard: Array  # groups
    room_group: Array  # [class] a group that wants one room, or -1
    excess: Array  # [group × 8] on each day, if it is counted so, and then in all
    scratch: Array  # times or keys of one group


class Diaries(NamedTuple):
    """People's days. A diary is the week of all those who have the same classes and rules."""

    days: int
    profile: Array  # [diary] its set of rules
    people: Array  # [diary] how many times its soft costs count
    student: Array  # [diary] the student with a choice of sections whose it is, or -1
    first_term: Array  # [profile × (day + 1) + 1] each day's terms, then the week's
    terms: Array  # [term, 4]
    teachable: Array  # [profile × day] the periods that are idle if free between classes
    by_meeting: Array  # [profile] whether its rules need the classes, and not just the busy periods
    journey: Array  # [building, building] periods
    with_hard_rules: Array  # diaries

    # An entry joins a class to a diary. Those of sections are active while the student is in them.
    first_entry: Array  # [class + 1]
    entry_diary: Array
    entry_class: Array
    active: Array  # [entry]
    first_of_diary: Array  # [diary + 1]
    of_diary: Array  # entries

    busy: Array  # [diary × day] bit n for period n, the starts above, and the sign bit for a clash
    cost: Array  # [diary × day]
    week: Array  # [diary] idle periods × 8 + days with a class
    scratch: Array  # one day's classes


class Sections(NamedTuple):
    """Students who choose. A section is known by the first of its classes.

    A request for a course has a *position* for each subpart of the course's longest config.
    """

    conflict_cost: int  # for two classes of a student that are too close; 0 if diaries count that
    end: Array  # [section] the class after its last
    head: Array  # [class] its section
    limit: Array  # [section] people
    seat_cost: Array  # [class] for each of its section whom its room does not seat; or 0, or HARD
    parent: Array  # [section] or -1
    subpart: Array  # [section] or -1 for a class that nobody chooses
    first_config: Array  # [course + 1]
    first_subpart: Array  # [config + 1] parents' subparts come first
    first_section: Array  # [subpart + 1]
    sections: Array
    config: Array  # [subpart]
    family: Array  # [subpart] the same for subparts that parents tie together
    course: Array  # [config]

    first_request: Array  # [course + 1]
    requests: Array  # by course
    request_course: Array
    request_student: Array
    request_positions: Array  # [request, 2] a range of positions
    position_request: Array
    first_position: Array  # [student + 1]
    first_diary: Array  # [student + 1] a student's diaries are numbered together
    size: Array  # [student] people
    flexible: Array  # requests with a choice
    earlier: Array  # [position] when re-planning, the section that it costs something to leave

    enrolled: Array  # [position] a section, or the number of classes for none
    counted: Array  # [position] what `Pairs.cost` was last brought up to date with
    load: Array  # [section] people
    wanted: Array  # one request's sections
    listed: Array  # [entry, 2] for one move: a student and a class, or a request and a section


class Penalties(NamedTuple):
    """What a breach adds to the price. Each grows for as long as its rule stays broken."""

    every: Array  # the next four, end to end
    unplaced: Array  # [class]
    overfull: Array  # [section] for each person too many
    group: Array
    diary: Array
    people: Array  # [class] how much it finally matters to have it placed
    suspects: Array  # classes and, as -1 - request, requests that might mend a breach


class Move(NamedTuple):
    """The move being tried. It changes the state as it goes, and logs how to undo that."""

    counts: Array  # [4] LIFTED, TRAILED, TOUCHED and STEPS
    lifted: Array  # [entry, 5] see `placement`
    saved: Array  # [entry] what lifting it took off the price
    moving: Array  # [word] the lifted classes, about which `Times.near` may be wrong
    trail: Array  # [entry × 2] the address and earlier value of a cached figure
    touched: Array  # positions whose section it changed
    blockers: Array  # [entry, 2] classes in the way, and whether a link puts them there


class Layout(NamedTuple):
    """A whole timetable in the kernels' numbers."""

    option: Array  # [class]
    room: Array  # [class]
    enrolled: Array  # [position]


class Search(NamedTuple):
    words: int
    change_cost: int  # of leaving an earlier room or section
    dials: Array  # see below
    rng: Array
    shares: Array  # [move] the steps that each kind gets in a round
    tally: Array  # [move] how many of each kind were accepted
    times: Times
    classes: Classes
    rooms: Rooms
    pairs: Pairs
    groups: Groups
    diaries: Diaries
    sections: Sections
    penalties: Penalties
    move: Move
    given: Layout  # a timetable to lay out, or to recombine with
    incumbent: Layout  # the best that the annealing passed
    incumbent_rank: Array  # [3] its breaches, people left out, and soft cost


LIFTED, TRAILED, TOUCHED, STEPS = range(4)
# Entries of `Search.dials`.
(
    SOFT,  # the factor on soft costs, which is 0 while feasibility is all that counts
    TEMPERATURE,
    LEAST_PENALTY,
    DROPS,  # how many attempts in a hundred to mend a breach just leave a class out
    GROWTH,  # of a penalty in a round, in least penalties
    EASING,  # the share of what penalties have gained that they lose in a round
    PAID,  # the penalties in the price
    WAS_PAID,  # the same, before the last survey raised them
) = range(8)
