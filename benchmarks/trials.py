"""How long the checker takes to try one meeting everywhere, and to judge a timetable again.

python -m benchmarks.trials PROBLEM TIMETABLE
"""

import sys
from collections.abc import Callable
from functools import partial
from statistics import median
from time import process_time

import numpy as np

import islands
from islands.checker.score import score
from islands.checker.trials import Trials
from islands.checker.violations import violations

SAMPLE = 20  # meetings of each sort: with most people, with most choices, and at random


def seconds(work: Callable[[], object]) -> float:
    start = process_time()
    work()
    return process_time() - start


def main(problem_path: str, timetable_path: str) -> None:
    verdict = islands.check(problem_path, timetable_path, notify=lambda _: None)
    problem, timetable, domains = verdict.problem, verdict.timetable, verdict.problem.domains

    def try_everywhere(meeting: int) -> None:
        """From nothing, as after a move: the cost everywhere, and the reasons at each time."""
        trial = Trials(problem, timetable).of(meeting)
        for time, room in enumerate((trial.broken + trial.cost / 1e9).argmin(axis=1)):
            trial.reasons(time, room)

    meetings = range(problem.meeting_count)
    people = problem.attendance(timetable).sum(axis=0)[problem.event_of]
    choices = [len(domains.times(each)) * len(domains.rooms(each)) for each in meetings]
    sorts = people, choices, np.random.default_rng(0).random(len(meetings))
    chosen = {int(each) for sort in sorts for each in np.argsort(sort)[-SAMPLE:]}
    timings: dict[str, list[Callable[[], object]]] = {
        "every time and room of one meeting": [partial(try_everywhere, each) for each in chosen],
        "score and broken rules": [
            lambda: (score(problem, timetable), violations(problem, timetable))
        ]
        * SAMPLE,
    }
    for name, work in timings.items():
        times = [*map(seconds, work)]
        print(f"{name}: median {median(times):.3f} s, worst {max(times):.3f} s of CPU")


if __name__ == "__main__":
    main(*sys.argv[1:])
