"""Between a problem's timetables and the kernels' numbers."""

import numpy as np

from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Layout, Search
from islands.solvers.general.lowering.arrays import Array, as_int, lengths_of, owners_of
from islands.solvers.general.lowering.sections import enrolled_from, pairs_from

_SLOTS = 2**32  # more than any problem has


class Numbering:
    def __init__(self, problem: Problem, search: Search, slot_of_time: Array) -> None:
        self._problem, self._sections = problem, search.sections
        self.option_meeting = owners_of(lengths_of(search.meetings.options))
        self.option_slot = as_int(slot_of_time[search.meetings.option_time - c.FIRST_TIME])
        # Each has one more entry, for the option -1.
        self._slots = np.append(self.option_slot, NOWHERE).astype(np.int32)
        self._keys = np.append(self.option_meeting * _SLOTS + self.option_slot, 2**62)
        self._last: tuple[Array, Array] | None = None  # sections in both forms; often the next too

    def layout(self, timetable: Timetable) -> Layout:
        """A time that is no option becomes none, and an incomplete request is emptied."""
        keys = np.arange(len(timetable.slots)) * _SLOTS + timetable.slots
        option = np.searchsorted(self._keys, keys)
        option[self._keys[option] != keys] = -1
        room = np.select(
            [(timetable.rooms == NO_ROOM) | (option < 0), timetable.rooms == NOWHERE],
            [c.NO_ROOM, c.ANY_ROOM],
            timetable.rooms + c.FIRST_ROOM,
        )
        if self._last is not None and self._last[0] is timetable.sections:
            enrolled = self._last[1]
        else:
            _, enrolled = enrolled_from(self._problem, self._sections, timetable.sections)
        return Layout(as_int(option), as_int(room), enrolled)

    def timetable(self, layout: Layout) -> Timetable:
        option, room, enrolled = layout
        rooms = np.select([option < 0, room == c.NO_ROOM], [NOWHERE, NO_ROOM], room - c.FIRST_ROOM)
        self._last = pairs_from(self._problem, self._sections, enrolled), enrolled
        return Timetable(self._slots[option], rooms.astype(np.int32), self._last[0])
