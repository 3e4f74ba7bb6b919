"""The Ray driver: it carries the engine's calls to actors, and their answers back."""

import asyncio
import pickle
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection
from typing import Any

import ray

from cluster.engine.actor_handle import (
    ActorHandle,
    ActorLostError,
    UnusableNodeError,
    WorkerError,
    background,
)
from cluster.engine.placement import Placement
from cluster.engine.scaling import wait_for_cores
from cluster.runtime.messages import Call, Reply, RunName
from cluster.runtime.ray_internals import HeadClient
from cluster.runtime.run_registry import RunRegistry
from islands.errors import IslandsError

CLOSE_SECONDS = 10  # an actor that takes longer to close a run has stalled


@dataclass
class _Run:
    name: RunName
    job: Any  # in the object store, so that it travels to each node once
    on_compile: Callable[[], None]
    actors: dict[int, ActorHandle] = field(default_factory=dict)  # by island
    started: set[int] = field(default_factory=set)
    announced: bool = False


class Driver:
    """Its public methods are the engine's calls. Each is given the number of its call first."""

    def __init__(self, channel: Connection, head: HeadClient | None) -> None:
        """`head` is None for a private Ray."""
        self._channel = channel
        self._placement = Placement(head is None, self._warn)
        self._registry = None if head is None else RunRegistry(head)
        self._runs: dict[int, _Run] = {}
        self._closings: set[asyncio.Task[None]] = set()

    async def serve(self) -> None:
        """Until the engine has gone."""
        loop = asyncio.get_running_loop()
        ended = asyncio.Event()

        def listen() -> None:
            with suppress(EOFError, OSError):
                while True:
                    call = self._channel.recv()
                    loop.call_soon_threadsafe(background, self._answer(call))
            loop.call_soon_threadsafe(ended.set)

        threading.Thread(target=listen, daemon=True).start()
        await ended.wait()

    async def cores(self, _: int, wanted: int | None, wait: float) -> bytes:
        await self._placement.refresh()
        if not self._placement.cores:
            await wait_for_cores(self._placement, wanted, wait, self._warn)
        return pickle.dumps(self._placement.cores)

    async def capacity(self, _: int) -> bytes:
        """Cores and nodes."""
        if self._registry is not None:  # a private Ray never changes
            await self._placement.refresh()
        return pickle.dumps((self._placement.cores, len(self._placement.nodes)))

    async def prepare(self, number: int, run: int, name: RunName, job: bytes) -> bytes:
        """Start the actors that the run needs, and have each load the kernels."""
        this = _Run(name, ray.put(job), lambda: self._channel.send(Reply(number, "progress")))
        self._runs[run] = this
        await asyncio.gather(*self._closings)  # so that no stalled actor is reused
        await self._placement.refresh()
        for index in range(name.islands):
            self._place(run, index)
        preparing = (self._prepare_first(run, actor) for actor in set(this.actors.values()))
        warnings = {text for each in await asyncio.gather(*preparing) for text in each}
        return pickle.dumps(sorted(warnings))

    async def start(self, _: int, run: int, index: int, snapshot: bytes) -> bytes:
        this = self._run(run)
        actor = this.actors.get(index)
        if actor is None:  # the run has grown
            actor = self._place(run, index)
        elif index in this.started or actor.lost:
            actor.kill("it shared a process with an island that had stalled")
            if actor.node.node_id in self._placement.nodes:
                await self._placement.probe(actor.node)
            await self._placement.refresh()
            if this.actors.get(index) is not actor:
                raise ActorLostError("it has been released")
            actor = self._place(run, index)
        this.started.add(index)
        try:
            await self._prepared(run, actor)
        except UnusableNodeError as error:
            self._placement.leave_out(actor.node)
            raise ActorLostError(f"the node at {actor.node.host} cannot be used: {error}") from None
        return await actor.call("start", run, index, snapshot)

    async def work(self, _: int, run: int, index: int, request: bytes) -> bytes:
        return await self._run(run).actors[index].call("work", run, index, request)

    async def release(self, _: int, run: int, index: int) -> None:
        this = self._run(run)
        this.started.discard(index)
        if actor := this.actors.pop(index, None):
            actor.islands.discard((run, index))
            self._publish_runs()
            await actor.call("release", run, index)

    async def pid(self, _: int, run: int, index: int) -> bytes:
        return pickle.dumps(self._run(run).actors[index].pid)

    async def close(self, _: int, run: int) -> None:
        this = self._runs.pop(run, None)
        if this is None:
            return
        for index, actor in this.actors.items():
            actor.islands.discard((run, index))
        for actor in (actor for node in self._placement.nodes.values() for actor in node.actors):
            if actor.runs.pop(run, None) and actor.ready.done():
                closing = background(self._close_in(run, actor))
                self._closings.add(closing)
                closing.add_done_callback(self._closings.discard)
        self._publish_runs()

    async def _answer(self, call: Call) -> None:
        try:
            value = await getattr(self, call.method)(call.number, *call.arguments)
            reply = Reply(call.number, "done", value)
        except ActorLostError as error:
            reply = Reply(call.number, "lost", str(error))
        except WorkerError as error:
            reply = Reply(call.number, "failed", error.args[0])
        except IslandsError as error:
            reply = Reply(call.number, "failed", pickle.dumps(error))
        except Exception as error:
            failure = IslandsError(f"Ray failed: {error!r}")
            failure.add_note(traceback.format_exc())
            reply = Reply(call.number, "failed", pickle.dumps(failure))
        self._channel.send(reply)

    def _run(self, run: int) -> _Run:
        if run not in self._runs:
            raise ActorLostError("its run has ended")
        return self._runs[run]

    def _place(self, run: int, index: int) -> ActorHandle:
        this = self._run(run)
        actor = this.actors[index] = self._placement.place(run, index)
        self._publish_runs()
        return actor

    async def _prepare_first(self, run: int, actor: ActorHandle) -> list[str]:
        """Returns its warnings."""
        try:
            warnings = pickle.loads(await self._prepared(run, actor))
            where = "" if self._registry is None else f"On {actor.node.host}: "
            return [where + text for text in warnings]
        except ActorLostError:
            return []  # `start` finds its islands another place
        except UnusableNodeError as error:
            actor.kill(str(error))
            raise IslandsError(f"The node at {actor.node.host} cannot be used: {error}.") from None

    async def _prepared(self, run: int, actor: ActorHandle) -> bytes:
        await actor.ready
        this = self._run(run)
        if run not in actor.runs:
            actor.runs[run] = background(actor.call_while_alive("prepare", run, this.job))
            background(self._announce_compiling(run, this, actor))
        return await actor.runs[run]

    async def _announce_compiling(self, run: int, this: _Run, actor: ActorHandle) -> None:
        if pickle.loads(await actor.call("must_compile", run)) and not this.announced:
            this.announced = True
            this.on_compile()

    async def _close_in(self, run: int, actor: ActorHandle) -> None:
        try:
            await asyncio.wait_for(actor.call("close", run), CLOSE_SECONDS)
        except (TimeoutError, ActorLostError, UnusableNodeError):
            actor.kill("its process had stalled")

    def _publish_runs(self) -> None:
        if self._registry is not None:
            self._registry.publish(
                (
                    replace(run.name, islands=len(run.actors)),
                    [actor.node.node_id for actor in run.actors.values()],
                )
                for run in self._runs.values()
            )

    def _warn(self, text: str) -> None:
        self._channel.send(Reply(-1, "warning", text))
