"""Reading and writing ITC-2019 solutions."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from islands.counting import counted, some_of
from islands.formats.itc2019.values import format_bits, read_bits
from islands.formats.tables.timetable.meeting_times import Weeks, start_name
from islands.formats.tables.timetable.sections import keep_requested
from islands.formats.text.decoding import Notify
from islands.formats.text.remarks import Remarks, no_such, shown
from islands.formats.text.xml_stream import Attributes, XmlStream, element
from islands.model.arrays import NO_ROOM, NOWHERE, relation, row
from islands.model.calendar import DAY_MINUTES
from islands.model.former import Former, FormerMeeting
from islands.model.offerings import Offerings
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_OTHER_PROBLEM = "check that the solution was made for this problem"
_HEADER = "name", "runtime", "cores", "technique", "author", "institution", "country"


def solution_lines(
    problem: Problem, timetable: Timetable, seconds: float | None = None, cores: int | None = None
) -> Iterator[str]:
    """The solution's XML. Unplaced classes are left out.

    One that was read keeps its header, unless `seconds` of search have made it another.
    """
    offerings = problem.offerings
    assert offerings is not None
    times, students = offerings.times, [quoteattr(name) for name in problem.students]
    who, where = timetable.sections.T
    attending = relation(where, who, (len(problem.events), len(students)))
    name = "".join(filter(str.isprintable, offerings.name or problem.name))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    header = dict.fromkeys(_HEADER, "") | {"name": name, "runtime": "0.0", "cores": "1"}
    if timetable.header and seconds is None:
        header |= timetable.header
    else:
        search = f"{seconds or 0:.1f}", str(cores or 1), "Island model"
        header |= zip(("runtime", "cores", "technique"), search, strict=True)
    yield f"<solution {' '.join(f'{key}={quoteattr(text)}' for key, text in header.items())}>\n"
    for class_ in np.flatnonzero(timetable.placed).tolist():
        time, room = timetable.slots[class_], timetable.rooms[class_]
        tag = (
            f"  <class id={quoteattr(problem.events[class_])} "
            f'days="{format_bits(times.days[time], offerings.days)}" start="{times.start[time]}" '
            f'weeks="{format_bits(times.weeks[time], offerings.weeks)}"'
        )
        if room != NO_ROOM:
            tag += f" room={quoteattr(problem.rooms[room])}"
        inside = "".join(f"    <student id={students[s]}/>\n" for s in row(attending, class_))
        yield f"{tag}>\n{inside}  </class>\n" if inside else f"{tag}/>\n"
    yield "</solution>\n"


def read_solution(
    path: Path, problem: Problem, notify: Notify | None = None, earlier: bool = False
) -> Timetable:
    """A solution as it stands, for the checker to judge.

    A time outside the class's list has no known length, so that class is unplaced. An `earlier`
    solution was made before the problem changed, and only what is still allowed is kept of it.
    """
    assert problem.offerings is not None
    remarks = Remarks(path)
    reader = _Reader(XmlStream(remarks), problem, problem.offerings, earlier)
    timetable = reader.read()
    remarks.tell(notify)
    return timetable


class _Reader:
    def __init__(
        self, xml: XmlStream, problem: Problem, offerings: Offerings, earlier: bool
    ) -> None:
        self._xml, self._problem, self._offerings, self._earlier = xml, problem, offerings, earlier
        names = {"class": problem.events, "room": problem.rooms, "student": problem.students}
        self._indices = {
            noun: {name: index for index, name in enumerate(each)} for noun, each in names.items()
        }
        self._timetable = Timetable.empty(len(problem.events))
        self._lines: dict[int, int] = {}  # of each class listed
        self._students: dict[int, set[int]] = {}  # by class
        self._class: int | None = None  # the open one, unless it has gone
        self._name = ""  # the open one's
        self._former: list[FormerMeeting] = []
        self._lost: set[tuple[int, str]] = set()  # students of classes that have gone

    def read(self) -> Timetable:
        student = element(self._student, "id")
        class_ = element(self._start_class, "id days start weeks room", student=student)
        solution = element(self._start_solution, None, class_=class_)
        self._xml.parse(element(solution=solution, problem=element(self._refuse_problem, None)))
        absent = [name for c, name in enumerate(self._problem.events) if c not in self._lines]
        if self._earlier and not self._lines:
            raise self._xml.remarks.error(
                None, f"it has no class of {self._problem.name}. Please {_OTHER_PROBLEM}."
            )
        if absent:
            state = "new" if self._earlier else "unplaced"
            count = "1 class" if len(absent) == 1 else f"{len(absent):,} classes"
            message = f"{count} not listed, so {state}: {some_of(absent, name=shown)}."
            self._xml.remarks.warn("absent", None, message)
        timetable = replace(self._timetable, sections=self._sections())
        return self._with_former(timetable) if self._earlier else timetable

    def _sections(self) -> np.ndarray:
        who = [student for students in self._students.values() for student in students]
        where = np.repeat(list(self._students), [len(each) for each in self._students.values()])
        pairs = np.column_stack([who, where]).astype(np.int32)
        return pairs[np.lexsort(pairs.T[::-1])]

    def _with_former(self, timetable: Timetable) -> Timetable:
        unlisted = tuple(at for at in range(len(timetable.slots)) if at not in self._lines)
        former = Former(meetings=tuple(self._former), unlisted=unlisted)
        kept = keep_requested(replace(timetable, former=former), self._problem, self._lost)
        if dropped := len(timetable.sections) - len(kept.sections):
            message = f"{counted(dropped, 'place')} in courses no longer asked for: left out."
            self._xml.remarks.warn("dropped", None, message)
        return kept

    def _warn(self, kind: str, message: str) -> None:
        self._xml.remarks.warn(kind, self._xml.line, message)

    def _refuse_problem(self, _: Attributes) -> None:
        raise self._xml.error(
            "this is an ITC-2019 problem, not a solution. Name a file that holds a <solution>."
        )

    def _start_solution(self, attributes: Attributes) -> None:
        stated, expected = attributes.get("name"), self._offerings.name
        if stated and expected and stated != expected:
            self._warn("name", f"this solution is for {shown(stated)}, not {shown(expected)}.")
        header = tuple((key, attributes[key]) for key in _HEADER if key in attributes)
        self._timetable = replace(self._timetable, header=header)

    def _find(self, noun: str, attributes: Attributes, attribute: str = "id") -> int | None:
        """None for one that has gone since an earlier solution."""
        name, indices = self._xml.text(attributes, attribute), self._indices[noun]
        if (index := indices.get(name)) is None:
            if not self._earlier:
                raise self._xml.error(
                    f"{no_such(noun, name, indices)} Correct the id, or {_OTHER_PROBLEM}."
                )
            self._warn(noun, f"{noun} {shown(name)} is no longer in the problem.")
        return index

    def _start_class(self, attributes: Attributes) -> None:
        self._class = class_ = self._find("class", attributes)
        self._name = self._xml.text(attributes, "id")
        if class_ is None:
            self._remember(attributes, NOWHERE, NOWHERE)
            return
        if class_ in self._lines:
            raise self._xml.error(
                f"class {shown(self._problem.events[class_])} is already on line "
                f"{self._lines[class_]}. Keep only one of the two."
            )
        self._lines[class_], self._students[class_] = self._xml.line, set()
        time, room = self._time(class_, attributes), self._room(class_, attributes)
        if time != NOWHERE:
            self._timetable.slots[class_], self._timetable.rooms[class_] = time, room
        had_room = bool(attributes.get("room", "").strip())
        if self._earlier and (NOWHERE in (time, room) or (had_room and room == NO_ROOM)):
            self._remember(attributes, class_, time)

    def _remember(self, attributes: Attributes, class_: int, time: int) -> None:
        if not attributes.keys() >= {"days", "weeks", "start"}:
            return
        offerings, week = self._offerings, self._problem.week
        days, weeks = (
            [at for at, bit in enumerate(attributes[key].strip()) if bit == "1"]
            for key in ("days", "weeks")
        )
        start = self._xml.number(attributes, "start", 0, np.iinfo(np.int32).max)
        self._former.append(
            FormerMeeting(
                name=self._name,
                event=class_,
                meeting=class_,
                slot=time,
                start=start_name(week, days, start * DAY_MINUTES // offerings.slots_per_day),
                room=attributes.get("room", "").strip(),
                weeks=Weeks.of(weeks, offerings.weeks).text if time == NOWHERE else None,
            )
        )

    def _time(self, class_: int, attributes: Attributes) -> int:
        offerings, name = self._offerings, shown(self._problem.events[class_])
        if not attributes.keys() & {"days", "weeks", "start"}:
            self._warn("untimed", f"class {name} has no time, so is unplaced.")
            return NOWHERE
        # The term may have gained or lost weeks since an earlier solution.
        days = read_bits(self._xml, attributes, "days", None if self._earlier else offerings.days)
        weeks = read_bits(
            self._xml, attributes, "weeks", None if self._earlier else offerings.weeks
        )
        start = self._xml.number(attributes, "start", 0, np.iinfo(np.int32).max)
        times, choices = offerings.times, offerings.time_options.choices(class_)
        for time in choices[times.start[choices] == start].tolist():
            if (int(times.days[time]), int(times.weeks[time])) == (days, weeks):
                return time
        verdict = "is placed afresh" if self._earlier else "counts as unplaced"
        self._warn("time", f"class {name} has a time that is not in its list, so {verdict}.")
        return NOWHERE

    def _room(self, class_: int, attributes: Attributes) -> int:
        named = attributes.get("room", "").strip()
        room = self._find("room", attributes, "room") if named else NO_ROOM
        if not self._earlier:
            assert room is not None
            return room
        if self._offerings.roomless[class_]:
            return NO_ROOM
        if room is None:
            return NOWHERE
        if room not in self._offerings.room_options.choices(class_):
            name = shown(self._problem.events[class_])
            self._warn("moved", f"class {name} has no room from its list, so needs another.")
            return NOWHERE
        return room

    def _student(self, attributes: Attributes) -> None:
        if (student := self._find("student", attributes)) is None:
            return
        if self._class is None:
            self._lost.add((student, self._name))
            return
        if student in self._students[self._class]:
            raise self._xml.error(
                f"the class has student {shown(self._problem.students[student])} already. "
                "Remove the repeat."
            )
        self._students[self._class].add(student)
