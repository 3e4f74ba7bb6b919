"""Meetings at a time that is unavailable to the event, its room or one of its people."""

from collections.abc import Iterator, Sequence

import numpy as np

from islands.checker.absences import Absences
from islands.checker.arrays import batches, spans
from islands.checker.checks.candidates import Candidates, Obstacle
from islands.checker.checks.single import SingleCheck, Told
from islands.checker.memo import once
from islands.checker.placement import Placement
from islands.checker.places import DAY, Places, overlap
from islands.checker.wording import meeting_at, names_of
from islands.model.arrays import Flags, Relation, relation
from islands.model.closures import CLOSURE_KINDS
from islands.model.problem import Problem
from islands.model.rules import Rule


class Closed(SingleCheck):
    """A meeting counts once, however many reasons it has."""

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        super().__init__(problem, rules)
        self.name = "unavailable"  # as a type of rule, that name is for the rows with a weight

    def measure(self, placement: Placement, places: Places) -> np.ndarray:
        problem, barred = placement.problem, np.zeros(places.slot.shape, bool)
        for kind in CLOSURE_KINDS:
            if problem.closures.of(kind).owner.size:
                owners = places.room if kind == "room" else problem.event_of[places.meeting]
                barred = barred | _hits(*_closures(placement, kind), owners, places)
        return barred

    def tell(self, placement: Placement, meeting: int, slot: int, room: int) -> Told:
        problem = placement.problem
        absences = Absences(placement, meeting, np.array([slot]), np.array([room]))
        length = problem.calendar.duration[meeting]
        part = "which" if length <= 1 else f"for {length} periods, and some of that time"
        where = meeting_at(problem, meeting, slot, " is")
        return f"{where}, {part} is unavailable to {absences.words()}.", tuple(absences.rows)

    def obstacles(self, candidates: Candidates, barred: np.ndarray) -> Iterator[Obstacle]:
        given = candidates.placement, candidates.meeting, candidates.times, candidates.rooms
        absences = Absences(*given)
        yield Obstacle(
            barred,
            lambda times: f"unavailable to {absences.words(times)}",
            lambda: absences.rows.items(),
        )


def _hits(closed: Relation, times: Places, owners: np.ndarray, places: Places) -> Flags:
    """Whether each place overlaps one of its owner's times. A negative owner has none."""
    shape = np.broadcast(owners, places.slot).shape
    flat = Places(lambda name: np.broadcast_to(getattr(places, name), shape).ravel())
    owners = np.broadcast_to(owners, shape).ravel()
    hit, tried = np.zeros(len(owners), bool), np.flatnonzero(owners >= 0)
    for batch in batches(np.diff(closed.indptr)[owners[tried]]):
        closure, source = spans(closed.indptr, owners[tried[batch]])
        place = tried[batch][source]
        hit[place[overlap(flat.at(place), times.at(closed.indices[closure]))]] = True
    return hit.reshape(shape)


@once
def _closures(placement: Placement, kind: str) -> tuple[Relation, Places]:
    """[room, time] for rooms, and else [event, time] through its people; and those times."""
    problem = placement.problem
    closed, times = _distinct(problem, kind)
    if kind == "all":
        closed = closed[np.zeros(len(problem.events), int)]
    elif kind in ("teacher", "student"):
        closed = (placement.teachers_of if kind == "teacher" else placement.students_of) @ closed
    return closed, times


@once
def _distinct(problem: Problem, kind: str) -> tuple[Relation, Places]:
    """[owner, time] and the times. Thousands of students are often away at the same few."""
    owner, times = problem.closures.of(kind)
    days, weeks = (np.unique(masks, return_inverse=True)[1] for masks in times[:2])
    keys = ((days * len(owner) + weeks) * DAY + times.start) * DAY + times.length
    _, examples, time = np.unique(keys, return_index=True, return_inverse=True)
    shape = 1 if kind == "all" else len(names_of(problem, kind)), len(examples)
    return relation(owner, time, shape), Places.during(times.at(examples))
