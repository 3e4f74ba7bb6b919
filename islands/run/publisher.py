"""What a live run says of itself for `islands status`. It is read on the heartbeat's thread."""

from collections.abc import Callable
from typing import Any

from islands.checker.score import score
from islands.evolve.individual import Individual
from islands.results.state import RunState
from islands.run.output import RunInfo

TREND_POINTS = 12  # over the later half of the search


class Publisher:
    def __init__(self, info: RunInfo, state: RunState) -> None:
        self._info, self._state = info, state
        self.size: Callable[[], tuple[int, int | None]] = lambda: (len(state.islands), None)
        self._scored: tuple[Individual | None, int | None] = None, None
        # When each better feasible cost was first seen, and the cost.
        self._records: list[tuple[float, int]] = []
        self._rows_seen = 0

    def facts(self) -> dict[str, Any]:
        """Fields of a `RunReport`, and the budget."""
        info, state, best = self._info, self._state, self._state.best
        islands, nodes = self.size()
        return {
            "run_id": info.run_id,
            "instance": info.key.instance,
            "config": info.key.config,
            "seed": info.key.seed,
            "engine": info.engine,
            "started": info.started.timestamp(),
            "status": "running",
            "feasible": best is not None and bool(best.feasible),
            "hard": best and int(best.hard),
            "unplaced": best and int(best.unplaced),
            "soft": best and self._soft(best),
            "best_seconds": state.best_seconds,
            "trend": self._trend(best),
            "search_seconds": state.search_seconds,
            "remaining_seconds": 0.0 if state.stopped_by else state.seconds_left(),
            "budget_seconds": state.budget.seconds,
            "budget_steps": state.budget.steps,
            "islands": islands,
            "nodes": nodes,
            "stopped_by": state.stopped_by,
        }

    def _soft(self, best: Individual) -> int | None:
        """When re-planning, the search's cost also counts moves."""
        problem = self._info.job.problem
        if problem.previous is None:
            return int(best.cost)
        if self._scored[0] is not best:
            self._scored = best, score(problem, best.timetable).soft
        return self._scored[1]

    def _trend(self, best: Individual | None) -> list[int]:
        """The best feasible cost at even intervals. The first half's steep fall would hide it."""
        state, records = self._state, self._records
        rows = state.progress[self._rows_seen :]
        self._rows_seen += len(rows)
        seen = [(row.seconds, row.cost or 0) for row in rows if row.hard == row.unplaced == 0]
        if best is not None and best.feasible:
            seen.append((state.best_seconds or 0.0, int(best.cost)))
        for seconds, cost in sorted(seen):
            if not records or cost < records[-1][1]:
                records.append((seconds, int(cost)))
        now = state.search_seconds
        while len(records) > 1 and records[1][0] <= now / 2:
            del records[0]
        moments = (now * (1 + point / (TREND_POINTS - 1)) / 2 for point in range(TREND_POINTS))
        by_then = ([cost for seconds, cost in records if seconds <= moment] for moment in moments)
        return [costs[-1] for costs in by_then if costs]
