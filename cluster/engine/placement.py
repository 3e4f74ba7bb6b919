"""Which actor, on which node, an island goes to. Actors are kept from one run to the next."""

import asyncio
import math
import time
from collections.abc import Callable
from typing import Any

import ray

from cluster.engine.actor import release
from cluster.engine.actor_handle import ActorHandle, ComputeNode
from cluster.runtime.address import CONNECT_SECONDS
from cluster.runtime.ray_internals import free_cores
from islands.errors import IslandsError

RETRY_SECONDS = 60  # before a node that did not answer is tried again


class Placement:
    """At most one actor a core. Islands beyond that share actors."""

    def __init__(self, private: bool, warn: Callable[[str], None]) -> None:
        """A private Ray's one node is this installation, and is never given up on."""
        self.nodes: dict[str, ComputeNode] = {}  # by id
        self._private = private
        self._release = None if private else release()
        self._warn = warn
        self._left_out: dict[str, float] = {}  # until when

    @property
    def cores(self) -> int:
        return sum(node.cores for node in self.nodes.values())

    async def refresh(self) -> None:
        """Drop the nodes that have gone, and take in those that are new or have become free."""
        listed, free = await asyncio.to_thread(lambda: (ray.nodes(), free_cores()))
        alive = {
            entry["NodeID"]: entry
            for entry in listed
            if entry["Alive"] and _total_cores(entry) and not self._is_left_out(entry["NodeID"])
        }
        for node_id in self.nodes.keys() - alive.keys():
            self._drop(self.nodes[node_id])
        # A node that has only just joined may not have reported its free cores yet.
        cores = {
            key: free.get(key, _total_cores(alive[key])) for key in alive.keys() - self.nodes.keys()
        }
        if cores and not self.nodes and not any(cores.values()):
            self._warn("Every core of the cluster is in use, so islands will share them.")
            cores = {key: _total_cores(alive[key]) for key in cores}
        new = [
            ComputeNode(key, alive[key]["NodeManagerAddress"], alive[key]["NodeManagerPort"], count)
            for key, count in sorted(cores.items(), key=lambda item: -item[1])
            if count
        ]
        await asyncio.gather(*map(self.probe, new))
        for node in new:
            if not self._is_left_out(node.node_id):
                self.nodes.setdefault(node.node_id, node)

    async def probe(self, node: ComputeNode) -> None:
        """Leave out a node that does not answer. Ray takes many seconds longer to give up."""
        if self._private or self._is_left_out(node.node_id):
            return
        try:
            async with asyncio.timeout(CONNECT_SECONDS):
                _, connection = await asyncio.open_connection(node.host, node.port)
            connection.close()
        except OSError:
            if not self._is_left_out(node.node_id):
                self._warn(f"The node at {node.host} does not answer, and is left out.")
                self.leave_out(node, RETRY_SECONDS)

    def leave_out(self, node: ComputeNode, seconds: float = math.inf) -> None:
        self._left_out[node.node_id] = time.monotonic() + seconds
        self._drop(node)

    def place(self, run: int, index: int) -> ActorHandle:
        if not self.nodes:
            raise IslandsError(
                "The cluster has no node with cores that islands can run on. "
                "`islands cluster status` lists its nodes."
            )
        node = min(self.nodes.values(), key=lambda node: node.load)
        actor = min(node.actors, key=lambda actor: len(actor.islands), default=None)
        if actor is None or (actor.islands and len(node.actors) < node.cores):
            actor = ActorHandle(node, self._release)
        actor.islands.add((run, index))
        return actor

    def _is_left_out(self, node_id: str) -> bool:
        return time.monotonic() <= self._left_out.get(node_id, -math.inf)

    def _drop(self, node: ComputeNode) -> None:
        for actor in list(node.actors):
            actor.kill(f"its node at {node.host} has gone")
        self.nodes.pop(node.node_id, None)


def _total_cores(entry: dict[str, Any]) -> int:
    return int(entry["Resources"].get("CPU", 0))
