"""Opening the engine that the options ask for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from cli.messages import say, warn
from cli.options import EngineName
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.run.engine import Engine


@contextmanager
def open_engine(
    name: EngineName, address: str | None, islands: int | None = None
) -> Iterator["Engine"]:
    """The engine that `--engine` and `--address` ask for. Where Ray cannot run, the local one.

    `islands` is how many cores to ask for, should a cluster have none yet.
    """
    engine: Engine
    names_a_cluster = address not in (None, "local")
    if name is EngineName.local and names_a_cluster:
        raise InputError("--address names a Ray cluster. Leave it out with --engine local.")
    if name is EngineName.local or (not names_a_cluster and _falls_back(address)):
        from islands.run.local import LocalEngine

        engine = LocalEngine()
    else:
        from cluster import RayEngine

        engine = RayEngine(address, notify=warn, cores_wanted=islands)
    with closing(engine):
        yield engine


def _falls_back(address: str | None) -> bool:
    """Whether the local engine must stand in for Ray. If so, the user is told."""
    from cluster.runtime.access import chosen_address
    from cluster.runtime.platforms import why_no_ray

    reason = why_no_ray()
    if reason:
        ignored = " RAY_ADDRESS is ignored." if chosen_address(address) else ""
        say(f"Using the local engine, on this machine's cores: {reason}.{ignored}")
    return reason is not None
