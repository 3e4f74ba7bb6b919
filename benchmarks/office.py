"""The CPU time that checking and publishing take.

    python -m benchmarks.office [PROBLEM TIMETABLE]

Without arguments, the problem is a generated one of 20,000 events, 600 rooms and 60,000 students.
The page is timed in the tests' browser, so this runs from a checkout.
"""

import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from islands.checker.diagnose import diagnose
from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.generate import generate
from islands.present.calendars import write_calendars
from islands.present.export import write_file
from islands.present.term import Term

PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


@contextmanager
def timed(task: str, clock: Callable[[], float] = time.process_time) -> Iterator[None]:
    start = clock()
    yield
    print(f"{task:32}{clock() - start:8.2f} s", flush=True)


def time_page(path: Path, student: str) -> None:
    support = import_module("tests.support.browser")
    with support.chromium() as browser:
        page = browser.new_page()
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def main_thread() -> float:
            page.evaluate(PAINTED)
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

        with timed("open the page", main_thread):
            page.goto(path.as_uri())
        with timed("first search", main_thread):
            page.fill("#search", student)
        with timed("show that week", main_thread):
            page.press("#search", "Enter")
        page.wait_for_selector(".week")


def main(arguments: list[str]) -> None:
    if arguments:
        problem = read_problem(arguments[0])
        timetable = read_timetable(arguments[1], problem)
    else:
        problem, timetable = generate("medium", events=20_000, rooms=600, students=60_000)
    print(problem)
    with timed("counting proofs"):
        diagnose(problem)
    with timed("score"):
        score(problem, timetable)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for form in "csv", "html", "xlsx":
            with timed(f"write {form}"):
                write_file(form, problem, timetable, folder / f"timetable.{form}")
        term = Term.parse("2027-01-11", "2027-04-02", "Europe/London", day_start="09:00")
        with timed("write each student's calendar"):
            write_calendars(problem, timetable, folder, term, ["student"])
        page = folder / "timetable.html"
        print(f"{'page size':32}{page.stat().st_size / 1e6:8.2f} MB")
        time_page(page, problem.students[-1])


if __name__ == "__main__":
    main(sys.argv[1:])
