"""University course timetabling on an island model. `__all__` is the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from islands.errors import ImpossibleError, InputError, IslandsError, Mistake

if TYPE_CHECKING:
    from islands.checker.api import check
    from islands.checker.diagnosis import Diagnosis
    from islands.checker.entries import Breach
    from islands.checker.verdict import Verdict
    from islands.editor.editor import Editor
    from islands.editor.verdicts import RefusedError
    from islands.experiments.api import best, report, sweep
    from islands.experiments.best import Best
    from islands.experiments.report.report import Report
    from islands.experiments.sweep import SweepResult
    from islands.formats.problem import read_problem
    from islands.formats.tables.problem.read import from_tables
    from islands.model.problem import Problem
    from islands.model.timetable import Timetable
    from islands.present.api import Exported, export
    from islands.run.api import resume, solve
    from islands.run.progress import Progress
    from islands.run.result import Result
    from islands.run.status import Status, status
    from islands.run.steering import stop

__all__ = [
    "Best",
    "Breach",
    "Diagnosis",
    "Editor",
    "Exported",
    "ImpossibleError",
    "InputError",
    "IslandsError",
    "Mistake",
    "Problem",
    "Progress",
    "RefusedError",
    "Report",
    "Result",
    "Status",
    "SweepResult",
    "Timetable",
    "Verdict",
    "best",
    "check",
    "export",
    "from_tables",
    "read_problem",
    "report",
    "resume",
    "solve",
    "status",
    "stop",
    "sweep",
]

# Imported on first use, so that `islands --help` need not wait for NumPy and Numba.
_MODULES = {
    "Best": "experiments.best",
    "Breach": "checker.entries",
    "Diagnosis": "checker.diagnosis",
    "Editor": "editor.editor",
    "Exported": "present.api",
    "Problem": "model.problem",
    "Progress": "run.progress",
    "RefusedError": "editor.verdicts",
    "Report": "experiments.report.report",
    "Result": "run.result",
    "Status": "run.status",
    "SweepResult": "experiments.sweep",
    "Timetable": "model.timetable",
    "Verdict": "checker.verdict",
    "best": "experiments.api",
    "check": "checker.api",
    "export": "present.api",
    "from_tables": "formats.tables.problem.read",
    "read_problem": "formats.problem",
    "report": "experiments.api",
    "resume": "run.api",
    "solve": "run.api",
    "status": "run.status",
    "stop": "run.steering",
    "sweep": "experiments.api",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
