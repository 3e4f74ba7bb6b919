"""What islands, crossover and the schedule are worth on large problems.

    python -m benchmarks.memetic PART FACULTIES [PROBLEM...] [--steps N] [--seeds N]

FACULTIES is a folder of ITC-2002 files, which are joined into a campus at each `--coupling`. Any
other problems follow it. Every part but `campus` counts steps, so its costs repeat exactly.

    worth      cost on 1 to 32 islands, and how many times one island's steps, or its processor
               time, would match it
    crossover  cost with and without recombination
    stopping   a run stopped early, against one that was asked for only that much
    step       processor time of a step as a generated problem grows; it takes no problems
    campus     timed: each campus as one problem, against its faculties one by one
"""

import argparse
import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from scipy.stats import mannwhitneyu

import islands
from benchmarks.campus import campus
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.formats.problem import read_problem
from islands.model.generate import generate
from islands.model.problem import Problem
from islands.solvers.registry import compile_kernels, new_island

Costs: TypeAlias = Mapping[float, float]  # by the number of islands, or the multiple of the work

STOPS = (0.1, 0.25, 0.5, 0.75)
SIZES = {"× 1": (1, None), "× 1, 40 rooms": (1, 40), "× 10": (10, None), "× 50": (50, None)}


def costs(problem: Problem, seeds: int, **arguments: Any) -> list[int]:
    results = [islands.solve(problem, seed=seed, **arguments) for seed in range(1, seeds + 1)]
    if not all(result.feasible for result in results):
        raise SystemExit(f"{problem.name} was not always completed. Give it a larger budget.")
    return [result.soft for result in results]


def heading(*cells: str) -> None:
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def row(*cells: object) -> None:
    texts = (f"{cell:,.0f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def worth_of(cost: float, alone: Costs) -> str:
    """The multiple of one island's work that gives this cost, interpolated on log scales."""
    multiples = sorted(alone)
    falling = np.minimum.accumulate([alone[multiple] for multiple in multiples])
    if cost < falling[-1]:
        return f"over {multiples[-1]:.3g}"
    if cost > falling[0]:
        return f"under {multiples[0]:.3g}"
    return f"{math.exp(np.interp(-np.log1p(cost), -np.log1p(falling), np.log(multiples))):.1f}"


class Effort(NamedTuple):
    """Means over the seeds."""

    cost: float
    seconds: float  # of processor time for each island, exchanges included and set-up not


def effort(problem: Problem, seeds: int, steps: int, count: int) -> Effort:
    islands.solve(problem, steps=1, islands=1)  # loads the kernels
    began = time.process_time()
    islands.solve(problem, steps=1, islands=count)
    set_up = time.process_time()
    cost = float(np.mean(costs(problem, seeds, steps=steps, islands=count)))
    return Effort(cost, ((time.process_time() - set_up) / seeds - (set_up - began)) / count)


def worth(problems: Sequence[Problem], options: argparse.Namespace) -> None:
    heading("Problem", "n", "n islands", "One, n × the steps", "Worth in steps", "In time")
    curves = {}
    for problem in problems:
        lone = {n: effort(problem, options.seeds, n * options.steps, 1) for n in options.islands}
        alone: Costs = {count: each.cost for count, each in lone.items()}
        together: dict[float, float] = {}
        for count in options.islands:
            own = effort(problem, options.seeds, options.steps, count) if count > 1 else lone[1]
            by_time = {each.seconds / own.seconds: each.cost for each in lone.values()}
            worths = worth_of(own.cost, alone), worth_of(own.cost, by_time)
            row(problem.name, count, own.cost, alone[count], *worths)
            together[count] = own.cost
        curves[problem.name] = together, alone
    plot_worth(curves, options.plot)


def plot_worth(curves: Mapping[str, tuple[Costs, Costs]], path: Path) -> None:
    """For each problem: the costs on n islands, and on one with n times the steps."""
    figure = Figure(figsize=(3.2 * len(curves), 3), layout="constrained")
    for panel, (name, (together, alone)) in enumerate(curves.items(), 1):
        axes = figure.add_subplot(1, len(curves), panel, title=name, xlabel="n")
        axes.plot(list(together), list(together.values()), "o-", label="n islands")
        axes.plot(list(alone), list(alone.values()), "s--", label="one island, n × the steps")
        axes.set_xscale("log", base=2)
        axes.set_xticks(list(together), map(str, together))
    figure.supylabel("Soft cost")
    figure.axes[0].legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "islands"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def crossover(problems: Sequence[Problem], options: argparse.Namespace) -> None:
    heading("Problem", "Islands", "With", "Without", "Ranges", "Mann-Whitney p")
    for problem in problems:
        for count in options.islands:
            arguments = {"steps": options.steps, "islands": count}
            on, off = (
                costs(problem, options.seeds, settings={"population.recombine": each}, **arguments)
                for each in (True, False)
            )
            ranges = f"{min(on):,}–{max(on):,} and {min(off):,}–{max(off):,}"
            p = mannwhitneyu(on, off).pvalue
            row(problem.name, count, float(np.mean(on)), float(np.mean(off)), ranges, f"{p:.2g}")


def stopping(problems: Sequence[Problem], options: argparse.Namespace) -> None:
    def best(problem: Problem, steps: float, stops: Iterable[float]) -> np.ndarray:
        """[stop] The mean over the seeds, on one island."""
        config, found = load_config().for_problem(problem), []
        for seed in range(1, options.seeds + 1):
            island = new_island(problem, config, Budget(steps=round(steps)), seed, 0)
            bests = [island.advance(stop, math.inf).best for stop in stops]
            found.append([each.cost if each and each.feasible else math.nan for each in bests])
        return np.asarray(np.mean(found, axis=0))

    heading("Problem", "Share of the budget", "Stopped there", "Asked for that", "Difference")
    for problem in problems:
        for stop, stopped in zip(STOPS, best(problem, options.steps, STOPS), strict=True):
            (asked,) = best(problem, options.steps * stop, [1])
            row(problem.name, f"{stop:.0%}", stopped, asked, f"{stopped / asked - 1:+.1%}")


def step(_: Sequence[Problem], options: argparse.Namespace) -> None:
    """The sizes take turns, so that a change in the machine's speed affects them all alike."""
    config, searching, seconds = load_config(), {}, dict.fromkeys(SIZES, 0.0)
    for name, (scale, rooms) in SIZES.items():
        problem, _planted = generate("medium", scale, rooms=rooms)
        compile_kernels(problem, config)
        searching[name] = new_island(problem, config, Budget(steps=options.steps), 1, 0)
        searching[name].advance(0, 0)  # the first placing
    for until in np.linspace(0.02, 1, 50):
        for name, island in searching.items():
            began = time.thread_time()
            island.advance(until, math.inf)
            seconds[name] += time.thread_time() - began
    each = {name: seconds[name] / searching[name].advance(1, 0).steps for name in SIZES}
    heading("Generated medium", "A step", "Against × 1")
    for name, cost in each.items():
        row(name, f"{cost * 1e6:.2f} µs", f"{cost / each['× 1']:.2f}")


def timed_campus(problems: Sequence[Problem], options: argparse.Namespace) -> None:
    def mean(problem: Problem, seconds: float) -> float:
        return float(np.mean(costs(problem, options.seeds, time=seconds, islands=2)))

    faculties = read_faculties(options.faculties)
    heading("Problem", f"Cost on 2 islands, {options.seconds:g} s in all")
    row(
        "its faculties one by one",
        sum(mean(f, options.seconds / len(faculties)) for f in faculties),
    )
    for problem in problems:
        row(problem.name, mean(problem, options.seconds))


def read_faculties(folder: Path) -> list[Problem]:
    return [read_problem(path) for path in sorted(folder.glob("*.tim"))]


PARTS: dict[str, Callable[[Sequence[Problem], argparse.Namespace], None]] = {
    "worth": worth,
    "crossover": crossover,
    "stopping": stopping,
    "step": step,
    "campus": timed_campus,
}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("faculties", type=Path, nargs="?")
    parser.add_argument("problems", type=Path, nargs="*")
    parser.add_argument("--coupling", type=float, nargs="*", default=[0, 0.05, 0.2])
    parser.add_argument("--islands", type=int, nargs="+", default=[1, 2, 4, 8, 32])
    parser.add_argument("--steps", type=int, default=2_500_000, help="for each island")
    parser.add_argument("--seconds", type=float, default=95, help="for the timed part")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--plot", type=Path, default=Path("islands.svg"))
    options = parser.parse_args(arguments)
    faculties = read_faculties(options.faculties) if options.faculties else []
    if len(faculties) < 2 and options.part != "step":
        parser.error("FACULTIES must be a folder with two .tim files or more")
    problems = [campus(faculties, each) for each in options.coupling] if faculties else []
    PARTS[options.part](problems + [read_problem(path) for path in options.problems], options)


if __name__ == "__main__":
    main()
