"""`islands check`: is a problem possible, and is a timetable any good?"""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.messages import say, show, show_json
from cli.options import (
    INFEASIBLE,
    ColumnOption,
    ConfigOption,
    JsonOption,
    ProblemArgument,
    SectionsOption,
    SetOption,
    parse_columns,
)
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.model.problem import Problem

TIMETABLE_HELP = "A timetable table, as CSV or a workbook, or a benchmark's solution file."
FromOption = Annotated[
    Path | None,
    typer.Option("--from", metavar="TIMETABLE", help="An earlier timetable, to list what moved."),
]


def check(
    problem_path: ProblemArgument,
    timetable_path: Annotated[
        Path | None, typer.Argument(metavar="[TIMETABLE]", help=TIMETABLE_HELP)
    ] = None,
    sections: SectionsOption = None,
    earlier: FromOption = None,
    columns: ColumnOption = None,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Do not shorten long lists.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Look for proof that a problem is impossible, or score a timetable for it.

    Exits with 3 if the problem is impossible or the timetable is not feasible. The weights of the
    soft rules come from --config and --set.
    """
    from islands.checker.verdict import judge
    from islands.formats.timetable import read_timetable

    if earlier and not timetable_path:
        raise InputError("--from needs a TIMETABLE to compare with.")
    if sections and not timetable_path:
        raise InputError("--sections needs the TIMETABLE that it goes with.")
    problem = load_problem(problem_path, earlier, config, overrides, columns=columns)
    if timetable_path is None:
        sound = _check_problem(problem, everything, as_json)
    else:
        verdict = judge(problem, read_timetable(timetable_path, problem, say, sections))
        sound = verdict.score.feasible
        if as_json:
            show_json(verdict.as_dict(everything))
        else:
            show("\n".join(verdict.lines(everything)))
    if not sound:
        raise typer.Exit(INFEASIBLE)


def load_problem(
    path: Path,
    earlier: Path | None,
    config: str,
    overrides: list[str] | None,
    columns: list[str] | None = None,
) -> "Problem":
    from islands.config.load import load_config
    from islands.formats.problem import read_problem
    from islands.formats.timetable import read_previous

    configured = load_config(config, overrides or ())
    problem = read_problem(path, say, columns=parse_columns(columns))
    weights = configured.for_problem(problem).weights
    previous = read_previous(earlier, problem, say) if earlier else None
    return replace(problem, weights=weights, previous=previous)


def _check_problem(problem: "Problem", everything: bool, as_json: bool) -> bool:
    from islands.checker.diagnose import diagnose
    from islands.checker.verdict import section

    findings = diagnose(problem)
    if findings:
        say("\n".join(section(f"{problem.name} cannot be timetabled", findings, everything)))
    if as_json:
        fields = {"impossible": bool(findings), "findings": [*map(asdict, findings)]}
        show_json(fields | {"warnings": problem.warnings})
    elif not findings:
        show(f"Counting finds nothing that makes {problem.name} impossible.")
    return not findings
