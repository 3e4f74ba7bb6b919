"""From the address that a user gave to a way into that cluster."""

import os
from contextlib import suppress
from pathlib import Path

from cluster.address import Address, find_route, parse_address
from cluster.messages import Plan, Role
from cluster.records import running_nodes
from cluster.tokens import authentication_is_off, find_token
from islands.errors import IslandsError


def chosen_address(address: str | None) -> str | None:
    """The cluster that is asked for, by argument or by RAY_ADDRESS. None for a private Ray."""
    if address is None:
        address = os.environ.get("RAY_ADDRESS") or None
    return None if address == "local" else address


def plan_access(role: Role, address: str) -> tuple[Plan, str | None]:
    """A plan for a cluster that is known to be reachable, and the token to show it."""
    head, host = find_route(_cluster_here() if address == "auto" else parse_address(address))
    own = next((node.folder / "token" for node in running_nodes() if node.head == head), None)
    # Our own nodes have a token, whatever RAY_AUTH_MODE says.
    token = None if own is None and authentication_is_off() else find_token(own)
    return Plan(role, head, host), token


def _cluster_here() -> Address:
    for record in running_nodes():
        return record.head
    # Where `ray start` leaves it.
    folder = os.environ.get("RAY_TMPDIR") or os.environ.get("TMPDIR") or "/tmp"
    with suppress(OSError):
        return parse_address(Path(folder, "ray", "ray_current_cluster").read_text())
    raise IslandsError(
        "No cluster is running on this machine. Start one with `islands cluster up`, "
        "or name one with --address HOST:PORT."
    )
