"""Adding islands' reports to a run's totals and its progress table."""

import math
from dataclasses import replace

from islands.evolve.island import Status
from islands.results.schema import Progress
from islands.results.state import IslandState, RunState
from islands.run.worker import Report

FIRST_MARK = 0.01  # seconds


def add_report(state: RunState, index: int, report: Report) -> None:
    before, best_before = state.islands[index], state.best
    report = report.completed(before)
    after = replace(
        before, status=report.status, snapshot=report.snapshot, seconds=state.search_seconds
    )
    state.islands[index] = after
    _add_work(state, before.status, report.status)
    # An island's own clock runs on while the process is suspended.
    state.busy_seconds += min(report.busy_seconds, after.seconds - before.seconds)

    state.leader = min(state.leader, index, key=lambda other: _rank(state, other))
    best = state.best
    if best is not None and (best_before is None or best.fitness < best_before.fitness):
        state.best_seconds = state.search_seconds
        if best.feasible and state.feasible_seconds is None:
            state.feasible_seconds = state.search_seconds

    if _marks(before, len(state.islands)) != _marks(after, len(state.islands)):
        state.progress.append(_row(index, after))


def progress_table(state: RunState) -> list[Progress]:
    """The rows so far, ending with each island's latest report."""
    last = {row.island: row.seconds for row in state.progress}
    return state.progress + [
        _row(index, island)
        for index, island in enumerate(state.islands)
        if island.status is not None and last.get(index) != island.seconds
    ]


def _add_work(state: RunState, before: Status | None, after: Status) -> None:
    """By differences, so that totals survive a change in the number of islands."""
    state.moves += after.steps
    state.generations += after.generations
    state.counts.update(after.counts)
    if before is not None:
        state.moves -= before.steps
        state.generations -= before.generations
        state.counts.subtract(before.counts)


def _rank(state: RunState, index: int) -> tuple[float, ...]:
    """Lower is better. Ties never go to whoever reported first, so that a run can be repeated."""
    status = state.islands[index].status
    if status is None or status.best is None:
        return (math.inf,)
    if state.horizon.steps is not None and state.is_on_target(status):
        return -1, status.steps, index  # how far the others got meanwhile is a matter of timing
    return *status.best.fitness, status.steps if status.optimal else 0, index


def _marks(island: IslandState, islands: int) -> tuple[int, int, bool] | None:
    """An island gets a row on passing a mark, so the table has a bound whatever the budget.

    Marks are evenly spaced over the budget, and over the logarithm of time for the early fall.
    """
    if island.status is None:
        return None
    count = min(200, max(10, 5000 // islands))
    decades = math.log10(max(island.seconds / FIRST_MARK, 1))
    feasible = island.best is not None and island.best.feasible
    return int(island.status.progress * count), int(decades * count / 10), feasible


def _row(index: int, island: IslandState) -> Progress:
    status, best = island.status, island.best
    assert status is not None
    return Progress(
        island=index,
        seconds=island.seconds,
        steps=status.steps,
        generations=status.generations,
        hard=best.hard if best else None,
        unplaced=best.unplaced if best else None,
        distance=best.distance if best else None,
        cost=best.cost if best else None,
        mean_cost=status.mean_cost,
        temperature=status.temperature,
    )
