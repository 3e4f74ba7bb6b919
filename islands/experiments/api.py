"""Experiments from Python. The commands of the same names call these."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from islands.errors import InputError

# Each function imports its own parts: a report needs no solver, and a sweep no statistics.
if TYPE_CHECKING:
    from islands.experiments.best import Best
    from islands.experiments.outcomes import SweepProgress
    from islands.experiments.report.report import Report
    from islands.experiments.sweep import SweepResult
    from islands.model.problem import Problem
    from islands.run.engine import Engine

AnyPath: TypeAlias = str | PathLike[str]
Problems: TypeAlias = "Problem | AnyPath | Iterable[Problem | AnyPath]"
Folders: TypeAlias = "SweepResult | AnyPath | Iterable[SweepResult | AnyPath]"


def sweep(
    problems: Problems = (),
    *,
    seeds: str | int | Iterable[int] | None = None,
    config: AnyPath | Iterable[AnyPath] = (),
    vary: Mapping[str, Iterable[Any]] | Sequence[str] = (),
    settings: Mapping[str, Any] | Sequence[str] = (),
    experiment: AnyPath | None = None,
    time: float | str | None = None,
    steps: float | str | None = None,
    target: float | None = None,
    until_feasible: bool = False,
    stall: float | str | None = None,
    islands: int | None = None,
    previous: AnyPath | None = None,
    sections: AnyPath | None = None,
    columns: Mapping[str, str] | None = None,
    ignore_unsupported: bool = False,
    engine: "Engine | None" = None,
    out: AnyPath = "results",
    on_progress: "Callable[[SweepProgress], object] | None" = None,
    notify: Callable[[str], None] | None = None,
) -> "SweepResult":
    """Run problems × configurations × seeds, leaving out the runs that `out` already holds.

    Args:
        problems: Problems, their files, or folders of them.
        seeds: Such as `range(1, 31)` or "1-30". The default is 1 to 10.
        config: Presets or TOML files.
        vary: Makes a configuration of each combination: `{"population.size": [4, 8]}`.
            "islands", "time" and "steps" can be varied too.
        settings: Changes to every configuration.
        experiment: An experiment file, which the other arguments override.
        on_progress: Called a few times a second with the counts of runs.
        notify: Given each message. The default logs the warnings and failures.

    The rest are as for `solve`. A run that fails is recorded, and the others go on. Ctrl-C saves
    the runs under way and then raises `KeyboardInterrupt`; the same call carries on from there.
    """
    from islands.experiments import sweep as sweeping
    from islands.experiments.experiment_file import Flags, plan_trials
    from islands.run.api import engine_of

    flags = Flags(
        problems=_several(problems, "problems"),
        configs=_several(config, "config"),
        seeds=seeds if isinstance(seeds, str | None) else ",".join(map(str, _listed(seeds))),
        vary=[vary] if isinstance(vary, str) else vary,
        settings=settings,
        time=time,
        steps=steps,
        target=target,
        until_feasible=until_feasible,
        stall=stall,
        islands=islands,
        ignore_unsupported=ignore_unsupported,
        previous=None if previous is None else _path(previous, "previous"),
    )
    tell = notify or _log
    result = sweeping.sweep(
        plan_trials(None if experiment is None else str(experiment), flags, tell),
        Path(out),
        engine_of(engine),
        on_progress=on_progress,
        notify=tell,
        columns=columns,
        sections=None if sections is None else Path(sections),
    )
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def report(
    folders: Folders,
    *more: AnyPath,
    published: AnyPath | Iterable[AnyPath] = (),
    instances: str | Iterable[str] = (),
    configs: str | Iterable[str] = (),
    rename: Mapping[str, str] | Iterable[str] = (),
    notify: Callable[[str], None] | None = None,
) -> "Report":
    """Summarise and compare the runs in results folders.

    Args:
        folders: What was given as `out`, or what `sweep` returned.
        published: Tables of published costs to compare with.
        instances: Names or wildcards. Only these are reported on, in this order.
        configs: Likewise, for configurations.
        rename: New names for instances and configurations: `{"default": "Ours"}`.
        notify: Told how the published tables were read.
    """
    from islands.experiments.report.report import build_report

    known = None
    if tables := [_path(each, "published") for each in _listed(published)]:
        from islands.results.published import read_published

        known = read_published(tables, notify)
    names = rename if isinstance(rename, Mapping) else _listed(rename)
    return build_report(_folders(folders, more), known, _listed(instances), _listed(configs), names)


def best(
    folders: Folders, *more: AnyPath, out: AnyPath | None = None, problems: Problems = ()
) -> "Best":
    """Each instance's best feasible timetable in results folders, checked again.

    Args:
        folders: What was given as `out`, or what `sweep` returned.
        out: A folder to copy each timetable to, with its sections and settings.
        problems: Where to look for problems that are no longer where their runs read them.
    """
    from islands.experiments.best import find_best
    from islands.experiments.stored_problems import ProblemFinder

    finder = ProblemFinder(_several(problems, "problems"))
    return find_best(_folders(folders, more), finder, None if out is None else Path(out))


def _listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _path(given: Any, keyword: str) -> Path:
    if not isinstance(given, str | PathLike):
        raise InputError(f"{keyword}: give the path of a file or folder, not {given!r}.")
    return Path(given)


def _several(given: Any, keyword: str) -> list[Any]:
    """Paths as text, since only text can name a preset."""
    from islands.model.problem import Problem

    return [
        each if keyword == "problems" and isinstance(each, Problem) else str(_path(each, keyword))
        for each in _listed(given)
    ]


def _folders(folders: Folders, more: Iterable[AnyPath]) -> list[Path]:
    given = [_path(getattr(each, "out", each), "folders") for each in (*_listed(folders), *more)]
    if not given:
        raise InputError("Name a results folder: what was given as out=.")
    return given


def _log(message: str) -> None:
    level = logging.WARNING if message.startswith(("Warning", "Failed")) else logging.INFO
    logging.getLogger("islands").log(level, message)
