"""The numbers by which the general solver's tables name their columns, rules and moves."""

# Times and rooms are numbered so that the special ones come first.
UNPLACED = 0  # the time of a class that is left out; it shares no day with any other
FIRST_TIME = 1
NO_ROOM = 0
ANY_ROOM = 1  # not chosen yet: no travel, and no rule about rooms, is held against it
FIRST_ROOM = 2

# In `Classes.minds_room`: why its room can change what its pairs cost, if it can.
MINDS_TRAVEL, MINDS_LINK = 1, 2

# Columns of `Times.span`. Days and weeks are bit masks, and END is the first unit after the class.
DAYS, WEEKS, START, END = range(4)
# Columns of `Times.facts`: its first day; when that day begins, in a count that orders times;
# its periods in the form of `Diaries.busy`; and its row of `Times.near`.
DAY, DAY_BEGINS, PERIODS, CELL = range(4)

HARD = 2**60  # in place of the cost of a rule about a pair that must hold
# A diary's costs are `points + breaches * BREACH`, for breaches of rules that must hold.
BREACH_BITS = 44
BREACH = 2**BREACH_BITS

# Columns of `Pairs.cost`: for too little time to travel, overlap included; and for overlap alone.
TOO_CLOSE, OVERLAPPING = range(2)

# Columns of `Pairs.links`, and the kinds of link. Those about rooms come last.
OTHER, KIND, VALUE, COST = range(4)
(
    SAME_START,
    SAME_TIME,
    DIFFERENT_TIME,
    SAME_DAYS,
    DIFFERENT_DAYS,
    SAME_WEEKS,
    DIFFERENT_WEEKS,
    OVERLAP,
    BEFORE,
    AFTER,
    JUST_BEFORE,
    JUST_AFTER,
    WORK_DAY,
    MIN_GAP,
    DAYS_APART,
    SAME_ROOM,
    DIFFERENT_ROOM,
) = range(17)

# Columns of `Groups.rules`, after KIND and VALUE. A soft group costs
# `excess * COST // DIVISOR * FACTOR`, and a hard one has `excess / DIVISOR` breaches, rounded up.
SECOND_VALUE, DIVISOR, FACTOR = 0, 4, 5
# The kinds of group. Those from MAX_DAY_LOAD on are counted day by day.
(
    ROOMS_USED,
    MIN_DAYS,
    MAX_DAYS,
    STARTS_USED,
    TIMES_USED,
    CONSECUTIVE,
    MAX_DAY_LOAD,
    MAX_BREAKS,
    MAX_BLOCK,
) = range(9)

# The first column of `Diaries.terms`, before KIND, VALUE and COST; and the kinds of term.
MASK = 0
(
    IDLE,
    ISOLATED,
    MOST_PERIODS,
    FEWEST_PERIODS,
    LONGEST_RUN,
    FREE_AMONG,
    USED_AMONG,
    SINGLE_CLASS,
    CLASHES,
    BUILDING_CHANGES,
    SHORT_JOURNEYS,
    MOST_DAYS,
    IDLE_IN_WEEK,
) = range(13)
STARTS_SHIFT = 32  # in a day's word, the periods in which classes start lie this far up

MOVES = (
    "shifts",
    "room_changes",
    "swaps",
    "chains",
    "room_chains",
    "resections",
    "regroupings",
    "trades",
)
SHIFT, ROOM_CHANGE, SWAP, CHAIN, ROOM_CHAIN, RESECTION, REGROUPING, TRADE = range(len(MOVES))
