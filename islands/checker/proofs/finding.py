"""One reason why a problem cannot be timetabled."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from islands.checker.absences import Absences
from islands.checker.rows import citing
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
    rows: tuple[str, ...] = ()  # of the problem, that the proof rests on

    @classmethod
    def about(
        cls,
        problem: Problem,
        kind: str,
        message: str,
        rows: Iterable[str] = (),
        **involved: ArrayLike,
    ) -> "Finding":
        """`involved` holds indices, under the names of the fields."""
        names = {
            field: tuple(getattr(problem, field)[index] for index in np.unique(involved[field]))
            if field in involved
            else ()
            for field in ("events", "rooms", "students", "teachers")
        }
        cited = list(dict.fromkeys(rows))
        return cls(kind, citing(message, cited), **names, rows=tuple(map(str, cited)))

    @classmethod
    def of_absences(
        cls, absences: Absences, kind: str, message: str, event: int, rows: Iterable[str] = ()
    ) -> "Finding":
        """One about an event and those who are unavailable to it."""
        who = absences.who()
        involved = {f"{each}s": who[each] for each in ("room", "teacher", "student")}
        every_row = *rows, *absences.rows
        return cls.about(absences.problem, kind, message, every_row, events=event, **involved)

    def __str__(self) -> str:
        return self.message
