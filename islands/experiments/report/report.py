"""Everything a report says, and the forms that it can be given."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from islands.counting import counted
from islands.errors import InputError, did_you_mean
from islands.experiments.report.across_instances import Friedman, Wilcoxon
from islands.experiments.report.analysis import Analysis, Missing, Untested, analyse
from islands.experiments.report.charts.figures import write_figures
from islands.experiments.report.charts.targets import read_targets
from islands.experiments.report.conclusion import conclusion
from islands.experiments.report.latex import as_latex
from islands.experiments.report.notes import notes_on
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.provenance import Origin, provenance_of
from islands.experiments.report.samples import Study
from islands.experiments.report.selection import select
from islands.experiments.report.significance import tests_of
from islands.experiments.report.standings import Standing
from islands.experiments.report.stored_runs import NOT_BEGUN, StoredRun, StoredRuns, read_runs
from islands.experiments.report.studies import studies_of
from islands.experiments.report.summary import Summary
from islands.experiments.report.table import Table, printable
from islands.experiments.report.tables import tables_of
from islands.experiments.report.text import as_markdown, as_plain
from islands.experiments.report.totals import Total
from islands.experiments.report.traces import Clock
from islands.experiments.report.unrounded import RECORDS, as_arrow, as_csv
from islands.files import atomic_path
from islands.results.index import read_indexed
from islands.results.published import Published
from islands.results.schema import SCHEMAS

_PER_STUDY = [field.name for field in fields(Analysis) if field.name != "study"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Report:
    """Each list is a table, whose rows have the keys of the JSON as attributes."""

    results: list[Standing]
    summary: list[Summary]
    totals: list[Total]
    comparisons: list[Comparison]
    wilcoxon: list[Wilcoxon]
    friedman: list[Friedman]
    missing: list[Missing]
    untested: list[Untested]
    provenance: list[Origin]
    conclusions: list[str]  # which is best and how surely, for each study
    notes: list[str]
    _analyses: list[Analysis]
    _unfinished: list[StoredRun]
    _stored: StoredRuns

    @property
    def runs(self) -> int:
        return sum(row.runs for row in self.summary)

    @property
    def skipped(self) -> dict[Path, str]:
        """Why each file was not read. Drawing charts reads more of them."""
        return dict(sorted(self._stored.skipped.items()))

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "runs": self.runs,
            "conclusions": self.conclusions,
            **{name: list(map(vars, getattr(self, name))) for name in (*_PER_STUDY, "provenance")},
            "unfinished": [
                {
                    "run_id": run.run_id,
                    "instance": run.key.instance,
                    "config": run.key.config,
                    "seed": run.key.seed,
                    "status": run.status,
                    "error": run.error,
                }
                for run in self._unfinished
            ],
            "skipped": [{"file": str(file), "reason": why} for file, why in self.skipped.items()],
            "notes": self.notes,
        }

    def tables(self, table: str | None = None) -> list[Table]:
        """Rounded for reading: all of them, or those of one kind."""
        if table is not None:
            self._records(table)
        return [one for one in self._tables if table in (None, one.kind)]

    def to_arrow(self, table: str = "summary") -> pa.Table:
        """One table, unrounded. "runs" is the stored row of every run in the folders."""
        if table != "runs":
            return as_arrow(*self._records(table))
        skip = self._stored.skipped.__setitem__
        rows = pa.concat_tables(read_indexed(each, "runs", skip) for each in self._stored.folders)
        places = {run_id: place for place, run_id in enumerate(rows["run_id"].to_pylist())}
        return rows if len(places) == len(rows) else rows.take(sorted(places.values()))

    def to_csv(self, table: str = "summary") -> str:
        return as_csv(*self._records(table))

    def to_text(self, table: str | None = None) -> str:
        opening = "" if table else "".join(f"{printable(line)}\n\n" for line in self.conclusions)
        return opening + as_plain(self.tables(table))

    def to_markdown(self, table: str | None = None) -> str:
        return as_markdown(self.tables(table))

    def to_latex(self, table: str | None = None) -> str:
        return as_latex(self.tables(table))

    def write_runs(self, path: str | PathLike[str]) -> None:
        """`to_arrow("runs")` as one Parquet file."""
        path = Path(path)
        if path.suffix.lower() != ".parquet":
            raise InputError(f"{path}: give a name that ends in .parquet.")
        if path.parent.name in SCHEMAS and (path.parent.parent / "runs").is_dir():
            raise InputError(f"{path} would be taken for a run's own file. Put it elsewhere.")
        with atomic_path(path) as temporary:
            pq.write_table(self.to_arrow("runs"), temporary, compression="zstd")

    def write_html(
        self,
        path: str | PathLike[str],
        by: Clock | None = None,
        targets: Sequence[str | float] = (),
    ) -> None:
        """One page with the tables and charts. `by` and `targets` set what it shows at first."""
        from islands.experiments.report.page import views_of, write_page  # Jinja is slow to import

        goals = read_targets(targets, self._analyses)
        views = views_of(self._studies, self._stored.traces, _clock(by), goals)
        write_page(Path(path), report=self, views=views)

    def write_figures(
        self,
        folder: str | PathLike[str],
        by: Clock | None = None,
        targets: Sequence[str | float] = (),
    ) -> list[Path]:
        """Each chart as SVG and PDF, by "steps" or "seconds"; by default, as the budget was."""
        goals, traces = read_targets(targets, self._analyses), self._stored.traces
        return write_figures(
            self._studies, traces, Path(folder), _clock(by), goals, self.notes.append
        )

    def __str__(self) -> str:
        return "\n".join([self.to_text(), *map(printable, self.notes)])

    def __repr__(self) -> str:
        return " ".join([f"<Report on {counted(self.runs, 'run')}.", *self.conclusions]) + ">"

    @property
    def _studies(self) -> list[Study]:
        return [analysis.study for analysis in self._analyses]

    @cached_property
    def _tables(self) -> list[Table]:
        return tables_of(self._analyses, self.provenance)

    def _records(self, table: str) -> tuple[str, list[Any]]:
        name = "summary" if table == "published" else table
        if name not in RECORDS:
            hint = did_you_mean(name, RECORDS) or f" The tables are {', '.join(RECORDS)}."
            raise InputError(f'There is no table "{table}".{hint}')
        return name, getattr(self, name)


def build_report(
    folders: Iterable[Path],
    published: Published | None = None,
    instances: Sequence[str] = (),
    configs: Sequence[str] = (),
    rename: Mapping[str, str] | Iterable[str] = (),
) -> Report:
    stored = read_runs(map(Path, folders))
    if not stored.finished and not stored.unfinished:
        reasons = "".join(f"\n  {path}: {why}" for path, why in sorted(stored.skipped.items()))
        raise InputError(f"There is no readable run to report on.{reasons}")
    studies = select(studies_of(stored), instances, configs, rename)
    tested = zip(studies, tests_of(studies, stored.folders[0]), strict=True)
    analyses = [analyse(study, tests, published or Published()) for study, tests in tested]
    runs = stored.unfinished
    if instances or configs:
        runs = [run for study in studies for _, sample in study.samples for run in sample.stored]
    unfinished = [run for run in runs if run.status not in ("finished", NOT_BEGUN)]
    return Report(
        **{name: [row for each in analyses for row in getattr(each, name)] for name in _PER_STUDY},
        provenance=provenance_of(studies),
        conclusions=list(map(conclusion, analyses)),
        notes=notes_on(analyses, unfinished, published),
        _analyses=analyses,
        _unfinished=unfinished,
        _stored=stored,
    )


def _clock(by: Clock | None) -> Clock | None:
    if by not in (None, "seconds", "steps"):
        raise InputError(f'Charts are by "seconds" or "steps", not "{by}".')
    return by
