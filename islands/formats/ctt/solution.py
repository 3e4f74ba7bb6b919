"""Solutions of curriculum problems: a line of `course room day period` for each lecture."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from islands.counting import counted, some_of
from islands.formats.ctt.lines import Line, read_lines
from islands.formats.text.decoding import Notify
from islands.formats.text.remarks import Remarks, shown
from islands.model.arrays import NOWHERE
from islands.model.former import Former, FormerMeeting
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_REMEDY = "Correct it, or check that the solution was made for this problem."
_ANY = np.iinfo(np.int32).max


def lecture_lines(problem: Problem, timetable: Timetable) -> Iterator[str]:
    """Days and periods count from 0. Unplaced lectures are left out."""
    for meeting in np.flatnonzero(timetable.placed).tolist():
        period = problem.week.periods[timetable.slots[meeting]]
        course, room = problem.events[problem.event_of[meeting]], timetable.rooms[meeting]
        yield f"{course} {problem.rooms[room]} {period.day} {period.number - 1}\n"


def read_lectures(
    path: Path, problem: Problem, notify: Notify | None = None, earlier: bool = False
) -> Timetable:
    """A course's lines fill its meetings in order, and those left over are unplaced.

    An `earlier` solution may name courses, rooms and periods that have gone.
    """
    remarks = Remarks(path)
    events = {name: index for index, name in enumerate(problem.events)}
    rooms = {name: index for index, name in enumerate(problem.rooms)}
    slots = {(p.day, p.number - 1): slot for slot, p in enumerate(problem.week.periods)}
    last_day, last_period = (_ANY, _ANY) if earlier else max(slots)
    timetable = Timetable.empty(problem.meeting_count)
    filled = np.zeros(len(events), np.int32)  # [event] meetings
    former, seen, days = [], Counter[str](), problem.week.days

    def gone(line: Line, kind: str, what: str) -> None:
        remarks.warn(kind, line.number, f"{what} is no longer in the problem.")

    for line in read_lines(remarks, notify):
        line.expect("course", "room", "day", "period")
        course, room = line.words[:2]
        when = line.whole(2, "the day", last_day), line.whole(3, "the period", last_period)
        if not earlier:
            line.find(0, "course", events, _REMEDY)
            line.find(1, "room", rooms, _REMEDY)
        seen[course] += 1
        meeting = NOWHERE
        if (event := events.get(course)) is None:
            gone(line, "course", f"course {shown(course)}")
        elif when not in slots:
            gone(line, "period", f"day {when[0]}, period {when[1]}")
        elif filled[event] < problem.meetings[event]:
            meeting = int(problem.first_meeting[event] + filled[event])
            filled[event] += 1
            timetable.slots[meeting] = slots[when]
            timetable.rooms[meeting] = rooms.get(room, NOWHERE)
            if room not in rooms:
                gone(line, "room", f"room {shown(room)}")
        elif earlier:
            gone(line, "lecture", f"this lecture of {shown(course)}")
        else:
            raise line.error(
                f"course {shown(course)} has only {counted(problem.meetings[event], 'lecture')}, "
                "and this line is one more. Remove one of its lines."
            )
        if meeting == NOWHERE or room not in rooms:
            day = days[when[0]] if when[0] < len(days) else f"day {when[0]},"
            former.append(
                FormerMeeting(
                    name=course,
                    number=seen[course],
                    event=events.get(course, NOWHERE),
                    meeting=meeting,
                    slot=slots.get(when, NOWHERE),
                    start=f"{day} period {when[1] + 1}",
                    room=room,
                )
            )

    if earlier and not filled.any():
        raise remarks.error(None, f"it has no lecture of {problem.name}. {_REMEDY}")
    if short := [problem.events[event] for event in np.flatnonzero(filled < problem.meetings)]:
        count = counted(int((problem.meetings - filled).sum()), "lecture")
        state = "new" if earlier else "unplaced"
        remarks.warn(
            "absent", None, f"{count} with no line, so {state}: {some_of(short, name=shown)}."
        )
    remarks.tell(notify)
    if not earlier:
        return timetable
    unlisted = tuple(np.flatnonzero(timetable.slots == NOWHERE).tolist())
    return replace(timetable, former=Former(meetings=tuple(former), unlisted=unlisted))
