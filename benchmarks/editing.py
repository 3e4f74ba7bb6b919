"""How long the editor takes to answer.

    python -m benchmarks.editing [PROBLEM TIMETABLE]...

Each of 20 meetings, drawn at random and with the one that most students attend, has its options
listed with all their reasons. It is then moved to its best other time, which is journalled and
scored afresh. Without arguments, the problem is a generated one of 20,000 events, 600 rooms and
60,000 students.
"""

import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import numpy as np

from islands.editor.saving import save
from islands.editor.session import Session
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.generate import generate
from islands.model.problem import Problem
from islands.model.timetable import Timetable

MEETINGS = 20
SUGGESTED = 5  # of those, how many are asked for suggestions too


def measure(problem: Problem, timetable: Timetable) -> dict[str, list[float]]:
    seconds = defaultdict(list)

    @contextmanager
    def timed(task: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        seconds[task].append(time.perf_counter() - start)

    people = (problem.attendance(timetable).T @ problem.group_size)[problem.event_of]
    drawn = np.random.default_rng(1).integers(problem.meeting_count, size=MEETINGS - 1)
    with tempfile.TemporaryDirectory() as folder:
        save(problem, timetable, path := Path(folder) / "timetable.csv")
        with timed("open and score"):
            session = Session(problem, path)
            editor, _ = session.editor, session.editor.score
        for count, meeting in enumerate([int(people.argmax()), *drawn.tolist()]):
            with timed("options"):
                options = editor.options(meeting)
                _ = [option.reasons for option in options]
            if count < SUGGESTED:
                with timed("suggestions"):
                    editor.suggestions(meeting)
            if free := [option for option in options if option.feasible]:
                best = min(free, key=lambda option: option.current)
                with timed("move"):
                    editor.move(meeting, best.time)
                    _ = editor.score
        session.close()
    return seconds


def main(paths: list[str]) -> None:
    examples = []
    for problem_path, timetable_path in zip(paths[::2], paths[1::2], strict=True):
        problem = read_problem(problem_path)
        examples.append((problem, read_timetable(timetable_path, problem)))
    for problem, timetable in examples or [
        generate("medium", events=20_000, rooms=600, students=60_000)
    ]:
        print(problem)
        for task, times in measure(problem, timetable).items():
            print(f"  {task:16}median {median(times):6.3f} s   slowest {max(times):6.3f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
