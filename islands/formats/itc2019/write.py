"""Writing an ITC-2019 problem."""

from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from islands.files import atomic_path
from islands.formats.itc2019.values import format_bits
from islands.model.arrays import NOWHERE, Integers, Relation, relation, row
from islands.model.offerings import Offerings, Options, Times
from islands.model.problem import Problem


def write_itc2019(problem: Problem, path: str | Path) -> None:
    with atomic_path(path) as temporary, temporary.open("w", -1, "utf-8", newline="") as file:
        file.writelines(f"{line}\n" for line in _lines(problem))


def _lines(problem: Problem) -> Iterator[str]:
    offerings = problem.offerings
    assert offerings is not None
    weights = " ".join(f'{part}="{n}"' for part, n in offerings.weights._asdict().items())
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield (
        f'<problem name={quoteattr(offerings.name or problem.name)} nrDays="{offerings.days}" '
        f'slotsPerDay="{offerings.slots_per_day}" nrWeeks="{offerings.weeks}">'
    )
    yield f"  <optimization {weights}/>"
    for tag, lines in (
        ("rooms", _rooms),
        ("courses", _courses),
        ("distributions", _distributions),
        ("students", _students),
    ):
        yield f"  <{tag}>"
        yield from lines(problem, offerings)
        yield f"  </{tag}>"
    yield "</problem>"


def _rooms(problem: Problem, offerings: Offerings) -> Iterator[str]:
    rooms, closures = _quoted(problem.rooms), _times(offerings.closures, offerings)
    closed = _members(offerings.closed_room, len(rooms))
    for room, name in enumerate(rooms):
        yield f'    <room id={name} capacity="{problem.capacity[room]}">'
        for other in np.flatnonzero(offerings.travel[room, :room]):
            yield f'      <travel room={rooms[other]} value="{offerings.travel[room, other]}"/>'
        yield from (f"      <unavailable {closures[closure]}/>" for closure in row(closed, room))
        yield "    </room>"


def _courses(problem: Problem, offerings: Offerings) -> Iterator[str]:
    rooms = [f"room id={name}" for name in _quoted(problem.rooms)]
    times = [f"time {time}" for time in _times(offerings.times, offerings)]
    configs = _members(offerings.course_of, len(offerings.courses))
    subparts = _members(offerings.config_of, len(offerings.configs))
    classes = _members(offerings.subpart_of, len(offerings.subparts))
    for course, name in enumerate(_quoted(offerings.courses)):
        yield f"    <course id={name}>"
        for config in row(configs, course):
            yield f"      <config id={quoteattr(offerings.configs[config])}>"
            for subpart in row(subparts, config):
                yield f"        <subpart id={quoteattr(offerings.subparts[subpart])}>"
                for class_ in row(classes, subpart):
                    yield f"          <class {_class_attributes(problem, offerings, class_)}>"
                    yield from _options(offerings.room_options, class_, rooms)
                    yield from _options(offerings.time_options, class_, times)
                    yield "          </class>"
                yield "        </subpart>"
            yield "      </config>"
        yield "    </course>"


def _class_attributes(problem: Problem, offerings: Offerings, class_: int) -> str:
    text = f'id={quoteattr(problem.events[class_])} limit="{offerings.limit[class_]}"'
    if (parent := offerings.parent[class_]) != NOWHERE:
        text += f" parent={quoteattr(problem.events[parent])}"
    return f'{text} room="false"' if offerings.roomless[class_] else text


def _options(options: Options, class_: int, tags: list[str]) -> Iterator[str]:
    own = slice(*options.first[class_ : class_ + 2])
    for choice, penalty in zip(
        options.choice[own].tolist(), options.penalty[own].tolist(), strict=True
    ):
        yield f'            <{tags[choice]} penalty="{penalty}"/>'


def _distributions(problem: Problem, offerings: Offerings) -> Iterator[str]:
    classes = _quoted(problem.events)
    for rule in offerings.distributions:
        parameters = f"({','.join(map(str, rule.parameters))})" if rule.parameters else ""
        force = 'required="true"' if rule.penalty is None else f'penalty="{rule.penalty}"'
        yield f'    <distribution type="{rule.type}{parameters}" {force}>'
        yield from (f"      <class id={classes[class_]}/>" for class_ in rule.classes)
        yield "    </distribution>"


def _students(problem: Problem, offerings: Offerings) -> Iterator[str]:
    courses = _quoted(offerings.courses)
    for student, name in enumerate(_quoted(problem.students)):
        yield f"    <student id={name}>"
        yield from (f"      <course id={courses[c]}/>" for c in row(offerings.requests, student))
        yield "    </student>"


def _quoted(names: tuple[str, ...]) -> list[str]:
    return [quoteattr(name) for name in names]


def _members(owner: Integers, owners: int) -> Relation:
    """[owner, member]"""
    return relation(owner, np.arange(len(owner)), (owners, len(owner)))


def _times(times: Times, offerings: Offerings) -> list[str]:
    return [
        f'days="{format_bits(days, offerings.days)}" start="{start}" length="{length}" '
        f'weeks="{format_bits(weeks, offerings.weeks)}"'
        for days, weeks, start, length in zip(*times, strict=True)
    ]
