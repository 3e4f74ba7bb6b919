"""Courses, whose students are shared out among sections."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers, Relation


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Courses:
    """A student who requests a course takes one section from each subpart of one of its configs.

    In tables a course is a value of `section_of`, with one config of one subpart.
    """

    names: tuple[str, ...]
    requests: Relation  # [student, course]
    course_of_config: Integers  # [config]
    config_of_subpart: Integers  # [subpart]
    subpart: Integers  # [event] or NOWHERE if it is no section
    parent: Integers  # [event] a section that its students must be in too, or NOWHERE
    limit: Integers  # [event] the most people, or NOWHERE for what its rooms seat
    held: Flags  # [event] whether it is a section and ever meets
    # ITC-2019's reading. Its timetables list students under placed classes, so a course with an
    # unplaced class misses nobody; and to be in two sections of a subpart is to be unsectioned.
    lists_students: bool = False

    @cached_property
    def course(self) -> Integers:
        """[event] or NOWHERE"""
        of_subpart = np.append(self.course_of_config[self.config_of_subpart], NOWHERE)
        return of_subpart[self.subpart].astype(np.int32)

    def sections(self, course: int) -> np.ndarray:
        """Its events that meet."""
        return np.flatnonzero((self.course == course) & self.held)

    def alternatives(self, event: int) -> np.ndarray:
        """The sections of its subpart, itself among them. None if it is no section."""
        return np.flatnonzero((self.subpart == self.subpart[event]) & self.held)
