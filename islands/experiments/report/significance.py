"""Every test of a report. Thousands of exact tests take seconds, so the index keeps the last."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from islands.experiments.report.across_instances import Friedman, Wilcoxon, compare_across_instances
from islands.experiments.report.per_instance import Comparison, compare_per_instance
from islands.experiments.report.samples import Study
from islands.results.index import recall, remember

FEWEST_RUNS = 500  # fewer are tested in little more time than it takes to write the results


class StudyTests(NamedTuple):
    comparisons: list[Comparison]
    wilcoxon: list[Wilcoxon]
    friedman: list[Friedman]


def tests_of(studies: Sequence[Study], folder: Path) -> list[StudyTests]:
    if sum(len(sample.runs) for study in studies for _, sample in study.samples) < FEWEST_RUNS:
        return list(map(_test, studies))
    key, stored = _key(studies), recall(folder, "tests")
    if stored is not None and stored.startswith(key):
        return [
            StudyTests(
                [Comparison(**row) for row in comparisons],
                [Wilcoxon(**row) for row in wilcoxon],
                [Friedman(**row) for row in friedman],
            )
            for comparisons, wilcoxon, friedman in json.loads(stored[len(key) :])
        ]
    tests = list(map(_test, studies))
    remember(folder, "tests", key + json.dumps(tests, default=vars).encode())
    return tests


def _test(study: Study) -> StudyTests:
    return StudyTests(compare_per_instance(study.scenarios), *compare_across_instances(study))


def _key(studies: Sequence[Study]) -> bytes:
    """Of all that the tests depend on: the runs, this code, and NumPy's random numbers."""
    digest = hashlib.sha256(np.__version__.encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(path.read_bytes())
    for study in studies:
        digest.update(repr((study.budget, study.configs)).encode())
        for scenario, sample in study.samples:
            facts = scenario.instance, scenario.budget, sample.label, len(sample.runs), sample.costs
            digest.update(repr(facts).encode())
    return digest.digest()
