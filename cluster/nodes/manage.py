"""Starting, inspecting and stopping the lasting nodes of a cluster."""

import os
import signal
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, replace

from cluster.runtime.access import plan_access
from cluster.runtime.address import Address, free_address, is_loopback, own_host
from cluster.runtime.messages import ClusterStatus, Plan
from cluster.runtime.platforms import require_ray, require_several_nodes
from cluster.runtime.process import RayProcess
from cluster.runtime.records import Record, running_nodes
from cluster.runtime.session import end_session
from cluster.runtime.tokens import checked_token, ensure_token, token_file
from islands.errors import InputError, IslandsError


@dataclass(frozen=True)
class Node:
    """A node that has just started. It ends with this process unless it is detached."""

    head: Address
    host: str
    cores: int
    _process: RayProcess
    _record: Record

    def detach(self) -> None:
        self._process.detach()

    def wait(self) -> None:
        """Until the node is stopped; an error if it dies. An interruption stops it."""
        try:
            self._process.channel.poll(None)
            if self._record.is_saved():  # `stop_nodes` forgets a node before it stops it
                self._process.answer()
        finally:
            self._process.close()
            self._record.forget()


def start_cluster(host: str, port: int, cores: int | None) -> Node:
    require_ray()
    for record in running_nodes():
        if record.is_head and record.head.port == port:
            raise IslandsError(
                f"A cluster is already up at {record.head}. Stop it with `islands cluster down`, "
                "or choose another --port."
            )
    head = free_address(own_host(host), port)
    if not is_loopback(head.host):
        require_several_nodes()
    return _start(Plan("node", None, head.host, head.port, cores), head, ensure_token())


def join_cluster(
    address: str, host: str | None, cores: int | None, ask_token: Callable[[], str] | None = None
) -> Node:
    require_several_nodes()
    plan, token = plan_access("node", address)
    assert plan.head is not None
    joined = any(record.head == plan.head and not record.is_head for record in running_nodes())
    if joined and cores is None:
        raise IslandsError(f"This machine has already joined the cluster at {plan.head}.")
    plan = replace(plan, cores=cores, host=plan.host if host is None else own_host(host))
    if token is None and ask_token is not None:
        token = checked_token(ask_token(), "What was typed")
    if token is None:
        raise IslandsError(
            f"Joining needs the cluster's token. Copy its file from the head to {token_file()} "
            "on this machine, or set RAY_AUTH_TOKEN or RAY_AUTH_TOKEN_PATH."
        )
    assert plan.head is not None
    return _start(plan, plan.head, token)


def cluster_status(address: str | None) -> ClusterStatus:
    """Of the cluster named, or else of the one that this machine is in."""
    plan, token = plan_access("status", address)
    with closing(RayProcess(plan, token)) as process:
        return process.answer()


def stop_nodes() -> list[Record]:
    """Stop what `start_cluster` and `join_cluster` started on this machine, and nothing else."""
    records = running_nodes()
    for record in reversed(records):  # members first, while there is a head to tell
        record.forget()
        with suppress(ProcessLookupError):
            os.kill(record.pid, signal.SIGTERM)
        end_session(record.pid, record.folder)
    return records


def _start(plan: Plan, head: Address, token: str) -> Node:
    if plan.cores is not None and plan.cores < 0:
        raise InputError(f"--cores must be 0 or more, not {plan.cores}.")
    process = RayProcess(plan, token)
    try:
        cores = process.answer()
        record = Record(process.pid, process.folder, head, is_head=plan.head is None)
        record.save()
    except BaseException:
        process.close()
        raise
    return Node(head, plan.host, cores, process, record)
