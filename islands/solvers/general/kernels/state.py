"""The arrays that the general solver's kernels work on.

A timetable under search never has a clash or breaks a hard rule about a pair of meetings: it leaves
meetings out instead. Hard rules about whole groups, people's days and sections' sizes may be
broken. The search lowers the *penalised cost*: the soft cost plus a penalty for each meeting left
out and each such breach. A `cost` that is a float is penalised unless it says that it is soft.

`first_x` arrays have one more entry than there are owners: an owner's items run from its entry up
to the next. Bitsets of meetings are `Search.words` long, a whole number of blocks.
"""

from typing import NamedTuple

import numpy as np

from islands.solvers.general.kernels import rows
from islands.solvers.general.kernels.native.records import Table

Array = np.ndarray


class Cells(NamedTuple):
    """Like times share a cell.

    Two cells are near if meetings in them could overlap, or leave too little time to travel.
    """

    first_nearby: Array  # [cell + 1]
    nearby: Array  # cells
    near: Array  # [cell × word] the meetings in nearby cells, as of the last move that was kept


class Meetings(NamedTuple):
    options: Table[rows.Range]  # [meeting] of the next two
    option_time: Array
    option_cost: Array
    room_list: Array  # [meeting] meetings with the same rooms at the same costs share a list
    usual_room: Array  # [meeting] when re-planning, the room that it costs something to leave
    minds_room: Array  # [meeting] 0, MINDS_TRAVEL or MINDS_LINK
    optimistic_bound: (
        Array  # [meeting] on how far its arrival lowers its schedules' and groups' cost
    )

    option: Array  # [meeting] or -1 while it is left out
    time: Array  # [meeting + 1] the last stands for no meeting, and is never placed
    room: Array  # [meeting + 1]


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
    first_block: Array  # [room + 1]
    block_word: Array  # where each block of `occupants` begins that can ever have any


class Pairs(NamedTuple):
    """Rules about two meetings, each listed under both."""

    # Pairs that should not meet at once, as a bitset for each meeting with empty blocks left out.
    first_block: Array  # [meeting + 1]
    block_word: Array  # [block] the word of a whole bitset at which it begins
    possible: Array  # [block × word] meetings with which it could ever have such a cost
    active: Array  # [block × word] those with which it has one under the present sections
    rank: Array  # [block × word] the row of `cost` for the word's first possible meeting
    cost: Table[rows.PairCost]

    # Every other rule is a link. Each meeting has its hard links first.
    first_link: Array  # [2 × meeting + 1] hard, then soft
    links: Table[rows.Link]


class Groups(NamedTuple):
    """Rules about a set of meetings as a whole."""

    days: int  # or 0 if no rule is counted by date
    rules: Table[rows.Group]
    first_member: Array  # [group + 1]
    members: Array  # meetings
    first_of_meeting: Array  # [meeting + 1]
    of_meeting: Array  # groups
    room_group: Array  # [meeting] a group that wants one room, or -1
    excess: Array  # [group]
    day_excess: Array  # [group × day]
    named: Array  # [row, day × DAY_PERIODS + period] the slots that a rule names
    load: Array  # [day × DAY_PERIODS + period] for counting in; all 0 between uses
    scratch: Array  # times or keys of one group


class Schedules(NamedTuple):
    """People's days. A schedule is the week of all those who have the same meetings and rules."""

    days: int
    has_long_days: bool  # whether masks of periods are wide
    day_length: int  # one more than the highest period
    most_sums: int  # the most entries of `sums` that a profile needs
    profile: Array  # [schedule] its set of rules
    people: Array  # [schedule] how many times its soft costs count
    student: Array  # [schedule] the student with a choice of sections whose it is, or -1
    first_term: Array  # [2 × profile × day + 1] the rules about that day, then those about the week
    terms: Table[rows.Term]
    term_periods: Array  # [term] a mask
    time_mask: Array  # [time] the mask of a day with one meeting, at that time
    needs_meetings: Array  # [profile] whether a day's mask is not enough for its rules
    has_hard_rules: Array  # [profile]
    tagged: Array  # [row, meeting] for rules that tell some of a person's meetings from the rest
    journey: Array  # [building, building] periods

    # An entry joins a meeting to a schedule. A section's is active while the student is in it.
    first_entry: Array  # [meeting + 1]
    entry_schedule: Array
    entry_meeting: Array
    active: Array  # [entry]
    first_of: Array  # [schedule + 1]
    of_schedule: Array  # entries

    mask: Array  # [schedule × day]
    cost: Array  # [schedule × day]
    # [schedule × most_sums] For each rule about the week, its sum,
    # followed by each day's part if it has an allowance.
    sums: Array
    # [schedule] Kept only while `Parameters.is_deep` is set: its breaches, and how many of them its
    # meetings that are left out excuse.
    breaches: Array
    excused: Array
    scratch: Array  # one day's meetings


class Sections(NamedTuple):
    """Students who choose. A section is known by the first of its meetings.

    A request for a course has a *position* for each subpart of the course's longest config.
    """

    conflict_cost: (
        int  # for two meetings of a student that are too close; 0 if schedules count that
    )
    end: Array  # [section] the meeting after its last
    head: Array  # [meeting] its section
    limit: Array  # [section] people
    seat_cost: Array  # [meeting] for each of its section whom its room does not seat; or 0, or HARD
    parent: Array  # [section] or -1
    subpart: Array  # [section] or -1 for a meeting that nobody chooses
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
    next_alike: Array  # [request] in a ring of the course's, of students with all the same courses
    request_positions: Table[rows.Range]
    position_request: Array
    first_position: Array  # [student + 1]
    first_schedule: Array  # [student + 1] a student's schedules are numbered together
    size: Array  # [student] people
    earlier: Array  # [position] when re-planning, the section that it costs something to leave

    enrolled: Array  # [position] a section, or the number of meetings for none
    counted: Array  # [position] what `Pairs.cost` was last brought up to date with
    load: Array  # [section] people
    wanted: Array  # one request's sections
    listed: Table[rows.Listed]  # for one move


class Focus(NamedTuple):
    """What the annealing works on: the whole timetable, or some courses while the rest is held."""

    held: Array  # [meeting + 1] whether it must stay as it is, with its students
    meetings: Array  # the others
    movable: Array  # those of them that have a choice
    flexible: Array  # their courses' requests that have a choice
    positions: Array  # of all their courses' requests
    # Whatever their moves can make wrong.
    sections: Array
    hard_groups: Array
    hard_schedules: Array
    penalties: Array  # places in `Penalties.every`


class Penalties(NamedTuple):
    """What a breach adds to the cost. Each grows for as long as its rule stays broken."""

    every: Array  # the next four, end to end
    unplaced: Array  # [meeting]
    overfull: Array  # [section] for each person too many
    group: Array
    schedule: Array
    paid: rows.Paid
    people: Array  # [meeting] how much it finally matters to have it placed
    conflict_list: Array  # meetings and, as -1 - request, requests that might repair a breach


class Move(NamedTuple):
    """The move being tried. It changes the state as it goes, and logs how to undo that."""

    counts: rows.Counts
    lifted: Table[rows.Lifted]
    moving: Array  # [word] the lifted meetings, about which `Cells.near` may be wrong
    trail: Array  # [entry × 2] the address and earlier value of a cached figure
    touched: Array  # positions whose section it changed
    blockers: Table[rows.Blocker]  # meetings in the way


class Layout(NamedTuple):
    """A whole timetable in the kernels' numbers."""

    option: Array  # [meeting]
    room: Array  # [meeting]
    enrolled: Array  # [position]


class Search(NamedTuple):
    words: int
    change_cost: int  # of leaving an earlier room or section
    parameters: rows.Parameters
    outcome: rows.Outcome
    rng: Array
    shares: Array  # [move] the steps that each kind gets in a round
    accepted: Array  # [move] how many of each kind were accepted
    times: Table[rows.Time]
    cells: Cells
    meetings: Meetings
    rooms: Rooms
    pairs: Pairs
    groups: Groups
    schedules: Schedules
    sections: Sections
    focus: Focus
    penalties: Penalties
    move: Move
    given: Layout  # a timetable to lay out, or to recombine with
    incumbent: Layout  # the best that the annealing passed
    incumbent_rank: rows.Rank
