"""Reading an ITC-2019 problem."""

from pathlib import Path

import numpy as np

from islands.formats.itc2019.consistency import check_parents, check_possible
from islands.formats.itc2019.elements import ProblemElements
from islands.formats.text.decoding import Notify
from islands.formats.text.remarks import Remarks
from islands.formats.text.xml_stream import Attributes, XmlStream, element
from islands.model.arrays import NOWHERE, relation
from islands.model.offerings import Distribution, Offerings, Options, Times
from islands.model.problem import Problem
from islands.model.term import term_problem


def read_itc2019(path: str | Path, notify: Notify | None = None) -> Problem:
    """Raises `ImpossibleError` if a class has no open room, or a course too few seats."""
    remarks = Remarks(Path(path))
    xml = XmlStream(remarks)

    def refuse_solution(_: Attributes) -> None:
        raise xml.error(
            "this is an ITC-2019 solution, not a problem. Name the problem's file first."
        )

    found = ProblemElements(xml)
    xml.parse(element(problem=found.grammar(), solution=element(refuse_solution, None)))
    offerings = _assemble(found, remarks)
    check_parents(offerings, found, remarks)
    check_possible(offerings, found, remarks)
    remarks.tell(notify)
    return term_problem(
        remarks.path.stem,
        offerings,
        found.capacity,
        events=tuple(found.class_ids.lines),
        rooms=tuple(found.room_ids.lines),
        students=tuple(found.student_ids.lines),
    )


def _assemble(found: ProblemElements, remarks: Remarks) -> Offerings:
    """The elements as arrays, with every reference resolved."""
    if found.weights is None:
        raise remarks.error(
            None,
            'the weights are missing. Add <optimization time="1" room="1" distribution="1" '
            'student="1"/> inside <problem>, with your own values.',
        )
    if not found.classes:
        raise remarks.error(None, "the problem has no classes. Add them inside <courses>.")
    room_index, course_index = found.room_ids.resolve(), found.course_ids.resolve()
    class_index = found.class_ids.resolve().tolist()

    travel = np.zeros((len(found.room_ids),) * 2, np.int32)
    here, there = room_index[np.array(list(found.travel), np.int32).reshape(-1, 2).T]
    travel[here, there] = travel[there, here] = list(found.travel.values())
    room_options = Options.of(class_.rooms for class_ in found.classes)
    parents = [NOWHERE if c.parent == NOWHERE else class_index[c.parent] for c in found.classes]
    students, courses = found.requests
    shape = len(found.student_ids), len(found.course_ids)
    return Offerings(
        name=found.name,
        days=found.days,
        weeks=found.weeks,
        slots_per_day=found.slots_per_day,
        weights=found.weights,
        times=Times.of(found.times),
        time_options=Options.of(class_.times for class_ in found.classes),
        room_options=room_options._replace(choice=room_index[room_options.choice]),
        roomless=np.array([class_.roomless for class_ in found.classes]),
        closures=Times.of(found.closures),
        closed_room=np.array(found.closed_room, np.int32),
        travel=travel,
        courses=tuple(found.course_ids.lines),
        configs=tuple(found.configs.names),
        subparts=tuple(found.subparts.names),
        course_of=np.array(found.configs.owners, np.int32),
        config_of=np.array(found.subparts.owners, np.int32),
        subpart_of=np.array([class_.subpart for class_ in found.classes], np.int32),
        parent=np.array(parents, np.int32),
        limit=np.array([class_.limit for class_ in found.classes], np.int32),
        requests=relation(students, course_index[np.asarray(courses)], shape),
        distributions=tuple(
            Distribution(d.type, d.parameters, tuple(class_index[k] for k in d.classes), d.penalty)
            for d in found.distributions
        ),
    )
