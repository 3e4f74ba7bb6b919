"""Which of an event's meetings is which. Those of one length are alike, unless pinned or locked."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable


def numbered(problem: Problem, timetable: Timetable) -> Timetable:
    """Meetings that are alike keep their earlier slots, and otherwise run in time order."""
    is_free = ~problem.pins.pinned & ~timetable.locked(Lock.BOTH)
    alike = defaultdict(list)
    events, lengths = problem.event_of.tolist(), problem.calendar.duration.tolist()
    for meeting in np.flatnonzero(is_free & (problem.meetings[problem.event_of] > 1)).tolist():
        alike[events[meeting], lengths[meeting]].append(meeting)

    origin, given = np.arange(len(events)), timetable.slots.tolist()  # whose place each takes
    earlier = (problem.previous or Timetable.empty(len(events))).slots.tolist()
    for meetings in alike.values():
        places = sorted(meetings, key=lambda each: (given[each] == NOWHERE, given[each]))
        waiting = []
        for meeting in meetings:
            if same := [each for each in places if given[each] == earlier[meeting] != NOWHERE]:
                origin[meeting] = same[0]
                places.remove(same[0])
            else:
                waiting.append(meeting)
        origin[waiting] = places
    slots = timetable.slots[origin]
    rooms = np.where(slots == NOWHERE, NOWHERE, timetable.rooms[origin]).astype(np.int32)
    return replace(timetable, slots=slots, rooms=rooms)
