"""Timetables as FET writes and opens them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lxml import etree

from islands.errors import InputError
from islands.files import write_text
from islands.formats.fet.document import Node, read_document
from islands.formats.fet.school import School
from islands.formats.text.decoding import Notify, log
from islands.formats.text.remarks import no_such
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.former import Former, FormerMeeting
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable

_TIME, _ROOM = "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
_LISTS = {_TIME: "Time_Constraints_List", _ROOM: "Space_Constraints_List"}
_LOCKED = "Activity_Id|Preferred_Day|Preferred_Hour|Day|Hour|Room"
_OTHER = "Check that the timetable is for this problem."


def read_fet_timetable(
    path: Path, problem: Problem, notify: Notify | None = None, earlier: bool = False
) -> Timetable:
    """From FET's `_activities.xml`, or from a `.fet` file in which activities are locked.

    What FET locks permanently is locked here. If it is `earlier` than the problem, what has
    since gone is left out with a warning.
    """
    root = read_document(path, notify)
    reader = _Reader(problem, _source(problem, path).hours)
    for node in [*root.each("Activity"), *_locks(root, _TIME), *_locks(root, _ROOM)]:
        for read in reader.time, reader.room:
            try:
                read(node)
            except InputError as error:
                if not earlier:
                    raise
                root.remarks.warn("gone", None, str(error))
    root.remarks.tell(notify or log)
    return reader.timetable(earlier)


class _Reader:
    """A time and a room are each noted in words first, in case the problem has lost them."""

    def __init__(self, problem: Problem, hours: dict[str, int]) -> None:
        self._week, self._hours = problem.week, hours
        periods, days = problem.week.periods, problem.week.days
        self._slots = {(days[p.day], p.number): slot for slot, p in enumerate(periods)}
        self._events = {name: event for event, name in enumerate(problem.events)}
        self._rooms = {name: room for room, name in enumerate(problem.rooms)}
        self._timetable = Timetable.empty(problem.meeting_count)
        self._timetable.rooms[:] = NO_ROOM
        self._locks = [0] * problem.meeting_count
        self._words: dict[str, dict[str, str]] = defaultdict(dict)  # by activity

    def time(self, node: Node) -> None:
        day, hour = node.optional("Day|Preferred_Day"), node.optional("Hour|Preferred_Hour")
        if day is None or hour is None:
            return
        number = self._hours.get(hour.text, NOWHERE) + 1
        start = f"{day.text} period {number}" if number else f"{day.text} {hour.text}"
        if (event := self._activity(node, Lock.TIME, start=start)) is not None:
            time = day.among("day", self._week.days), number
            hour.among("hour", self._hours)
            if time not in self._slots:
                raise hour.error(f"activity {_id(node)} starts in a break. {_OTHER}")
            self._timetable.slots[event] = self._slots[time]

    def room(self, node: Node) -> None:
        if (room := node.optional("Room")) is None:
            return
        if (event := self._activity(node, Lock.ROOM, room=room.text)) is not None:
            self._timetable.rooms[event] = NOWHERE  # unless it is found
            self._timetable.rooms[event] = self._rooms[room.among("room", self._rooms)]

    def timetable(self, earlier: bool) -> Timetable:
        timetable, former = self._timetable, []
        timetable.rooms[timetable.slots == NOWHERE] = NOWHERE
        placed = timetable.placed
        for name, words in self._words.items() if earlier else ():
            event = self._events.get(name, NOWHERE)
            if "start" in words and (event == NOWHERE or not placed[event]):
                slot = NOWHERE if event == NOWHERE else int(timetable.slots[event])
                old = FormerMeeting(name=name, event=event, meeting=event, slot=slot)
                former.append(replace(old, start=words["start"], room=words.get("room", "")))
        unlisted = tuple(event for name, event in self._events.items() if name not in self._words)
        was = Former(meetings=tuple(former), unlisted=unlisted) if earlier else None
        return replace(timetable, former=was).with_locks(self._locks)

    def _activity(self, node: Node, part: Lock, **words: str) -> int | None:
        """None for a constraint on one that is not active."""
        self._words[name := _id(node)] |= words
        if (event := self._events.get(name)) is None and node.tag == "Activity":
            raise node.error(f"{no_such('active activity', name, ())} {_OTHER}")
        if event is not None and node.flag("Permanently_Locked", False):
            self._locks[event] |= part
        return event


def _id(node: Node) -> str:
    return node.one("Id|Activity_Id").text.strip()


def write_locked(problem: Problem, timetable: Timetable, path: Path) -> None:
    """The problem's own file, with a constraint added for each time and each room.

    Those for what the timetable locks are permanent.
    """
    source = _source_path(problem, path)
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"{path} is the problem's own file. Give another --out.")
    root = read_document(source, lambda _: None)
    school = School(root)
    ids = tuple(str(activity.id) for activity in school.activities)
    if (ids, school.week, tuple(school.room_index)) != (
        problem.events,
        problem.week,
        problem.rooms,
    ):
        raise InputError(f"{root.remarks.path} has changed since it was read. Read it again.")
    hours, wanted, held = list(school.hours), [], timetable.held
    for event in timetable.placed.nonzero()[0].tolist():
        period, room = problem.week.periods[timetable.slots[event]], timetable.rooms[event]
        when = {"Preferred_Day": problem.week.days[period.day]}
        when["Preferred_Hour"] = hours[period.number - 1]
        wanted.append((_TIME, {"Activity_Id": ids[event], **when}, held[event] & Lock.TIME))
        if room >= 0:
            where = {"Activity_Id": ids[event], "Room": problem.rooms[room]}
            wanted.append((_ROOM, where, held[event] & Lock.ROOM))
    present = {
        (tag, *(child.text for child in node.each(_LOCKED)))
        for tag in _LISTS
        for node in _locks(root, tag)
    }
    parents = {tag: _list(root, name) for tag, name in _LISTS.items()}
    for tag, values, is_locked in wanted:
        if (tag, *values.values()) not in present:
            locked = "true" if is_locked else "false"
            ending = {"Permanently_Locked": locked, "Active": "true", "Comments": ""}
            _append(parents[tag], tag, {"Weight_Percentage": "100"} | values | ending)
    text = etree.tostring(root.element.getroottree(), encoding="unicode")
    write_text(path, f'<?xml version="1.0" encoding="UTF-8"?>\n\n{text}\n')


def _source_path(problem: Problem, path: Path) -> Path:
    if not problem.origins.fet_file:
        raise InputError(f"{path} is in FET's format, which goes only with a .fet problem.")
    return Path(problem.origins.fet_file)


def _source(problem: Problem, path: Path) -> School:
    return School(read_document(_source_path(problem, path), lambda _: None))


def _locks(root: Node, tag: str) -> Iterator[Node]:
    for node in root.listed(_LISTS[tag], tag):
        if node.flag("Active", True) and node.one("Weight_Percentage").text.strip() in (
            "100",
            "100.0",
        ):
            yield node


def _list(root: Node, tag: str) -> etree._Element:
    return found[0].element if (found := root.each(tag)) else etree.SubElement(root.element, tag)


def _append(parent: etree._Element, tag: str, values: dict[str, str]) -> None:
    """Laid out as FET does."""
    element = etree.SubElement(parent, tag)
    element.text, element.tail = "\n\t", "\n"
    for name, text in values.items():
        child = etree.SubElement(element, name)
        child.text, child.tail = text, "\n\t"
    child.tail = "\n"
