"""`islands report`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cli.messages import say, show, show_json, warn
from cli.options import JsonOption
from islands.errors import InputError


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"


class TableName(StrEnum):
    summary = "summary"
    published = "published"
    totals = "totals"
    comparisons = "comparisons"
    friedman = "friedman"
    wilcoxon = "wilcoxon"


def report(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR...", help="Results folders of solve or sweep.")
    ],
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
    as_json: JsonOption = False,
) -> None:
    """Summarise and compare stored runs."""
    from islands.experiments.report import text, unrounded
    from islands.experiments.report.page import write_page
    from islands.experiments.report.report import build_report
    from islands.experiments.report.tables import tables_of
    from islands.results.published import read_published

    if as_json and form not in (Format.text, Format.json):
        raise InputError(f"Give either --json or --format {form}, not both.")
    if table in (TableName.published, TableName.totals) and not published:
        raise InputError(f"--table {table} needs the results to compare with: --published CSV.")

    found = build_report(folders, read_published(published, say) if published else None)
    if html is not None:
        found = write_page(found, html)

    if as_json or form is Format.json:
        show_json(unrounded.as_json(found))
    elif form is Format.csv:
        show(unrounded.as_csv(found, (table or TableName.summary).value).removesuffix("\n"))
    elif tables := [one for one in tables_of(found) if table in (None, one.kind)]:
        writers = {Format.markdown: text.as_markdown, Format.latex: text.as_latex}
        show(writers.get(form, text.as_plain)(tables).removesuffix("\n"))
    else:
        say(f"These runs give no {table or 'summary'} table.")

    for file, reason in found.skipped.items():
        warn(f"skipped {file}: {reason}.")
    for note in found.notes:
        say(note, "yellow")
    if html is not None:
        say(f"Wrote {html}")
