"""The report as one HTML page that needs no other file and no network."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from islands.counting import counted
from islands.errors import InputError
from islands.experiments.report.charts.chart import Chart
from islands.experiments.report.charts.samples import ScenarioCharts
from islands.experiments.report.charts.single_run import RunCharts
from islands.experiments.report.charts.targets import Targets
from islands.experiments.report.samples import Sample, Study
from islands.experiments.report.table import pieces, printable
from islands.experiments.report.traces import Clock, Traces
from islands.files import write_text

_RUNS_SHOWN = 150  # island by island; but always at least one of each sample
_CLOCKS: tuple[Clock, ...] = get_args(Clock)


def write_page(path: Path, **content: Any) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / 'report.html'}.")
    if path.exists() and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} exists and is not a web page. Give a name that ends in .html.")
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    template = environment.get_template("page.html")
    write_text(path, template.render(content, counted=counted, printable=printable, pieces=pieces))


def views_of(
    studies: Sequence[Study], traces: Traces, clock: Clock | None, targets: Targets
) -> list[dict[str, Any]]:
    """For each scenario, every chart that its controls can ask for."""
    every = [ScenarioCharts(study, each, traces) for study in studies for each in study.scenarios]
    shown = max(1, _RUNS_SHOWN // max(1, sum(len(each.scenario.samples) for each in every)))
    views, seen = [], Counter[str]()
    for charts in every:
        scenario = charts.scenario
        seen[scenario.instance] += 1
        named, quartiles = targets.get(scenario.instance, []), charts.quartile_costs
        goals = list(dict.fromkeys([*named, *quartiles[2:3], *quartiles, None]))
        views.append(
            {
                "id": scenario.instance
                + f"~{seen[scenario.instance]}" * (seen[scenario.instance] > 1),
                "name": ", ".join(
                    filter(None, [scenario.instance, scenario.budget, charts.study.weights])
                ),
                "configs": [sample.label for sample in scenario.samples],
                "clock": clock or charts.usual_clock,
                "convergence": {by: _data(charts.convergence(by)) for by in _CLOCKS},
                "final": _data(charts.final_costs()),
                "targets": [
                    {
                        "id": "feasible" if goal is None else f"{goal:.12g}",
                        "name": charts.target_name(goal),
                        **{by: _data(charts.time_to_target(by, goal)) for by in _CLOCKS},
                    }
                    for goal in goals
                ],
                "runs": [
                    run
                    for sample in scenario.samples
                    for run in _single_runs(sample, charts.measure, traces, shown)
                ],
            }
        )
    return views


def _single_runs(sample: Sample, measure: str, traces: Traces, shown: int) -> list[Any]:
    """The median run, and then others spread evenly from the best to the worst."""
    last = len(sample.runs) - 1
    spread = np.linspace(0, last, shown).round().astype(int).tolist() if shown > 1 else []
    runs: list[dict[str, Any]] = []
    for place in dict.fromkeys([last // 2, *spread]):
        run = sample.runs[place]
        charts, cost = (
            RunCharts(run, measure, traces),
            "infeasible" if run.cost is None else run.cost,
        )
        runs.append(
            {
                "id": run.run_id,
                "name": f"{sample.label}, seed {run.key.seed}: {cost}" + " (median)" * (not runs),
                **{
                    str(by): [_data(charts.islands(by)), _data(charts.migrations(by))]
                    for by in _CLOCKS
                },
            }
        )
    return runs


def _data(chart: Chart | None) -> dict[str, Any] | None:
    """Series and marks stay lists, which is much the shorter."""
    if chart is None:
        return None
    return chart._asdict() | {"across": chart.across._asdict(), "up": chart.up._asdict()}
