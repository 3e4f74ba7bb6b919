"""The stored tables: one record class each, whose fields are the table's columns.

Within a version, columns are only ever added, and an added column may be null.
"""

import dataclasses
import typing
from dataclasses import dataclass, field
from datetime import datetime
from types import NoneType
from typing import Any, Literal

import pyarrow as pa

VERSION = 1

# A finished run has had its whole budget, or `stopped_by` says why not. It may be infeasible.
RunStatus = Literal["running", "finished", "interrupted", "failed"]
StoppedBy = Literal[
    "time", "steps", "optimal", "target", "until_feasible", "stall", "stop", "on_progress"
]


@dataclass(frozen=True, kw_only=True)
class Run:
    """One run. Resuming it keeps `run_id` and replaces the row."""

    run_id: str

    # What was asked for: the fields of `identity.RunKey`.
    instance: str
    instance_hash: str
    previous_hash: str | None = None  # of the timetable being re-planned, and its locks
    config: str
    config_hash: str
    budget_seconds: float | None = None
    budget_steps: int | None = None
    islands: int
    seed: int
    until_feasible: bool = False
    target: int | None = None
    stall_seconds: float | None = None
    start_hash: str | None = None  # of the timetables that it started from, and their locks

    # Where its input was: the fields of `sources.Sources`.
    problem_path: str | None = None
    previous_path: str | None = None
    previous_sections_path: str | None = None
    start_paths: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)

    settings: str  # the resolved configuration, as JSON
    settings_file: str | None = None  # the same for `--config`, relative to the results folder
    standard_weights: bool | None = None  # the soft weights were the problem's defaults
    engine: str
    status: RunStatus
    stopped_by: StoppedBy | None = None  # of a finished run
    as_planned: bool = True  # it was not told to finish early, and its islands did not change
    error: str | None = None
    warnings: list[str] = field(default_factory=list)  # from reading, that may hide a clash

    # The independent checker's figures; null if the run has no timetable.
    feasible: bool = False
    hard: int | None = None
    unplaced: int | None = None
    distance: int | None = None
    soft: int | None = None
    timetable: str | None = None  # its file, relative to the results folder
    sections: str | None = None  # the file of its sections, likewise

    started: datetime
    startup_seconds: float = 0.0  # starting the engine and building the islands
    compile_seconds: float = 0.0
    search_seconds: float = 0.0  # wall clock
    busy_seconds: float = 0.0  # spent searching, summed over islands
    feasible_seconds: float | None = None  # search time to the first feasible timetable
    best_seconds: float | None = None  # search time to the best one

    moves: int = 0  # steps, summed over islands
    generations: int = 0
    counts: dict[str, int] = field(default_factory=dict)  # outcomes by operator
    resumes: int = 0
    extensions: int = 0  # how often the budget was added to
    islands_restored: int = 0
    islands_lost: int = 0

    version: str  # of this package
    versions: dict[str, str] = field(default_factory=dict)  # of Python and the libraries
    cpu: str = ""
    platform: str = ""
    cores: int | None = None  # of the engine


@dataclass(frozen=True, kw_only=True)
class Progress:
    """One island at one moment. The costs are its best individual's, null until it has one."""

    island: int
    seconds: float  # the run's search time so far
    steps: int
    generations: int = 0
    hard: int | None = None
    unplaced: int | None = None
    distance: int | None = None
    cost: int | None = None  # soft cost, plus the cost of moves when re-planning
    mean_cost: float | None = None  # over the population
    temperature: float | None = None


@dataclass(frozen=True, kw_only=True)
class Migration:
    """One migrant offered to one island."""

    epoch: int
    seconds: float
    source: int
    target: int
    feasible: bool
    cost: int
    accepted: bool


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """Where one meeting is in the run's best timetable; null where it is unplaced."""

    event: str
    meeting: int  # from 1 within the event
    slot: int | None  # from 0
    day: str | None
    period: int | None  # from 1
    room: str | None

    # For problems beyond one-period meetings. Patterns have a 0 or 1 for each day or week.
    days: str | None = None  # ITC-2019 only, in place of `day`
    start: int | None = None  # likewise in place of `period`: slots from midnight
    length: int | None = None  # periods, or ITC-2019's slots
    weeks: str | None = None


@dataclass(frozen=True, kw_only=True)
class Section:
    """One student, or group, in one section that the solver chose for them."""

    student: str
    event: str


_ARROW_TYPES = {
    str: pa.string(),
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    datetime: pa.timestamp("us", "UTC"),
    RunStatus: pa.string(),
    StoppedBy: pa.string(),
    list[str]: pa.list_(pa.field("element", pa.string())),
    list[int]: pa.list_(pa.int64()),
    dict[str, int]: pa.map_(pa.string(), pa.int64()),
    dict[str, str]: pa.map_(pa.string(), pa.string()),
}


def schema_of(record: Any) -> pa.Schema:
    """`run_id`, and then the record's fields."""
    columns = {"run_id": pa.string()}
    for column in dataclasses.fields(record):
        kind: Any = column.type
        if NoneType in typing.get_args(kind):
            (kind,) = set(typing.get_args(kind)) - {NoneType}
        columns[column.name] = _ARROW_TYPES[kind]
    return pa.schema(columns)


SCHEMAS: dict[str, pa.Schema] = {
    "runs": schema_of(Run),
    "progress": schema_of(Progress),
    "assignments": schema_of(Assignment),
    "migrations": schema_of(Migration),
    "sections": schema_of(Section),
}
EVERY_RUN = "runs", "progress", "assignments", "migrations"  # the tables that any run has a file in
