"""A hash of what a problem asks for. Stored results carry it, so it must never change."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from islands.model.data import ProblemData

_WORDING = "place", "name"  # fields that only word a message or name a file


def fingerprint(problem: ProblemData) -> str:
    digest = hashlib.sha256()
    names = problem.events, problem.rooms, problem.students, problem.teachers
    digest.update(json.dumps(names).encode())
    for array in (
        *(problem.week.day, problem.week.number, problem.meetings, problem.seats),
        *(problem.capacity, problem.group_size, problem.needs, problem.offers, problem.closed),
        *(problem.event_unavailable, problem.room_unavailable),
        *(problem.student_unavailable, problem.teacher_unavailable),
        *(problem.enrolment.indptr, problem.enrolment.indices),
        *(problem.teaching.indptr, problem.teaching.indices),
        *(np.unique(problem.order, axis=0), problem.pinned_slot, problem.pinned_room),
    ):
        digest.update(repr(array.shape).encode())
        digest.update(np.ascontiguousarray(array, bool if array.dtype == bool else "<i4").data)
    for part in problem.extras, problem.offerings:
        if part is not None:
            digest.update(json.dumps(part, default=_contents).encode())
    return digest.hexdigest()


def _contents(value: Any) -> Any:
    """What stands for a value that JSON cannot hold."""
    if is_dataclass(value):
        return dict(_stated_fields(value))
    if isinstance(value, csr_array):
        return value.shape, value.indptr, value.indices
    if isinstance(value, np.generic):
        return value.item()
    cells = np.ascontiguousarray(value, bool if value.dtype == bool else "<i8")
    return value.shape, hashlib.sha256(cells.data).hexdigest()


def _stated_fields(record: Any) -> Iterator[tuple[str, Any]]:
    """Leaves out those at their defaults, so that adding a field changes no hash."""
    for field in sorted(fields(record), key=lambda field: field.name):
        value = getattr(record, field.name)
        is_default = not isinstance(value, np.ndarray | csr_array) and value == field.default
        if field.compare and field.name not in _WORDING and not is_default:
            yield field.name, value
