"""Which actor, on which node, an island goes to. Actors are kept from one run to the next."""

import asyncio
from collections.abc import Callable
from typing import Any

import ray
from ray._private.state import available_resources_per_node

from cluster.address import CONNECT_SECONDS
from cluster.hosted.actor import release
from cluster.hosted.berth import Berth, Machine
from islands.errors import IslandsError


class Pool:
    """At most one actor a core. Islands beyond that share actors."""

    def __init__(self, private: bool, warn: Callable[[str], None]) -> None:
        self.machines: dict[str, Machine] = {}
        self._release = None if private else release()
        self._warn = warn
        self._left_out: set[str] = set()

    @property
    def cores(self) -> int:
        return sum(machine.cores for machine in self.machines.values())

    async def refresh(self) -> None:
        """Drop the nodes that have gone, and take in those that are new or have become free."""
        nodes, free = await asyncio.to_thread(lambda: (ray.nodes(), available_resources_per_node()))
        alive = {
            node["NodeID"]: node
            for node in nodes
            if node["Alive"] and node["NodeID"] not in self._left_out and _cores(node["Resources"])
        }
        for node_id in self.machines.keys() - alive.keys():
            self._drop(self.machines[node_id])
        new = alive.keys() - self.machines.keys()
        cores = {node_id: _cores(free.get(node_id, {})) for node_id in new}
        if new and not self.machines and not any(cores.values()):
            self._warn("Every core of the cluster is in use, so islands will share them.")
            cores = {node_id: _cores(alive[node_id]["Resources"]) for node_id in new}
        for node_id in sorted(filter(cores.get, new), key=lambda node_id: -cores[node_id]):
            host, port = alive[node_id]["NodeManagerAddress"], alive[node_id]["NodeManagerPort"]
            self.machines[node_id] = Machine(node_id, host, port, cores[node_id])
        await asyncio.gather(*(self.probe(self.machines[key]) for key in new if cores[key]))

    async def probe(self, machine: Machine) -> None:
        """Drop a node that does not answer. Ray takes many seconds longer to give up on one."""
        try:
            async with asyncio.timeout(CONNECT_SECONDS):
                _, connection = await asyncio.open_connection(machine.host, machine.port)
            connection.close()
        except OSError:
            if self._drop(machine):
                self._warn(f"The node at {machine.host} does not answer, and is left out.")

    def leave_out(self, machine: Machine) -> None:
        self._left_out.add(machine.node_id)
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

    def _drop(self, machine: Machine) -> bool:
        for berth in list(machine.berths):
            berth.kill(f"its node at {machine.host} has gone")
        return self.machines.pop(machine.node_id, None) is not None


def _cores(resources: dict[str, Any]) -> int:
    return int(resources.get("CPU", 0))
