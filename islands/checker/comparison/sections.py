"""Who changed section."""

from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher

from islands.checker.comparison.change import Change
from islands.checker.wording import event_names, listed
from islands.model.arrays import NOWHERE, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_Moves = dict[int, tuple[list[str], list[str]]]  # by course: the sections left, and those joined


def section_changes(problem: Problem, old: Timetable, new: Timetable) -> Iterator[Change]:
    """One for each student and course, if they had a section of it and still take it."""
    lost = old.former.sections if old.former else ()
    if new.missing_sections or not (len(old.sections) or lost):
        return  # one of the two does not say who is where
    index = {name: event for event, name in enumerate(problem.events)}
    moves: dict[int, _Moves] = defaultdict(lambda: defaultdict(lambda: ([], [])))
    difference = (problem.attendance(new) - problem.attendance(old)).tocoo()
    course_of = problem.courses.course.tolist()
    columns = difference.row.tolist(), difference.col.tolist(), difference.data.tolist()
    for student, event, sign in zip(*columns, strict=True):
        moves[student][course_of[event]][sign > 0].append(problem.events[event])
    for student, name in lost:
        own, event = moves[student], index.get(name)
        if event is None:
            own[_likeliest_course(name, own)][0].append(name)
        elif (course := course_of[event]) != NOWHERE:  # they may now be enrolled in one by name
            now = [at for at in row(problem.enrolment, student) if course_of[at] == course]
            if now and event not in now:
                own[course] = [name], [problem.events[at] for at in now]
    for student in sorted(moves):
        for left, joined in moves[student].values():
            if left:
                yield _change(problem, index, student, left, joined)


def _change(
    problem: Problem, index: dict[str, int], student: int, left: list[str], joined: list[str]
) -> Change:
    before, after = (
        event_names(problem, [index[name] for name in names])
        if names and all(name in index for name in names)
        else listed(names) or "no section"
        for names in (left, joined)
    )
    name, people = (joined or left)[0], int(problem.group_size[student])
    meets = name in index and problem.meetings[index[name]] > 0
    meeting = int(problem.first_meeting[index[name]]) if meets else NOWHERE
    who = problem.students[student]
    who = f"Student {who}" if people == 1 else f"Group {who} ({people:,} people)"
    message = f"{who}: {before} -> {after}"
    return Change("section", meeting, before, after, message, student, name, 1, people)


def _likeliest_course(name: str, moves: _Moves) -> int:
    """For a section that has gone: one in which the student joined more sections than they left."""
    alike = {
        course: max(SequenceMatcher(None, name, other).ratio() for other in joined)
        for course, (left, joined) in moves.items()
        if len(joined) > len(left)
    }
    return max(alike, key=alike.__getitem__, default=NOWHERE)
