"""The best cost so far against time, for some of the quality benchmark's runs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from benchmarks.protocols import stored

_COLUMNS = 3


def plot(out: Path, runs: Mapping[str, Sequence[Mapping[str, Any]]]) -> None:
    """Write `convergence.svg` into the results folder: a panel an instance, and a line a run."""
    progress = sorted(stored(out, "progress"), key=lambda row: row["seconds"])
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    for panel, (instance, its_runs) in enumerate(runs.items(), 1):
        axes = figure.add_subplot(-(-len(runs) // _COLUMNS), _COLUMNS, panel, title=instance)
        for run in its_runs:
            seconds, costs = [], [float("inf")]
            for row in progress:
                ours = row["run_id"] == run["run_id"] and row["unplaced"] == 0
                if ours and row["cost"] < costs[-1]:
                    seconds.append(row["seconds"])
                    costs.append(row["cost"])
            axes.step([*seconds, run["search_seconds"]], [*costs[1:], costs[-1]], where="post")
        axes.set_yscale("symlog", linthresh=10)
        axes.set_ylim(bottom=0)
    figure.supxlabel("Seconds of search")
    figure.supylabel("Best soft cost so far")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "islands"}):
        figure.savefig(out / "convergence.svg", metadata={"Date": None, "Creator": None})
