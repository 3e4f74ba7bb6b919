"""The Ray driver: it carries the engine's calls to actors, and their answers back."""

import asyncio
import pickle
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import Any

import ray

from cluster.hosted.berth import Berth, LostError, UnfitError, WorkerError, background
from cluster.hosted.notices import Noticeboard
from cluster.hosted.pool import Pool
from cluster.messages import Call, Reply, RunName
from islands.errors import IslandsError

DISMISS_SECONDS = 10  # an actor that takes longer to let a run go has stalled


@dataclass
class _Run:
    name: RunName
    job: Any  # in the object store, so that it travels to each node once
    on_compile: Callable[[], None]
    berths: dict[int, Berth] = field(default_factory=dict)  # by island
    started: set[int] = field(default_factory=set)
    announced: bool = False


class Driver:
    """Its public methods are the engine's calls. Each is given the number of its call first."""

    def __init__(self, channel: Connection, private: bool) -> None:
        self._channel = channel
        self._pool = Pool(private, self._warn)
        self._noticeboard = None if private else Noticeboard()
        self._runs: dict[int, _Run] = {}
        self._dismissals: set[asyncio.Task[None]] = set()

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

    async def cores(self, _: int) -> bytes:
        await self._pool.refresh()
        self._pool.require_cores()
        return pickle.dumps(self._pool.cores)

    async def prepare(self, number: int, run: int, name: RunName, job: bytes) -> None:
        """Start the actors that the run needs, and have each load the kernels."""
        this = _Run(name, ray.put(job), lambda: self._channel.send(Reply(number, "progress")))
        self._runs[run] = this
        await asyncio.gather(*self._dismissals)  # so that no stalled actor is reused
        await self._pool.refresh()
        for index in range(name.islands):
            self._place(run, index)
        await asyncio.gather(*(self._prepare_first(run, one) for one in set(this.berths.values())))

    async def start(self, _: int, run: int, index: int, snapshot: bytes) -> bytes:
        this = self._run(run)
        berth = this.berths[index]
        if index in this.started or berth.lost:
            berth.kill("it shared a process with an island that had stalled")
            if berth.machine.node_id in self._pool.machines:
                await self._pool.probe(berth.machine)
            await self._pool.refresh()
            berth = self._place(run, index)
        this.started.add(index)
        try:
            await self._prepared(run, berth)
        except UnfitError as error:
            self._pool.leave_out(berth.machine)
            raise LostError(f"the node at {berth.machine.host} cannot be used: {error}") from None
        return await berth.call("start", run, index, snapshot)

    async def work(self, _: int, run: int, index: int, order: bytes) -> bytes:
        return await self._run(run).berths[index].call("work", run, index, order)

    async def pid(self, _: int, run: int, index: int) -> bytes:
        return pickle.dumps(self._run(run).berths[index].pid)

    async def close(self, _: int, run: int) -> None:
        this = self._runs.pop(run, None)
        if this is None:
            return
        for index, berth in this.berths.items():
            berth.islands.discard((run, index))
            if berth.runs.pop(run, None) and berth.ready.done():
                dismissal = background(self._dismiss(run, berth))
                self._dismissals.add(dismissal)
                dismissal.add_done_callback(self._dismissals.discard)
        self._post()

    async def _answer(self, call: Call) -> None:
        try:
            value = await getattr(self, call.method)(call.number, *call.arguments)
            reply = Reply(call.number, "done", value)
        except LostError as error:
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
            raise LostError("its run has ended")
        return self._runs[run]

    def _place(self, run: int, index: int) -> Berth:
        this = self._run(run)
        berth = this.berths[index] = self._pool.place(run, index)
        self._post()
        return berth

    async def _prepare_first(self, run: int, berth: Berth) -> None:
        try:
            await self._prepared(run, berth)
        except LostError:
            pass  # `start` finds its islands another place
        except UnfitError as error:
            berth.kill(str(error))
            raise IslandsError(
                f"The node at {berth.machine.host} cannot be used: {error}."
            ) from None

    async def _prepared(self, run: int, berth: Berth) -> None:
        await berth.ready
        this = self._run(run)
        if run not in berth.runs:
            berth.runs[run] = background(berth.call_patiently("prepare", run, this.job))
            background(self._announce_compiling(run, this, berth))
        await berth.runs[run]

    async def _announce_compiling(self, run: int, this: _Run, berth: Berth) -> None:
        if pickle.loads(await berth.call("must_compile", run)) and not this.announced:
            this.announced = True
            this.on_compile()

    async def _dismiss(self, run: int, berth: Berth) -> None:
        try:
            await asyncio.wait_for(berth.call("dismiss", run), DISMISS_SECONDS)
        except (TimeoutError, LostError, UnfitError):
            berth.kill("its process had stalled")

    def _post(self) -> None:
        if self._noticeboard is not None:
            self._noticeboard.post(
                (run.name, [berth.machine.node_id for berth in run.berths.values()])
                for run in self._runs.values()
            )

    def _warn(self, text: str) -> None:
        self._channel.send(Reply(-1, "warning", text))
