"""What became of each meeting."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from islands.checker.comparison.change import ADDED, PHRASES, Change, Kind
from islands.checker.wording import listed, meeting_name
from islands.formats.tables.timetable.meeting_times import time_words
from islands.formats.tables.timetable.rows import as_lists
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.former import Former, FormerMeeting
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class _Meeting(NamedTuple):
    """In words, so that one that the problem has lost can be compared with one that it has."""

    meeting: int
    number: int
    name: str
    start: str = ""  # its days, and its period or clock time; empty if it is unplaced
    time: str = ""  # likewise, with its end and weeks where those are chosen with the time
    room: str = ""  # such as " in room A"
    hours: str | None = None  # None where unknown
    length: str | None = None
    weeks: str | None = None
    teachers: tuple[str, ...] | None = None
    people: int | None = None

    @property
    def place(self) -> str:
        return f"{self.time}{self.room}" if self.start else "unplaced"


# An event's meetings are interchangeable. They are paired by each of these in turn.
_LIKENESSES: tuple[Callable[[_Meeting], object], ...] = (
    lambda each: (each.start, each.length, each.room),
    lambda each: (each.start, each.length),
    lambda each: (bool(each.start), each.length, each.meeting),
    lambda each: (bool(each.start), each.length),
    lambda each: each.start,
    lambda each: bool(each.start),
    lambda each: each.meeting,
    lambda each: True,
)


def meeting_changes(problem: Problem, old: Timetable, new: Timetable) -> list[Change]:
    """The most disruptive kind first. A meeting may have changed in several ways."""
    order = list(PHRASES)
    return sorted(_Meetings(problem, old, new).changes(), key=lambda each: order.index(each.kind))


class _Meetings:
    def __init__(self, problem: Problem, old: Timetable, new: Timetable) -> None:
        self._problem, self._old, self._new = problem, old, new
        self._former = old.former or Former()
        self._unlisted = set(self._former.unlisted)
        self._people = (problem.attendance(new).T @ problem.group_size).tolist()
        self._teachers, self._first = (
            as_lists(problem.teaching.T.tocsr()),
            problem.first_meeting.tolist(),
        )
        self._words, self._label = time_words(problem), cache(problem.calendar.label)
        self._was = np.column_stack([old.slots, old.rooms]).tolist()
        self._is = np.column_stack([np.where(new.placed, new.slots, NOWHERE), new.rooms]).tolist()

    def changes(self) -> Iterator[Change]:
        problem, old, new = self._problem, self._old, self._new
        differ = (old.slots != new.slots) | (old.rooms != new.rooms) | ~new.placed
        former: dict[int, list[FormerMeeting]] = defaultdict(list)
        for each in self._former.meetings:
            former[each.event].append(each)
        gone = former.pop(NOWHERE, [])
        several = Counter(each.name for each in gone)
        for each in gone:
            yield self._cancelled(self._recalled(each), NOWHERE, several[each.name] > 1)
        for event in sorted({*problem.event_of[differ].tolist(), *former}):
            yield from self._of_event(event, former[event])

    def _of_event(self, event: int, former: list[FormerMeeting]) -> Iterator[Change]:
        own, recalled = range(*self._first[event : event + 2]), {each.meeting for each in former}
        olds = [
            self._described(event, at, *self._was[at])
            for at in own
            if at not in recalled and self._was[at][0] != NOWHERE
        ] + [*map(self._recalled, former)]
        news = [self._described(event, at, *self._is[at]) for at in own]
        several = len(olds) > 1 or len(own) > 0
        pairs = _pair_off(olds, news)
        for before, after in sorted(pairs, key=lambda pair: pair[1].meeting):
            for kind, was, now in _differences(before, after):
                yield self._change(kind, after, was, now, before.teachers or ())
        yield from (self._cancelled(before, event, several) for before in olds)
        for after in news:
            if after.start:
                is_added = not self._unlisted.isdisjoint(own)
                yield self._change("new", after, ADDED if is_added else "not placed", after.place)

    def _described(self, event: int, meeting: int, slot: int, room: int) -> _Meeting:
        """As the problem has it now."""
        problem = self._problem
        teachers = tuple(problem.teachers[at] for at in self._teachers[event])
        identity = meeting, meeting - self._first[event] + 1, problem.events[event]
        if slot == NOWHERE:
            return _Meeting(*identity, teachers=teachers)
        where = {NO_ROOM: "", NOWHERE: " in a room that has gone"}.get(room)
        where = f" in room {problem.rooms[room]}" if where is None else where
        start, hours, length, weeks = self._words(meeting, slot)
        return _Meeting(*identity, start, self._label(slot), where, hours, length, weeks, teachers)

    def _recalled(self, former: FormerMeeting) -> _Meeting:
        """As the earlier file had it, and otherwise as the problem has it now."""
        found = _Meeting(former.meeting, former.number, former.name, former.start, former.start)
        if former.meeting != NOWHERE and former.slot != NOWHERE:
            found = self._described(former.event, former.meeting, former.slot, NO_ROOM)
        known = {key: getattr(former, key) for key in ("hours", "length", "weeks", "teachers")}
        return found._replace(
            name=former.name,
            room=former.room and f" in room {former.room}",
            people=former.people,
            **{key: value for key, value in known.items() if value is not None},
        )

    def _change(
        self, kind: Kind, now: _Meeting, before: str, after: str, teachers: tuple[str, ...] = ()
    ) -> Change:
        message = f"{meeting_name(self._problem, now.meeting)}: {before} -> {after}"
        people = self._people[self._problem.event_of[now.meeting]]
        former = () if teachers == now.teachers else teachers
        return Change(
            kind, now.meeting, before, after, message, None, now.name, now.number, people, former
        )

    def _cancelled(self, old: _Meeting, event: int, several: bool) -> Change:
        name = old.name if event == NOWHERE else self._problem.events[event]
        label = f"{name} (meeting {old.number})" if several else name
        people = old.people if event == NOWHERE else self._people[event]
        words = old.place, "cancelled", f"{label}: {old.place} -> cancelled"
        return Change(
            "cancelled", NOWHERE, *words, None, name, old.number, people, old.teachers or ()
        )


def _pair_off(olds: list[_Meeting], news: list[_Meeting]) -> list[tuple[_Meeting, _Meeting]]:
    """The lists keep those that are left over."""
    if len(olds) == len(news) == 1:
        return [(olds.pop(), news.pop())]
    pairs = []
    for likeness in _LIKENESSES:
        for before in list(olds):
            if after := next((one for one in news if likeness(one) == likeness(before)), None):
                pairs.append((before, after))
                olds.remove(before)
                news.remove(after)
    return pairs


def _differences(old: _Meeting, new: _Meeting) -> Iterator[tuple[Kind, str, str]]:
    if not new.start:
        yield "unplaced", old.place, new.place
    elif old.start != new.start:
        yield "time", old.place, new.place
    elif old.hours not in (None, new.hours):
        was, now = (f"{each.time} at {each.hours}{each.room}" for each in (old, new))
        yield "time", was, now
    elif old.room != new.room:
        yield "room", old.place, new.place
    if new.start and (old.start == new.start or old.time == old.start):  # or the move says it
        if old.length not in (None, new.length):
            yield "length", str(old.length), str(new.length)
        if old.weeks not in (None, new.weeks):
            yield "weeks", _weeks_name(old.weeks), _weeks_name(new.weeks)
    if old.teachers is not None and set(old.teachers) != set(new.teachers or ()):
        was, now = (f"taught by {listed(each.teachers or ['nobody'])}" for each in (old, new))
        yield "teachers", was, now
    if old.name != new.name:
        yield "renamed", f"{old.name}, {old.place}", f"{new.name}, {new.place}"


def _weeks_name(text: str | None) -> str:
    if text and text.isalpha():
        return f"{text} weeks"
    return f"week{'' if str(text).isdecimal() else 's'} {text}"
