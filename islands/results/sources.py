"""Where a run's input came from, so that it can be read again."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Sources:
    """Columns of the runs table. Paths are absolute, and None for what was given as an object."""

    problem_path: str | None = None
    previous_path: str | None = None
    previous_sections_path: str | None = None
    start_paths: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # headings, by "table.column"
