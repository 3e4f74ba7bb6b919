"""LS2: move every meeting out of a bad slot, and keep the moves only if together they help."""

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline, routine
from islands.solvers.paper.costs import attend, hard_penalty, hard_total, soft_penalty
from islands.solvers.paper.matching import rematch, try_matching
from islands.solvers.paper.moves import clash_change, make, n1, order_change, shift
from islands.solvers.paper.tables import KEPT, LS2, LS2_N1, SOFT, TRIED, Rules, State, as_int


@inline
def _worst_slot(rules: Rules, state: State, sample: int) -> int:
    """The sampled slot whose meetings have most penalty, or NOWHERE if none has any."""
    worst, most = NOWHERE, 0
    for slot in state.sampled[:sample]:
        penalty = 0
        for place in range(state.size[slot]):
            meeting = as_int(state.members[slot, place])
            penalty += hard_penalty(rules, state, meeting) + soft_penalty(rules, state, meeting)
        if penalty > most:
            worst, most = slot, penalty
    return worst


@inline
def _best_other_slot(rules: Rules, state: State, meeting: int) -> int:
    """Where N1 does least harm or most good; the first such slot after the meeting's own."""
    slots, best, least = len(state.size), NOWHERE, (0, 0)
    home, come, go = as_int(state.slot[meeting]), as_int(1), as_int(-1)
    attend(rules, state, meeting, home, go)
    for offset in range(1, slots):
        slot = (home + offset) % slots
        move = n1(meeting, slot)
        # The slot that it leaves changes alike wherever it goes, so is left out.
        hard = clash_change(rules, state, move) + order_change(rules, state, move)
        if best != NOWHERE and hard > least[0]:
            continue
        roomless, _ = try_matching(rules, state, slot, as_int(NOWHERE), meeting)
        hard += roomless - state.roomless[slot]
        if best != NOWHERE and hard > least[0]:
            continue
        harm = hard, attend(rules, state, meeting, slot, come)
        attend(rules, state, meeting, slot, go)
        if best == NOWHERE or harm < least:
            best, least = slot, harm
    attend(rules, state, meeting, home, come)
    return best


@routine
def ls2(rules: Rules, state: State, sample: int) -> None:
    """Work on the worst of the first `sample` slots in `state.sampled`."""
    slot = _worst_slot(rules, state, sample)
    if slot == NOWHERE or len(state.size) < 2:
        return
    before = hard_total(state), state.totals[SOFT]
    moved = state.listed[: state.size[slot]]
    for place in range(len(moved)):
        meeting = moved[place] = as_int(state.members[slot, 0])
        make(rules, state, n1(meeting, _best_other_slot(rules, state, meeting)))
    state.tally[LS2, TRIED] += 1
    state.tally[LS2_N1, TRIED] += len(moved) * (len(state.size) - 1)
    if (hard_total(state), state.totals[SOFT]) < before:
        state.tally[LS2, KEPT] += 1
        state.tally[LS2_N1, KEPT] += len(moved)
        return
    for place in range(len(moved)):
        shift(rules, state, as_int(moved[place]), slot)
    rematch(rules, state)
