"""Numbers that have a meaning of their own in the general solver's arrays."""

# Times and rooms are numbered so that the special ones come first.
UNPLACED = 0  # the time of a meeting that is left out; it shares no day with any other
FIRST_TIME = 1
NO_ROOM = 0
ANY_ROOM = 1  # not chosen yet: no travel, and no rule about rooms, is held against it
FIRST_ROOM = 2

# In `Meetings.minds_room`: why its room can change what its pairs cost, if it can.
MINDS_TRAVEL, MINDS_LINK = 1, 2

DAY_PERIODS = 128  # more than any day has

HARD = 2**60  # in place of the cost of a rule about a pair or a group that must hold
# A schedule's costs are `points + breaches * BREACH`, for breaches of rules that must hold.
BREACH_BITS = 44
BREACH = 2**BREACH_BITS

MOVES = (
    "shifts",
    "room_changes",
    "swaps",
    "chains",
    "room_chains",
    "resections",
    "regroupings",
    "trades",
    "insertions",
)
SHIFT, ROOM_CHANGE, SWAP, CHAIN, ROOM_CHAIN, RESECTION, REGROUPING, TRADE, INSERTION = range(
    len(MOVES)
)
