"""`islands rerun`"""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from cli.best import MovedProblemOption
from cli.engines import open_engine
from cli.messages import say, show, show_json
from cli.options import AddressOption, EngineName, EngineOption, JsonOption


def rerun(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")],
    run: Annotated[
        str | None,
        typer.Option("--run", metavar="RUN", help="Its run_id.", show_default="the only one"),
    ] = None,
    problems: MovedProblemOption = None,
    engine: EngineOption = EngineName.local,
    address: AddressOption = None,
    as_json: JsonOption = False,
) -> None:
    """Repeat a --steps run, and say whether it came out the same."""
    from islands.experiments import rerun as repeating
    from islands.experiments.stored_problems import ProblemFinder

    engine = EngineName.ray if address else engine
    with ExitStack() as stack:
        outcome = repeating.rerun(
            folder,
            run,
            lambda: stack.enter_context(open_engine(engine, address)),
            ProblemFinder(problems or ()),
            say,
        )
    if as_json:
        show_json(vars(outcome))
    else:
        show(outcome)
    if not outcome.same:
        raise typer.Exit(1)
