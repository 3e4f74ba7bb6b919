"""Moving the moment by which a run's islands mean to have cooled.

That *horizon* is the run's budget, unless the run has been told to finish sooner, or has a stall
rule. A search that is hot finds nothing better and has not stalled. So a run with that rule goes in
rounds, each a whole cooling and longer than the last, and is judged only at the end of one.
"""

import math
from dataclasses import replace

from islands.config.budget import Budget
from islands.results.state import RunState
from islands.run.pacing import Epochs

FIRST_ROUND_STALLS = 1.5  # a timed run's first round, over its stall time
FIRST_ROUND_STEPS = 1_000_000
ROUND_GROWTH = 3
COOLING_SECONDS = 2.0, 30.0  # for a stop that names no time: a tenth of the search, within these


def first_horizon(budget: Budget) -> Budget:
    if budget.stall_seconds is None:
        return budget
    timed = budget.seconds is not None
    return _round(budget, FIRST_ROUND_STALLS * budget.stall_seconds if timed else FIRST_ROUND_STEPS)


def has_stalled(state: RunState) -> bool:
    stall = state.budget.stall_seconds
    return stall is not None and state.search_seconds - (state.best_seconds or 0) >= stall


def begin_next_round(state: RunState, epochs: Epochs) -> None:
    reached = state.horizon.steps or max(state.horizon.seconds or 0, state.search_seconds)
    _move(state, epochs, _round(state.budget, ROUND_GROWTH * reached))


def add_to_budget(state: RunState, epochs: Epochs, more: Budget) -> None:
    """A run that has ended, or was about to, gets `more` on top of what it has used."""
    budget, in_round = state.budget, state.horizon != state.budget and not state.finishing
    if state.stopped_by not in (None, "time", "steps"):
        # The rule that ended it would end it again.
        used = (
            (None, state.most_steps or 1) if budget.steps else (_tenths(state.search_seconds), None)
        )
        budget, in_round, state.as_planned = Budget(*used), False, False
    if budget.steps is not None and more.steps is not None:
        total = Budget(steps=budget.steps + more.steps)
    else:
        assert budget.seconds is not None and more.seconds is not None
        # A large problem can overrun a short budget, and that must not use up what is added.
        overran = state.search_seconds - budget.seconds > more.seconds / 10
        spent = _tenths(state.search_seconds) if overran else budget.seconds
        total = Budget(spent + more.seconds)
    state.budget = replace(budget, seconds=total.seconds, steps=total.steps)
    state.stopped_by, state.finishing = None, False
    state.extensions += 1
    if not in_round:
        _move(state, epochs, state.budget)


def finish_within(state: RunState, epochs: Epochs, seconds: float | None) -> None:
    """A run that would end by then in any case is left as it is."""
    if seconds is None:
        shortest, longest = COOLING_SECONDS
        seconds = min(max(state.search_seconds / 10, shortest), longest)
    left = state.seconds_left()
    if left is not None and left <= seconds:
        return
    state.finishing, state.as_planned = True, False
    end = max(state.search_seconds + seconds, 1e-6)
    _move(state, epochs, replace(state.budget, seconds=end, steps=None), all_epochs=True)


def _round(budget: Budget, amount: float) -> Budget:
    """One that ends at `amount`, unless that leaves too little for another."""
    if budget.steps is not None:
        return replace(budget, steps=int(amount)) if 2 * amount <= budget.steps else budget
    assert budget.seconds is not None
    return replace(budget, seconds=amount) if 2 * amount <= budget.seconds else budget


def _move(state: RunState, epochs: Epochs, horizon: Budget, all_epochs: bool = False) -> None:
    """Progress becomes a share of the new horizon, and epochs go on being counted.

    With `all_epochs`, what is left has as many as a whole run, so that a short end has some.
    """
    state.horizon = horizon
    # Islands that were part-way through an epoch all begin the next.
    epoch, shares = max(island.epoch for island in state.islands), []
    for index, island in enumerate(state.islands):
        status = island.status
        shares.append(horizon.progress(island.seconds, status.steps if status else 0))
        status = status and replace(status, progress=shares[-1])
        state.islands[index] = replace(island, epoch=epoch, status=status)
    # An island that was lost lags behind, and under steps it must catch up.
    state.epoch_origin, state.epoch_offset = min(max(shares), 1 - 1e-9) if all_epochs else 0.0, 0
    state.epoch_offset = epoch - epochs.ended_by(max(shares))


def _tenths(seconds: float) -> float:
    return max(math.ceil(seconds * 10), 1) / 10
