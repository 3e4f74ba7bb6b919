"""The benchmark `.sln` format: a slot and a room for each meeting, counted from 0."""

from contextlib import closing
from pathlib import Path

import numpy as np

from islands.errors import InputError
from islands.formats.text.decoding import MEGABYTE, Notify
from islands.formats.text.integers import Numbers
from islands.formats.text.remarks import Remarks
from islands.model.arrays import NOWHERE
from islands.model.former import Former, FormerMeeting
from islands.model.problem import Problem
from islands.model.timetable import Timetable

MAX_SLN_BYTES = 10 * MEGABYTE


def format_sln(timetable: Timetable) -> str:
    pairs = np.where(timetable.placed, [timetable.slots, timetable.rooms], NOWHERE)
    return "".join(f"{slot} {room}\n" for slot, room in pairs.T.tolist())


def read_sln(path: Path, problem: Problem) -> Timetable:
    """A meeting with -1 for either its slot or its room is unplaced."""
    slots, rooms = _read_pairs(path, problem, problem.week.slots, len(problem.rooms))
    unplaced = (slots == NOWHERE) | (rooms == NOWHERE)
    slots[unplaced] = rooms[unplaced] = NOWHERE
    return Timetable(slots, rooms)


def read_previous_sln(path: Path, problem: Problem, notify: Notify | None) -> Timetable:
    """Like `read_sln`, but slots and rooms may have gone from the end of their lists."""
    remarks = Remarks(path)
    any_number = np.iinfo(np.int32).max
    slots, rooms = _read_pairs(path, problem, any_number, any_number)
    lost = (slots != NOWHERE) & ((slots >= problem.week.slots) | (rooms >= len(problem.rooms)))
    former = tuple(
        _former(problem, meeting, int(slots[meeting]), int(rooms[meeting]))
        for meeting in np.flatnonzero(lost).tolist()
    )
    for what, values, count in (
        ("slot", slots, problem.week.slots),
        ("room", rooms, len(problem.rooms)),
    ):
        if gone := np.count_nonzero(values >= count):
            message = f"{gone:,} of the meetings had a {what} that no longer exists."
            remarks.warn(what, None, message)
            values[values >= count] = NOWHERE
    rooms[slots == NOWHERE] = NOWHERE
    remarks.tell(notify)
    return Timetable(slots, rooms, former=Former(meetings=former))


def _former(problem: Problem, meeting: int, slot: int, room: int) -> FormerMeeting:
    event = int(problem.event_of[meeting])
    return FormerMeeting(
        name=problem.events[event],
        number=meeting - int(problem.first_meeting[event]) + 1,
        event=event,
        meeting=meeting,
        slot=slot if slot < problem.week.slots else NOWHERE,
        start=f"slot {slot}",
        room="" if room < 0 else problem.rooms[room] if room < len(problem.rooms) else str(room),
    )


def _read_pairs(path: Path, problem: Problem, slots: int, rooms: int) -> np.ndarray:
    """[2, meeting] Slots, then rooms."""
    values = np.empty(2 * problem.meeting_count, np.int32)
    unit = "events" if problem.source == "tim" else "meetings"
    expected = (
        f'{problem.name} has {problem.meeting_count:,} {unit}, and needs a "slot room" line for '
        "each. Check that the timetable is whole, and made for this problem."
    )
    with closing(Numbers(path, MAX_SLN_BYTES)) as numbers:
        for index in range(len(values)):
            found = numbers.take(1).tolist()
            if not found:
                raise InputError(
                    f"{numbers.place()}: the file ends after {index // 2:,} pairs. {expected}"
                )
            what, count = ("room", rooms) if index % 2 else ("slot", slots)
            if not NOWHERE <= found[0] < count:
                raise InputError(
                    f"{numbers.place()}: {problem.label(index // 2)} has {what} {found[0]}. "
                    f"Use 0 to {count - 1}, or -1 if it is unplaced."
                )
            values[index] = found[0]
        if len(numbers.take(1)):
            raise InputError(f"{numbers.place()}: there are numbers left over. {expected}")
    return values.reshape(-1, 2).T.copy()
