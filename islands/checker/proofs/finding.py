"""One reason why a problem cannot be timetabled."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from islands.model.problem import Problem


@dataclass(frozen=True)
class Finding:
    """A proof in words, with the identifiers of everything involved; the message may abridge."""

    kind: str
    message: str
    events: tuple[str, ...]
    rooms: tuple[str, ...]
    students: tuple[str, ...]
    teachers: tuple[str, ...]

    @classmethod
    def about(cls, problem: Problem, kind: str, message: str, **involved: ArrayLike) -> "Finding":
        """`involved` holds indices, under the names of the fields."""
        names = {
            field: tuple(getattr(problem, field)[index] for index in np.unique(involved[field]))
            if field in involved
            else ()
            for field in ("events", "rooms", "students", "teachers")
        }
        return cls(kind, message, **names)

    def __str__(self) -> str:
        return self.message
