"""The progress of a run: a live table on a terminal, and occasional lines in a log."""

from __future__ import annotations

import math
import threading
from typing import TYPE_CHECKING, Self

from rich.console import Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from cli.messages import console, say, show, warn
from islands.counting import counted
from islands.run.durations import clock
from islands.run.watcher import Watcher

if TYPE_CHECKING:
    from islands.config.budget import Budget
    from islands.evolve.individual import Individual
    from islands.model.problem import Problem
    from islands.results.state import IslandState, RunState
    from islands.run.result import Result
    from islands.run.worker import Job

MOST_ROWS = 8
DRAW_SECONDS = 0.5  # drawing takes a core away from an island for a few milliseconds
STAGE_SECONDS = 1.0  # a step before or after the search is mentioned once it has taken this long
LOG_SECONDS = 2.0, 600.0  # between lines: a tenth of the run so far, within these


class Display(Watcher):
    def __init__(self, as_json: bool = False) -> None:
        """With `as_json`, standard output is kept for that."""
        self._as_json = as_json
        self._is_impossible = False
        self._live: Live | None = None
        self._shown = -math.inf  # search seconds
        self._told_of_compiling = False
        self._timer: threading.Timer | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_stage()
        self._end_live()

    def has_read(self, problem: Problem, held: Problem) -> None:
        """Say why the problem is impossible, if counting can prove it."""
        from islands.checker.wording import abridged
        from islands.run.summary import MOST_LINES, proof

        heading, findings = proof(problem, held)
        if findings:
            self._is_impossible = True
            say(heading, "red")
            for line in abridged(findings, MOST_LINES, "The timetable's page has them all."):
                say(f"  {line}")

    def solving(self, job: Job, cores: int) -> None:
        doing = "Placing all that can be placed of" if self._is_impossible else "Solving"
        sharing = f", taking turns on {counted(cores, 'core')}" if job.islands > cores else ""
        islands = counted(job.islands, "island")
        say(f"{doing} {job.problem.name} for {job.budget} on {islands}{sharing}.")

    def resuming(self, run_id: str, more: Budget | None) -> None:
        self._shown = -math.inf
        say(f"Resuming {run_id}{f', with {more} more' if more else ''}.")

    def ended(self, result: Result) -> None:
        self._end_stage()
        self._end_live()
        (say if self._as_json else show)(result.describe(with_findings=not self._is_impossible))

    def note(self, message: str) -> None:
        say(message)

    def compiling(self) -> None:
        if not self._told_of_compiling:
            self._told_of_compiling = True
            say("Compiling the search for this machine. This happens once, and may take a minute.")

    def stage(self, doing: str) -> None:
        self._end_stage()
        self._end_live()
        self._timer = threading.Timer(STAGE_SECONDS, say, [f"{doing}..."])
        self._timer.start()

    def warn(self, message: str) -> None:
        warn(message)

    def searching(self, state: RunState, share: float) -> None:
        seconds = state.search_seconds
        if state.best is not None:
            self._end_stage()
        if console().is_interactive:
            if seconds >= self._shown + DRAW_SECONDS:
                self._shown = seconds
                self._draw(_panel(state, share))
        elif state.best is not None:
            shortest, longest = LOG_SECONDS
            if seconds >= self._shown + min(max(seconds / 10, shortest), longest):
                self._shown = seconds
                say(f"{clock(seconds)} {share:4.0%}  best: {_costs(state.best)}")

    def _end_stage(self) -> None:
        if self._timer is not None:
            self._timer.cancel()

    def _end_live(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None

    def _draw(self, panel: RenderableType) -> None:
        if self._live is None:
            self._live = Live(
                console=console(),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
        self._live.update(panel, refresh=True)


def _panel(state: RunState, share: float) -> RenderableType:
    seconds, remaining = state.search_seconds, state.seconds_left()
    left = "" if remaining is None else f", {clock(remaining)} left"
    heading = Table.grid(padding=(0, 1))
    heading.add_row(ProgressBar(1, share, width=24), f"{share:.0%}", f"{clock(seconds)}{left}")
    table = Table(box=None, pad_edge=False, header_style="dim")
    for column in "Island", "Best", "Mean cost", "Temperature", "Steps/s":
        table.add_column(column, justify="left" if column == "Best" else "right")
    fittest_first = sorted(
        (island.best.fitness, index) for index, island in enumerate(state.islands) if island.best
    )
    for index in sorted(index for _, index in fittest_first[:MOST_ROWS]):
        style = "bold" if index == state.leader else None
        table.add_row(str(index), *_cells(state.islands[index]), style=style)
    notes = []
    if len(fittest_first) > MOST_ROWS:
        notes.append(f"The best {MOST_ROWS} of {len(state.islands)} islands.")
    if offered := state.counts["migrants_offered"]:
        notes.append(f"Migrants taken in: {state.counts['migrants_accepted']:,} of {offered:,}.")
    notes.append("Ctrl-C stops and keeps the best.")
    return Group(heading, table, Text(" ".join(notes), "dim"))


def _cells(island: IslandState) -> list[str]:
    status = island.status
    assert status is not None and status.best is not None
    return [
        _costs(status.best),
        "" if status.mean_cost is None else f"{status.mean_cost:,.0f}",
        "" if status.temperature is None else f"{status.temperature:.3g}",
        f"{status.steps / status.busy_seconds:,.0f}" if status.busy_seconds else "",
    ]


def _costs(best: Individual) -> str:
    faults = {"hard": best.hard, "unplaced": best.unplaced}
    parts = [f"{count:,} {fault}" for fault, count in faults.items() if count] or ["feasible"]
    return f"{', '.join(parts)}, cost {best.cost:,}"
