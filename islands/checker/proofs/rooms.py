"""Sets of rooms with fewer room-slots than the meetings that can go nowhere else."""

from collections.abc import Iterator

import numpy as np

from islands.checker.proofs.demand import Demand
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.shortage import shortages
from islands.checker.rows import closure_rows, pin_rows
from islands.checker.wording import event_names, feature_names, listed, named
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags


def overloaded_rooms(demand: Demand) -> Iterator[Finding]:
    """Meetings with no choice are left out."""
    problem, choices = demand.problem, demand.choices
    units = np.flatnonzero(choices.any(axis=1) & problem.domains.needs_room[demand.event])
    if not units.size:
        return
    rooms, pins = problem.suitable[demand.event[units]], problem.pins.room[demand.meeting[units]]
    pinned = np.flatnonzero(pins != NOWHERE)
    rooms[pinned] = False
    rooms[pinned, pins[pinned]] = True
    opening = demand.free("room")
    # A shortage over the whole week is the easier one to understand, so it is looked for first.
    for slots in (np.ones_like(choices[units]), choices[units]):
        found = list(shortages(rooms, slots, opening))
        for crowd, cells in found:
            yield _finding(demand, units[crowd], cells, opening)
        if found or choices[units][:, opening.any(axis=0)].all():
            return


def _finding(demand: Demand, units: np.ndarray, cells: Flags, opening: Flags) -> Finding:
    problem = demand.problem
    events, rooms = np.unique(demand.event[units]), np.flatnonzero(cells.any(axis=1))
    needs = []
    if (features := np.flatnonzero(problem.needs[events].all(axis=0))).size:
        needs.append(feature_names(problem, features))
    hard_seats = problem.seats[events] * ~problem.domains.soft_seats[events]
    if (seats := hard_seats.min()) > problem.capacity.min():
        needs.append(f"{counted(seats, 'seat')} or more")
    when = ""
    if not np.array_equal(cells[rooms], opening[rooms]):
        slots = listed(np.flatnonzero(cells.any(axis=0)), problem.week.label)
        when = f" at the times open to them ({slots})"
    subject = f"They can use only {named('room', problem.rooms, rooms)}, which"
    if len(rooms) == len(problem.rooms) > 1:
        subject = f"All {len(rooms):,} rooms together"
    message = (
        f"{demand.openings.amount(len(units))}{demand.when} "
        f"need {' and '.join(needs) or 'a room'}. {subject} "
        f"{'has' if len(rooms) == 1 else 'have'} {counted(cells.sum(), 'room-slot')}{when}: "
        f"{len(units) - cells.sum():,} too few. This concerns {event_names(problem, events)}."
    )
    rows = closure_rows(problem, "room", rooms.tolist(), demand.weeks)
    rows += demand.rows(units) if when else pin_rows(problem, demand.meeting[units].tolist())
    return Finding.about(problem, "rooms_overloaded", message, rows, events=events, rooms=rooms)
