"""Timetables as FET writes and opens them."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from islands.errors import InputError
from islands.files import write_text
from islands.formats.fet.document import Node, read_document
from islands.formats.fet.school import School
from islands.formats.text.decoding import Notify, log
from islands.formats.text.remarks import no_such
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_TIME, _ROOM = "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
_LISTS = {_TIME: "Time_Constraints_List", _ROOM: "Space_Constraints_List"}
_LOCKED = "Activity_Id|Preferred_Day|Preferred_Hour|Day|Hour|Room"
_OTHER = "Check that the timetable is for this problem."


def read_fet_timetable(
    path: Path, problem: Problem, notify: Notify | None = None, earlier: bool = False
) -> Timetable:
    """From FET's `_activities.xml`, or from a `.fet` file in which activities are locked.

    If it is `earlier` than the problem, what has since gone is left out with a warning.
    """
    root, hours = read_document(path, notify), _source(problem, path).hours
    timetable, week = Timetable.empty(problem.meeting_count), problem.week
    slots = {(week.days[p.day], p.number): slot for slot, p in enumerate(week.periods)}
    events = {name: event for event, name in enumerate(problem.events)}
    rooms = {name: room for room, name in enumerate(problem.rooms)}
    timetable.rooms[:] = NO_ROOM
    for node in [*root.each("Activity"), *_locks(root, _TIME), *_locks(root, _ROOM)]:
        day, hour = node.optional("Day|Preferred_Day"), node.optional("Hour|Preferred_Hour")
        room = node.optional("Room")
        if room is None and (day is None or hour is None):
            continue
        try:
            number = node.one("Id|Activity_Id")
            if (event := events.get(number.text.strip())) is None:
                if node.tag != "Activity":  # it may be one that is not active
                    continue
                raise number.error(f"{no_such('active activity', number.text, ())} {_OTHER}")
            if day is not None and hour is not None:
                time = day.among("day", week.days), hours[hour.among("hour", hours)] + 1
                if time not in slots:
                    raise hour.error(f"activity {number.text} starts in a break. {_OTHER}")
                timetable.slots[event] = slots[time]
            if room is not None:
                timetable.rooms[event] = NOWHERE  # unless it is found
                timetable.rooms[event] = rooms[room.among("room", rooms)]
        except InputError as error:
            if not earlier:
                raise
            root.remarks.warn("gone", None, str(error))
    root.remarks.tell(notify or log)
    timetable.rooms[timetable.slots == NOWHERE] = NOWHERE
    return timetable


def write_locked(problem: Problem, timetable: Timetable, path: Path) -> None:
    """The problem's own file, with a constraint added for each time and each room."""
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
    hours, wanted = list(school.hours), []
    for event in timetable.placed.nonzero()[0].tolist():
        period, room = problem.week.periods[timetable.slots[event]], timetable.rooms[event]
        when = {"Preferred_Day": problem.week.days[period.day]}
        when["Preferred_Hour"] = hours[period.number - 1]
        wanted.append((_TIME, {"Activity_Id": ids[event], **when}))
        if room >= 0:
            wanted.append((_ROOM, {"Activity_Id": ids[event], "Room": problem.rooms[room]}))
    present = {
        (tag, *(child.text for child in node.each(_LOCKED)))
        for tag in _LISTS
        for node in _locks(root, tag)
    }
    parents = {tag: _list(root, name) for tag, name in _LISTS.items()}
    for tag, values in wanted:
        if (tag, *values.values()) not in present:
            ending = {"Permanently_Locked": "false", "Active": "true", "Comments": ""}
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
