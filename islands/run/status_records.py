"""What `islands status` says of each run and sweep. The fields are its JSON's keys."""

from dataclasses import dataclass, field


@dataclass(kw_only=True)
class RunReport:
    run_id: str
    instance: str
    config: str
    seed: int
    engine: str
    started: float  # seconds since 1970
    status: str  # as in the runs table, or "killed"
    stopped_by: str | None = None
    error: str | None = None
    feasible: bool
    hard: int | None
    unplaced: int | None
    soft: int | None
    best_seconds: float | None
    trend: list[int] = field(default_factory=list)  # best costs over the later half of the search
    search_seconds: float
    remaining_seconds: float | None = None
    budget_seconds: float | None
    budget_steps: int | None
    islands: int
    nodes: int | None = None
    checkpoint_age_seconds: float | None = None
    resume: str | None = None  # the command, for a run that has a checkpoint and no process


@dataclass(kw_only=True)
class SweepReport:
    sweep_id: str
    status: str  # "running", "finished", "stopped", "interrupted" or "killed"
    started: float
    total: int | None = None  # runs that it set out to make
    ended: int = 0
    failed: int = 0
    running: int = 0
    remaining_seconds: float | None = None
    resume: str | None = None
