"""Moving a student to another section."""

from dataclasses import dataclass, replace

import numpy as np

from islands.checker.changes import cost_change
from islands.checker.score import Score, score
from islands.editor.verdicts import Reason, Tolerated
from islands.errors import InputError
from islands.model.arrays import NOWHERE, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class SectionOption:
    event: int
    joined: tuple[int, ...]  # with it, any other sections that go with it
    left: tuple[int, ...]
    feasible: bool
    current: bool
    change: int  # in the soft cost
    by_rule: dict[str, int]
    reasons: tuple[Reason, ...]


def section_options(
    tolerated: Tolerated, before: Score, student: int, event: int
) -> list[SectionOption]:
    """For each section that could replace `event`, and the first part of each other config."""
    problem, timetable, courses = tolerated.problem, tolerated.timetable, tolerated.problem.courses
    sections = courses.sections(_course(problem, student, event))
    configs = courses.config_of_subpart[courses.subpart[sections]]
    firsts = courses.subpart[sections[np.unique(configs, return_index=True)[1]]]
    is_other = configs != courses.config_of_subpart[courses.subpart[event]]
    others = sections[is_other & np.isin(courses.subpart[sections], firsts)]
    own, options = _own(timetable, student), []
    for each in (*courses.alternatives(event).tolist(), *others.tolist()):
        moved = with_section(problem, timetable, student, each)
        after, now = score(problem, moved), _own(moved, student)
        reasons = tuple(map(Reason.of, tolerated.added_by(moved) if after.hard else ()))
        sets = tuple(sorted(now - own)), tuple(sorted(own - now))
        cost = after.soft - before.soft, cost_change(before, after)
        options.append(SectionOption(each, *sets, not reasons, each in own, *cost, reasons))
    return sorted(options, key=lambda each: (not each.feasible, each.change, not each.current))


def with_section(problem: Problem, timetable: Timetable, student: int, event: int) -> Timetable:
    """The student takes it with its parents, and keeps whichever other sections go with those.

    For the rest, they take the section that has the most places left.
    """
    courses, pairs, subpart = problem.courses, timetable.sections, problem.courses.subpart
    course, own = _course(problem, student, event), _own(timetable, student)
    requested = row(courses.requests, student)
    chosen, at = {}, event  # by subpart
    while at != NOWHERE and courses.course[at] in requested and subpart[at] not in chosen:
        chosen[subpart[at]], at = at, int(courses.parent[at])
    config = courses.config_of_subpart[subpart[event]]
    parts = {*np.flatnonzero(courses.config_of_subpart == config), *chosen}
    children = [
        each for each in own if courses.course[each] != course and courses.parent[each] >= 0
    ]
    for _ in children:  # in tables, a section may go with one of another course
        parts |= {subpart[each] for each in children if subpart[courses.parent[each]] in parts}
    kept = {each for each in own if courses.course[each] != course and subpart[each] not in parts}
    settled = {NOWHERE, *kept, *row(problem.enrolment, student)}
    taken = np.bincount(pairs[:, 1], problem.group_size[pairs[:, 0]], len(problem.events))
    candidates = np.flatnonzero(np.isin(subpart, [*parts]) & courses.held).tolist()
    while ready := [
        each
        for each in candidates
        if subpart[each] not in chosen and courses.parent[each] in {*settled, *chosen.values()}
    ]:
        best = max(ready, key=lambda each: (each in own, courses.limit[each] - taken[each]))
        chosen[subpart[best]] = best
    added = np.array([(student, each) for each in {*kept, *chosen.values()}], np.int32)
    pairs = np.concatenate([pairs[pairs[:, 0] != student], added])
    return replace(timetable, sections=pairs[np.lexsort(pairs.T[::-1])], missing_sections="")


def _own(timetable: Timetable, student: int) -> set[int]:
    return set(timetable.sections[timetable.sections[:, 0] == student, 1].tolist())


def _course(problem: Problem, student: int, event: int) -> int:
    course, name = int(problem.courses.course[event]), problem.events[event]
    if course == NOWHERE or not problem.meetings[event]:
        raise InputError(f"{name} is no section that meets, so nobody can be put in it.")
    if course not in row(problem.courses.requests, student):
        raise InputError(
            f"{problem.students[student]} has no choice among the sections of "
            f"{problem.courses.names[course]}. Change their enrolment in the problem instead."
        )
    return course
