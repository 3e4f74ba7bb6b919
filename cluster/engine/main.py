"""The engine's child process: it starts or joins a Ray, and then serves as its driver."""

import asyncio
import os
import sys
import threading
from multiprocessing.connection import Connection

import ray

from cluster.engine.driver import Driver
from cluster.engine.scaling import withdraw_request
from cluster.runtime.address import is_loopback, is_own
from cluster.runtime.head import await_loss, connect, has_token
from cluster.runtime.lifetime import Lifetime
from cluster.runtime.messages import Plan
from cluster.runtime.ray_internals import HeadClient, LocalNode, NodeInfo, connect_driver
from islands.errors import IslandsError
from islands.run.cores import available_cores


def main(plan: Plan, channel: Connection, life: Lifetime) -> None:
    # Ray would spend part of a second importing it, to serialise tables that never come.
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    head = None
    if plan.private:
        node = LocalNode.private(life.folder, plan.host, available_cores())
        life.end_with(node)
        connect_driver(node.head_address, plan.host, str(life.folder))
    else:
        head = _join(plan, life)
    asyncio.run(Driver(channel, head).serve())


def _join(plan: Plan, life: Lifetime) -> HeadClient:
    head = connect(plan)
    threading.Thread(target=lambda: life.end(await_loss(head)), daemon=True).start()
    connect_driver(str(head.address), *_node_here(head, plan, life))
    life.on_leaving(ray.shutdown)  # which frees the cluster's cores at once
    life.on_leaving(withdraw_request)
    return head


def _node_here(head: HeadClient, plan: Plan, life: Lifetime) -> tuple[str, str]:
    """The address and folder of a node on this machine: the cluster's own, or else a guest."""
    for known in sorted(head.living_nodes(), key=lambda node: not node.is_head):
        if _is_here(known) and not known.is_guest:
            return known.host, known.folder
    if not (has_token() or is_loopback(plan.host)):
        raise IslandsError(
            f"The cluster at {head.address} has no token, so joining it would let anyone on the "
            "network run programs on this machine. Run the command on one of its nodes instead."
        )
    guest = LocalNode.guest(life.folder, head.address, plan.host)
    life.on_leaving(guest.leave)
    life.end_with(guest)
    return plan.host, str(life.folder)


def _is_here(node: NodeInfo) -> bool:
    return is_own(node.host) and os.access(node.raylet_socket, os.W_OK)
