"""Starting a Ray node that calls nobody.

`ray.init` and `ray start` always start helpers that probe cloud metadata addresses and report
usage, and have no switch for them. So this file uses Ray's internals, and Ray's version is pinned.
"""

from pathlib import Path
from typing import Any

from ray import _raylet
from ray._private import services
from ray._private.node import Node
from ray._private.parameter import RayParams

from cluster.address import Address, free_address
from cluster.hosted.head import GUEST_LABEL

COMMON_SETTINGS = {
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
SHARED_SETTINGS = {"health_check_period_ms": 1000, "health_check_timeout_ms": 3000}
PRIVATE_SETTINGS = {
    # Ray would otherwise kill an island whenever other programs nearly fill the memory.
    "memory_monitor_refresh_ms": 0,
    # With one node there is nothing to fail over to, so a machine that is swapping is waited for.
    "health_check_failure_threshold": 1000,
}
# A raylet insists on its agents, and dies with them. This waits for the raylet's end, as they do.
IDLE_AGENT = "sh -c cat"
DASHBOARD_AGENT_PORTS = (
    _raylet.DASHBOARD_AGENT_LISTEN_PORT_NAME,
    _raylet.METRICS_AGENT_PORT_NAME,
    _raylet.METRICS_EXPORT_PORT_NAME,
)


class QuietNode(Node):
    """No dashboard and no dashboard agent: they take seconds to start, and open more ports."""

    def __init__(self, parameters: RayParams, head: bool, lasting: bool) -> None:
        self._flags = {"--dashboard_agent_command": IDLE_AGENT}
        if lasting:
            # Told the port, a raylet does not wait for the agent, and so cannot time out on it.
            parameters.runtime_env_agent_port = free_address(parameters.node_ip_address, 0).port
        else:
            # Only other people's programs ask for runtime environments. The port is never used.
            self._flags["--runtime_env_agent_command"] = IDLE_AGENT
            self._flags["--runtime_env_agent_port"] = "1"
        # The reaper option ties the node's processes to this one, should it be killed outright.
        super().__init__(parameters, head=head, shutdown_at_exit=False, spawn_reaper=True)

    def start_api_server(self, *_: Any, **__: Any) -> None:
        """This is the helper that calls out, even with the dashboard off."""

    def start_raylet(self, *arguments: Any, **options: Any) -> None:
        for name in DASHBOARD_AGENT_PORTS:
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


def start_head(folder: Path, address: Address, cores: int, private: bool) -> Node:
    settings = COMMON_SETTINGS | (PRIVATE_SETTINGS if private else SHARED_SETTINGS)
    options = {"gcs_server_port": address.port, "_system_config": settings}
    return QuietNode(_parameters(folder, address.host, cores, options), True, lasting=not private)


def start_member(folder: Path, head: Address, host: str, cores: int) -> Node:
    options = {"gcs_address": str(head)}
    return QuietNode(_parameters(folder, host, cores, options), False, lasting=True)


def start_guest(folder: Path, head: Address, host: str) -> Node:
    """Ray lets a driver in only through a node on its own machine."""
    options = {"gcs_address": str(head), "labels": {GUEST_LABEL: "yes"}}
    return QuietNode(_parameters(folder, host, 0, options), False, lasting=False)


def _parameters(folder: Path, host: str, cores: int, options: dict[str, Any]) -> RayParams:
    return RayParams(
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
