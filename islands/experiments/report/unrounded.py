"""The report's tables unrounded, as CSV and Arrow."""

import csv
import io
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import pyarrow as pa

from islands.experiments.report.across_instances import Friedman, Wilcoxon
from islands.experiments.report.analysis import Missing
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.provenance import Origin
from islands.experiments.report.standings import Standing
from islands.experiments.report.summary import Summary
from islands.experiments.report.totals import Total
from islands.formats.tables.cells.escaping import escape

RECORDS = {
    "results": Standing,
    "summary": Summary,
    "totals": Total,
    "comparisons": Comparison,
    "wilcoxon": Wilcoxon,
    "friedman": Friedman,
    "provenance": Origin,
    "missing": Missing,
}

Columns = list[tuple[str, list[Any]]]  # a configuration may have the name of another column


def as_csv(kind: str, records: Sequence[Any]) -> str:
    def cell(value: Any) -> Any:
        value = "; ".join(map(str, value)) if isinstance(value, list) else value
        return escape(value) if isinstance(value, str) else value

    text = io.StringIO()
    lines = zip(*([name, *values] for name, values in _columns(kind, records)), strict=True)
    csv.writer(text, lineterminator="\n").writerows(map(cell, line) for line in lines)
    return text.getvalue()


def as_arrow(kind: str, records: Sequence[Any]) -> pa.Table:
    names, columns = zip(*_columns(kind, records), strict=True)
    return pa.table(list(columns), names=list(names))


def _columns(kind: str, records: Sequence[Any]) -> Columns:
    """The keys of the JSON, with what is nested there spread over columns or rows."""
    names = [field.name for field in fields(RECORDS[kind])]
    rows: list[dict[str, Any]] = [vars(record) for record in records]
    if kind == "friedman":
        names = [*(name for name in names if name != "mean_ranks"), "config", "mean_rank"]
        rows = [
            test | {"config": config, "mean_rank": rank}
            for test in rows
            for config, rank in test["mean_ranks"].items()
        ]
    columns: Columns = []
    for name in names:
        if name == "means":
            labels = dict.fromkeys(label for row in rows for label in row[name])
            columns += [(label, [row[name].get(label) for row in rows]) for label in labels]
        else:
            columns.append((name, [row[name] for row in rows]))
    return columns
