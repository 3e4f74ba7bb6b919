"""The courses of a generated term, and the students who are planted in their classes."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from islands.model.arrays import NOWHERE, Integers, Relation, relation, row
from islands.model.term_generator.campus import WEEK_PATTERNS

_LECTURES = ("3 × 50", "2 × 75", "2 × 75", "1 × 110")
_TUTORIALS = ("1 × 50", "1 × 110")
_LABS = ("1 × 110", "1 × 110", "1 × 170")
_PROGRAMME_STUDENTS = 60
_CORE_COURSES = 3


class Subpart(NamedTuple):
    config: int
    classes: range
    meeting_pattern: str
    weeks: int


@dataclass
class Catalogue:
    """Courses are in order of department, and classes in order of course."""

    course_of: list[int] = field(default_factory=list)  # [config]
    subparts: list[Subpart] = field(default_factory=list)
    subpart_of: list[int] = field(default_factory=list)  # [class]
    parent: list[int] = field(default_factory=list)  # [class]
    # [course] The ways through it: each is a class of every subpart of one config.
    tracks: list[list[list[int]]] = field(default_factory=list)
    department: list[int] = field(default_factory=list)  # [course]

    def course(self, class_: int) -> int:
        return self.course_of[self.subparts[self.subpart_of[class_]].config]


def make_catalogue(rng: np.random.Generator, classes: int, departments: int) -> Catalogue:
    catalogue = Catalogue()
    while len(catalogue.parent) < classes:
        catalogue.department.append(len(catalogue.parent) * departments // classes)
        catalogue.tracks.append([])
        for _ in range(2 if rng.random() < 0.06 else 1):
            shape = _draw_shape(rng)
            if left := classes - len(catalogue.parent):
                fits = sum(count for count, _, _ in shape) <= left
                _add_config(rng, catalogue, shape if fits else [(1, _LECTURES, False)])
    return catalogue


def _draw_shape(rng: np.random.Generator) -> list[tuple[int, tuple[str, ...], bool]]:
    """For each subpart: its classes, its ways of meeting, and whether the one before is parent."""
    groups, kind = int(rng.integers(2, 6)), rng.random()
    if kind < 0.55:
        return [(1, _LECTURES, False)]
    if kind < 0.68:
        return [(groups, _LECTURES, False)]
    if kind < 0.78:
        return [(1, _LECTURES, False), (1, _TUTORIALS, False)]
    if kind < 0.96:
        return [(1, _LECTURES, False), (groups, _TUTORIALS + _LABS, True)]
    return [(2, _LECTURES, False), (2 * groups, _TUTORIALS, True), (2 * groups, _LABS, True)]


def _add_config(
    rng: np.random.Generator, catalogue: Catalogue, shape: list[tuple[int, tuple[str, ...], bool]]
) -> None:
    config = len(catalogue.course_of)
    catalogue.course_of.append(len(catalogue.tracks) - 1)
    tracks: list[list[int]] = [[] for _ in range(shape[-1][0])]
    above = range(0)
    for count, patterns, has_parent in shape:
        own = range(len(catalogue.parent), len(catalogue.parent) + count)
        weeks = int(rng.choice(list(WEEK_PATTERNS), p=list(WEEK_PATTERNS.values())))
        catalogue.subpart_of += [len(catalogue.subparts)] * count
        catalogue.subparts.append(
            Subpart(config, own, patterns[rng.integers(len(patterns))], weeks)
        )
        catalogue.parent += [
            above[n * len(above) // count] if has_parent else NOWHERE for n in range(count)
        ]
        for n, track in enumerate(tracks):
            track.append(own[n * count // len(tracks)])
        above = own
    catalogue.tracks[-1] += tracks


def make_requests(rng: np.random.Generator, catalogue: Catalogue, students: int) -> Relation:
    """[student, course] Students come programme by programme.

    Each takes most of a programme's core, an elective or two of its department, and perhaps one
    from anywhere. A course is chosen in proportion to its tracks.
    """
    department = np.array(catalogue.department)
    appeal = np.array([len(tracks) for tracks in catalogue.tracks], float)
    homes = np.unique(department)
    who, what = [np.zeros(0, int)], [np.zeros(0, int)]

    def draw(courses: NDArray[np.intp], count: int, replace: bool = True) -> NDArray[np.intp]:
        return rng.choice(courses, count, replace, appeal[courses] / appeal[courses].sum())

    def ask(members: NDArray[np.intp], courses: NDArray[np.intp], chance: float) -> None:
        taking = rng.random(len(members)) < chance
        who.append(members[taking])
        what.append(courses[taking])

    for first in range(0, students, _PROGRAMME_STUDENTS):
        members = np.arange(first, min(students, first + _PROGRAMME_STUDENTS))
        own = np.flatnonzero(department == homes[first * len(homes) // students])
        for core in draw(own, min(_CORE_COURSES, len(own)), replace=False):
            ask(members, np.full(len(members), core), 0.9)
        electives = draw(own, min(12, len(own)), replace=False)
        for chance in (1, 0.7):
            ask(members, draw(electives, len(members)), chance)
    everyone = np.arange(students)
    ask(everyone, draw(np.arange(len(appeal)), students), 0.5)
    return relation(np.concatenate(who), np.concatenate(what), (students, len(appeal)))


def plant_sections(catalogue: Catalogue, requests: Relation) -> Relation:
    """[student, class] Each course's students in even runs, so that programmes stay together."""
    by_course = requests.T.tocsr()
    who, what = [], []
    for course, tracks in enumerate(catalogue.tracks):
        runs = np.array_split(row(by_course, course), len(tracks))
        for track, students in zip(tracks, runs, strict=True):
            who.append(np.tile(students, len(track)))
            what.append(np.repeat(track, len(students)))
    shape = requests.shape[0], len(catalogue.parent)
    return relation(np.concatenate(who), np.concatenate(what), shape)


def make_limits(rng: np.random.Generator, catalogue: Catalogue, sections: Relation) -> Integers:
    """[class] The same throughout a subpart, with up to a fifth to spare."""
    limit = sections.sum(axis=0).astype(np.int32)
    for subpart in catalogue.subparts:
        limit[subpart.classes] = np.ceil(limit[subpart.classes].max() * rng.uniform(1, 1.2))
    return limit
