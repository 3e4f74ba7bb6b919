"""What each driver is running, kept in the head's key-value store for `status` to read."""

import json
import threading
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from queue import SimpleQueue
from typing import Any

import ray

from cluster.messages import RunName

NAMESPACE = b"timetable-islands"
Notice = tuple[RunName, list[str]]  # a run, and the node of each of its islands


class Noticeboard:
    """Posts from a thread, so that a slow head holds up no island."""

    def __init__(self) -> None:
        self._notices: SimpleQueue[list[Notice]] = SimpleQueue()
        self.post([])
        threading.Thread(target=self._publish, daemon=True).start()

    def post(self, notices: Iterable[Notice]) -> None:
        self._notices.put(list(notices))

    def _publish(self) -> None:
        head = ray._private.worker.global_worker.gcs_client
        job = ray.get_runtime_context().get_job_id().encode()
        while True:
            notices = self._notices.get()
            if self._notices.empty():
                text = json.dumps([{**asdict(name), "nodes": nodes} for name, nodes in notices])
                with suppress(Exception):  # only `status` would miss it
                    head.internal_kv_put(job, text.encode(), True, NAMESPACE)


def read_notices(head: Any, job: str) -> list[Notice] | None:
    """None if the job is not one of ours."""
    text = head.internal_kv_get(job.encode(), NAMESPACE)
    if text is None:
        return None
    return [
        (RunName(run["instance"], run["config"], run["seed"], run["islands"]), run["nodes"])
        for run in json.loads(text)
    ]
