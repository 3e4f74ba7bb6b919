"""From the address that a user gave to a way into that cluster."""

import os

from cluster.runtime.address import find_route, is_loopback, parse_address
from cluster.runtime.discovery import cluster_here
from cluster.runtime.messages import Plan, Role
from cluster.runtime.platforms import require_ray, require_several_nodes
from cluster.runtime.records import running_nodes
from cluster.runtime.tokens import authentication_is_off, find_token
from islands.errors import IslandsError


def chosen_address(address: str | None) -> str | None:
    """The cluster that is asked for, by argument or by RAY_ADDRESS. None for a private Ray."""
    if address is None:
        address = os.environ.get("RAY_ADDRESS") or None
    return None if address == "local" else address


def plan_access(role: Role, address: str | None) -> tuple[Plan, str | None]:
    """A plan for a cluster that is known to be reachable, and the token to show it.

    With no `address`, it is the cluster in RAY_ADDRESS, or else the one that this machine is in.
    """
    require_ray()
    chosen = chosen_address(address)
    advice = _about_the_variable(role) if chosen and address is None else ""
    try:
        named = cluster_here() if chosen in (None, "auto") else parse_address(str(chosen))
        head, host = find_route(named)
        if role == "driver" and head.host != host and not is_loopback(head.host):
            require_several_nodes()  # this machine would have to join
    except IslandsError as error:
        raise type(error)(f"{error}{advice}") from None
    own = next((node.folder / "token" for node in running_nodes() if node.head == head), None)
    # Our own nodes have a token, whatever RAY_AUTH_MODE says.
    token = None if own is None and authentication_is_off() else find_token(own)
    return Plan(role, head, host, advice=advice), token


def _about_the_variable(role: Role) -> str:
    """It is often set for Ray's own tools, and long forgotten."""
    other = "local to solve on this machine" if role == "driver" else "auto"
    return (
        " That address comes from the variable RAY_ADDRESS. Unset it, or override it with "
        f"--address HOST:PORT, or with --address {other}."
    )
