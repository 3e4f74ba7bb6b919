"""What the commands say. Messages go to standard error, and results to standard output."""

import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from rich.console import Console

# Control characters, text-direction overrides, and the surrogates of undecodable file names.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(text: object) -> str:
    """Users' text with whatever could steer a terminal spelled out."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


class _Forgiving:
    """Standard error, silent once the terminal or the reader has gone.

    A run must still save its work when there is nobody left to tell.
    """

    def write(self, text: str) -> int:
        with _unless_gone(sys.stderr):
            sys.stderr.write(text)
        return len(text)

    def flush(self) -> None:
        with _unless_gone(sys.stderr):
            sys.stderr.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr, name)


@contextmanager
def _unless_gone(stream: TextIO, gone: type[OSError] = OSError) -> Iterator[None]:
    try:
        yield
    except gone:
        # Otherwise Python tries to flush it again at exit, and changes the exit status.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)


@cache
def console() -> "Console":
    """Standard error, for live displays. Markup is off; pass users' text through `plain`."""
    from rich.console import Console

    stream: Any = _Forgiving()
    return Console(file=stream, markup=False, emoji=False, highlight=False)


def say(text: object, style: str | None = None) -> None:
    """A message, above any live display. Fits wherever a `notify` is asked for."""
    console().print(plain(text), style=style, soft_wrap=True)


def warn(text: object) -> None:
    say(f"Warning: {text}", "yellow")


def complain(text: object) -> None:
    say(f"Error: {text}", "red")


def show(text: object) -> None:
    """A result, on standard output."""
    _print(plain(text))


def _print(text: str) -> None:
    # A full disk under a redirection is worth an error; a reader that has left is not.
    redirected = sys.stdout.seekable()
    with _unless_gone(sys.stdout, BrokenPipeError if redirected else OSError):
        print(text, flush=True)


def show_json(fields: Mapping[str, Any]) -> None:
    """The one object that `--json` puts on standard output."""
    _print(json.dumps(fields, allow_nan=False, default=str))  # all printable ASCII
