"""The report as one HTML page that needs no other file and no network."""

from dataclasses import replace
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from islands.counting import counted
from islands.errors import InputError
from islands.experiments.report.curves import chart_data
from islands.experiments.report.report import Report
from islands.experiments.report.tables import printable, tables_of
from islands.files import write_text


def write_page(report: Report, path: Path) -> Report:
    """Returns the report with the files added that the charts had to skip."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / 'report.html'}.")
    if path.exists() and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} exists and is not a web page. Give a name that ends in .html.")
    skipped = dict(report.skipped)
    charts = chart_data(report.scenarios, skipped.__setitem__)
    report = replace(report, skipped=skipped)
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = environment.get_template("page.html").render(
        report=report,
        tables=tables_of(report),
        charts=charts,
        skipped=[printable(f"{file}: {reason}") for file, reason in skipped.items()],
        counted=counted,
    )
    write_text(path, page)
    return report
