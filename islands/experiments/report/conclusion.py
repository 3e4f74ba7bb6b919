"""Which configuration is best and how sure that is, in a sentence."""

from collections import Counter
from collections.abc import Sequence

from islands.counting import counted, some_of
from islands.experiments.report.across_instances import Wilcoxon
from islands.experiments.report.analysis import Analysis
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.table import number, p_equals


def conclusion(analysis: Analysis) -> str:
    conditions = analysis.study.conditions
    caveat = f" This rests on {analysis.shortfall}." if analysis.shortfall else ""
    return f"{conditions[0].upper()}{conditions[1:]}, {_finding(analysis)}.{caveat}"


def _finding(analysis: Analysis) -> str:
    runs = sum(row.runs for row in analysis.summary)
    feasible = sum(row.feasible_runs for row in analysis.summary)
    if not runs:
        return "no run has finished with its whole budget"
    if not feasible:
        return "no configuration is best on cost: none was feasible in any run"
    labels = list(dict.fromkeys(row.config for row in analysis.summary))
    if len(labels) == 1:
        return (
            f"{labels[0]} was feasible in {feasible:,} of {counted(runs, 'run')}, and has no rival"
        )
    contested = [row for row in analysis.results if len(row.means) > 1]
    if not contested:
        return "no two configurations were run on the same instance, so none is best"
    wins = Counter(label for row in contested for label in row.winners)
    if not wins:
        return "no configuration is best: they tie on every instance"

    ranks = analysis.friedman[0].mean_ranks if analysis.friedman else {}
    merit = {label: (ranks.get(label, len(labels) + 1), -wins[label]) for label in labels}
    leaders = [label for label in labels if merit[label] == min(merit.values())]
    leader, *level = leaders
    if level:
        return f"no configuration is best: {some_of(leaders)} share the lead"
    if len(contested) > 1:
        grounds = f"it wins on {wins[leader]} of {len(contested)} instances"
        if clear := sum(leader in row.significant for row in contested):
            grounds += f", significantly on {clear}"
        return _how_sure(leader, labels, grounds, analysis.wilcoxon, "Wilcoxon across instances")
    (row,) = (
        row
        for row in analysis.summary
        if (row.instance, row.config) == (contested[0].instance, leader)
    )
    grounds = (
        f"on {row.instance} it was feasible in {row.feasible_runs} of {counted(row.runs, 'run')}, "
        f"at a mean {row.measure} of {number(row.mean)}"
    )
    return _how_sure(leader, labels, grounds, analysis.comparisons, "Mann–Whitney")


def _how_sure(
    leader: str, labels: list[str], grounds: str, tests: Sequence[Wilcoxon | Comparison], name: str
) -> str:
    own = [test for test in tests if leader in (test.first, test.second)]
    won = [test for test in own if test.better == leader]
    beaten = {label for test in won for label in (test.first, test.second)}
    if rivals := [label for label in labels if label not in {leader, *beaten}]:
        few = [test.verdict for test in own if test.verdict.startswith("too few")]
        return (
            f"{leader} is ahead ({grounds}), but its lead over {some_of(rivals, 3)} is not "
            f"established ({name}: {few[0] if few else 'no clear difference'})"
        )
    p = max(test.p_holm if isinstance(test, Wilcoxon) else test.u_p_holm for test in won)
    others = "every other" if len(won) > 1 else next(iter(beaten - {leader}))
    bound = p_equals(p).replace("=", "≤") if len(won) > 1 else p_equals(p)
    return f"{leader} is best ({grounds}), and significantly better than {others} ({name}, {bound})"
