"""`islands status` and `islands stop`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from cli.messages import plain, say, show, show_json
from cli.options import FolderArgument, JsonOption

WATCH_SECONDS = 1.0
LOG_SECONDS = 5.0  # between two reports, where there is no terminal to redraw


def status(
    folder: FolderArgument,
    watch: Annotated[
        bool, typer.Option("--watch", help="Keep it up to date, until nothing is running.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Show every run.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show the runs and sweeps in a results folder: how good, how far, and whether they live."""
    from islands.run.status import status as status_of

    now = status_of(folder)
    if watch and not as_json and _is_terminal():
        _redraw_while_live(folder, everything)
        now = status_of(folder)
    while True:
        show_json(now.as_dict()) if as_json else show(now.describe(everything))
        if not watch or not now.is_live:
            return
        due = time.monotonic() + (WATCH_SECONDS if as_json else LOG_SECONDS)
        while now.is_live and time.monotonic() < due:
            time.sleep(WATCH_SECONDS)
            now = status_of(folder)


def stop(
    folder: FolderArgument,
    run_id: Annotated[
        str | None,
        typer.Option("--run", metavar="RUN_ID", help="Stop this run.", show_default="all"),
    ] = None,
    within: Annotated[
        str | None,
        typer.Option(
            "--in",
            metavar="TIME",
            help="The time that is left to cool in.",
            show_default="a tenth of the search so far, from 2 to 30 s",
        ),
    ] = None,
    wait: Annotated[bool, typer.Option("--wait", help="Return only once it has ended.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Have live runs finish well: they cool, write everything, and exit as finished runs do."""
    from islands.results.live import LOOK_SECONDS, read_entries
    from islands.run.steering import stop as stop_runs

    names = stop_runs(folder, run=run_id, within=within)
    for name in names:
        say(f"{name} is finishing.")
    if not names:
        say("It has just ended by itself.")
    while wait and any(entry.is_alive and entry.name in names for entry in read_entries(folder)):
        time.sleep(LOOK_SECONDS)
    if as_json:
        show_json({"stopping": names})


def _is_terminal() -> bool:
    from rich.console import Console

    return Console().is_interactive


def _redraw_while_live(folder: Path, everything: bool) -> None:
    from rich.live import Live
    from rich.text import Text

    from islands.run.status import status as status_of

    with Live(auto_refresh=False, transient=True) as live:
        while (now := status_of(folder)).is_live:
            last_lines = plain(now.describe(everything)).splitlines()[1 - live.console.height :]
            live.update(Text("\n".join(last_lines)), refresh=True)
            time.sleep(WATCH_SECONDS)
