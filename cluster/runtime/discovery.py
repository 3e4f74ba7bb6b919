"""`--address auto`: the cluster that this machine is a node of."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from cluster.runtime.address import Address, parse_address
from cluster.runtime.process import FOLDER_PREFIX
from cluster.runtime.records import running_nodes
from islands.errors import InputError, IslandsError


def cluster_here() -> Address:
    """One that `up` or `join` started, or else one that `ray start` did."""
    for record in running_nodes():
        return record.head
    running, latest = sorted(set(_heads_of_raylets())), _latest_started()
    if latest is not None and (latest in running or not running):
        return latest
    if len(running) == 1:
        return running[0]
    if running:
        raise IslandsError(
            f"This machine is in several clusters: {', '.join(map(str, running))}. "
            "Name one with --address HOST:PORT."
        )
    raise IslandsError(
        "No cluster is running on this machine. Start one with `islands cluster up`, "
        "or name one with --address HOST:PORT."
    )


def address_file() -> Path:
    """Where `ray start` notes the head's address, unless it was given `--temp-dir`."""
    # Ray heeds TMPDIR on Linux only. macOS always sets it, to a folder that Ray does not use.
    system = os.environ.get("TMPDIR") if sys.platform == "linux" else None
    return Path(os.environ.get("RAY_TMPDIR") or system or "/tmp", "ray", "ray_current_cluster")


def _latest_started() -> Address | None:
    """The file outlives a cluster that was killed."""
    with suppress(OSError, ValueError):
        return parse_address(address_file().read_text())
    return None


def _heads_of_raylets() -> Iterator[Address]:
    """Every node has a raylet, whose command line names its head.

    Other users' processes are not believed, since the head that is found is sent our token.
    """
    for process in psutil.process_iter():
        with suppress(psutil.Error, InputError):
            if process.name() != "raylet" or not _is_ours(process):
                continue
            flags = dict(word.partition("=")[::2] for word in process.cmdline())
            # The private Ray of another solve is no cluster.
            if not Path(flags.get("--raylet_socket_name", "")).parent.name.startswith(
                FOLDER_PREFIX
            ):
                yield parse_address(flags.get("--gcs-address", ""))


def _is_ours(process: psutil.Process) -> bool:
    """Run by this user, and not in a container with a network of its own."""
    if process.uids().real != os.getuid():
        return False
    with suppress(OSError):
        return Path(f"/proc/{process.pid}/ns/net").samefile("/proc/self/ns/net")
    return True
