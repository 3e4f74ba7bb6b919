"""The report's figures unrounded, as JSON and CSV."""

import csv
import io
from dataclasses import fields
from typing import Any

from islands.experiments.report.across_instances import Friedman, Wilcoxon
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.report import Report
from islands.experiments.report.summary import Summary
from islands.experiments.report.tables import Kind
from islands.experiments.report.totals import Total
from islands.formats.tables.cells.escaping import escape

_RECORDS = {
    "summary": Summary,
    "totals": Total,
    "comparisons": Comparison,
    "wilcoxon": Wilcoxon,
    "friedman": Friedman,
}


def as_json(report: Report) -> dict[str, Any]:
    return {
        "runs": report.runs,
        **{kind: [vars(row) for row in getattr(report, kind)] for kind in _RECORDS},
        "unfinished": [
            {
                "run_id": run.run_id,
                "instance": run.key.instance,
                "config": run.key.config,
                "seed": run.key.seed,
                "status": run.status,
                "error": run.error,
            }
            for run in report.unfinished
        ],
        "skipped": [{"file": str(file), "reason": why} for file, why in report.skipped.items()],
        "notes": report.notes,
    }


def as_csv(report: Report, kind: Kind) -> str:
    """One table, with the keys of the JSON as its columns."""
    name = "summary" if kind == "published" else kind
    columns = [field.name for field in fields(_RECORDS[name])]
    rows = [vars(row) for row in getattr(report, name)]
    if name == "friedman":
        columns = [*(column for column in columns if column != "mean_ranks"), "config", "mean_rank"]
        rows = [
            test | {"config": config, "mean_rank": rank}
            for test in rows
            for config, rank in test["mean_ranks"].items()
        ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for row in rows:
        cells = (row[column] for column in columns)
        writer.writerow(escape(cell) if isinstance(cell, str) else cell for cell in cells)
    return text.getvalue()
