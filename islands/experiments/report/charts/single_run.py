"""The charts of one run: its islands, and the migrants between them."""

import numpy as np
from numpy.typing import NDArray

from islands.experiments.report.charts.axes import clock_axis, cost_axis
from islands.experiments.report.charts.chart import Axis, Chart, Mark, has_lane, held, plain, series
from islands.experiments.report.stored_runs import StoredRun
from islands.experiments.report.traces import Clock, Numbers, Traces

# These bound the size of a chart, however long the run was.
_ISLANDS = 16
_POINTS = 120
_MIGRATIONS = 400


class RunCharts:
    def __init__(self, run: StoredRun, measure: str, traces: Traces) -> None:
        self._measure, self._trace = measure, traces.whole(run.folder, run.run_id)
        self._migrations = traces.migrations(run.folder, run.run_id)
        every = np.unique(self._trace.island)
        self._islands = every[:_ISLANDS]
        self._series = [series(f"Island {island:.0f}", int(island)) for island in self._islands]
        self._cut = f" The first {_ISLANDS} of {len(every)} are drawn." * (len(every) > _ISLANDS)

    def islands(self, clock: Clock) -> Chart:
        times, marks = getattr(self._trace, clock), []
        for index, island in enumerate(self._islands):
            rows = np.flatnonzero(self._trace.island == island)
            rows = _thinned(rows[np.argsort(times[rows], kind="stable")], _POINTS)
            marks.append(held("steps", index, times[rows], self._trace.cost[rows]))
        return Chart(
            "Islands",
            f"Each island's best timetable.{self._cut}",
            clock_axis(clock, times.max(initial=0) or 1),
            cost_axis(self._measure, marks),
            self._series,
            marks,
            lane=has_lane(marks),
        )

    def migrations(self, clock: Clock) -> Chart | None:
        seconds, source, target, accepted = self._migrations
        if not (len(seconds) and len(self._islands)):
            return None
        shown = np.isin(source, self._islands) & np.isin(target, self._islands)
        drawn, marks = _thinned(np.flatnonzero(shown), _MIGRATIONS), []
        for index, island in enumerate(self._islands):
            sent = drawn[source[drawn] == island]
            taken, refused = sent[accepted[sent] == 1], sent[accepted[sent] != 1]
            x, to = plain(self._when(seconds[taken], island, clock)), plain(target[taken])
            marks += [
                Mark("links", index, x, plain(source[taken]), to),
                Mark("dots", index, x, to),
                Mark(
                    "crosses",
                    index,
                    plain(self._when(seconds[refused], island, clock)),
                    plain(target[refused]),
                ),
            ]
        thinned = f"; {len(drawn)} are drawn" * (len(drawn) < len(seconds))
        ticks = [(float(island), f"{island:.0f}") for island in self._islands]
        return Chart(
            "Migrations",
            "A line ends where a migrant was accepted, in its source's colour; a cross is one "
            f"refused. {np.nansum(accepted):.0f} of {len(seconds)} were accepted{thinned}.",
            clock_axis(clock, getattr(self._trace, clock).max() or 1),
            Axis("Island", ticks[0][0] - 0.5, ticks[-1][0] + 0.5, ticks),
            self._series,
            marks,
        )

    def _when(self, seconds: Numbers, island: float, clock: Clock) -> Numbers:
        """Migrations are stored by seconds alone."""
        if clock == "seconds":
            return seconds
        own = self._trace.island == island
        return np.interp(
            seconds, np.sort(self._trace.seconds[own]), np.sort(self._trace.steps[own])
        )


def _thinned(rows: NDArray[np.intp], most: int) -> NDArray[np.intp]:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]
