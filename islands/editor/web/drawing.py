"""The timetable being edited, and its options, as the page's scripts read them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from islands.checker.verdict import judge
from islands.checker.violations import violations
from islands.editor.editor import Editor
from islands.editor.options import Option
from islands.editor.proposal import Proposal
from islands.editor.verdicts import Reason
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.rule_types import describe
from islands.model.timetable import Timetable
from islands.present.display import Display
from islands.present.page_data import Data, attendance_data, merged, placement_data, problem_data
from islands.present.page_reports import (
    NO_CHANGES,
    NO_FAULTS,
    change_data,
    fault_data,
    violation_data,
)
from islands.present.page_times import PageTimes
from islands.present.scope import Scope
from islands.present.wishes import wish_data

MOST_REASONS = 12  # for one option; a large lecture may clash with a hundred others


class Drawing:
    """No student is withheld from the editor, so the page's indices are the problem's."""

    def __init__(self, problem: Problem, opened: Timetable) -> None:
        self.problem = replace(problem, previous=None) if problem.previous else problem
        self.earlier = problem.previous or opened  # with which Changes compares
        self.since = "Since the earlier timetable" if problem.previous else "Since it was opened"
        display = Display(self.problem, opened)
        self.scope, self.times = Scope.of(display), PageTimes(display)
        self.fixed = problem_data(display, self.scope, self.times)

    def everything(self, editor: Editor) -> Data:
        unfetched = NO_FAULTS | NO_CHANGES | {"wishes": None}
        return unfetched | merged(self.fixed, self.timetable(editor))

    def timetable(self, editor: Editor, known: Timetable | None = None) -> Data:
        """Who attends what is large, and is left out if it is the same in the `known` timetable."""
        now, earlier = editor.timetable, self.earlier
        display = Display(self.problem, now)
        same = known is not None and np.array_equal(known.sections, now.sections)
        broken = violations(self.problem, now) if editor.score.hard else []
        moved = (now.slots != earlier.slots) | (now.rooms != earlier.rooms)
        return merged(
            {} if same else attendance_data(display, self.scope),
            placement_data(display, self.scope, self.times),
            {"violations": violation_data(broken, self.scope)},
            {"day": {"shown": display.days}, "moved": np.flatnonzero(moved).tolist()},
        )

    def report(self, kind: str, timetable: Timetable) -> Data:
        """What one of the tabs "cost", "problems" and "changes" shows."""
        display = Display(self.problem, timetable)
        if kind == "cost":
            return {"wishes": wish_data(display, judge(self.problem, timetable, ()), self.scope)}
        if kind == "problems":
            return fault_data(judge(self.problem, timetable), self.scope)
        return {"comparison": self.comparison(self.earlier, timetable) | {"since": self.since}}

    def comparison(self, old: Timetable, new: Timetable) -> Data:
        return change_data(Display(self.problem, new), old, self.scope)["comparison"]

    def options(self, editor: Editor, meeting: int) -> Data:
        options = editor.options(meeting)
        slots = np.array([option.time for option in options], np.int32)
        times = self.times.of_meetings(np.full(len(slots), meeting), slots)
        entries = [
            _option(option) | {"time": time, "rooms": option.free_rooms}
            for option, time in zip(options, times, strict=True)
        ]
        timetable = editor.timetable
        slot = int(timetable.slots[meeting]) if timetable.placed[meeting] else NOWHERE
        return {"options": entries, "slot": slot, "data": self.times.data()}


def room_options(editor: Editor, meeting: int) -> list[Data]:
    return [_option(option) for option in editor.rooms(meeting) if not option.current]


def section_options(editor: Editor, student: int, event: int) -> list[Data]:
    return [
        {"event": each.event, "feasible": each.feasible, "change": each.change}
        | {"joined": each.joined, **_reasons(each.reasons)}
        for each in editor.sections(student, event)
        if not each.current
    ]


def suggestion(proposal: Proposal) -> Data:
    """Its moves are each a meeting, its new time in words, and its new room."""
    new, calendar = proposal.timetable, proposal.comparison.problem.calendar
    moves = [(own, calendar.label(new.slots[own]), int(new.rooms[own])) for own in proposal.moved]
    return {"moves": moves, "change": proposal.change}


def _option(option: Option) -> Data:
    return {
        "slot": option.time,
        "room": option.room,
        "feasible": option.feasible,
        "change": option.change,
        "rules": [(describe(rule), cost) for rule, cost in option.by_rule.items()],
        **_reasons(option.reasons),
    }


def _reasons(reasons: Sequence[Reason]) -> Data:
    """`rule` sums them up, unless they are best summed up by the meetings that it clashes with."""
    # No swap gets round a reason that no other meeting causes, so those come first.
    ordered = sorted(reasons, key=lambda reason: (bool(reason.meetings), not _is_clash(reason)))
    texts = [reason.message for reason in ordered[:MOST_REASONS]]
    if more := len(ordered) - len(texts):
        texts.append(f"And {more:,} more.")
    rules = [
        each.rule.replace("_", " ") or "no room" for each in ordered[:1] if not _is_clash(each)
    ]
    in_the_way = dict.fromkeys(int(meeting) for reason in ordered for meeting in reason.meetings)
    return {"reasons": texts, "inTheWay": list(in_the_way), "rule": "".join(rules)}


def _is_clash(reason: Reason) -> bool:
    return reason.rule.endswith("_clashes")
