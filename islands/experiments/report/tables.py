"""The report as tables of text, shared by the terminal, Markdown, LaTeX and the page."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal

from islands.experiments.report.across_instances import Friedman, Wilcoxon
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.permutation import RESAMPLES
from islands.experiments.report.ranks import ALPHA
from islands.experiments.report.report import Report
from islands.experiments.report.summary import CONFIDENCE, Summary
from islands.experiments.report.totals import Total

Kind = Literal["summary", "published", "totals", "comparisons", "wilcoxon", "friedman"]
NONE = "–"
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")
_METHODS = {
    "exact": "exact",
    "permutation": f"from {RESAMPLES:,} seeded permutations",
    "normal": "from the normal approximation",
}
_TEXT_COLUMNS = {
    "Set",
    "Method",
    "Instance",
    "Configuration",
    "First",
    "Second",
    "Verdict",
    "Figure",
    "By",
}


@dataclass(frozen=True)
class Table:
    kind: Kind
    title: str
    headings: Sequence[str]
    rows: list[list[str]]
    notes: list[str] = field(default_factory=list)
    strong: frozenset[tuple[int, int]] = frozenset()  # (row, column) of each cell to stress

    @property
    def numeric(self) -> list[bool]:
        return [heading not in _TEXT_COLUMNS for heading in self.headings]


def tables_of(report: Report) -> list[Table]:
    """One table of each kind for each budget."""
    published = [row for row in report.summary if any(_published_figures(row))]
    return [
        *(_summary(budget, rows) for budget, rows in _by_budget(report.summary)),
        *(_published(budget, rows) for budget, rows in _by_budget(published)),
        *(_totals(budget, rows) for budget, rows in _by_budget(report.totals)),
        *(_comparisons(budget, rows) for budget, rows in _by_budget(report.comparisons)),
        *map(_friedman, report.friedman),
        *(_wilcoxon(budget, rows) for budget, rows in _by_budget(report.wilcoxon)),
    ]


def printable(text: str) -> str:
    """A name on one line, with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in _UNPRINTABLE else c for c in text)


def _by_budget(rows: Iterable[Any]) -> Iterator[tuple[str, list[Any]]]:
    return ((budget, list(group)) for budget, group in groupby(rows, lambda row: row.budget))


def _summary(budget: str, summaries: Sequence[Summary]) -> Table:
    headings = [
        *("Instance", "Configuration", "Runs", "Feasible", "Best", "Median", "Mean", "SD"),
        *(f"{CONFIDENCE:.0%} CI", "Feasible in"),
    ]
    rows = [
        [
            row.instance,
            row.config,
            str(row.runs),
            _share(row.feasible_share),
            _number(row.best, 0),
            "infeasible" if row.median is None else _number(row.median),
            _number(row.mean) + _dagger(row),
            _number(row.std),
            NONE if row.ci_low is None else f"[{_number(row.ci_low)}, {_number(row.ci_high)}]",
            _seconds(row.feasible_seconds),
        ]
        for row in summaries
    ]
    notes = [
        "CI: Student's interval for the mean, which assumes normal costs.",
        "Feasible in: median time to a feasible timetable.",
    ]
    if any(row.median_low is not None for row in summaries):
        headings.append("Median CI")
        notes.append(f"Median CI: an exact interval of at least {CONFIDENCE:.0%}, from 6 runs on.")
        for cells, row in zip(rows, summaries, strict=True):
            high = "infeasible" if row.median_high is None else row.median_high
            cells.append(NONE if row.median_low is None else f"[{row.median_low}, {high}]")
    if any(map(_dagger, summaries)):
        notes.append(
            "† Mean, SD and interval of the feasible runs. The median ranks the rest last."
        )
    strong = frozenset(
        (row, headings.index(heading))
        for heading in ("Best", "Median", "Mean")
        for row in _lowest_rows(summaries, heading.lower())
    )
    return Table("summary", f"Soft cost after {budget}", headings, rows, notes, strong)


def _lowest_rows(summaries: Sequence[Summary], figure: str) -> Iterator[int]:
    """On each instance, the rows with the lowest figure, unless all have it."""
    for _, rows in groupby(enumerate(summaries), lambda pair: pair[1].instance):
        # A mean that leaves out more infeasible runs is not the better for it.
        rank_keys = {
            index: (
                -row.feasible_share if figure == "mean" else 0,
                math.inf if cost is None else cost,
            )
            for index, row in rows
            for cost in [getattr(row, figure)]
        }
        lowest = min(rank_keys.values())
        if lowest != max(rank_keys.values()):
            yield from (index for index, rank_key in rank_keys.items() if rank_key == lowest)


def _published_figures(row: Summary) -> list[bool]:
    return [getattr(row, f"published_{name}") is not None for name in ("best", "median", "mean")]


def _published(budget: str, summaries: Sequence[Summary]) -> Table:
    rows = []
    for row in summaries:
        for name in ("best", "median", "mean"):
            theirs, gap = getattr(row, f"published_{name}"), getattr(row, f"gap_{name}")
            if theirs is None:
                continue
            digits = 0 if name == "best" and theirs.is_integer() else 1
            ours = "infeasible" if gap is None else _number(getattr(row, name), digits)
            rows.append(
                [
                    *(row.instance, row.config, name),
                    ours + (_dagger(row) if name == "mean" else ""),
                    _number(theirs, digits),
                    NONE if gap is None else f"{gap:+z.{digits}f}" if gap else "0",
                    NONE if gap is None or theirs == 0 else f"{gap / theirs:+z.0%}",
                    getattr(row, f"published_{name}_solver") or NONE,
                ]
            )
    headings = ("Instance", "Configuration", "Figure", "Ours", "Published", "Gap", "Gap %", "By")
    notes = ["Against the lowest published figure of each kind. A negative gap is in our favour."]
    if any(map(_dagger, summaries)):
        notes.append("† Of the feasible runs.")
    return Table("published", f"Gap to published results after {budget}", headings, rows, notes)


def _totals(budget: str, totals: Sequence[Total]) -> Table:
    headings = (
        *("Set", "Configuration", "Feasible", "Sum of bests", "Best known", "Sum of means"),
        *("Published means", "Ratio"),
    )
    rows = [
        [
            *(row.set, row.config, f"{row.feasible_instances} of {row.instances}"),
            *(_number(row.sum_best, 0), _number(row.published_sum_best, 0)),
            *(_number(row.sum_mean), _number(row.published_sum_mean)),
            _number(row.ratio_to_best, 3),
        ]
        for row in totals
    ]
    notes = [
        "Sums over the instances on which every run was feasible.",
        "Ratio: the geometric mean of our mean divided by the best known, where that is not 0.",
    ]
    return Table("totals", f"Totals beside published results after {budget}", headings, rows, notes)


def _comparisons(budget: str, comparisons: Sequence[Comparison]) -> Table:
    headings = (
        *("Instance", "First", "Second", "t", "df", "p (t)", "U", "p (U)", "Method", "A12"),
        "Verdict",
    )
    rows = [
        [
            *(row.instance, row.first, row.second),
            _number(row.t, 2) + ("‡" if row.t_on_ranks and row.t is not None else ""),
            *(str(row.df), _p(row.t_p_permutation), _number(row.u), _p(row.u_p_holm)),
            *(row.u_method, _number(row.a12, 2), row.verdict),
        ]
        for row in comparisons
    ]
    notes = [
        "Two-sided. t: pooled, and negative when the first is better. Its p-values are "
        f"{_methods(row.t_method for row in comparisons)}, not from Student's distribution.",
        f"U: Mann–Whitney, which gives the verdict, at {ALPHA}. Its p-values are "
        f"{_methods(row.u_method for row in comparisons)}, with Holm's correction within the "
        "instance.",
        "A12: the chance that a run of the first beats a run of the second.",
    ]
    if any(row.t_on_ranks and row.t is not None for row in comparisons):
        notes.append("‡ On ranks, with the infeasible runs last.")
    if any(row.t is None for row in comparisons):
        notes.append("There is no t where neither sample varies.")
    return Table(
        "comparisons", f"Comparisons on each instance after {budget}", headings, rows, notes
    )


def _friedman(test: Friedman) -> Table:
    rows = [[label, _number(rank, 2)] for label, rank in test.mean_ranks.items()]
    note = (
        f"Friedman's test on {test.instances} instances: χ² = {test.chi_squared:.2f}, "
        f"df = {test.df}, p {'' if test.p < 0.001 else '= '}{_p(test.p)} "
        f"({_METHODS[test.method]}); {test.verdict}."
    )
    title = f"Ranking across instances after {test.budget}"
    return Table("friedman", title, ("Configuration", "Mean rank"), rows, [note])


def _wilcoxon(budget: str, tests: Sequence[Wilcoxon]) -> Table:
    headings = ("First", "Second", "Wins", "Ties", "Losses", "W", "p", "p (Holm)", "Verdict")
    rows = [
        [
            *(row.first, row.second, str(row.wins), str(row.ties), str(row.losses)),
            *(_number(row.w), _p(row.p), _p(row.p_holm), row.verdict),
        ]
        for row in tests
    ]
    note = (
        "Wilcoxon's signed-rank test, two-sided, on the share feasible and then the mean cost. "
        f"The p-values are {_methods(row.method for row in tests)}."
    )
    return Table("wilcoxon", f"Comparisons across instances after {budget}", headings, rows, [note])


def _methods(used: Iterable[str]) -> str:
    return " or ".join(_METHODS[method] for method in sorted(set(used)))


def _dagger(row: Summary) -> str:
    return "†" if 0 < row.feasible_runs < row.runs else ""


def _number(value: float | None, digits: int = 1) -> str:
    return NONE if value is None else f"{value:z.{digits}f}"


def _share(share: float) -> str:
    """Never rounded to all or none."""
    return f"{share if share in (0, 1) else min(max(share, 0.01), 0.99):.0%}"


def _seconds(seconds: float | None) -> str:
    return NONE if seconds is None else f"{seconds:.{2 if seconds < 10 else 1}f} s"


def _p(p: float | None) -> str:
    return NONE if p is None else "<0.001" if p < 0.001 else f"{p:.3f}"
