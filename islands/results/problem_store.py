"""A problem as bytes, so that a checkpoint needs none of the files that it was read from.

Fields are stored by name and rebuilt from their annotations, so a new field with a default needs
no change here. The stored bytes never choose a class.
"""

from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
from pydantic import BaseModel
from scipy.sparse import csr_array

from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.results.archive import pack, unpack

_annotations = cache(get_type_hints)


def pack_problem(problem: Problem) -> bytes:
    return pack(_tree(problem), compress=True)


def unpack_problem(packed: bytes) -> Problem:
    return _rebuild(Problem, unpack(packed))


def _tree(value: Any) -> Any:
    """Only dicts, lists, scalars and arrays."""
    if isinstance(value, tuple | list):
        return [item if isinstance(item, int | str) else _tree(item) for item in value]
    if isinstance(value, csr_array):
        return {"shape": value.shape, "starts": value.indptr, "columns": value.indices}
    if isinstance(value, BaseModel):
        return value.model_dump()
    if is_dataclass(value):
        return {field.name: _tree(getattr(value, field.name)) for field in fields(value)}
    return value


def _rebuild(kind: Any, tree: Any) -> Any:
    if type(tree) not in (list, dict):
        return tree
    if get_origin(kind) in (UnionType, Union):
        (kind,) = set(get_args(kind)) - {NoneType}
    if get_origin(kind) is tuple:
        kinds = get_args(kind)
        kinds = kinds[:1] * len(tree) if kinds[-1] is Ellipsis else kinds
        return tuple(_rebuild(*pair) for pair in zip(kinds, tree, strict=True))
    if kind is csr_array:
        rows, columns = tree["shape"]
        row_of = np.repeat(np.arange(rows), np.diff(tree["starts"]))
        return relation(row_of, tree["columns"], (rows, columns))
    if get_origin(kind) is not None:  # a list or a dict of scalars
        return tree
    if issubclass(kind, BaseModel):
        return kind(**tree)
    annotations = _annotations(kind)
    # Named tuples are stored by position, and so were periods in version 1.
    named = tree if isinstance(tree, dict) else dict(zip(annotations, tree, strict=False))
    return kind(**{name: _rebuild(annotations[name], value) for name, value in named.items()})
