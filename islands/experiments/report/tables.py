"""Every table of a report, and those of its tests."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from islands.counting import some_of
from islands.experiments.report.analysis import Analysis
from islands.experiments.report.cost_tables import (
    published_table,
    results_table,
    summary_table,
    totals_table,
)
from islands.experiments.report.permutation import RESAMPLES
from islands.experiments.report.provenance import Origin
from islands.experiments.report.ranks import ALPHA
from islands.experiments.report.table import Table, number, p_equals, p_value

_METHODS = {
    "exact": "exact",
    "permutation": f"from {RESAMPLES:,} seeded permutations",
    "normal": "from the normal approximation",
}


def tables_of(analyses: Sequence[Analysis], provenance: Sequence[Origin]) -> list[Table]:
    """One of each kind for each study, if it has any rows."""
    makers = results_table, summary_table, published_table, totals_table
    tables = [
        _with_cautions(make(analysis), analysis)
        for make in (*makers, _comparisons, _friedman, _wilcoxon)
        for analysis in analyses
        if analysis.summary
    ]
    return [table for table in (*tables, _provenance(provenance)) if table.rows]


def _with_cautions(table: Table, analysis: Analysis) -> Table:
    """A table is copied into a paper without the report's notes."""
    notes = [test.reason for test in analysis.untested if test.test == table.kind]
    if analysis.missing:
        gaps = [
            f"{row.instance} with {row.config} has {row.runs} of {row.planned_runs}"
            for row in analysis.missing
        ]
        notes.append(f"From {analysis.shortfall}: {some_of(gaps)}.")
    return replace(table, notes=[*table.notes, *notes])


def _comparisons(analysis: Analysis) -> Table:
    comparisons = analysis.comparisons
    headings = (
        *("Instance", "First", "Second", "t", "df", "p (t)", "U", "p (U)", "Method", "A12"),
        "Verdict",
    )
    rows = [
        [
            *(row.instance, row.first, row.second),
            number(row.t, 2) + ("‡" if row.t_on_ranks and row.t is not None else ""),
            *(str(row.df), p_value(row.t_p_permutation), number(row.u), p_value(row.u_p_holm)),
            *(row.u_method, number(row.a12, 2), row.verdict),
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
    title = f"Comparisons on each instance {analysis.study.conditions}"
    return Table("comparisons", title, headings, rows, (0, 1, 2, 8, 10), notes)


def _friedman(analysis: Analysis) -> Table:
    ranks = (pair for test in analysis.friedman for pair in test.mean_ranks.items())
    rows = [[label, number(rank, 2)] for label, rank in ranks]
    notes = [
        f"Friedman's test on {test.instances} instances: χ² = {test.chi_squared:.2f}, "
        f"df = {test.df}, {p_equals(test.p)} ({_METHODS[test.method]}); {test.verdict}."
        for test in analysis.friedman
    ]
    title = f"Ranking across instances {analysis.study.conditions}"
    return Table("friedman", title, ("Configuration", "Mean rank"), rows, [0], notes)


def _wilcoxon(analysis: Analysis) -> Table:
    headings = ("First", "Second", "Wins", "Ties", "Losses", "W", "p", "p (Holm)", "Verdict")
    rows = [
        [
            *(row.first, row.second, str(row.wins), str(row.ties), str(row.losses)),
            *(number(row.w), p_value(row.p), p_value(row.p_holm), row.verdict),
        ]
        for row in analysis.wilcoxon
    ]
    note = (
        "Wilcoxon's signed-rank test, two-sided, on the share feasible and then the mean cost. "
        f"The p-values are {_methods(row.method for row in analysis.wilcoxon)}."
    )
    title = f"Comparisons across instances {analysis.study.conditions}"
    return Table("wilcoxon", title, headings, rows, (0, 1, 8), [note])


def _provenance(origins: Sequence[Origin]) -> Table:
    rows = [[row.subject, row.name, str(row.runs), row.detail] for row in origins]
    note = "A configuration's file can be given to --config."
    headings = "Subject", "Name", "Runs", "Detail"
    return Table("provenance", "Where the runs came from", headings, rows, (0, 1, 3), [note])


def _methods(used: Iterable[str]) -> str:
    return " or ".join(_METHODS[method] for method in sorted(set(used)))
