"""Seeing that a results folder holds a finished run for each trial."""

import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from islands.counting import counted
from islands.experiments.experiment import Trial
from islands.experiments.outcomes import Outcome, SweepProgress, failures
from islands.experiments.run_index import RunIndex
from islands.experiments.sweep_warnings import changed_objectives
from islands.experiments.tasks import one_of_each, read_problems, tasks_of
from islands.formats.text.decoding import Notify
from islands.run.limits import MOST_ISLANDS

if TYPE_CHECKING:
    from islands.run.engine import Engine


@dataclass(frozen=True, repr=False)
class SweepResult:
    out: Path
    total: int
    done: int
    already_done: int  # before this sweep, or by another one meanwhile
    failed: int
    refused: int  # those of the failures that were caused by bad input
    interrupted: bool  # by a signal, rather than by `islands stop`
    _rows: Callable[[], pa.Table]

    @cached_property
    def runs(self) -> pa.Table:
        """The row of each trial that has one, whichever sweep made it."""
        return self._rows()

    @property
    def missing(self) -> int:
        """More than 0 only if the sweep, or one of its runs, was stopped."""
        return self.total - self.done - self.already_done - self.failed

    def to_arrow(self) -> pa.Table:
        return self.runs

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        counts = "total", "done", "already_done", "failed", "missing"
        return {name: getattr(self, name) for name in counts} | {"out": str(self.out)}

    def __str__(self) -> str:
        counts = {"already done": self.already_done, "failed": self.failed, "missing": self.missing}
        rest = "".join(f", {count:,} {what}" for what, count in counts.items() if count)
        return f"{counted(self.total, 'run')}: {self.done:,} made{rest}."

    def __repr__(self) -> str:
        return f"<Sweep of {self}>"


def sweep(
    trials: Sequence[Trial],
    out: Path,
    engine: "Engine | Callable[[], Engine]",
    *,
    cores: int | None = None,
    on_progress: Callable[[SweepProgress], object] | None = None,
    notify: Notify | None = None,
    stop: threading.Event | None = None,
    columns: Mapping[str, str] | None = None,
    sections: Path | None = None,
    command: str | None = None,
) -> SweepResult:
    """See that `out` holds a finished run for each trial. A run that fails does not stop the rest.

    `engine` may be a function that starts one; it is called at most once, and only if needed.
    `cores` is how many it will have, if that is known without starting it.
    Ctrl-C, SIGTERM, SIGHUP and `stop` save the runs under way, and the next sweep resumes them.
    `columns` is for reading the problems, and `sections` for the timetable being re-planned.
    `command` is what `islands status` shows as the way to carry on.
    """
    notify = notify or (lambda _: None)
    start = cache(engine) if callable(engine) else lambda: engine
    problems = read_problems(trials, notify, columns, sections)
    tasks = tasks_of(trials, problems, lambda: min(cores or start().cores, MOST_ISLANDS))
    for warning in changed_objectives(one_of_each(tasks)):
        notify(f"Warning: {warning}")
    index = RunIndex(out, notify)
    already_done = len(tasks.keys() & index.finished.keys())
    outcomes, stop = Counter[Outcome](), stop or threading.Event()
    if already_done < len(tasks):
        from islands.experiments.sweep_loop import make_runs  # the solvers are slow to import

        outcomes = make_runs(tasks, index, out, start, stop, notify, on_progress, command)
    return SweepResult(
        out=out,
        total=len(tasks),
        done=outcomes[Outcome.DONE] + outcomes[Outcome.DONE_ATYPICAL],
        already_done=already_done + outcomes[Outcome.DONE_ELSEWHERE],
        failed=failures(outcomes),
        refused=outcomes[Outcome.REFUSED],
        interrupted=stop.is_set(),
        _rows=partial(index.rows, list(tasks)),
    )
