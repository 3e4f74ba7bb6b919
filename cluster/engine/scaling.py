"""Waiting for a cluster that has no cores yet: its workers are starting, or it scales from zero."""

import asyncio
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from cluster.engine.placement import Placement
from islands.counting import counted
from islands.errors import IslandsError

# Most runs keep the cores that they start with, and workers arrive one by one. So after the first,
# the wait goes on until none has come for this long.
QUIET_SECONDS = 10
_POLL_SECONDS = 0.5
_requested = threading.Event()


async def wait_for_cores(
    placement: Placement, wanted: int | None, seconds: float, warn: Callable[[str], None]
) -> None:
    """Until there are `wanted` cores, or some and no more are arriving. An error if none come."""
    warn(
        f"The cluster has no cores yet. Asking its autoscaler, if it has one, for "
        f"{counted(wanted or 1, 'core')}, and waiting up to {seconds:g} s for workers."
    )
    deadline = until = time.monotonic() + seconds
    _requested.set()
    await asyncio.to_thread(_request, wanted or 1)
    try:
        while time.monotonic() < until and (wanted is None or placement.cores < wanted):
            await asyncio.sleep(_POLL_SECONDS)
            before = placement.cores
            await placement.refresh()
            if placement.cores != before:
                quiet = time.monotonic() + QUIET_SECONDS
                until = min(deadline, quiet) if placement.cores else deadline
    finally:
        await asyncio.to_thread(withdraw_request)
    if not placement.cores:
        raise IslandsError(
            f"No node with cores joined the cluster within {seconds:g} s. `islands cluster status` "
            "lists its nodes. To wait longer, set ISLANDS_CLUSTER_WAIT to a number of seconds."
        )


def withdraw_request() -> None:
    """A request outlives its driver, and would keep idle machines running for ever."""
    if _requested.is_set():
        _request(0)
        _requested.clear()


def _request(cores: int) -> None:
    with suppress(Exception):  # only a hint: workers may be on their way without it
        from ray.autoscaler.sdk import request_resources  # slow to import, and seldom needed

        request_resources(num_cpus=cores)
