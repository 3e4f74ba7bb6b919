"""Finding the problem of a stored run again. Only one with the run's fingerprint will do."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.experiments.experiment import GivenProblem
from islands.experiments.instances import find_problems, instance_name
from islands.formats.problem import read_problem
from islands.model.problem import Problem
from islands.results.checkpoint import population_path
from islands.results.checkpoint_format import decode


class ProblemFinder:
    def __init__(self, given: Sequence[GivenProblem | str] = ()) -> None:
        """`given` are problems, or folders of them, to look among first."""
        self._given = find_problems(given)

    def find(self, row: Mapping[str, Any], folder: Path) -> Problem:
        """Raises an `InputError` that says what has become of it."""
        for problem in self._candidates(row, folder):
            if problem.fingerprint == row["instance_hash"]:
                return problem
        if not (path := row["problem_path"]):
            fate = "its run did not record where it was"
        else:
            fate = f"{path} has changed since" if Path(path).exists() else f"{path} has gone"
        others = ", and none of the problems given is the same" if self._given else ""
        raise InputError(
            f"The problem {row['instance']} cannot be found: {fate}{others}. "
            "Name the problem as it was with --problem."
        )

    def _candidates(self, row: Mapping[str, Any], folder: Path) -> Iterator[Problem]:
        namesakes = [each for each in self._given if instance_name(each) == row["instance"]]
        recorded = [Path(row["problem_path"])] if row["problem_path"] else []
        # It may have been moved together with its results.
        beside = [
            folder.absolute().parent.joinpath(*path.parts[-depth:])
            for path in recorded
            for depth in (1, 2)
        ]
        # Quietly, as it may be the wrong one. The fingerprint shows whether as much was left out.
        columns = dict(row["columns"] or ())
        read = partial(
            read_problem, notify=lambda _: None, columns=columns, ignore_unsupported=True
        )
        for each in dict.fromkeys([*namesakes, *recorded, *beside, *self._given]):
            with suppress(InputError):
                yield each if isinstance(each, Problem) else read(each)
        with suppress(InputError, OSError, ValueError):
            saved = decode(population_path(folder, row["run_id"]).read_bytes())
            yield replace(saved.problem, previous=None)
