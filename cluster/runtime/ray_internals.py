"""Every use of Ray's private API. Check this file when allowing another version of Ray.

Ray has no public way to:

- start a node that calls nobody: `ray.init` and `ray start` always start helpers that probe cloud
  metadata addresses and report usage;
- ask a head anything without joining its cluster, or with a time limit, unless it has a dashboard;
- connect a driver through a chosen node;
- see each node's free cores, or have an actor fail rather than wait for one.
"""

import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import ray
from ray import _raylet
from ray._common.usage.usage_lib import get_cluster_metadata
from ray._private import services, state
from ray._private.node import Node
from ray._private.parameter import RayParams
from ray.core.generated.gcs_pb2 import GcsNodeInfo
from ray.util.scheduling_strategies import NodeAffinitySchedulingStrategy

from cluster.runtime.address import Address, free_address

_NAMESPACE = b"timetable-islands"  # in the head's key-value store
_COMMON_SETTINGS = {
    "enable_metrics_collection": False,
    "task_events_report_interval_ms": 0,
    "event_stats": False,  # would add to the logs every minute
    # Ray would start a worker for every core, however few islands there are.
    "enable_worker_prestart": False,
    "prestart_worker_first_driver": False,
    # Islands are as important as the command that started them.
    "worker_niceness": 0,
    # A raylet's first try at its own object store comes too soon, and it would sleep for 1 s.
    "raylet_client_connect_timeout_milliseconds": 20,
    "raylet_client_num_connect_attempts": 1500,
}
# Ray's defaults take about a minute to notice a node that has fallen silent.
_SHARED_SETTINGS = {"health_check_period_ms": 1000, "health_check_timeout_ms": 3000}
_PRIVATE_SETTINGS = {
    # Ray would otherwise kill an island whenever other programs nearly fill the memory.
    "memory_monitor_refresh_ms": 0,
    # With one node there is nothing to fail over to, so a machine that is swapping is waited for.
    "health_check_failure_threshold": 1000,
}
# A raylet must have its agents, and dies with them. This stand-in only waits for the raylet's end.
_IDLE_AGENT = "sh -c cat"
_DASHBOARD_AGENT_PORTS = (
    _raylet.DASHBOARD_AGENT_LISTEN_PORT_NAME,
    _raylet.METRICS_AGENT_PORT_NAME,
    _raylet.METRICS_EXPORT_PORT_NAME,
)
_GUEST_LABEL = "timetable-islands-guest"


class NodeInfo(NamedTuple):
    node_id: str
    host: str
    name: str
    is_head: bool
    is_guest: bool  # see `LocalNode.guest`
    cores: int
    raylet_socket: str
    folder: str


class HeadClient:
    """A connection to a cluster's head. Making one may block for minutes: see `head.connect`."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._client = _raylet.GcsClient(address=str(address))

    def versions(self) -> tuple[str, str] | None:
        """Of the cluster's Ray and Python."""
        found = get_cluster_metadata(self._client)
        return (found["ray_version"], found["python_version"]) if found else None

    def ping(self, seconds: float) -> None:
        self._client.internal_kv_exists(b"anything", None, timeout=seconds)

    def get(self, key: str) -> bytes | None:
        return self._client.internal_kv_get(key.encode(), _NAMESPACE)

    def put(self, key: str, value: bytes) -> None:
        self._client.internal_kv_put(key.encode(), value, True, _NAMESPACE)

    def living_nodes(self) -> list[NodeInfo]:
        found = self._client.get_all_node_info(state_filter=GcsNodeInfo.GcsNodeState.ALIVE)
        return [_node_info(node) for node in found.values()]

    def free_cores_and_jobs(self) -> tuple[dict[str, int], list[str]]:
        """The free cores by node id, and the ids of the jobs that are running."""
        tables = state.GlobalState()
        tables._initialize_global_state(
            _raylet.GcsClientOptions.create(
                str(self.address), self._client.cluster_id.hex(), False, False
            )
        )
        jobs = [job["JobID"] for job in tables.job_table() if not job["IsDead"]]
        return _cores_by_node(tables.available_resources_per_node()), jobs


class LocalNode:
    """A node whose processes are children of this one, with its files in `folder`."""

    def __init__(self, folder: Path, host: str, cores: int, lasting: bool, **options: Any) -> None:
        """A `lasting` node outlives one command, and so may serve other people's programs."""
        parameters = RayParams(
            node_ip_address=host,
            num_cpus=cores,
            num_gpus=0,
            resources={"TPU": 0},  # on finding a TPU, Ray asks a metadata address about it
            temp_dir=str(folder),
            raylet_socket_name=str(folder / "raylet"),
            plasma_store_socket_name=str(folder / "store"),
            dashboard_agent_listen_port=0,
            include_dashboard=False,
            include_log_monitor=False,
            no_monitor=True,
            webui="",
            **options,
        )
        self.is_head = "gcs_address" not in options
        self._node = _QuietNode(parameters, self.is_head, lasting)
        self.head_address: str = self._node.gcs_address

    @classmethod
    def private(cls, folder: Path, host: str, cores: int) -> "LocalNode":
        """The head and only node of a Ray that serves one engine."""
        settings = _COMMON_SETTINGS | _PRIVATE_SETTINGS
        return cls(folder, host, cores, False, gcs_server_port=0, _system_config=settings)

    @classmethod
    def head(cls, folder: Path, address: Address, cores: int, name: str | None) -> "LocalNode":
        options = {
            "gcs_server_port": address.port,
            "_system_config": _COMMON_SETTINGS | _SHARED_SETTINGS,
        }
        return cls(folder, address.host, cores, True, node_name=name, **options)

    @classmethod
    def member(
        cls, folder: Path, head: Address, host: str, cores: int, name: str | None
    ) -> "LocalNode":
        return cls(folder, host, cores, True, node_name=name, gcs_address=str(head))

    @classmethod
    def guest(cls, folder: Path, head: Address, host: str) -> "LocalNode":
        """A node with no cores, for one command: a driver needs a node on its own machine."""
        return cls(folder, host, 0, False, gcs_address=str(head), labels={_GUEST_LABEL: "yes"})

    def dead_process(self) -> str | None:
        """The name of one of the node's processes that has ended, if any has."""
        return next((name for name, _ in self._node.dead_processes()), None)

    def leave(self) -> None:
        """A raylet that is asked to stop tells the head, which would otherwise wait for it."""
        raylet = self._node.all_processes["raylet"][0].process
        raylet.terminate()
        with suppress(subprocess.TimeoutExpired):
            raylet.wait(3)


def connect_driver(head_address: str, host: str, folder: str) -> None:
    """`ray.init`, through the node on this machine that has that address and folder."""
    ray.init(head_address, log_to_driver=False, _node_ip_address=host, _temp_dir=folder)


def free_cores() -> dict[str, int]:
    """By node id, in the cluster that this driver is connected to."""
    return _cores_by_node(state.available_resources_per_node())


def on_node(node_id: str, fail_if_full: bool) -> NodeAffinitySchedulingStrategy:
    return NodeAffinitySchedulingStrategy(node_id, soft=False, _fail_on_unavailable=fail_if_full)


class _QuietNode(Node):
    """No dashboard and no dashboard agent: they take seconds to start, and open more ports."""

    def __init__(self, parameters: RayParams, head: bool, lasting: bool) -> None:
        self._flags = {"--dashboard_agent_command": _IDLE_AGENT}
        if lasting:
            # Told the port, a raylet does not wait for the agent, and so cannot time out on it.
            parameters.runtime_env_agent_port = free_address(parameters.node_ip_address, 0).port
        else:
            # Only other people's programs ask for runtime environments. The port is never used.
            self._flags["--runtime_env_agent_command"] = _IDLE_AGENT
            self._flags["--runtime_env_agent_port"] = "1"
        # The reaper option ties the node's processes to this one, should it be killed outright.
        super().__init__(parameters, head=head, shutdown_at_exit=False, spawn_reaper=True)

    def start_api_server(self, *_: Any, **__: Any) -> None:
        """This is the helper that calls out, even with the dashboard off."""

    def start_raylet(self, *arguments: Any, **options: Any) -> None:
        for name in _DASHBOARD_AGENT_PORTS:
            _raylet.persist_port(self._session_dir, self._node_id, name, -1)  # "not in use"
        start_process = services.start_ray_process

        def start_with_flags(command: list[str], *rest: Any, **named: Any) -> Any:
            kept = [word for word in command if word.partition("=")[0] not in self._flags]
            ours = [f"{flag}={value}" for flag, value in self._flags.items()]
            return start_process(kept + ours, *rest, **named)

        services.start_ray_process = start_with_flags
        try:
            super().start_raylet(*arguments, **options)
        finally:
            services.start_ray_process = start_process


def _node_info(node: Any) -> NodeInfo:
    # Ray names a node after its address unless it is given a name.
    named = node.node_name not in ("", node.node_manager_address)
    return NodeInfo(
        node_id=node.node_id.hex(),
        host=node.node_manager_address,
        name=node.node_name if named else node.node_manager_hostname,
        is_head=node.is_head_node,
        is_guest=_GUEST_LABEL in node.labels,
        cores=int(node.resources_total.get("CPU", 0)),
        raylet_socket=node.raylet_socket_name,
        folder=node.temp_dir,
    )


def _cores_by_node(resources: dict[str, dict[str, float]]) -> dict[str, int]:
    return {node_id: int(free.get("CPU", 0)) for node_id, free in resources.items()}
