"""Opening the engine that the options ask for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from cli.messages import warn
from cli.options import EngineName
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.run.engine import Engine


@contextmanager
def open_engine(name: EngineName, address: str | None) -> Iterator["Engine"]:
    """The engine that `--engine` and `--address` ask for."""
    engine: Engine
    if name is EngineName.local:
        from islands.run.local import LocalEngine

        if address is not None:
            raise InputError("--address names a Ray cluster. Leave it out with --engine local.")
        engine = LocalEngine()
    else:
        from cluster import RayEngine

        engine = RayEngine(address, notify=warn)
    with closing(engine):
        yield engine
