"""Adding to the budget of a run that has begun, or even finished."""

import math
from dataclasses import replace

from islands.config.budget import Budget
from islands.errors import InputError
from islands.results.state import RunState
from islands.run.limits import budget_of
from islands.run.pacing import Pacing
from islands.run.worker import Job


def extend(job: Job, state: RunState, more: Budget) -> tuple[Job, RunState]:
    """Shares of the budget become shares of the larger one, and epochs go on being counted."""
    job = replace(job, budget=_sum(job.budget, more, state.search_seconds))
    # Islands that were part-way through an epoch all begin the next, which is longer.
    epoch = max(island.epoch for island in state.islands)
    islands, shares = [], []
    for island in state.islands:
        status = island.status
        share = job.budget.progress(island.seconds, status.steps if status else 0)
        islands.append(
            replace(island, epoch=epoch, status=status and replace(status, progress=share))
        )
        shares.append(share)
    # An island that was lost lags behind, and under steps it must catch up.
    offset = epoch - Pacing(job, cores=1).epochs_by(max(shares))
    extensions = state.extensions + 1
    return job, replace(state.copy(), islands=islands, epoch_offset=offset, extensions=extensions)


def _sum(budget: Budget, more: Budget, searched: float) -> Budget:
    if budget.steps is not None and more.steps is not None:
        return budget_of(None, budget.steps + more.steps)
    if budget.seconds is not None and more.seconds is not None:
        # A large problem can overrun a short budget, and that must not use up what is added.
        overran = searched - budget.seconds > more.seconds / 10
        spent = math.ceil(searched * 10) / 10 if overran else budget.seconds
        return budget_of(spent + more.seconds, None)
    given, flag = ("a time", "--time") if budget.steps is None else ("steps", "--steps")
    raise InputError(f"This run was given {given}, so add to it with {flag}.")
