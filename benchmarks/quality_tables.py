"""The quality benchmark's runs as Markdown tables.

NaN stands for a figure that was not measured, and infinity for no feasible timetable.
"""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean, stdev

import numpy as np

from benchmarks.checked_runs import (
    Run,
    Runs,
    checked_runs,
    cost,
    mean_cost,
    slowest_to_feasible,
    witness_cost,
)
from benchmarks.protocols import (
    FEASIBILITY_SET,
    ISLANDS,
    POST_ENROLMENT_SETS,
    SETS,
    SHORT_SECONDS,
    VARIANTS,
    Selection,
)
from islands.experiments.report.permutation import paired_test
from islands.experiments.report.ranks import dense_ranks, doubled_ranks
from islands.results.published import Published

Column = list[str]  # its heading, a cell for each instance, and its total


def describe(selection: Selection, out: Path, published: Published) -> str:
    """A table for whatever has been run."""
    every = selection.of(*selection.sets)
    timed = checked_runs(every, out / "short", out / "long")
    lewis, ablation, chain = (checked_runs(every, out / p) for p in ("lewis", "ablation", "chain"))
    short = {name: _at(timed, name, SHORT_SECONDS) for name in every}
    sections = [
        _set(
            name, {each: path for each, path in instances.items() if timed[each]}, timed, published
        )
        for name, instances in selection.sets.items()
        if any(timed[each] for each in instances)
    ]
    sections += [_feasibility(selection, lewis)] if lewis else []
    sections += [_ablation(selection, ablation)] if ablation else []
    sections += [_against_a_chain(selection, short, chain)] if chain else []
    if selection.sample and (out / "cpsat").is_dir():
        sections.append(_cpsat(selection, out / "cpsat", short))
    if plotted := {name: short[name] for name in selection.sample if short[name]}:
        from benchmarks.convergence import plot

        plot(out / "short", plotted)
    return "\n\n".join(sections) or f"{out} holds no finished run of these instances."


def _at(runs: Runs, instance: str, seconds: float) -> list[Run]:
    return [run for run in runs[instance] if run["budget_seconds"] == seconds]


def _figure(value: float, form: str = ",.1f") -> str:
    return "" if math.isnan(value) else "none found" if value == math.inf else format(value, form)


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return f"### {title}\n\n" + "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _column(
    heading: str,
    values: Sequence[float],
    form: str = ",.1f",
    total: Callable[[list[float]], float] = sum,
) -> Column:
    """The total says so if it leaves out any instance."""
    known = [value for value in values if math.isfinite(value)]
    part = f" ({len(known)} of {len(values)})" if len(known) < len(values) else ""
    footer = f"**{total(known):{form}}**{part}" if known else ""
    return [heading, *(_figure(value, form) for value in values), footer]


def _set(name: str, instances: Mapping[str, Path], runs: Runs, published: Published) -> str:
    def theirs(figure: str) -> list[float]:
        found = (published.of(instance).get(figure) for instance in instances)
        return [math.nan if each is None else each.cost for each in found]

    if name == "universities":
        reference, footer = [*map(witness_cost, instances.values())], "Sum; mean share"
        columns = [_column("Witness", reference, ",.0f")]
    else:
        reference = theirs("best")
        footer = "Sum; geometric mean" if name == "itc2019" else "Sum"
        columns = [
            _column("Published mean", theirs("mean")),
            _column("Best known", reference, ",.0f"),
        ]

    for seconds in sorted({run["budget_seconds"] for each in instances for run in runs[each]}):
        budget = f"{ISLANDS} × {seconds:g} s"
        samples = [_at(runs, instance, seconds) for instance in instances]
        means = [*map(mean_cost, samples)]
        ratios = [
            ours / base if base else math.nan for ours, base in zip(means, reference, strict=True)
        ]
        columns.append(_column(f"Mean, {budget}", means))
        if name == "universities":
            columns.append(_column("Share of witness", ratios, ".0%", fmean))
        elif name == "itc2019":
            columns.append(_column("Ratio", ratios, ".3f", geometric_mean))
        if any(len(sample) > 1 for sample in samples):
            each_run = (", ".join(_figure(cost(run), ".0f") for run in some) for some in samples)
            columns.append(["Runs", *each_run, ""])

    if name not in POST_ENROLMENT_SETS:
        slowest = (_figure(slowest_to_feasible(runs[each]), ".2f") for each in instances)
        columns.append(["First feasible, s", *slowest, ""])
    filled = (column for column in columns if any(column[1:]))
    header, *rows = zip(["Instance", *instances, f"**{footer}**"], *filled, strict=True)
    return _table(SETS[name].title, header, rows)


def _feasibility(selection: Selection, runs: Runs) -> str:
    names = [name for name in selection.of(FEASIBILITY_SET) if runs[name]]
    slowest = {name: slowest_to_feasible(runs[name]) for name in names}
    budget = min(run["budget_seconds"] for name in names for run in runs[name])
    rows = [
        [
            f"{limit:g} s",
            sum(seconds <= limit for seconds in slowest.values()),
            ", ".join(name for name in names if slowest[name] > limit),
        ]
        for limit in (*(limit for limit in (1, 10, 20) if limit < budget), budget)
    ]
    header = ["Within", f"Complete, of {len(names)}", "Not complete"]
    return _table(SETS[FEASIBILITY_SET].title, header, rows)


def _ablation(selection: Selection, runs: Runs) -> str:
    names = [name for name in selection.sample if runs[name]]
    header = ["Variant", *names, "Sum", "Against the default: lower, higher", "p"]
    return _table("Ablation", header, _ablation_rows(names, runs))


def _ablation_rows(names: Sequence[str], runs: Runs) -> Iterator[list[str]]:
    """Over the seeds that every variant has finished."""
    costs = {(run["config"], name, run["seed"]): cost(run) for name in names for run in runs[name]}
    seeds = sorted({seed for _, _, seed in costs})
    seeds = [s for s in seeds if all((v.name, n, s) in costs for v in VARIANTS for n in names)]
    for variant in VARIANTS if seeds else ():
        means = [fmean(costs[variant.name, name, seed] for seed in seeds) for name in names]
        sums = [sum(costs[variant.name, name, seed] for name in names) for seed in seeds]
        test = _signed_rank_test(
            (costs[variant.name, name, seed], costs["default", name, seed])
            for name in names
            for seed in seeds
        )
        total = _figure(fmean(sums), ".0f")
        if len(sums) > 1 and math.isfinite(sum(sums)):
            total += f" ± {stdev(sums) / math.sqrt(len(sums)):.0f}"
        yield [variant.name, *(_figure(mean, ".0f") for mean in means), total, *test]


def log_ratio(one: float, other: float) -> float:
    """Of two costs, so that no one instance outweighs the rest. Adding 10 damps those near 0."""
    return math.log(one + 10) - math.log(other + 10)


def _signed_rank_test(pairs: Iterable[tuple[float, float]]) -> list[str]:
    """How many first costs are lower and higher than the second, and Wilcoxon's p."""
    ratios = [log_ratio(one, other) for one, other in pairs if one != other]
    if not ratios:
        return ["", ""]
    signs = np.sign(ratios).astype(np.int64)
    test = paired_test(signs * doubled_ranks(dense_ranks([abs(ratio) for ratio in ratios])))
    return [f"{np.sum(signs < 0)}, {np.sum(signs > 0)}", f"{test.p:.2g}"]


def _against_a_chain(selection: Selection, short: Runs, chain: Runs) -> str:
    groups = {SETS[name].title: selection.of(name) for name in POST_ENROLMENT_SETS}
    groups["**Together**"] = selection.of(*POST_ENROLMENT_SETS)
    rows = []
    for group, names in groups.items():
        both = [name for name in names if chain[name] and short[name]]
        if pairs := [(mean_cost(chain[name]), mean_cost(short[name])) for name in both]:
            sums = (_figure(sum(means)) for means in zip(*pairs, strict=True))
            rows.append([group, *sums, *_signed_rank_test(pairs)])
    header = ["Set", "Plain chain", "Default", "Instances where the chain is lower, higher", "p"]
    return _table("A plain chain", header, rows)


def _cpsat(selection: Selection, out: Path, short: Runs) -> str:
    rows = []
    for name in selection.sample:
        theirs = [json.loads(path.read_text()) for path in out.glob(f"{name}-seed*.json")]
        rows.append([name, _figure(mean_cost(theirs)), _figure(mean_cost(short[name]))])
    return _table("CP-SAT", ["Instance", "CP-SAT", "islands"], rows)
