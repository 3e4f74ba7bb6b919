"""The times and rooms that a meeting may have, whatever else is placed."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Index, Integers
from islands.model.calendar import Calendar


class Domains(ABC):
    """Pins and closures narrow these further, and are asked apart so that they can be named."""

    calendar: Calendar
    roomless: Flags  # [event]
    needs_room: Flags  # [event] it is not roomless, nor may it go without
    soft_seats: Flags  # [event] whether too small a room may be used
    size: Integers  # [event] the seats that it asks for, or an ITC-2019 class's limit

    @abstractmethod
    def offered(self, meeting: int) -> np.ndarray:
        """The slots that it makes sense to ask about: all of a grid, or else its own list."""

    @abstractmethod
    def is_offered(self, meetings: Index, slots: Index) -> Flags:
        """A meeting that is put at any other time takes part in no rule."""

    def times(self, meeting: int) -> np.ndarray:
        """The slots that it may have."""
        slots = self.offered(meeting)
        return slots[self.allows_time(meeting, slots)]

    @abstractmethod
    def rooms(self, meeting: int) -> np.ndarray:
        """The rooms that it may have, and last NO_ROOM if it needs none."""

    @abstractmethod
    def listed_rooms(self, event: int) -> np.ndarray:
        """The only rooms that it may use, if it names any."""

    @abstractmethod
    def may_start(self, meetings: Index, slots: Index) -> Flags:
        """Whether the slot is among its `starts`, or on its list."""

    def allows_time(self, meetings: Index, slots: Index) -> Flags:
        fits = self.calendar.in_a_row[slots] >= self.calendar.duration[meetings]
        return fits & self.may_start(meetings, slots)

    @abstractmethod
    def allows_room(self, meetings: Index, rooms: Index) -> Flags:
        """Students who are put in a section with no size may need more seats than this counts."""

    def time_penalty(self, meetings: Index, slots: Index) -> np.ndarray:
        """Before the weight of the built-in rule `time`."""
        return np.zeros(np.broadcast(meetings, slots).shape, np.int64)

    def room_penalty(self, meetings: Index, rooms: Index) -> np.ndarray:
        """Before the weight of the built-in rule `room`."""
        return np.zeros(np.broadcast(meetings, rooms).shape, np.int64)


@dataclass(frozen=True, eq=False, repr=False)
class Pins:
    """Arrays are by meeting, with NOWHERE for what is left free."""

    day: Integers
    period: Integers  # the number of the one in which it starts
    room: Integers
    interchangeable: bool = False  # any meeting of the event with the same length may keep a pin

    @cached_property
    def pinned(self) -> Flags:
        return (self.day != NOWHERE) | (self.period != NOWHERE) | (self.room != NOWHERE)

    def allows_time(self, meetings: Index, days: np.ndarray, start: np.ndarray) -> Flags:
        """`days` are masks."""
        day, period = self.day[meetings], self.period[meetings]
        on_day = (day == NOWHERE) | (days >> np.maximum(day, 0) & 1 != 0)
        return on_day & ((period == NOWHERE) | (period == start))

    def allows_room(self, meetings: Index, rooms: Index) -> Flags:
        return (self.room[meetings] == NOWHERE) | (self.room[meetings] == rooms)
