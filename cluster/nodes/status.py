"""The child process of `status`: a cluster's nodes and runs, as its head knows them."""

from collections import Counter
from multiprocessing.connection import Connection

from cluster.runtime.head import connect
from cluster.runtime.lifetime import Lifetime
from cluster.runtime.messages import ClusterStatus, NodeStatus, Plan
from cluster.runtime.run_registry import read_runs


def main(plan: Plan, channel: Connection, _: Lifetime) -> None:
    head = connect(plan)
    free, job_ids = head.free_cores_and_jobs()
    jobs = [read_runs(head, job_id) for job_id in job_ids]
    runs = [run for job in jobs for run in job or []]
    islands = Counter(node_id for _, node_ids in runs for node_id in node_ids)
    nodes = [
        NodeStatus(
            host=node.host,
            name=node.name,
            head=node.is_head,
            cores=node.cores,
            free_cores=free.get(node.node_id, 0),
            islands=islands[node.node_id],
        )
        for node in head.living_nodes()
        if not node.is_guest
    ]
    nodes.sort(key=lambda node: (not node.head, node.host))
    names = [name for name, _ in runs]
    channel.send(ClusterStatus(str(head.address), nodes, names, other_jobs=jobs.count(None)))
