"""What one meeting adds to the hard violations and the soft cost."""

from islands.model.arrays import NOWHERE
from islands.solvers.jit.bits import popcount
from islands.solvers.jit.compiling import inline, routine
from islands.solvers.paper.matching import room_rivals
from islands.solvers.paper.tables import CLASHES, MISORDERED, ROOMLESS, Rules, State, as_int


@inline
def hard_total(state: State) -> int:
    return state.totals[CLASHES] + state.totals[MISORDERED] + state.totals[ROOMLESS]


@inline
def misordered(rules: Rules, state: State, meeting: int, slot: int) -> int:
    """Pairs that the meeting would put out of order from this slot."""
    pairs = 0
    for index in range(rules.earlier_from[meeting], rules.earlier_from[meeting + 1]):
        other = rules.earlier[index]
        # An event ordered before itself is out of order wherever it goes.
        pairs += other == meeting or state.slot[other] >= slot
    for index in range(rules.later_from[meeting], rules.later_from[meeting + 1]):
        other = rules.later[index]
        pairs += other != meeting and NOWHERE < state.slot[other] <= slot
    return pairs


@inline
def day_cost(rules: Rules, periods: int) -> int:
    """One person's cost for a day's set of periods, apart from a meeting in the last."""
    runs = popcount(periods & periods >> 1 & periods >> 2)
    return runs * rules.run_cost + (popcount(periods) == 1) * rules.single_cost


@inline
def count_repeat(rules: Rules, state: State, meeting: int, slot: int, change: int) -> int:
    """Add a meeting to its event's day (1) or take it away (-1). The change in soft cost."""
    if not rules.repeat_cost[meeting]:
        return 0
    day, event = rules.day[slot], rules.event[meeting]
    before = state.daily[day, event]
    state.daily[day, event] = before + change
    return change * rules.repeat_cost[meeting] * (min(before, before + change) > 0)


@routine
def attend(rules: Rules, state: State, meeting: int, slot: int, change: int) -> int:
    """Add a meeting to its students' weeks (1) or take it away (-1). The change in soft cost."""
    cost = count_repeat(rules, state, meeting, slot, change)
    load, busy = state.load[slot], state.busy[rules.day[slot]]
    period, last = rules.period[slot], change * rules.last_cost[slot]
    for student in rules.students[rules.students_from[meeting] : rules.students_from[meeting + 1]]:
        load[student] += change
        # Clashing meetings fill one period, so only the first to come or the last to go counts.
        if load[student] == (change > 0):
            before = busy[student]
            busy[student] = before ^ period
            each = day_cost(rules, before ^ period) - day_cost(rules, before) + last
            cost += each * rules.group_size[student]
    return cost


@inline
def flip(rules: Rules, state: State, meeting: int, origin: int, target: int) -> int:
    """The change in soft cost from moving a meeting, ignoring `load`. `flip_back` must follow."""
    cost = count_repeat(rules, state, meeting, origin, as_int(-1))
    cost += count_repeat(rules, state, meeting, target, as_int(1))
    left, joined = state.busy[rules.day[origin]], state.busy[rules.day[target]]
    old, new = rules.period[origin], rules.period[target]
    last = rules.last_cost[target] - rules.last_cost[origin]
    for student in rules.students[rules.students_from[meeting] : rules.students_from[meeting + 1]]:
        each = last + day_cost(rules, left[student] ^ old) - day_cost(rules, left[student])
        left[student] ^= old
        each += day_cost(rules, joined[student] ^ new) - day_cost(rules, joined[student])
        joined[student] ^= new
        cost += each * rules.group_size[student]
    return cost


@inline
def flip_back(rules: Rules, state: State, meeting: int, origin: int, target: int) -> None:
    count_repeat(rules, state, meeting, target, as_int(-1))
    count_repeat(rules, state, meeting, origin, as_int(1))
    left, joined = state.busy[rules.day[origin]], state.busy[rules.day[target]]
    old, new = rules.period[origin], rules.period[target]
    for student in rules.students[rules.students_from[meeting] : rules.students_from[meeting + 1]]:
        left[student] ^= old
        joined[student] ^= new


@inline
def hard_penalty(rules: Rules, state: State, meeting: int) -> int:
    """The hard violations that a meeting is involved in."""
    slot = as_int(state.slot[meeting])
    order = misordered(rules, state, meeting, slot)
    return state.clashes[slot, meeting] + order + room_rivals(rules, state, meeting)


@routine
def soft_penalty(rules: Rules, state: State, meeting: int) -> int:
    """The cost of the soft breaches that a meeting is involved in."""
    slot = state.slot[meeting]
    day, period = rules.day[slot], rules.period[slot]
    penalty = rules.repeat_cost[meeting] * (state.daily[day, rules.event[meeting]] > 1)
    for student in rules.students[rules.students_from[meeting] : rules.students_from[meeting + 1]]:
        periods = state.busy[day, student]
        each = (periods == period) * rules.single_cost
        run_starts = periods & periods >> 1 & periods >> 2
        each += popcount(run_starts & (period | period >> 1 | period >> 2)) * rules.run_cost
        penalty += (each + rules.last_cost[slot]) * rules.group_size[student]
    return penalty
