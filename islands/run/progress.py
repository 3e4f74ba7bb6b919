"""Telling a program how its run is going: by calling it back, or with a bar."""

import inspect
import sys
from collections.abc import Callable
from typing import NamedTuple, Self, TypeAlias

from islands.config.budget import Budget
from islands.errors import InputError
from islands.results.state import RunState
from islands.run.durations import clock
from islands.run.result import Result
from islands.run.watcher import Watcher

REPORT_SECONDS = 1.0
_BAR_WIDTH = 20


class Progress(NamedTuple):
    seconds: float  # of search
    feasible: bool
    cost: int  # of the best timetable; when re-planning, its moves count


OnProgress: TypeAlias = Callable[[float, bool, int], object] | Callable[[Progress], object]


class Reporter(Watcher):
    """Reports the first timetable at once, and then every second, on the run's own thread."""

    def __init__(self, on_progress: OnProgress | None = None, bar: bool = False) -> None:
        self._report = None if on_progress is None else _taking_progress(on_progress)
        self._has_bar, self._drawn, self._due = bar, 0, 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_line()

    def resuming(self, run_id: str, more: Budget | None) -> None:
        self._due = 0.0

    def compiling(self) -> None:
        self._draw("Compiling the search. This happens once, and may take a minute.")

    def searching(self, state: RunState, share: float) -> bool:
        best, seconds = state.best, state.search_seconds
        if best is None or seconds < self._due:
            return False
        self._due = seconds // REPORT_SECONDS * REPORT_SECONDS + REPORT_SECONDS
        verdict = "feasible" if best.feasible else "not feasible"
        self._draw(f"{_bar(share)} {clock(seconds)}  {verdict}, cost {best.cost:,}")
        progress = Progress(seconds, bool(best.feasible), int(best.cost))
        return self._report is not None and bool(self._report(progress))

    def ended(self, result: Result) -> None:
        if result.status == "finished":
            verdict = "feasible" if result.feasible else "not feasible"
            self._draw(
                f"{_bar(1)} {clock(result.run.search_seconds)}  {verdict}, cost {result.soft:,}"
            )
        self._end_line()

    def _draw(self, line: str) -> None:
        """A carriage return is all that terminals and every kind of notebook have in common."""
        if self._has_bar:
            print(f"\r{line:{self._drawn}}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def _end_line(self) -> None:
        if self._drawn:
            print(file=sys.stderr, flush=True)
            self._drawn = 0


def _bar(share: float) -> str:
    return f"[{'#' * round(share * _BAR_WIDTH):.<{_BAR_WIDTH}}] {share:4.0%}"


def _taking_progress(function: Callable[..., object]) -> Callable[[Progress], object]:
    """A function gets the three figures, or if it takes only one argument, a `Progress`."""
    if callable(function):
        try:
            signature = inspect.signature(function)
        except ValueError:  # some built-in functions do not say
            return lambda progress: function(*progress)
        if _accepts(signature, len(Progress._fields)):
            return lambda progress: function(*progress)
        if _accepts(signature, 1):
            return function
    raise InputError("on_progress must be a function of the seconds, feasibility and cost.")


def _accepts(signature: inspect.Signature, arguments: int) -> bool:
    try:
        signature.bind(*range(arguments))
    except TypeError:
        return False
    return True
