"""One run's files in a results folder."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path

from islands.checker.coverage import warnings_of
from islands.checker.score import Score, score
from islands.config.load import as_toml
from islands.config.settings import Config
from islands.files import ensure_writable, write_text
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.checkpoint import Checkpoints
from islands.results.checkpoint_format import Checkpoint
from islands.results.identity import RunKey, budget_fields, run_key
from islands.results.schema import EVERY_RUN, Run, RunStatus
from islands.results.state import RunState
from islands.results.store import settings_file, write_run
from islands.results.timetable_tables import assignments_of, sections_of
from islands.run.machine import describe_machine
from islands.run.result import Result
from islands.run.statistics import progress_table
from islands.run.timetable_files import TIMETABLES, TimetableFiles
from islands.run.worker import Job


def check_folder(folder: Path) -> None:
    """Find out before the search, and not after it, that results cannot be written."""
    ensure_writable(folder)
    for part in (TIMETABLES, "checkpoints", "settings", *EVERY_RUN):
        ensure_writable(folder / part)


def key_of(job: Job) -> RunKey:
    return run_key(job.problem, job.config, job.budget, job.islands, job.seed, job.starts)


@dataclass(frozen=True)
class RunInfo:
    """All of a run's row that the search does not change."""

    job: Job
    key: RunKey
    run_id: str
    engine: str
    cores: int
    started: datetime

    def row(
        self, state: RunState, status: RunStatus, scored: Score | None, error: str | None = None
    ) -> Run:
        totals = (
            *("startup_seconds", "compile_seconds", "search_seconds", "busy_seconds"),
            *("feasible_seconds", "best_seconds", "moves", "generations", "resumes"),
            *("extensions", "islands_restored", "islands_lost", "as_planned"),
        )
        columns = {name: getattr(state, name) for name in totals} | describe_machine()
        if scored is not None:
            figures = "feasible", "hard", "unplaced", "distance", "soft"
            columns |= {name: getattr(scored, name) for name in figures}
        key = self.key._replace(islands=len(state.islands), **budget_fields(state.budget))
        return Run(
            run_id=self.run_id,
            **key._asdict(),
            **vars(self.job.sources),
            settings=self.job.config.model_dump_json(),
            standard_weights=has_standard_weights(self.job.problem),
            engine=self.engine,
            cores=self.cores,
            status=status,
            stopped_by=state.stopped_by if status == "finished" else None,
            error=error,
            warnings=list(warnings_of(self.job.problem)),
            started=self.started,
            counts=dict(state.counts),
            **columns,
        )


class Output:
    def __init__(
        self,
        folder: Path,
        info: RunInfo,
        checkpoints: Checkpoints,
        finish: Callable[[Timetable], Timetable],
        warn: Callable[[str], None],
    ) -> None:
        """`finish` makes one of the search's timetables fit to be shown."""
        self._finish = finish
        self._written: tuple[Timetable, Score] | None = None  # what the timetable's file holds
        self._folder, self._info, self.checkpoints = folder, info, checkpoints
        self._problem = info.job.problem
        self._files = TimetableFiles(self._problem, folder / TIMETABLES, info.run_id, warn)

    def write_settings(self) -> None:
        write_text(self._folder / settings_file(self._info.run_id), as_toml(self._info.job.config))

    def write_checkpoint(self, state: RunState) -> None:
        info, job = self._info, self._info.job
        self.checkpoints.save(
            Checkpoint(
                problem=job.problem,
                config=job.config,
                config_hash=info.key.config_hash,
                starts=job.starts,
                sources=job.sources,
                seed=job.seed,
                elastic=job.elastic,
                engine=info.engine,
                started=info.started,
                state=state,
            )
        )

    def write_timetable(self, state: RunState) -> None:
        """The best so far, if there is one."""
        if state.best is not None:
            timetable = self._finish(state.best.timetable)
            self._files.write_live(timetable, state.search_seconds, len(state.islands))
            self._written = timetable, score(self._problem, timetable)

    def write_tables(self, state: RunState, status: RunStatus, error: str | None = None) -> None:
        """For a run that has no result yet, or never will. The figures are its file's."""
        timetable, scored = self._written or (None, None)
        self._write_run(state, self._info.row(state, status, scored, error), timetable)

    def write_result(self, state: RunState, result: Result, page: bool) -> Result:
        """Returns it with its files. The row goes last: it says that the rest is there."""
        timetable = result.timetable if state.best else None
        if timetable is not None:
            write_page = partial(_write_page, result) if page else None
            self._files.write_final(timetable, state.search_seconds, result.run.islands, write_page)
        run = self._write_run(state, result.run, timetable)
        return replace(result, run=run, files=self._files.paths)

    def _write_run(self, state: RunState, run: Run, timetable: Timetable | None) -> Run:
        paths = {kind: f"{TIMETABLES}/{path.name}" for kind, path in self._files.paths.items()}
        run = replace(run, timetable=paths.get("timetable"), sections=paths.get("sections"))
        run = replace(run, settings_file=settings_file(run.run_id))
        assignments = assignments_of(self._problem, timetable) if timetable else []
        sections = sections_of(self._problem, timetable) if timetable else None
        write_run(self._folder, run, progress_table(state), assignments, state.migrations, sections)
        return run


def has_standard_weights(problem: Problem) -> bool:
    standard = Config().for_problem(problem).weights
    return problem.weights.model_dump(exclude={"moved"}) == standard.model_dump(exclude={"moved"})


def _write_page(result: Result, path: Path) -> None:
    from islands.present.page import write_page  # slow to import, and sweeps write no page

    write_page(result.problem, result.timetable, path, result.findings)
