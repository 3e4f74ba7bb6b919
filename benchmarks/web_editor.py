"""How long the web editor takes to show a meeting's options, and to move it.

    python -m benchmarks.web_editor PROBLEM TIMETABLE [MEETINGS]

Each is timed as a request over HTTP, and from the click until the browser has painted the result,
in a room's week and in a day of all rooms. The browser is the tests', so this runs from a
checkout. The timetable is copied first.
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from http.client import HTTPConnection
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from cli.check import load_problem
from islands.editor.session import Session
from islands.editor.web.server import serving
from islands.formats.tables.timetable.rows import sections_path

# Clicks a node, and gives the milliseconds until a frame is painted that has, or lacks, options.
CLICK = """(node, wanted) => new Promise(done => {
  const start = performance.now();
  const look = () => Boolean(document.querySelector(".times")) === wanted
    ? setTimeout(() => done(performance.now() - start)) : requestAnimationFrame(look);
  node.click();
  requestAnimationFrame(look);
})"""


def show(task: str, seconds: list[float]) -> None:
    middle, worst = statistics.median(seconds or [np.nan]), max(seconds, default=np.nan)
    print(f"{task:28}{len(seconds):4} times   median {middle:.3f} s   worst {worst:.3f} s")


def time_requests(address: str, meetings: list[int]) -> None:
    parts = urlsplit(address)
    connection = HTTPConnection(parts.netloc)

    def call(path: str, seconds: list[float], body: dict[str, int] | None = None) -> Any:
        start, headers = time.perf_counter(), {"Content-Type": "application/json"}
        sent = json.dumps(body) if body else None
        connection.request("POST" if body else "GET", parts.path + path, sent, headers)
        answer = json.load(connection.getresponse())
        seconds.append(time.perf_counter() - start)
        if "error" in answer:
            sys.exit(answer["error"]["message"])
        return answer

    asking: list[float] = []
    moving: list[float] = []
    for meeting in meetings:
        answer = call(f"options?meeting={meeting}", asking)
        free = [
            own for own in answer["options"] if own["feasible"] and own["slot"] != answer["slot"]
        ]
        if free:
            call(
                "move",
                moving,
                {"revision": len(moving), "meeting": meeting, "time": free[0]["slot"]},
            )
    show("options, over HTTP", asking)
    show("move, over HTTP", moving)


def time_clicks(address: str, count: int) -> None:
    support = import_module("tests.support.browser")
    with support.chromium() as browser:
        for view in "room", "day":
            page = support.visit(browser, address, [], fragment=f"#{view}")
            asking, moving = [], []
            for n in range(count):
                cards = page.locator("#view .card")
                if not cards.count():
                    break
                asking.append(cards.nth(7 * n % cards.count()).evaluate(CLICK, True) / 1000)
                if (best := page.locator(".times button")).count():
                    moving.append(best.first.evaluate(CLICK, False) / 1000)
                    page.click("#undo")
                    page.get_by_text("Undone").wait_for()
                else:
                    page.click("#done")
            show(f"options, painted in a {view}", asking)
            show(f"move, painted in a {view}", moving)
            page.close()


def main(problem_path: Path, timetable: Path, count: int) -> None:
    problem = load_problem(problem_path, None, "default", None)
    meetings = np.random.default_rng(1).permutation(problem.meeting_count)[:count].tolist()
    with tempfile.TemporaryDirectory() as folder:
        for file in filter(Path.exists, (timetable, sections_path(timetable))):
            shutil.copy(file, folder)
        with (
            Session(problem, Path(folder) / timetable.name) as session,
            serving(session) as address,
        ):
            time_requests(address, meetings)
            time_clicks(address, count // 2)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else 40)
