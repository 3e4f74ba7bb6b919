"""The three things that the child process does."""

import asyncio
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import ray
from ray._private.node import Node

from cluster.address import Address, is_loopback, is_own
from cluster.hosted.driver import Driver
from cluster.hosted.head import await_loss, greet, has_token, is_guest, living_nodes
from cluster.hosted.lifetime import Lifetime
from cluster.hosted.node import start_guest, start_head, start_member
from cluster.hosted.survey import survey as survey_cluster
from cluster.messages import Plan
from islands.errors import IslandsError
from islands.run.cores import available_cores


def drive(plan: Plan, channel: Connection, life: Lifetime) -> None:
    """Run islands for the parent."""
    if plan.head is None:
        node = start_head(life.folder, Address(plan.host, 0), available_cores(), private=True)
        address, host, folder = node.gcs_address, plan.host, str(life.folder)
        _watch(node, life)
    else:
        address = str(plan.head)
        head = greet(plan.head)
        threading.Thread(target=lambda: life.end(await_loss(head)), daemon=True).start()
        host, folder = _way_in(head, plan, life)
    # Ray would spend part of a second importing it, to serialise tables that never come.
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    ray.init(address, log_to_driver=False, _node_ip_address=host, _temp_dir=folder)
    if plan.head is not None:
        life.on_leaving(ray.shutdown)  # which frees the cluster's cores at once
    asyncio.run(Driver(channel, plan.private).serve())


def serve(plan: Plan, channel: Connection, life: Lifetime) -> None:
    """Be a node until told to stop, or until the node dies."""
    cores = available_cores() if plan.cores is None else plan.cores
    if plan.head is None:
        node = start_head(life.folder, Address(plan.host, plan.port), cores, private=False)
    else:
        greet(plan.head)
        node = start_member(life.folder, plan.head, plan.host, cores)
        life.on_leaving(lambda: _withdraw(node))
    channel.send(cores)
    _watch(node, life).join()


def survey(plan: Plan, channel: Connection, _: Lifetime) -> None:
    assert plan.head is not None
    channel.send(survey_cluster(greet(plan.head)))


def _way_in(head: Any, plan: Plan, life: Lifetime) -> tuple[str, str]:
    """The address and folder of a node on this machine: the cluster's own, or else a guest."""
    assert plan.head is not None
    for known in sorted(living_nodes(head), key=lambda node: not node.is_head_node):
        if _is_here(known) and not is_guest(known):
            return known.node_manager_address, known.temp_dir
    if not (has_token() or is_loopback(plan.host)):
        raise IslandsError(
            f"The cluster at {plan.head} has no token, so joining it would let anyone on the "
            "network run programs on this machine. Run the command on one of its nodes instead."
        )
    node = start_guest(life.folder, plan.head, plan.host)
    life.on_leaving(lambda: _withdraw(node))
    _watch(node, life)
    return plan.host, str(life.folder)


def _is_here(node: Any) -> bool:
    return is_own(node.node_manager_address) and os.access(node.raylet_socket_name, os.W_OK)


def _watch(node: Node, life: Lifetime) -> threading.Thread:
    def watch() -> None:
        while not (dead := node.dead_processes()):
            time.sleep(0.2)
        cause = "" if node.head else " Its cluster's head has gone, or has lost touch with it."
        life.end(IslandsError(f"Ray's {dead[0][0]} on this machine has stopped.{cause}"))

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    return thread


def _withdraw(node: Node) -> None:
    """A raylet that is asked to stop tells the head, which would otherwise wait for it."""
    raylet = node.all_processes["raylet"][0].process
    raylet.terminate()
    with suppress(subprocess.TimeoutExpired):
        raylet.wait(3)
