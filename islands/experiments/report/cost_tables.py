"""The tables of costs: results and summary, and the same beside published figures."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from islands.counting import some_of
from islands.experiments.report.analysis import Analysis
from islands.experiments.report.ranks import ALPHA
from islands.experiments.report.standings import Standing
from islands.experiments.report.summary import CONFIDENCE, Summary
from islands.experiments.report.table import NONE, Table, number, p_equals

_FIGURES = "best", "median", "mean"
_MARKS = {
    "*": f"Significantly better than every other (Mann–Whitney with Holm's correction, {ALPHA}).",
    "↓": "Significantly worse than the winner.",
    "†": "Some runs were infeasible; the mean is of the others.",
    "§": "Some runs are missing.",
    "!": "Some runs overran the budget.",
}


def results_table(analysis: Analysis) -> Table:
    study = analysis.study
    figures = {(row.instance, row.config): row for row in analysis.summary}
    headings, rows = ["Instance"], [[row.instance] for row in analysis.results]
    if not study.has_one_budget:
        headings.append("Budget")
        endings = {" on " + row.budget.rpartition(" on ")[2] for row in analysis.results}
        common = endings.pop() if len(endings) == 1 else ""  # the islands, said once in a note
        for cells, row in zip(rows, analysis.results, strict=True):
            cells.append(row.budget.removesuffix(common))
    words = range(len(headings))
    if any(row.best_known is not None for row in analysis.results):
        headings.append("Best known")
        for cells, row in zip(rows, analysis.results, strict=True):
            cells.append(_as_published(row.best_known))
    start = len(headings)
    for cells, row in zip(rows, analysis.results, strict=True):
        cells += [_result(row, figures.get((row.instance, label))) for label in study.configs]
    strong = frozenset(
        (index, start + study.configs.index(label))
        for index, row in enumerate(analysis.results)
        for label in row.winners
    )
    marks = {mark for cells in rows for cell in cells[start:] for mark in _MARKS if mark in cell}
    notes = [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in marks]
    if strong:
        notes.insert(0, "The winner is feasible most often, and then has the lowest mean.")
    if len(study.configs) > 1 and len(rows) > 1:
        wins = Counter(label for row in analysis.results for label in row.winners)
        rows.append(["Wins", *[""] * (start - 1), *(str(wins[label]) for label in study.configs)])
    for test in analysis.friedman:
        ranks = (number(test.mean_ranks.get(label), 2) for label in study.configs)
        rows.append(["Mean rank", *[""] * (start - 1), *ranks])
        notes.append(f"Friedman's test on {test.instances} instances: {p_equals(test.p)}.")
    if cited := _citations(analysis.summary):
        notes.append(f"Best known: {some_of(cited, 12)}.")
    fewest, most = (pick(row.runs for row in analysis.summary) for pick in (min, max))
    runs = f"{fewest} to {most} runs" if fewest < most else f"{most} run{'s' * (most > 1)}"
    title = f"Mean {study.measure} of {runs} {study.conditions}"
    title += "" if study.has_one_budget else common
    headings += study.configs
    return Table("results", title, headings, rows, words, notes, strong, len(analysis.results))


def _result(standing: Standing, row: Summary | None) -> str:
    if row is None:
        return NONE
    applies = {
        "*": row.config in standing.significant,
        "↓": row.config in standing.worse,
        "†": bool(_dagger(row)),
        "§": row.runs < row.planned_runs,
        "!": row.overrun_runs > 0,
    }
    cost = "infeasible" if row.mean is None else number(row.mean)
    feasible = f" ({row.feasible_runs}/{row.runs})" if _dagger(row) else ""
    return cost + "".join(mark for mark in _MARKS if applies[mark]) + feasible


def _citations(summaries: Sequence[Summary]) -> list[str]:
    known = [row for row in summaries if row.published_best is not None]
    credits = (row.published_best_solver or row.published_best_source for row in known)
    return list(dict.fromkeys(filter(None, credits)))


def summary_table(analysis: Analysis) -> Table:
    study, summaries = analysis.study, analysis.summary
    headings = [
        *("Instance", "Configuration", "Runs", "Feasible", "Best", "Median", "Mean", "SD"),
        *(f"{CONFIDENCE:.0%} CI", "Feasible in"),
    ]
    rows = [
        [
            row.instance,
            row.config,
            str(row.runs)
            + (f" of {row.planned_runs}" if row.runs < row.planned_runs else "")
            + "!" * (row.overrun_runs > 0),
            _share(row.feasible_share),
            number(row.best, 0),
            "infeasible" if row.median is None else number(row.median),
            number(row.mean) + _dagger(row),
            number(row.std),
            NONE if row.ci_low is None else f"[{number(row.ci_low)}, {number(row.ci_high)}]",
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
    words = [0, 1]
    if not study.has_one_budget:
        words.append(len(headings))
        headings.append("Budget")
        for cells, row in zip(rows, summaries, strict=True):
            cells.append(row.budget)
    if any(map(_dagger, summaries)):
        notes.append(
            "† Mean, SD and interval of the feasible runs. The median ranks the rest last."
        )
    if any(row.overrun_runs for row in summaries):
        notes.append(f"! {_MARKS['!']}")
    strong = frozenset(
        (row, headings.index(figure.title()))
        for figure in _FIGURES
        for row in _lowest_rows(summaries, figure)
    )
    title = f"{study.measure.capitalize()} {study.conditions}"
    return Table("summary", title, headings, rows, words, notes, strong)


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


def published_table(analysis: Analysis) -> Table:
    rows, sources = [], dict[str, int]()
    for row in analysis.summary:
        figures = {name: getattr(row, f"published_{name}") for name in _FIGURES}
        known = {name: cost for name, cost in figures.items() if cost is not None}
        for name, theirs in sorted(known.items(), key=lambda figure: figure[1]):
            gap, solver = getattr(row, f"gap_{name}"), getattr(row, f"published_{name}_solver")
            digits = 0 if name == "best" and theirs % 1 == 0 else 1
            ours = "infeasible" if gap is None else number(getattr(row, name), digits)
            # A mean and a median both stand for a typical run.
            outdone = any(
                cost < theirs and getattr(row, f"published_{other}_solver") != solver
                for other, cost in known.items()
                if other != "best"
            )
            source = getattr(row, f"published_{name}_source")
            cited = f"[{sources.setdefault(source, len(sources) + 1)}]" if source else None
            rows.append(
                [
                    *(row.instance, row.config, name),
                    ours + (_dagger(row) if name == "mean" else ""),
                    number(theirs, digits) + "‡" * outdone,
                    NONE if gap is None else f"{gap:+z.{digits}f}" if gap else "0",
                    NONE if gap is None or theirs == 0 else f"{gap / theirs:+z.0%}",
                    " ".join(filter(None, [solver, cited])) or NONE,
                ]
            )
    headings = ("Instance", "Configuration", "Figure", "Ours", "Published", "Gap", "Gap %", "By")
    notes = [
        "Against the lowest published figure of each kind, the strongest first. "
        "A negative gap is in our favour."
    ]
    if any(cells[3].endswith("†") for cells in rows):
        notes.append("† Of the feasible runs.")
    if any(cells[4].endswith("‡") for cells in rows):
        notes.append("‡ Outdone by the typical run of a solver above, so beating it says little.")
    notes += [f"[{place}] {source.rstrip('.')}." for source, place in sources.items()]
    title = f"Gap to published results {analysis.study.conditions}"
    return Table("published", title, headings, rows, (0, 1, 2, 7), notes)


def totals_table(analysis: Analysis) -> Table:
    headings = (
        *("Set", "Configuration", "Feasible", "Sum of bests", "Best known", "Sum of means"),
        *("Published means", "Ratio"),
    )
    rows = [
        [
            *(row.set, row.config, f"{row.feasible_instances} of {row.instances}"),
            *(number(row.sum_best, 0), number(row.published_sum_best, 0)),
            *(number(row.sum_mean), number(row.published_sum_mean)),
            number(row.ratio_to_best, 3),
        ]
        for row in analysis.totals
    ]
    notes = [
        "Sums over the instances on which every run was feasible. The published sums take each "
        "instance's lowest figure, whose source is in the table of gaps.",
        "Ratio: the geometric mean of our mean divided by the best known, where that is not 0.",
    ]
    title = f"Totals beside published results {analysis.study.conditions}"
    return Table("totals", title, headings, rows, (0, 1), notes)


def _as_published(cost: float | None) -> str:
    return number(cost, 0 if cost is not None and cost % 1 == 0 else 1)


def _dagger(row: Summary) -> str:
    return "†" if 0 < row.feasible_runs < row.runs else ""


def _share(share: float) -> str:
    """Never rounded to all or none."""
    return f"{share if share in (0, 1) else min(max(share, 0.01), 0.99):.0%}"


def _seconds(seconds: float | None) -> str:
    return NONE if seconds is None else f"{seconds:.{2 if seconds < 10 else 1}f} s"
