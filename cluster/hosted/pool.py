"""Which actor, on which node, an island goes to. Actors are kept from one run to the next."""

import asyncio
import math
import time
from collections.abc import Callable
from typing import Any

import ray
from ray._private.state import available_resources_per_node

from cluster.address import CONNECT_SECONDS
from cluster.hosted.actor import release
from cluster.hosted.berth import Berth, Machine
from islands.errors import IslandsError

ABSENT_SECONDS = 60  # before a node that did not answer is tried again


class Pool:
    """At most one actor a core. Islands beyond that share actors."""

    def __init__(self, private: bool, warn: Callable[[str], None]) -> None:
        """A private Ray's one node is this installation, and is never given up on."""
        self.machines: dict[str, Machine] = {}
        self._private = private
        self._release = None if private else release()
        self._warn = warn
        self._left_out: dict[str, float] = {}  # until when

    @property
    def cores(self) -> int:
        return sum(machine.cores for machine in self.machines.values())

    async def refresh(self) -> None:
        """Drop the nodes that have gone, and take in those that are new or have become free."""
        nodes, free = await asyncio.to_thread(lambda: (ray.nodes(), available_resources_per_node()))
        alive = {
            node["NodeID"]: node
            for node in nodes
            if node["Alive"] and _cores(node["Resources"]) and self._is_welcome(node["NodeID"])
        }
        for node_id in self.machines.keys() - alive.keys():
            self._drop(self.machines[node_id])
        cores = {key: _cores(free.get(key, {})) for key in alive.keys() - self.machines.keys()}
        if cores and not self.machines and not any(cores.values()):
            self._warn("Every core of the cluster is in use, so islands will share them.")
            cores = {key: _cores(alive[key]["Resources"]) for key in cores}
        new = [
            Machine(key, alive[key]["NodeManagerAddress"], alive[key]["NodeManagerPort"], count)
            for key, count in sorted(cores.items(), key=lambda item: -item[1])
            if count
        ]
        await asyncio.gather(*map(self.probe, new))
        for machine in new:
            if self._is_welcome(machine.node_id):
                self.machines.setdefault(machine.node_id, machine)

    async def probe(self, machine: Machine) -> None:
        """Leave out a node that does not answer. Ray takes many seconds longer to give up."""
        if self._private or not self._is_welcome(machine.node_id):
            return
        try:
            async with asyncio.timeout(CONNECT_SECONDS):
                _, connection = await asyncio.open_connection(machine.host, machine.port)
            connection.close()
        except OSError:
            if self._is_welcome(machine.node_id):
                self._warn(f"The node at {machine.host} does not answer, and is left out.")
                self.leave_out(machine, ABSENT_SECONDS)

    def leave_out(self, machine: Machine, seconds: float = math.inf) -> None:
        self._left_out[machine.node_id] = time.monotonic() + seconds
        self._drop(machine)

    def require_cores(self) -> None:
        if not self.machines:
            raise IslandsError(
                "The cluster has no node with cores that islands can run on. "
                "`islands cluster status` lists its nodes."
            )

    def place(self, run: int, index: int) -> Berth:
        self.require_cores()
        machine = min(self.machines.values(), key=lambda machine: machine.load)
        berth = min(machine.berths, key=lambda berth: len(berth.islands), default=None)
        if berth is None or (berth.islands and len(machine.berths) < machine.cores):
            berth = Berth(machine, self._release)
        berth.islands.add((run, index))
        return berth

    def _is_welcome(self, node_id: str) -> bool:
        return self._left_out.get(node_id, -math.inf) < time.monotonic()

    def _drop(self, machine: Machine) -> None:
        for berth in list(machine.berths):
            berth.kill(f"its node at {machine.host} has gone")
        self.machines.pop(machine.node_id, None)


def _cores(resources: dict[str, Any]) -> int:
    return int(resources.get("CPU", 0))
