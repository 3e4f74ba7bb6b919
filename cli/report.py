"""`islands report`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.messages import say, show, show_json, warn
from cli.options import JsonOption
from islands.counting import counted
from islands.errors import InputError


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"


class TableName(StrEnum):
    results = "results"
    summary = "summary"
    published = "published"
    totals = "totals"
    comparisons = "comparisons"
    friedman = "friedman"
    wilcoxon = "wilcoxon"
    provenance = "provenance"


class Clock(StrEnum):
    seconds = "seconds"
    steps = "steps"


FoldersArgument = Annotated[
    list[Path], typer.Argument(metavar="DIR...", help="Results folders of solve or sweep.")
]


def report(
    folders: FoldersArgument,
    published: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="CSV",
            help="Published costs to compare with: columns instance, and best (or best_known), "
            "mean or median. May be repeated.",
        ),
    ] = None,
    form: Annotated[
        Format, typer.Option("--format", help="How to print the tables.")
    ] = Format.text,
    table: Annotated[
        TableName | None,
        typer.Option(help="Print only this table.", show_default="all; for CSV, summary"),
    ] = None,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write one self-contained page, with charts."),
    ] = None,
    figures: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write each chart as SVG and PDF."),
    ] = None,
    by: Annotated[
        Clock | None, typer.Option(help="What charts run along.", show_default="as the budget")
    ] = None,
    targets: Annotated[
        list[str] | None,
        typer.Option(
            "--target",
            metavar="[INSTANCE=]COST",
            help="For the chart of time to target: a cost, 'feasible', or a share above the best "
            "known such as 5%. May be repeated.",
            show_default="the median cost",
        ),
    ] = None,
    instances: Annotated[
        list[str] | None,
        typer.Option(
            "--instance",
            metavar="NAME",
            help="Only these, in this order. May be a wildcard, and repeated.",
        ),
    ] = None,
    configs: Annotated[
        list[str] | None,
        typer.Option("--config", metavar="NAME", help="Likewise, for configurations."),
    ] = None,
    rename: Annotated[
        list[str] | None,
        typer.Option(
            metavar="OLD=NEW", help="Rename an instance or configuration. May be repeated."
        ),
    ] = None,
    runs: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write every run's row as one Parquet file."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Summarise and compare stored runs."""
    from islands.experiments import api

    if as_json and form not in (Format.text, Format.json):
        raise InputError(f"Give either --json or --format {form}, not both.")
    if table in (TableName.published, TableName.totals) and not published:
        raise InputError(f"--table {table} needs the results to compare with: --published CSV.")
    if (by or targets) and not (html or figures):
        raise InputError("--by and --target are for charts. Add --figures FOLDER or --html FILE.")

    found = api.report(
        folders,
        published=published or (),
        instances=instances or (),
        configs=configs or (),
        rename=rename or (),
        notify=say,
    )
    charts: tuple[Any, ...] = by and by.value, targets or ()
    written = [str(path) for path in (html, runs) if path]
    if figures is not None:
        count = len(found.write_figures(figures, *charts)) // 2
        written.append(f"{counted(count, 'figure')} in {figures}, as SVG and PDF")
    if html is not None:
        found.write_html(html, *charts)
    if runs is not None:
        found.write_runs(runs)

    name = table.value if table else None
    if as_json or form is Format.json:
        show_json(found.as_dict())
    elif form is Format.csv:
        show(found.to_csv(name or "summary").removesuffix("\n"))
    elif found.tables(name):
        writers = {Format.markdown: found.to_markdown, Format.latex: found.to_latex}
        show(writers.get(form, found.to_text)(name).removesuffix("\n"))
    else:
        say(f"These runs give no {name or 'summary'} table.")

    for file, reason in found.skipped.items():
        warn(f"skipped {file}: {reason}.")
    reasons = [test.reason for test in found.untested if test.test == name]
    for note in dict.fromkeys([*reasons, *found.notes]):
        say(note, "yellow")
    for what in written:
        say(f"Wrote {what}")
