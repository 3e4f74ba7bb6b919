"""Who attends what: enrolments, passed down to subgroups, and requests for a section."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.lookalikes import check_names
from islands.formats.tables.cells.names import Names, identifier, indices, read_words
from islands.formats.tables.cells.spelling import in_natural_order
from islands.formats.tables.cells.table import Table
from islands.formats.tables.problem.groups import read_groups
from islands.formats.tables.problem.links import read_other_codes
from islands.model.arrays import NOWHERE, Flags, Integers, Relation, relation, row
from islands.model.extras import Parent
from islands.model.limits import check_limit


@dataclass(frozen=True)
class Students:
    names: Names  # the problem's students, then the parent groups
    parents: tuple[Parent, ...]
    group_size: Integers  # [student]
    enrolment: Relation  # [student, event]
    courses: tuple[str, ...]
    section_of: Integers  # [event]
    requests: Relation  # [student, course]

    @property
    def choosable(self) -> Flags:
        """[event] Whether it is a section that someone may be put in."""
        return np.isin(self.section_of, self.requests.indices)

    def members(self, named: Iterable[int]) -> list[int]:
        """The students that some of `names` stand for, each once."""
        count = len(self.group_size)
        each = (self.parents[at - count].members if at >= count else [at] for at in named)
        return list(dict.fromkeys(student for some in each for student in some))


def read_students(
    table: Table, group_table: Table, event_table: Table, events: Names, meets: Flags
) -> Students:
    courses, section_of = _read_courses(event_table)
    # A course may share its name with an event, such as its lecture; an enrolment is then in both.
    offered = [*events.names, *(name for name in courses.names if name not in events.index)]
    targets = Names("event", offered, events.remedy, events.whole, events.titles)
    table = _one_event_each(table, targets, read_other_codes(event_table, targets))
    table = _one_student_each(table, Names("student", group_table.text("student"), ""))
    written = table.values("student", identifier)
    distinct = set(filter(None, written))
    check_limit("students", len(distinct), table.place)
    remedy = "Correct it, or enrol them in the enrolments table."
    enrolled = Names("student", in_natural_order(distinct), remedy, table.whole)
    groups = read_groups(group_table, enrolled)
    if groups.members or not distinct >= groups.sizes.keys():
        people = in_natural_order((distinct | groups.sizes.keys()) - groups.members.keys())
        whole = table.whole and group_table.whole
        names = Names("student", people + in_natural_order(groups.members), remedy, whole)
    else:
        people, names = list(enrolled.names), enrolled
    check_names(names, table, "student", groups.members)
    sizes = [groups.sizes.get(name, 1) for name in people]
    check_limit("people", sum(sizes), group_table.place)
    parents = tuple(
        Parent(name, tuple(sorted(names.index[member] for member in groups.members[name])))
        for name in names.names[len(people) :]
    )

    student = np.fromiter(map(names.index.get, written, repeat(NOWHERE)), np.int32)  # type: ignore[arg-type]
    target = indices(targets.refer(table, "event"))
    known = (student != NOWHERE) & (target != NOWHERE)
    wanted = relation(student[known], target[known], (len(names), len(targets)))
    if repeats := int(known.sum()) - wanted.nnz:
        table.warn(None, f"found {counted(repeats, 'repeated enrolment')}; each counts once.")
    if parents:
        wanted = _passed_down(wanted, parents, table.place)
    enrolment = _ones(wanted[:, : len(events)]) if len(targets) > len(events) else wanted
    _check_course_names(event_table, events, courses, section_of)

    # A section that never meets is no alternative, and a course with no other is not offered.
    section_of = np.where(meets, section_of, NOWHERE).astype(np.int32)
    sections = np.flatnonzero(section_of != NOWHERE)
    kept, section_of[sections] = np.unique(section_of[sections], return_inverse=True)
    course_names = tuple(courses.names[course] for course in kept)
    asked = wanted[:, [targets.index[name] for name in course_names]]
    taken = enrolment @ relation(sections, section_of[sections], (len(events), len(kept)))
    for who, course in zip(*(asked.multiply(taken) > 1).nonzero(), strict=True):
        table.mistake(
            None,
            f"{quoted(people[who])} takes one section of {quoted(course_names[course])}, but is "
            "enrolled by name in several. Keep one of those enrolments.",
        )
    requests = _ones(asked > taken)  # someone enrolled in a section by name has no choice left
    alone = (np.bincount(section_of[sections]) == 1) & (asked.sum(axis=0) == 0)
    alone &= np.array([name not in events.index for name in course_names], bool)
    for course in np.flatnonzero(alone).tolist() if table.whole else ():
        message = (
            f"section_of {quoted(course_names[course])} has no other section and no enrolment."
        )
        event_table.warn(int(np.argmax(section_of == course)), message)
    _doubt_nesting(event_table, events, course_names, section_of, requests)
    group_size = np.array(sizes, np.int32)
    return Students(names, parents, group_size, enrolment, course_names, section_of, requests)


def _one_event_each(table: Table, targets: Names, codes: dict[str, str]) -> Table:
    """With each further code replaced by its event's own."""
    if not codes:
        return table.one_each("event", targets.split)
    every = Names("event", [*targets.names, *codes], targets.remedy, targets.whole, targets.titles)
    table = table.one_each("event", every.split)
    found = zip(table.text("event"), every.refer(table, "event", must_exist=False), strict=True)
    names = [cell if at is None else every.names[at] for cell, at in found]
    return replace(table, columns=table.columns | {"event": list(map(codes.get, names, names))})


def _one_student_each(table: Table, groups: Names) -> Table:
    each = table.one_each("student", groups.split)
    if len(each) > len(table):
        cells = table.text("student")
        record = next(at for at, cell in enumerate(cells) if len(groups.split(cell)) > 1)
        table.warn(
            record, f"took {quoted(cells[record])}, and any like it, for a list of students."
        )
    return each


def _read_courses(events: Table) -> tuple[Names, Integers]:
    written = events.values("section_of", identifier)
    courses = read_words("course", filter(None, written))
    check_names(courses, events, "section_of")
    return courses, indices([courses.find(name) if name else None for name in written])


def _check_course_names(table: Table, events: Names, courses: Names, section_of: Integers) -> None:
    sections = np.bincount(section_of[section_of != NOWHERE])
    for course, name in enumerate(courses.names):
        event = events.index.get(name)
        if event is not None and section_of[event] == course and sections[course] > 1:
            table.mistake(
                event,
                f"{quoted(name)} names both this section and the choice between all of them, so "
                "an enrolment could mean either. Rename the section.",
            )


def _doubt_nesting(
    table: Table, events: Names, courses: tuple[str, ...], section_of: Integers, requests: Relation
) -> None:
    """Only an enrolment in a course's own name leads to its sections."""
    chosen = np.isin(section_of, requests.indices)
    for course, name in enumerate(courses):
        if (event := events.find(name)) is None or section_of[event] == course:
            continue
        section = int(np.argmax(section_of == course))
        if chosen[event]:
            outer = quoted(courses[section_of[event]])
            table.doubt(
                section,
                f"section_of {quoted(name)} is not followed, since that is itself a section of "
                f"{outer}: those who are put in it get no section under it. Give these sections "
                f"a section_of of their own, enrol the students in that too, and put "
                f'{quoted(name)} in a column "with".',
            )
        elif name != events.names[event]:
            message = f"section_of {quoted(name)} is not the event {quoted(events.names[event])}."
            table.doubt(section, f"{message} If an enrolment is in both, spell it one way.")


def _passed_down(wanted: Relation, parents: tuple[Parent, ...], place: str) -> Relation:
    """From a row for each student and each parent, to one for each student."""
    count = wanted.shape[0] - len(parents)
    inherited = (len(p.members) * len(row(wanted, count + at)) for at, p in enumerate(parents))
    check_limit("enrolments", sum(inherited), place)
    pairs = [(member, count + at) for at, p in enumerate(parents) for member in p.members]
    pairs += [(student, student) for student in range(count)]
    students, names = np.reshape(pairs, (-1, 2)).T
    return _ones(relation(students, names, (count, wanted.shape[0])) @ wanted)


def _ones(matrix: Relation) -> Relation:
    rows, columns = matrix.nonzero()
    return relation(rows, columns, matrix.shape)
