"""One actor, from the driver's side."""

import asyncio
import threading
from collections.abc import Coroutine
from dataclasses import dataclass, field
from typing import Any

import ray
from ray.exceptions import ActorUnschedulableError, RayError

from cluster.engine import actor
from cluster.runtime.ray_internals import on_node

ray.cloudpickle.register_pickle_by_value(actor)
# Kernels run without the interpreter's lock, so islands that share an actor do not wait in line.
_Actor: Any = ray.remote(max_concurrency=16)(actor.IslandActor)

START_SECONDS = 120
SILENT_SECONDS = 30


class ActorLostError(Exception):
    """The actor has gone."""


class UnusableNodeError(Exception):
    """The actor's node cannot run islands."""


class WorkerError(Exception):
    """Holds what the search raised, still pickled."""


@dataclass(eq=False)
class ComputeNode:
    """A node that islands may run on."""

    node_id: str
    host: str
    port: int  # of its raylet
    cores: int  # that we may use
    actors: list["ActorHandle"] = field(default_factory=list)

    @property
    def load(self) -> float:
        return sum(len(actor.islands) for actor in self.actors) / self.cores


class ActorHandle:
    """`release` is what the node must have installed; None where the node is this installation."""

    def __init__(self, node: ComputeNode, release: str | None) -> None:
        self.node = node
        self.islands: set[tuple[int, int]] = set()  # run and index
        self.runs: dict[int, asyncio.Task[Any]] = {}  # by run, the call that prepares it
        self.pid = 0
        self._handle: Any = None
        self._lost: asyncio.Future[str] = asyncio.get_running_loop().create_future()
        self.ready = background(self._start(release))
        node.actors.append(self)

    @property
    def lost(self) -> bool:
        return self._lost.done()

    async def call(self, method: str, *arguments: Any) -> bytes:
        await asyncio.shield(self.ready)
        succeeded, value = await self._ask("call", method, *arguments)
        if not succeeded:
            raise WorkerError(value)
        return value

    async def call_while_alive(self, method: str, *arguments: Any) -> bytes:
        """A call that may take any time, for as long as the actor shows signs of life."""
        answer = background(self.call(method, *arguments))
        while not (await asyncio.wait([answer], timeout=5))[0]:
            try:
                await asyncio.wait_for(self._ask("identify", False), SILENT_SECONDS)
            except TimeoutError:
                self.kill("its process had stalled")
        return answer.result()

    def kill(self, reason: str) -> None:
        """Calls under way fail at once, even if the node is too far gone to hear of it."""
        if self.lost:
            return
        self._lost.set_result(reason)
        self.node.actors.remove(self)
        if self._handle is not None:
            # In a thread, since `ray.kill` waits for the head, which may be what has gone.
            threading.Thread(target=ray.kill, args=[self._handle], daemon=True).start()

    async def _start(self, release: str | None) -> None:
        try:
            async with asyncio.timeout(START_SECONDS):
                try:
                    installed = await self._create(1, release)
                except ActorUnschedulableError:
                    # Another job has the core. Ray would wait for it, perhaps for ever.
                    installed = await self._create(0, release)
                if installed != release:
                    raise UnusableNodeError(
                        f"it has {installed or 'no version'} of timetable-islands, and this "
                        f"machine has {release}. Install the same on every node"
                    )
                if reason := await self._ask("load"):
                    raise UnusableNodeError(f"it cannot load timetable-islands ({reason})")
        except TimeoutError:
            raise UnusableNodeError(
                f"no process answered there within {START_SECONDS} s. "
                "Nodes must be able to reach one another on every port"
            ) from None

    async def _create(self, cores: int, release: str | None) -> str | None:
        node = on_node(self.node.node_id, fail_if_full=cores > 0)
        self._handle = _Actor.options(num_cpus=cores, scheduling_strategy=node).remote()
        self.pid, installed = await self._ask("identify", release is not None, may_refuse=cores > 0)
        return installed

    async def _ask(self, method: str, *arguments: Any, may_refuse: bool = False) -> Any:
        if not self.lost:
            answer = asyncio.wrap_future(getattr(self._handle, method).remote(*arguments).future())
            answer.add_done_callback(_ignore_error)
            await asyncio.wait([answer, self._lost], return_when=asyncio.FIRST_COMPLETED)
            try:
                if answer.done():
                    return answer.result()
            except RayError as error:
                if may_refuse and isinstance(error, ActorUnschedulableError):
                    raise
                gone = "node" if "node has died" in str(error) else "process"
                self.kill(f"its {gone} on {self.node.host} has gone")
        raise ActorLostError(self._lost.result())


_running: set[asyncio.Task[Any]] = set()  # the loop holds tasks only weakly


def background(work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
    """A task that may end, even in an error, with nobody waiting for it."""
    task = asyncio.create_task(work)
    _running.add(task)
    task.add_done_callback(_running.discard)
    task.add_done_callback(_ignore_error)
    return task


def _ignore_error(future: asyncio.Future[Any]) -> None:
    if not future.cancelled():
        future.exception()
