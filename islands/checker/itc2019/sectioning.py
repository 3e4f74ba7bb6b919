"""Whether students are in the classes that their courses call for."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from islands.checker.attendance import entries, tally
from islands.checker.itc2019.placement import ClassPlacement
from islands.model.arrays import NOWHERE, Integers


class SectionFaults(NamedTuple):
    incomplete: np.ndarray  # [pair, 2] a student, and a course of which they have no whole config
    unasked: np.ndarray  # [pair, 2] a student, and a class of a course that they did not ask for
    orphans: np.ndarray  # [pair, 2] a student, and a class whose parent they are not in
    overfull: np.ndarray  # classes


def section_faults(placement: ClassPlacement) -> SectionFaults:
    """A course with an unplaced class is counted as that, and its students are not missed."""
    offerings, attends = placement.offerings, placement.attends
    chosen = np.column_stack(attends.nonzero())
    students, classes = chosen.T
    course = offerings.course_of[offerings.config_of[offerings.subpart_of]]
    asked = entries(offerings.requests, np.column_stack([students, course[classes]]))
    children = chosen[offerings.parent[classes] != NOWHERE]
    children = children[placement.placed[offerings.parent[children[:, 1]]]]
    parents = np.column_stack([children[:, 0], offerings.parent[children[:, 1]]])
    sizes = np.bincount(classes, minlength=len(course))
    incomplete = _incomplete(placement, attends @ _grouping(course, len(offerings.courses)))
    return SectionFaults(
        incomplete[~np.isin(incomplete[:, 1], course[~placement.placed])],
        chosen[asked == 0],
        children[entries(attends, parents) == 0],
        np.flatnonzero(sizes > offerings.limit),
    )


def _incomplete(placement: ClassPlacement, taken: csr_array) -> np.ndarray:
    """`taken` is [student, course], in classes."""
    offerings = placement.offerings
    subparts = np.bincount(offerings.config_of, minlength=len(offerings.configs))  # [config]
    attended = (placement.attends @ _grouping(offerings.subpart_of, len(offerings.subparts))).sign()
    covered = (attended @ _grouping(offerings.config_of, len(subparts))).tocoo()
    pairs = np.column_stack([covered.row, offerings.course_of[covered.col]])
    whole = (covered.data == subparts[covered.col]) & (covered.data == entries(taken, pairs))
    served = tally(pairs[whole, 0], pairs[whole, 1], taken.shape)
    requests = np.column_stack(offerings.requests.nonzero())
    may_be_empty = np.isin(requests[:, 1], offerings.course_of[subparts == 0])
    met = (entries(served, requests) > 0) | (may_be_empty & (entries(taken, requests) == 0))
    return requests[~met]


def _grouping(group: Integers, groups: int) -> csr_array:
    """[member, group]"""
    return tally(np.arange(len(group), dtype=np.int32), group, (len(group), groups))
