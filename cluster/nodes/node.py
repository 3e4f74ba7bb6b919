"""The child process of `up` and `join`: a node, until it is told to stop or dies."""

import os
from multiprocessing.connection import Connection

from cluster.runtime.address import Address
from cluster.runtime.head import connect
from cluster.runtime.lifetime import Lifetime
from cluster.runtime.messages import Plan
from cluster.runtime.ray_internals import LocalNode
from islands.run.cores import available_cores


def main(plan: Plan, channel: Connection, life: Lifetime) -> None:
    cores = available_cores() if plan.cores is None else plan.cores
    # Slurm's name for a node need not be its host name, and is what a job script compares.
    name = os.environ.get("SLURMD_NODENAME") or None
    if plan.head is None:
        node = LocalNode.head(life.folder, Address(plan.host, plan.port), cores, name)
    else:
        connect(plan)
        node = LocalNode.member(life.folder, plan.head, plan.host, cores, name)
        life.on_leaving(node.leave)
    channel.send(cores)
    life.end_with(node).join()
