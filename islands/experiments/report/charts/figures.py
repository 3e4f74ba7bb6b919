"""Charts as SVG and PDF files that stand alone, at the width of a paper's column."""

import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.experiments.file_names import free_name
from islands.experiments.report.charts.chart import Chart, Mark, Values
from islands.experiments.report.charts.samples import ScenarioCharts
from islands.experiments.report.charts.single_run import RunCharts
from islands.experiments.report.charts.targets import Targets
from islands.experiments.report.samples import Study
from islands.experiments.report.table import printable
from islands.experiments.report.traces import Clock, Traces
from islands.files import atomic_path, ensure_writable

_WIDTH, _PLOT_HEIGHT, _LINE_HEIGHT = 3.4, 2.2, 0.125  # inches
_LINE_CHARACTERS = 58
_LANE = 1.1  # its height, where the axis runs from 0 to 1
_SHAPES = {"circle": "o", "square": "s", "triangle": "^", "diamond": "D", "wedge": "v"}
_STYLE = {
    "font.size": 7,
    "text.parse_math": False,  # a name may hold $
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "islands",  # this and the dates left out make the same runs give the same file
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def write_figures(
    studies: Sequence[Study],
    traces: Traces,
    folder: Path,
    clock: Clock | None,
    targets: Targets,
    notify: Callable[[str], None],
) -> list[Path]:
    try:
        from matplotlib import style
    except ImportError:
        raise InputError(
            'Figures need Matplotlib. Install it with: pip install "timetable-islands[figures]"'
        ) from None
    ensure_writable(folder)
    paths, taken = [], set[str]()
    with style.context(["default", _STYLE]), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        for name, subject, chart in _charts(studies, traces, clock, targets):
            figure, stem = _figure(chart, subject), free_name(name, taken)
            for kind, metadata in _UNDATED.items():
                paths.append(folder / f"{stem}.{kind}")
                with atomic_path(paths[-1]) as temporary:
                    figure.savefig(temporary, format=kind, metadata=metadata)
                figure.set_layout_engine("none")  # it is laid out now, which is half the work
    if any("missing from font" in str(each.message) for each in complaints):
        notify("The figures' font lacks some letters of the names. Give others with --rename.")
    return paths


def _charts(
    studies: Sequence[Study], traces: Traces, chosen: Clock | None, targets: Targets
) -> Iterator[tuple[str, str, Chart]]:
    """Each with the name of its file, and what it is of."""
    for study in studies:
        for scenario in study.scenarios:
            charts, name = ScenarioCharts(study, scenario, traces), scenario.instance
            clock = chosen or charts.usual_clock
            subject = ", ".join(filter(None, [name, scenario.budget, study.weights]))
            yield f"{name}-convergence-{clock}", subject, charts.convergence(clock)
            yield f"{name}-final-costs", subject, charts.final_costs()
            for target in targets.get(name) or charts.quartile_costs[2:3] or [None]:
                goal = "feasible" if target is None else f"{target:.12g}"
                chart = charts.time_to_target(clock, target)
                yield f"{name}-time-to-target-{goal}-{clock}", subject, chart
            for sample in scenario.samples:
                if sample.key.islands > 1:
                    run = sample.runs[(len(sample.runs) - 1) // 2]
                    single = RunCharts(run, charts.measure, traces)
                    whose = f"{subject}, the median run of {sample.label} (seed {run.key.seed})"
                    for each in filter(None, [single.islands(clock), single.migrations(clock)]):
                        yield f"{name}-{each.title.lower()}-{sample.label}-{clock}", whose, each


def _figure(chart: Chart, subject: str) -> Any:
    from matplotlib.figure import Figure

    heading = _wrapped(f"{chart.title}: {subject}", _LINE_CHARACTERS - 8)
    figure = Figure(layout="constrained")
    figure.suptitle(heading, x=0.01, ha="left", fontsize=7.5, weight="bold")
    text_height = _legend(figure, chart) + (heading.count("\n") + 1) * _LINE_HEIGHT
    figure.set_size_inches(_WIDTH, _PLOT_HEIGHT + text_height)
    axes = figure.subplots()
    ticks = {_place(chart, value): text for value, text in chart.up.ticks}
    ticks |= {_LANE: "infeasible"} if chart.lane else {}
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set_xticks(
        [x for x, _ in chart.across.ticks], [printable(t) for _, t in chart.across.ticks]
    )
    axes.set(
        xlim=(chart.across.low, chart.across.high), ylim=(0, 2 * _LANE - 1.03 if chart.lane else 1)
    )
    axes.set(xlabel=chart.across.label, ylabel=chart.up.label)
    axes.grid(axis="y", color="0.9", linewidth=0.5)
    axes.set_axisbelow(True)
    if chart.lane:
        axes.axhspan(1.03, 2 * _LANE - 1.03, color="0.93", linewidth=0, zorder=0)
    for mark in chart.marks:
        _draw(axes, chart, mark)
    return figure


def _legend(figure: Any, chart: Chart) -> float:
    """Under the caption. Returns the height of both."""
    from matplotlib.lines import Line2D

    handles = [
        Line2D(
            [], [], color=each.colour, dashes=each.dashes, marker=_SHAPES[each.shape], ms=3, lw=1
        )
        for each in chart.series
    ]
    labels = [_wrapped(each.label, _LINE_CHARACTERS - 6) for each in chart.series]
    legend = figure.legend(
        handles,
        labels,
        loc="outside lower left",
        ncols=max(1, _LINE_CHARACTERS // (11 + max(map(len, labels), default=0))),
        title=_wrapped(chart.caption, _LINE_CHARACTERS + 6),
        title_fontsize=6.5,
        alignment="left",
        frameon=False,
        handlelength=3.2,
        borderpad=0,
    )
    return legend.get_window_extent().height / figure.dpi


def _draw(axes: Any, chart: Chart, mark: Mark) -> None:
    def heights(values: Values | None) -> list[float]:
        return [_place(chart, value) for value in values or ()]

    series, x, y = chart.series[mark.series], mark.x, heights(mark.y)
    style = {"color": series.colour, "clip_on": False}
    if not x:
        return
    match mark.kind:
        case "steps":
            axes.step(x, y, where="post", dashes=series.dashes, linewidth=1.1, **style)
        case "band":
            axes.fill_between(x, y, heights(mark.y2), step="post", alpha=0.15, linewidth=0, **style)
        case "links":
            axes.vlines(x, y, heights(mark.y2), linewidth=0.6, **style)
        case "dots":
            axes.plot(x, y, _SHAPES[series.shape], markersize=3, markeredgewidth=0, **style)
        case "crosses":
            axes.plot(x, y, "x", markersize=3.5, markeredgewidth=0.8, **style)


def _place(chart: Chart, value: float | None) -> float:
    if value is None:
        return _LANE
    scale = math.log1p if chart.up.logarithmic else float
    return (scale(value) - scale(chart.up.low)) / (scale(chart.up.high) - scale(chart.up.low))


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(printable(text), width)
