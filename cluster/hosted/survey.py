"""A cluster's nodes and runs, as its head knows them. Looking needs no node of one's own."""

from collections import Counter
from typing import Any

from ray._private.state import GlobalState
from ray._raylet import GcsClientOptions

from cluster.hosted.head import is_guest, living_nodes
from cluster.hosted.notices import read_notices
from cluster.messages import ClusterStatus, NodeStatus


def survey(head: Any) -> ClusterStatus:
    state = GlobalState()
    state._initialize_global_state(
        GcsClientOptions.create(head.address, head.cluster_id.hex(), False, False)
    )
    free = state.available_resources_per_node()
    jobs = [read_notices(head, job["JobID"]) for job in state.job_table() if not job["IsDead"]]
    notices = [notice for job in jobs for notice in job or []]
    islands = Counter(node for _, nodes in notices for node in nodes)
    nodes = [
        NodeStatus(
            host=node.node_manager_address,
            name=node.node_manager_hostname,
            head=node.is_head_node,
            cores=int(node.resources_total.get("CPU", 0)),
            free_cores=int(free.get(node.node_id.hex(), {}).get("CPU", 0)),
            islands=islands[node.node_id.hex()],
        )
        for node in living_nodes(head)
        if not is_guest(node)
    ]
    nodes.sort(key=lambda node: (not node.head, node.host))
    return ClusterStatus(head.address, nodes, [name for name, _ in notices], jobs.count(None))
