"""The charts that compare the configurations on one instance."""

from functools import cached_property
from string import ascii_uppercase

import numpy as np

from islands.experiments.report.charts.axes import clock_axis, cost_axis
from islands.experiments.report.charts.chart import (
    Axis,
    Chart,
    Mark,
    Series,
    has_lane,
    held,
    plain,
    series,
)
from islands.experiments.report.samples import Sample, Scenario, Study
from islands.experiments.report.stored_runs import StoredRun
from islands.experiments.report.traces import Clock, Numbers, Trace, Traces

_POINTS = 100  # on a curve, however long the runs were
_SHAPES_ON_A_CURVE = 4
_TICK_CHARACTERS = 30  # all the names together, if they are to stand under their boxes
VIOLATIONS = "Hard violations + unplaced meetings"


class ScenarioCharts:
    def __init__(self, study: Study, scenario: Scenario, traces: Traces) -> None:
        self.study, self.scenario = study, scenario
        self.measure = study.measure.capitalize()
        # A run whose progress could not be read has been named, and has no part in the curves.
        self._traces = [
            [
                _with_result(trace, run)
                for run in sample.runs
                if len((trace := traces.improvements(run.folder, run.run_id)).island)
            ]
            for sample in scenario.samples
        ]
        self._ends: dict[tuple[str, Clock], float] = {}
        self._series = [self._series_of(sample) for sample in scenario.samples]

    @property
    def usual_clock(self) -> Clock:
        by_steps = all(sample.key.budget_steps for sample in self.scenario.samples)
        return "steps" if by_steps else "seconds"

    @cached_property
    def quartile_costs(self) -> list[int]:
        """Of all feasible runs, from the worst to the best."""
        costs = sorted(cost for sample in self.scenario.samples for cost in sample.costs)
        return [costs[(len(costs) - 1) * quarter // 4] for quarter in range(4, -1, -1) if costs]

    def convergence(self, clock: Clock) -> Chart:
        by_cost, marks = self.scenario.any_feasible, []
        for index, sample in enumerate(self.scenario.samples):
            grid = np.linspace(0, self._end(sample, clock), _POINTS + 1)[1:]
            if not (traces := self._traces[index]):
                continue
            heights = np.array([_best_by(trace, clock, by_cost, grid) for trace in traces])
            heights[:, -1] = [(t.cost if by_cost else t.violations).min() for t in traces]
            low, median, high = quartiles(heights)
            # Shapes are staggered, so that curves which coincide can both be seen.
            gap = _POINTS // _SHAPES_ON_A_CURVE
            shaped = slice(_POINTS - 1 - index * gap // len(self._series), None, -gap)
            marks += [
                held("band", index, grid, low, high),
                held("steps", index, grid, median),
                Mark("dots", index, plain(grid[shaped]), plain(median[shaped])),
            ]
        end = max(self._end(sample, clock) for sample in self.scenario.samples)
        return Chart(
            "Convergence",
            "Best timetable so far: the median run, and a band over the middle half of the runs. "
            + ("Runs that are not yet feasible rank last." if by_cost else "None was feasible."),
            clock_axis(clock, end),
            cost_axis(self.measure if by_cost else VIOLATIONS, marks),
            self._series,
            marks,
            lane=has_lane(marks),
        )

    def final_costs(self) -> Chart:
        samples, marks = self.scenario.samples, []
        for index, sample in enumerate(samples):
            costs, feasible = (
                np.array([run.rank_key for run in sample.runs], float),
                len(sample.costs),
            )
            low, median, high = quartiles(costs[:, None])[:, [0, 0]]
            sides = plain([index - 0.33, index + 0.33])
            # Spread by the golden ratio, so that equal costs do not hide each other.
            places = index + ((np.arange(len(costs)) * 0.618 + 0.5) % 1 - 0.5) * 0.55
            marks += [
                Mark("band", index, sides, plain(low), plain(high)),
                Mark("steps", index, sides, plain(median)),
                Mark("dots", index, plain(places[:feasible]), plain(costs[:feasible])),
                Mark("crosses", index, plain(places[feasible:]), plain(costs[feasible:])),
            ]
        keys, named = [sample.label for sample in samples], self._series
        if max(map(len, keys)) * len(keys) > _TICK_CHARACTERS:
            keys = [ascii_uppercase[n] if n < 26 else str(n + 1) for n in range(len(keys))]
            pairs = zip(keys, named, strict=True)
            named = [each._replace(label=f"{key}: {each.label}") for key, each in pairs]
        return Chart(
            "Final costs",
            "A mark for each run, over the median and the middle half. Infeasible runs rank last.",
            Axis("Configuration", -0.5, len(keys) - 0.5, [*enumerate(keys)]),
            cost_axis(self.measure, marks),
            named,
            marks,
            lane=has_lane(marks),
        )

    def time_to_target(self, clock: Clock, target: float | None) -> Chart:
        """The target is a cost, or None for any feasible timetable."""
        highest = np.finfo(float).max if target is None else target
        times = [
            np.sort([getattr(t, clock)[t.cost <= highest].min(initial=np.inf) for t in traces])
            for traces in self._traces
        ]
        reached = [each[np.isfinite(each)] for each in times]
        end = max(self._end(sample, clock) for sample in self.scenario.samples)
        # Feasibility often comes in the first hundredth of a run.
        if latest := max(each.max(initial=0) for each in reached):
            end = max(latest, min(end, latest * 1.2))
        marks, named = [], []
        for index, (every, own) in enumerate(zip(times, reached, strict=True)):
            shares = 100 * np.append(np.arange(len(own) + 1), len(own)) / max(1, len(every))
            x = np.concatenate([[0], own, [end]])
            marks.append(held("steps", index, x, shares))
            at = end * (1 - 0.04 * (index % 8))
            marks.append(Mark("dots", index, plain([at]), plain([shares[np.sum(own <= at)]])))
            one = self._series[index]
            named.append(one._replace(label=f"{one.label}: {len(own)} of {len(every)} reached it"))
        goal = self.target_name(target)
        return Chart(
            "Time to target",
            f"The share of all runs, feasible or not, that had reached {goal}.",
            clock_axis(clock, end),
            Axis(
                "Runs at the target", -3, 103, [(share, f"{share}%") for share in range(0, 101, 25)]
            ),
            named,
            marks,
        )

    def target_name(self, target: float | None) -> str:
        if target is None:
            return "a feasible timetable"
        return f"a {self.study.measure} of {target:,.12g}" + " or less" * (target > 0)

    def _series_of(self, sample: Sample) -> Series:
        runs = len(sample.runs)
        facts = [
            f"{runs - len(sample.costs)} of {runs} infeasible" * (not sample.all_feasible),
            f"{runs} of {runs + len(sample.missing)} runs made" * bool(sample.missing),
        ]
        ending = f" ({'; '.join(filter(None, facts))})" if any(facts) else ""
        return series(sample.label + ending, self.study.configs.index(sample.label))

    def _end(self, sample: Sample, clock: Clock) -> float:
        """Of the longest run with its budget. One that ended sooner keeps its result."""
        if (sample.budget, clock) not in self._ends:
            rivals = (each for each in self.scenario.samples if each.budget == sample.budget)
            longest = max(_length(run, clock) for each in rivals for run in each.runs)
            self._ends[sample.budget, clock] = longest or 1
        return self._ends[sample.budget, clock]


def _length(run: StoredRun, clock: Clock) -> float:
    return (run.search_seconds or 0) if clock == "seconds" else (run.moves or 0) / run.key.islands


def quartiles(values: Numbers) -> Numbers:
    """[quartile, column], interpolated as by `np.quantile`, which cannot take infinity."""
    ordered, places = np.sort(values, axis=0), (len(values) - 1) * np.array([0.25, 0.5, 0.75])
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(above), np.inf, below + (above - below) * (places % 1)[:, None])


def _with_result(trace: Trace, run: StoredRun) -> Trace:
    """A curve ends as the tables do, also if the final choice of rooms lowered the cost."""
    if run.rank_key >= trace.cost.min():
        return trace
    last = 0, _length(run, "seconds"), _length(run, "steps"), 0, run.rank_key
    return Trace(*map(np.append, trace, last))


def _best_by(trace: Trace, clock: Clock, by_cost: bool, moments: Numbers) -> Numbers:
    order = np.argsort(times := getattr(trace, clock), kind="stable")
    best = np.minimum.accumulate((trace.cost if by_cost else trace.violations)[order])
    return np.append(np.inf, best)[np.searchsorted(times[order], moments, "right")]
