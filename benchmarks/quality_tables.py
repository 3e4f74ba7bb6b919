"""The quality benchmark's stored runs as Markdown tables, each run checked again from its file."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import fmean, stdev
from typing import Any, TypeAlias

from scipy.stats import wilcoxon

from benchmarks.protocols import (
    FEASIBILITY_SET,
    LONG_SECONDS,
    SETS,
    SHORT_SECONDS,
    VARIANTS,
    instances_of,
    sample_of,
    stored,
)
from islands.check.score import score
from islands.errors import IslandsError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.results.published import Records

Run: TypeAlias = dict[str, Any]
Runs: TypeAlias = dict[str, list[Run]]  # by instance


def describe(folder: Path, out: Path, published: Records) -> str:
    parts = "short", "long", "lewis", "ablation", "chain"
    short, long, lewis, ablation, chain = (_checked_runs(folder, out / part) for part in parts)
    sections = [_set(folder, name, short, long, published) for name in SETS if short or long]
    sections += [_feasibility(folder, lewis)] if lewis else []
    sections += [_ablation(folder, ablation)] if ablation else []
    sections += [_against_a_chain(folder, short, chain)] if short and chain else []
    if (out / "cpsat").is_dir():
        sections.append(_cpsat(folder, out / "cpsat", short))
    if short:
        from benchmarks.convergence import plot

        plot(out / "short", {path.stem: short[path.stem] for path in sample_of(folder)})
    return "\n\n".join(sections)


def _checked_runs(folder: Path, out: Path) -> Runs:
    runs: Runs = defaultdict(list)
    paths = {path.stem: path for path in folder.glob("*/*.tim")}
    problem_of = cache(lambda name: read_problem(paths[name]))
    for run in stored(out, "runs"):
        if run["status"] == "finished":
            problem = problem_of(run["instance"])
            checked = score(problem, read_timetable(out / run["timetable"], problem))
            if (checked.feasible, checked.soft) != (run["feasible"], run["soft"]):
                raise IslandsError(f"{out / run['timetable']} does not score as its run says.")
            runs[run["instance"]].append(run)
    return runs


def _cost(run: Run) -> float:
    return run["soft"] if run["feasible"] else math.inf


def _mean(runs: Sequence[Run]) -> float:
    return fmean(map(_cost, runs)) if runs else math.nan


def _figure(value: float) -> str:
    return "" if math.isnan(value) else "infeasible" if value == math.inf else f"{value:.1f}"


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return f"### {title}\n\n" + "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _set(folder: Path, name: str, short: Runs, long: Runs, published: Records) -> str:
    rows, totals = [], [0.0] * 4
    for instance in (path.stem for path in instances_of(folder, name)):
        known = published.of(instance)
        theirs = [known[each].cost if each in known else math.nan for each in ("mean", "best")]
        means = [*theirs, _mean(short[instance]), _mean(long[instance])]
        totals = [total + mean for total, mean in zip(totals, means, strict=True)]
        each_run = (
            " ".join(f"{_cost(run):g}" for run in sorted(runs[instance], key=lambda r: r["seed"]))
            for runs in (short, long)
        )
        rows.append([instance, *map(_figure, means), *each_run])
    header = ["Instance", "Published mean", "Published best"]
    header += [f"Mean, {SHORT_SECONDS:g} s", f"Mean, {LONG_SECONDS:g} s"]
    header += [f"Runs, {SHORT_SECONDS:g} s", f"Runs, {LONG_SECONDS:g} s"]
    return _table(name, header, [*rows, ["**Sum**", *map(_figure, totals), "", ""]])


def _feasibility(folder: Path, runs: Runs) -> str:
    names = [path.stem for path in instances_of(folder, FEASIBILITY_SET) if runs[path.stem]]
    slowest = {
        name: max(run["feasible_seconds"] if run["feasible"] else math.inf for run in runs[name])
        for name in names
    }
    rows = [
        [
            f"{limit:g} s",
            sum(seconds <= limit for seconds in slowest.values()),
            ", ".join(name for name in names if slowest[name] > limit),
        ]
        for limit in (1, 2 * SHORT_SECONDS, LONG_SECONDS)
    ]
    return _table(FEASIBILITY_SET, ["Within", f"Complete, of {len(names)}", "Not complete"], rows)


def _ablation(folder: Path, runs: Runs) -> str:
    names = [path.stem for path in sample_of(folder)]
    header = ["Variant", *names, "Sum", "Against the default: lower, higher", "p"]
    return _table("Ablation", header, _ablation_rows(names, runs))


def _ablation_rows(names: Sequence[str], runs: Runs) -> Iterator[list[str]]:
    costs = {(run["config"], name, run["seed"]): _cost(run) for name in names for run in runs[name]}
    seeds = sorted({seed for _, _, seed in costs})
    seeds = [s for s in seeds if all((v.name, n, s) in costs for v in VARIANTS for n in names)]
    for variant in VARIANTS if len(seeds) > 1 else ():
        means = [fmean(costs[variant.name, name, seed] for seed in seeds) for name in names]
        sums = [sum(costs[variant.name, name, seed] for name in names) for seed in seeds]
        test = _signed_ranks(
            (costs[variant.name, name, seed], costs["default", name, seed])
            for name in names
            for seed in seeds
        )
        total = f"{fmean(sums):.0f} ± {stdev(sums) / math.sqrt(len(sums)):.0f}"
        yield [variant.name, *(f"{mean:.0f}" for mean in means), total, *test]


def _signed_ranks(pairs: Iterable[tuple[float, float]]) -> list[str]:
    """How many first costs are lower and higher than the second, and Wilcoxon's p."""
    # As ratios, so that no one instance outweighs the rest; 10 tames costs near 0.
    ratios = [math.log(one + 10) - math.log(other + 10) for one, other in pairs if one != other]
    tally = f"{sum(ratio < 0 for ratio in ratios)}, {sum(ratio > 0 for ratio in ratios)}"
    return [tally, f"{wilcoxon(ratios).pvalue:.2g}"] if ratios else ["", ""]


def _against_a_chain(folder: Path, short: Runs, chain: Runs) -> str:
    groups = {name: [path.stem for path in instances_of(folder, name)] for name in SETS}
    groups["**Together**"] = [name for names in groups.values() for name in names]
    rows = []
    for group, names in groups.items():
        pairs = [(_mean(chain[n]), _mean(short[n])) for n in names if chain[n] and short[n]]
        if pairs:
            sums = (_figure(sum(means)) for means in zip(*pairs, strict=True))
            rows.append([group, *sums, *_signed_ranks(pairs)])
    header = ["Set", "Plain chain", "Default", "Instances where the chain is lower, higher", "p"]
    return _table("A plain chain", header, rows)


def _cpsat(folder: Path, out: Path, short: Runs) -> str:
    rows = []
    for name in (path.stem for path in sample_of(folder)):
        theirs = [json.loads(path.read_text()) for path in out.glob(f"{name}-seed*.json")]
        rows.append([name, _figure(_mean(theirs)), _figure(_mean(short[name]))])
    return _table("CP-SAT", ["Instance", "CP-SAT", "islands"], rows)
