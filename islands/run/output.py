"""One run's files in a results folder."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from islands.check.score import Score, score
from islands.files import ensure_writable, write_text
from islands.formats.sln import format_sln
from islands.model.timetable import Timetable
from islands.results.checkpoint import Checkpoints
from islands.results.checkpoint_format import Checkpoint
from islands.results.identity import RunKey, run_key
from islands.results.schema import SCHEMAS, Run, RunStatus
from islands.results.state import RunState
from islands.results.store import assignments_of, write_run
from islands.run.machine import describe_machine
from islands.run.result import Result
from islands.run.statistics import progress_table
from islands.run.worker import Job

TIMETABLES = "timetables"


def check_folder(folder: Path) -> None:
    """Find out before the search, and not after it, that results cannot be written."""
    ensure_writable(folder)
    for part in (TIMETABLES, "checkpoints", *SCHEMAS):
        ensure_writable(folder / part)


def key_of(job: Job) -> RunKey:
    return run_key(job.problem, job.config, job.budget, job.islands, job.seed, job.until_feasible)


@dataclass(frozen=True)
class Record:
    """Who a run is: all of its row that the search does not change."""

    job: Job
    key: RunKey
    run_id: str
    engine: str
    started: datetime

    @property
    def timetable_file(self) -> str:
        """Relative to the results folder."""
        return f"{TIMETABLES}/{self.run_id}.{'sln' if self.job.problem.source == 'tim' else 'csv'}"

    def row(
        self, state: RunState, status: RunStatus, scored: Score | None, error: str | None = None
    ) -> Run:
        job = self.job
        totals = (
            *("startup_seconds", "compile_seconds", "search_seconds", "busy_seconds"),
            *("feasible_seconds", "best_seconds", "moves", "generations", "resumes"),
            *("islands_restored", "islands_lost"),
        )
        columns = {name: getattr(state, name) for name in totals} | describe_machine()
        if scored is not None:
            figures = "feasible", "hard", "unplaced", "distance", "soft"
            columns |= {name: getattr(scored, name) for name in figures}
            columns["timetable"] = self.timetable_file
        return Run(
            run_id=self.run_id,
            **self.key._asdict(),
            settings=job.config.model_dump_json(),
            engine=self.engine,
            status=status,
            error=error,
            started=self.started,
            counts=dict(state.counts),
            **columns,
        )


class Output:
    def __init__(self, folder: Path, record: Record, checkpoints: Checkpoints) -> None:
        self._folder, self._record, self._checkpoints = folder, record, checkpoints
        self._problem = record.job.problem
        self._timetable = folder / record.timetable_file

    def write_checkpoint(self, state: RunState) -> None:
        record, job = self._record, self._record.job
        self._checkpoints.save(
            Checkpoint(
                problem=job.problem,
                config=job.config,
                config_hash=record.key.config_hash,
                budget=job.budget,
                seed=job.seed,
                engine=record.engine,
                started=record.started,
                until_feasible=job.until_feasible,
                state=state,
            )
        )

    def remove_checkpoints(self) -> None:
        self._checkpoints.remove()

    def write_timetable(self, timetable: Timetable) -> None:
        if self._problem.source == "tim":
            write_text(self._timetable, format_sln(timetable))
        else:
            self._write_csv(timetable)

    def write_tables(self, state: RunState, status: RunStatus, error: str | None = None) -> None:
        """For a run that has no result yet, or never will."""
        timetable = state.best.timetable if state.best else None
        scored = score(self._problem, timetable) if timetable else None
        self._write_run(state, self._record.row(state, status, scored, error), timetable)

    def write_result(self, state: RunState, result: Result, page: bool) -> None:
        """Adds each file to `result.files`. The row goes last: it says that the rest is there."""
        timetable = result.timetable if state.best else None
        if timetable is not None:
            self.write_timetable(timetable)
            result.files["timetable"] = self._timetable
            if self._problem.source == "tim":
                self._write_csv(timetable)
            result.files["csv"] = self._timetable.with_suffix(".csv")
            if page:
                from islands.present.page import write_page

                result.files["page"] = self._timetable.with_suffix(".html")
                write_page(self._problem, timetable, result.files["page"], result.findings)
        self._write_run(state, result.run, timetable)

    def _write_csv(self, timetable: Timetable) -> None:
        from islands.formats.timetable_rows import write_csv

        write_csv(self._problem, timetable, self._timetable.with_suffix(".csv"))

    def _write_run(self, state: RunState, run: Run, timetable: Timetable | None) -> None:
        assignments = assignments_of(self._problem, timetable) if timetable else []
        write_run(self._folder, run, progress_table(state), assignments, state.migrations)
