"""The solver, on whatever a timetable does not lock."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from islands.config.settings import Config
from islands.model.problem import Problem
from islands.model.timetable import Timetable

DEFAULT_SECONDS = 10


@dataclass(frozen=True)
class Search:
    """As for `islands.solve`. Setting `stop` ends it with the best so far."""

    time: float | str | None = None
    steps: int | None = None
    on_progress: Callable[[float, bool, int], object] | None = None
    stop: Event | None = None
    seed: int = 1

    def run(self, problem: Problem, timetable: Timetable, stay_close: bool) -> Timetable:
        """From the timetable, to a lower cost, or else to the fewest moves that are feasible."""
        # Slow to import, and most edits need no solver.
        from islands.run.limits import budget_of
        from islands.run.local import LocalEngine
        from islands.run.progress import Reporter
        from islands.run.runner import make_job, run_job

        time = DEFAULT_SECONDS if self.time is None and self.steps is None else self.time
        weights = type(problem.weights)(**problem.weights.model_dump() | {"moved": "auto"})
        problem = replace(problem, previous=timetable if stay_close else None)
        engine, starts = LocalEngine(), () if stay_close else (timetable,)
        islands = engine.cores if self.steps is None else 1  # steps repeat on any machine
        budget = budget_of(time, self.steps)
        job = make_job(problem, Config(weights=weights), budget, islands, self.seed, starts)
        watcher = Reporter(self.on_progress) if self.on_progress else None
        result = run_job(job, engine, stop=self.stop, watcher=watcher)
        if result.run.soft is None:  # stopped before it had any timetable
            return timetable
        return replace(result.timetable, locks=timetable.locks, header=timetable.header)
