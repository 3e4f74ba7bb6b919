"""The quality benchmark's stored runs, each scored again from its timetable's file."""

import json
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from statistics import fmean
from typing import Any, TypeAlias

from benchmarks.protocols import stored
from islands.checker.score import Score, score
from islands.config.load import load_config
from islands.errors import IslandsError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.problem import Problem
from islands.model.weights import Weights
from islands.results.identity import RunKey

Run: TypeAlias = dict[str, Any]  # a row of `runs`
Runs: TypeAlias = dict[str, list[Run]]  # by instance, in order of seed


def checked_runs(instances: Mapping[str, Path], *folders: Path) -> Runs:
    """The finished runs of these instances."""
    found = [(run, folder) for folder in folders for run in stored(folder, "runs")]
    runs: Runs = defaultdict(list)
    seen = set()  # --time can put one run in two parts
    for run, folder in sorted(found, key=lambda pair: (pair[0]["instance"], pair[0]["seed"])):
        key = RunKey.of_row(run)
        if run["status"] == "finished" and key.instance in instances and key not in seen:
            seen.add(key)
            weights = Weights(**json.loads(run["settings"])["weights"])
            checked = _score(instances[key.instance], folder / run["timetable"], weights)
            if (checked.feasible, checked.soft) != (run["feasible"], run["soft"]):
                raise IslandsError(f"{folder / run['timetable']} does not score as its run says.")
            runs[key.instance].append(run)
    return runs


def witness_cost(problem: Path) -> float:
    """The cost of the feasible timetable in `witnesses` beside the problem, or else NaN."""
    witness = problem.parent / "witnesses" / f"{problem.name}.csv"
    if not witness.exists():
        return math.nan
    checked = _score(problem, witness, load_config().for_problem(_read(problem)).weights)
    if not checked.feasible:
        raise IslandsError(f"{witness} is not feasible, so it is no witness.")
    return checked.soft


def cost(run: Run) -> float:
    """Infinite if the run found no feasible timetable."""
    return run["soft"] if run["feasible"] else math.inf


def mean_cost(runs: Sequence[Run]) -> float:
    """NaN if there are no runs."""
    return fmean(map(cost, runs)) if runs else math.nan


def slowest_to_feasible(runs: Sequence[Run]) -> float:
    return max(run["feasible_seconds"] if run["feasible"] else math.inf for run in runs)


def _score(path: Path, timetable: Path, weights: Weights) -> Score:
    problem = replace(_read(path), weights=weights)
    return score(problem, read_timetable(timetable, problem, lambda _: None))


@lru_cache(maxsize=1)
def _read(path: Path) -> Problem:
    return read_problem(path, lambda _: None)  # the sweep has shown its warnings
