"""`islands edit`: a timetable's page as an editor, in the browser."""

import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated

import typer

from cli.check import TIMETABLE_HELP, FromOption, load_problem
from cli.messages import say, show
from cli.options import (
    ColumnOption,
    ConfigOption,
    IgnoreUnsupportedOption,
    ProblemArgument,
    SectionsOption,
    SetOption,
)


def edit(
    problem_path: ProblemArgument,
    timetable_path: Annotated[Path, typer.Argument(metavar="TIMETABLE", help=TIMETABLE_HELP)],
    port: Annotated[
        int,
        typer.Option(
            min=0,
            max=65535,
            metavar="N",
            help="Where it listens on 127.0.0.1.",
            show_default="any that is free",
        ),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    earlier: FromOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
) -> None:
    """Adjust a timetable by hand in a browser, with the solver's help.

    Each change is on disk at once. TIMETABLE itself is replaced only on Save, with a copy kept.
    """
    from islands.editor.session import Session
    from islands.editor.web.server import opened_in_browser, serving

    problem = load_problem(problem_path, earlier, config, overrides, columns, ignore_unsupported)
    with Session(problem, timetable_path, sections, say) as session, ExitStack() as stack:
        address = stack.enter_context(serving(session, port, problem_path))
        with suppress(KeyboardInterrupt):
            say(
                f"Editing {timetable_path}. Keep this address to yourself, and press Ctrl-C to end."
            )
            show(address)
            if not no_browser:
                stack.enter_context(opened_in_browser(address))
            while True:
                time.sleep(3600)
    if session.unsaved:
        say(f"{session.path} is not saved. The next `islands edit` carries on from your edits.")
