"""Numbering events so that those with people in common are close together.

The kernels hold conflicts and students in runs of neighbours. In a large problem numbered at
random each run has one member, and every move touches scattered memory.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import block_array, vstack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from islands.model.problem import Problem
from islands.model.timetable import Timetable


def renumbered(problem: Problem) -> tuple[Problem, np.ndarray]:
    """The same problem, and for each of its meetings the number that it had before."""
    events = _neighbourly_order(problem)
    new_number = np.argsort(events).astype(np.int32)
    meetings = np.argsort(new_number[problem.event_of], kind="stable")
    previous = problem.previous
    return replace(
        problem,
        events=tuple(problem.events[event] for event in events),
        titles=tuple(problem.titles[event] for event in events),
        meetings=problem.meetings[events],
        seats=problem.seats[events],
        needs=problem.needs[events],
        enrolment=problem.enrolment[:, events].sorted_indices(),
        teaching=problem.teaching[:, events].sorted_indices(),
        event_unavailable=problem.event_unavailable[events],
        order=new_number[problem.order],
        pinned_slot=problem.pinned_slot[meetings],
        pinned_room=problem.pinned_room[meetings],
        previous=previous and Timetable(previous.slots[meetings], previous.rooms[meetings]),
    ), meetings


def _neighbourly_order(problem: Problem) -> np.ndarray:
    people = vstack([problem.enrolment, problem.teaching], format="csr")
    events = len(problem.events)
    if not people.nnz:
        return np.arange(events)
    order = reverse_cuthill_mckee(
        block_array([[None, people.T], [people, None]], format="csr"), symmetric_mode=True
    )
    return order[order < events]
