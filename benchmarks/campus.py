"""Joining problems into one university, with each as a faculty."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag as dense_blocks
from scipy.sparse import block_diag

from islands.model.arrays import relation
from islands.model.problem import Problem


def campus(faculties: Sequence[Problem], coupling: float = 0.0, seed: int = 1) -> Problem:
    """With no `coupling` they share only the week, so the sum of their own costs can be reached.

    Otherwise that share of the students trade one of their classes for one in another faculty, and
    each faculty's largest room is open to any event that it seats. The faculties must have only
    what a first-competition `.tim` file holds.
    """
    random = np.random.default_rng(seed)
    enrolment = block_diag([each.enrolment for each in faculties], format="csr")
    student, event = enrolment.nonzero()
    faculty = np.repeat(np.arange(len(faculties)), [len(each.events) for each in faculties])
    enrolled = np.flatnonzero(np.diff(enrolment.indptr))
    for visitor in random.choice(enrolled, round(coupling * len(enrolled)), replace=False):
        entry = random.integers(*enrolment.indptr[visitor : visitor + 2])
        event[entry] = random.choice(np.flatnonzero(faculty != faculty[event[entry]]))

    # A faculty's rooms and events have a feature of their own, which keeps others out.
    needs = dense_blocks(*(np.insert(each.needs, 0, True, axis=1) for each in faculties))
    offers = dense_blocks(*(np.insert(each.offers, 0, True, axis=1) for each in faculties))
    if coupling:
        first_rooms = np.cumsum([0] + [len(each.rooms) for each in faculties[:-1]])
        offers[first_rooms + [each.capacity.argmax() for each in faculties]] = True
    return Problem.build(
        name=f"campus, {coupling:.0%} coupled" if coupling else "campus",
        enrolment=relation(student, event, enrolment.shape),
        capacity=np.concatenate([each.capacity for each in faculties]),
        seats=np.concatenate([each.seats for each in faculties]),
        needs=needs,
        offers=offers,
    )
