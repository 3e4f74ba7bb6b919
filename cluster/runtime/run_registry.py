"""What each driver is running, kept in the head's key-value store for `status` to read."""

import json
import threading
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from queue import SimpleQueue

import ray

from cluster.runtime.messages import RunName
from cluster.runtime.ray_internals import HeadClient

PlacedRun = tuple[RunName, list[str]]  # a run, and the id of each of its islands' nodes


class RunRegistry:
    """Writes from a thread, so that a slow head holds up no island."""

    def __init__(self, head: HeadClient) -> None:
        self._head = head
        self._updates: SimpleQueue[list[PlacedRun]] = SimpleQueue()
        self.publish([])
        threading.Thread(target=self._write, daemon=True).start()

    def publish(self, runs: Iterable[PlacedRun]) -> None:
        self._updates.put(list(runs))

    def _write(self) -> None:
        job = ray.get_runtime_context().get_job_id()
        while True:
            runs = self._updates.get()
            if self._updates.empty():
                text = json.dumps([{**asdict(name), "nodes": nodes} for name, nodes in runs])
                with suppress(Exception):  # only `status` would miss it
                    self._head.put(job, text.encode())


def read_runs(head: HeadClient, job: str) -> list[PlacedRun] | None:
    """None if the job is not one of ours."""
    text = head.get(job)
    if text is None:
        return None
    return [
        (RunName(run["instance"], run["config"], run["seed"], run["islands"]), run["nodes"])
        for run in json.loads(text)
    ]
