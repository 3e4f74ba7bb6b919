"""A problem as bytes, so that a checkpoint needs none of the files that it was read from."""

from dataclasses import astuple, fields
from typing import Any

import numpy as np

from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import Period, Week
from islands.model.weights import Weights
from islands.results.archive import pack, unpack

_RELATIONS = "enrolment", "teaching"


def pack_problem(problem: Problem) -> bytes:
    tree: dict[str, Any] = {field.name: getattr(problem, field.name) for field in fields(problem)}
    for name in _RELATIONS:
        matrix = tree[name]
        tree[name] = {"shape": matrix.shape, "starts": matrix.indptr, "columns": matrix.indices}
    tree["week"] = {"days": problem.week.days, "periods": [*map(astuple, problem.week.periods)]}
    tree["weights"] = problem.weights.model_dump()
    tree["previous"] = problem.previous and vars(problem.previous)
    return pack(tree, compress=True)


def unpack_problem(packed: bytes) -> Problem:
    tree = unpack(packed)
    for name in _RELATIONS:
        stored = tree[name]
        rows, columns = stored["shape"]
        row_of = np.repeat(np.arange(rows), np.diff(stored["starts"]))
        tree[name] = relation(row_of, stored["columns"], (rows, columns))
    week = tree["week"]
    tree["week"] = Week(tuple(week["days"]), tuple(Period(*period) for period in week["periods"]))
    tree["weights"] = Weights(**tree["weights"])
    tree["previous"] = tree["previous"] and Timetable(**tree["previous"])
    names = {key: tuple(value) for key, value in tree.items() if isinstance(value, list)}
    return Problem(**tree | names)
