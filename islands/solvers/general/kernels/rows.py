"""The rows of the tables in `state`, and the records that stand there by themselves."""

from islands.solvers.general.kernels.native.records import Int16, Int32


class Time:
    days: int  # a bit for each
    weeks: int  # a bit for each
    start: Int16
    end: Int16  # the first unit after the meeting
    next_start: Int16  # the first period after it that day, even past a break; or 0
    day: Int16  # the first of its days
    day_begins: Int32  # when that day begins, in a count that puts all times in order
    cell: Int32  # see `Cells`


class Range:
    first: int
    stop: int


class PairCost:
    """Of two meetings; either may be HARD."""

    too_close: int  # if there is too little time to travel between them, or they overlap
    overlapping: int


class Link:
    other: int  # meeting
    kind: int  # a case of `pair_rule`
    value: int
    cost: int  # or HARD


class Group:
    """A soft one costs `excess * cost // divisor * factor`.

    A hard one has `excess / divisor` breaches, rounded up.
    """

    kind: Int16  # a case of `date_rule` if `by_date`, or else of `set_rule`
    by_date: Int16
    ties_times: Int16  # whether its meetings follow one that changes its time
    ties_rooms: Int16
    named: int  # its row of `Groups.named`
    value: int
    second_value: int
    cost: int  # or HARD
    divisor: int
    factor: int


class Term:
    """One rule about a person, on one day."""

    kind: Int16  # a case of `day_rule` or `week_rule`
    has_allowance: Int16  # whether it is a `day_rule` whose breaches are summed over the week
    is_least: Int16  # whether `limit` is the least that a sum above 0 may be, and not the most
    tags: Int16  # its row of `Schedules.tagged`
    value: int
    limit: int  # on the week's sum
    cost: int  # or BREACH


class Listed:
    request: int
    section: int


class Lifted:
    """A meeting that the present move has taken out, and where it was."""

    meeting: Int32
    option: Int32
    room: Int32
    ejector: Int32  # the entry of the meeting that it made way for
    linked: int  # whether it was in the way because of a link
    saved: float  # what lifting it took off the cost


class Blocker:
    meeting: int
    linked: int  # whether it is in the way because of a link


class Counts:
    """The first three are the lengths in use of the arrays of `Move`."""

    lifted: int
    trailed: int
    touched: int
    steps: int


class Paid:
    """The sum of the penalties in the cost, when violations were last looked for."""

    before: float  # that raised them
    after: float
    by_schedule: float  # the mean penalty of the schedules that were broken, or else the least


class Rank:
    """Of a timetable; lower is better."""

    breaches: float
    left_out: float  # people
    soft_cost: float


class Parameters:
    steps: int  # to take
    soft_factor: float  # on soft costs; 0 while feasibility is all that counts
    temperature: float
    least_penalty: float
    growth: float  # of a penalty in a round, in least penalties
    unplaced_growth: float  # the same, for a meeting that is left out
    easing: float  # the share of what penalties have gained that they lose in a round
    is_deep: int  # whether repairs are by `insert_deeply`, and what is left out excuses breaches
    spares_joint_starts: int  # whether a required MaxBlock need only hold as the checker reads it


class Outcome:
    soft_cost: float  # of the present timetable
    breaches: int  # of the timetable last laid out
    mean_cost: float  # in the last annealing, penalties included
    feasible_share: float  # of its rounds
    ends_feasible: int  # whether its last round did
