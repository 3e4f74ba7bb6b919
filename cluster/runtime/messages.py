"""What passes between a command and the child process that hosts Ray.

Both ends are the same installation, so these are pickled and carry no version.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from cluster.runtime.address import LOOPBACK, Address

Role = Literal["driver", "node", "status"]
DETACH = b"d"  # on the child's standard input. Anything else there, or its end, stops the child.


@dataclass(frozen=True)
class Plan:
    """What the child is to do: run islands, be a node, or look at a cluster."""

    role: Role
    head: Address | None = None  # the cluster to connect to; None starts one
    host: str = LOOPBACK  # this machine's address in the cluster
    port: int = 0  # of a new head
    cores: int | None = None  # offered by a new node
    advice: str = ""  # added to any error in connecting to `head`

    @property
    def private(self) -> bool:
        return self.role == "driver" and self.head is None


class Call(NamedTuple):
    """A method of the driver, to be called."""

    number: int
    method: str
    arguments: tuple[Any, ...]


class Reply(NamedTuple):
    """News of a call. Any number of `progress` and `warning` may come before its outcome."""

    number: int
    kind: Literal["done", "failed", "lost", "progress", "warning"]
    value: Any = None  # pickled if done or failed, otherwise text


@dataclass(frozen=True)
class RunName:
    """How `status` shows a run."""

    instance: str
    config: str
    seed: int
    islands: int


@dataclass(frozen=True)
class NodeStatus:
    host: str
    name: str
    head: bool
    cores: int
    free_cores: int
    islands: int


@dataclass(frozen=True)
class ClusterStatus:
    address: str
    nodes: list[NodeStatus]
    runs: list[RunName]
    other_jobs: int  # programs on the cluster that are not ours
