"""Sets of rooms with fewer room-slots than the meetings that can go nowhere else."""

from collections.abc import Iterator

import numpy as np

from islands.check.proofs.finding import Finding
from islands.check.proofs.shortage import shortages
from islands.check.wording import event_names, feature_names, listed, named
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem


def overloaded_rooms(problem: Problem, choices: Flags) -> Iterator[Finding]:
    """`choices` is [meeting, slot]. Meetings with no choice are left out."""
    meetings = np.flatnonzero(choices.any(axis=1))
    if not meetings.size:
        return
    rooms = problem.suitable[problem.event_of[meetings]]
    pinned = np.flatnonzero(problem.pinned_room[meetings] != NOWHERE)
    rooms[pinned] = False
    rooms[pinned, problem.pinned_room[meetings[pinned]]] = True
    opening = ~problem.room_unavailable & ~problem.closed
    # A shortage over the whole week is the easier one to understand, so it is looked for first.
    for slots in (np.ones_like(choices[meetings]), choices[meetings]):
        found = list(shortages(rooms, slots, opening))
        for crowd, cells in found:
            yield _finding(problem, meetings[crowd], cells, opening)
        if found or choices[meetings][:, opening.any(axis=0)].all():
            return


def _finding(problem: Problem, meetings: np.ndarray, cells: Flags, opening: Flags) -> Finding:
    events, rooms = np.unique(problem.event_of[meetings]), np.flatnonzero(cells.any(axis=1))
    needs = []
    if (features := np.flatnonzero(problem.needs[events].all(axis=0))).size:
        needs.append(feature_names(problem, features))
    if (seats := problem.seats[events].min()) > problem.capacity.min():
        needs.append(f"{counted(seats, 'seat')} or more")
    when = ""
    if not np.array_equal(cells[rooms], opening[rooms]):
        slots = listed(np.flatnonzero(cells.any(axis=0)), problem.week.label)
        when = f" at the times open to them ({slots})"
    subject = f"They can use only {named('room', problem.rooms, rooms)}, which"
    if len(rooms) == len(problem.rooms) > 1:
        subject = f"All {len(rooms):,} rooms together"
    message = (
        f"{counted(len(meetings), 'meeting')} need {' and '.join(needs) or 'a room'}. {subject} "
        f"{'has' if len(rooms) == 1 else 'have'} {counted(cells.sum(), 'room-slot')}{when}: "
        f"{len(meetings) - cells.sum():,} too few. This concerns {event_names(problem, events)}."
    )
    return Finding.about(problem, "rooms_overloaded", message, events=events, rooms=rooms)
