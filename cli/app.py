"""The `islands` command: its subcommands, and what becomes of their errors."""

import atexit
import gc
import io
import os
import signal
import sys
import threading
from typing import Annotated

import typer

from cli.best import best
from cli.check import check
from cli.cluster import app as cluster_app
from cli.convert import convert
from cli.diff import diff
from cli.edit import edit
from cli.export import export
from cli.generate import generate
from cli.init import init
from cli.messages import complain, say, show
from cli.moves import lock, move, options
from cli.options import INFEASIBLE, INTERRUPTED
from cli.repeats import NoticingRepeats
from cli.report import report
from cli.rerun import rerun
from cli.resume import resume
from cli.solve import solve
from cli.status import status, stop
from cli.sweep import sweep
from islands.errors import ImpossibleError, InputError, IslandsError

_IMPORT_SECONDS = 3

app = typer.Typer(
    cls=NoticingRepeats,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# Commands, in the order that --help lists them.
app.command()(init)
app.command()(solve)
app.command()(resume)
app.command()(status)
app.command()(stop)
app.command()(check)
app.command()(edit)
app.command()(options)
app.command()(move)
app.command()(lock)
app.command()(diff)
app.command()(export)
app.command()(convert)
app.command()(generate)
app.command()(sweep)
app.command()(best)
app.command()(report)
app.command()(rerun)
app.add_typer(cluster_app, name="cluster")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        show(f"islands {version('timetable-islands')}")
        raise typer.Exit


@app.callback()
def islands(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """University course timetabling on an island model."""


def main() -> None:
    _prepare_process()
    try:
        app(prog_name="islands")
    except SystemExit as end:
        if not end.code:
            # The work is done. Ctrl-C while helper processes wind up would only print a traceback.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise
    except KeyboardInterrupt:
        say("Interrupted.")
        sys.exit(INTERRUPTED)
    except IslandsError as error:
        complain(error)
        if isinstance(error, InputError):
            sys.exit(2)
        sys.exit(INFEASIBLE if isinstance(error, ImpossibleError) else 1)
    except MemoryError:
        complain("There is not enough memory. Try fewer islands.")
        sys.exit(1)
    except OSError as error:
        complain(error)
        sys.exit(1)


class _WithoutPandas:
    """No command uses pandas, but PyArrow spends half a second importing it if it is installed."""

    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("The islands command does not load pandas.", name=name)


def _start_collecting() -> None:
    gc.freeze()
    gc.enable()


def _prepare_process() -> None:
    # NumPy's linear algebra would start a spinning thread on each core, and the search uses none.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.meta_path.insert(0, _WithoutPandas())
    # Imports make many objects and little garbage, and none is worth collecting at exit.
    gc.disable()
    collecting = threading.Timer(_IMPORT_SECONDS, _start_collecting)
    collecting.daemon = True
    collecting.start()
    atexit.register(gc.freeze)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # A terminal has its own encoding. A file or pipe would get the locale's, such as
            # cp1252 on Windows, which cannot hold most of the world's names.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    for name in "SIGTERM", "SIGHUP":
        number = getattr(signal, name, None)
        # Under nohup, a hang-up stays ignored.
        if number is not None and signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
