"""The breaches of one rule, one by one and in the office's words."""

import numpy as np

from islands.checker.attendance import sums
from islands.checker.tables.breaches import all_subjects, week_by_week
from islands.checker.tables.placement import Placement
from islands.checker.tables.rows import cited
from islands.checker.tables.subjects import Subjects
from islands.checker.wish_list import WishGroup
from islands.checker.wording import event_names, in_weeks, listed, named, period_names
from islands.counting import counted
from islands.model.rule_types import ALL_RULES


class Listing:
    """An item is one subject's breaches on one day, or in the week for a rule about weeks.

    Weeks in which they are just the same share an item. Arrays are by item.
    """

    def __init__(self, subjects: Subjects, hard: bool) -> None:
        self.subjects = subjects
        # A sum of random numbers tells one set of meetings from another.
        tokens = np.random.default_rng(0).integers(1 << 40, size=len(subjects.placement.room))
        tables, meetings, stored = [], [], 0
        for scope, excess in week_by_week(subjects, hard):
            diaries, breaches = scope.diaries, excess.breaches.ravel()
            self.width = excess.breaches.shape[1] if excess.breaches.ndim == 2 else 1
            key = diaries.cell if excess.breaches.ndim == 2 else diaries.owner
            at_fault = (breaches[key] > 0) & (True if excess.at_fault is None else excess.at_fault)
            order = np.flatnonzero(at_fault)[np.argsort(key[at_fault], kind="stable")]
            key, cells = key[order], np.flatnonzero(breaches > 0)
            meetings.append(diaries.meeting[order])
            columns = (
                *(cells, breaches[cells], excess.found.ravel()[cells]),
                sums(key, tokens[meetings[-1]], len(breaches))[cells],
                *(stored + np.searchsorted(key, cells, side) for side in ("left", "right")),
                np.full(len(cells), scope.weeks),
            )
            tables.append(np.stack(columns))
            stored += len(order)
        table = np.concatenate(tables, axis=1)
        table = table[:, np.lexsort(table[3::-1])]
        firsts = np.flatnonzero(np.diff(table[:4], prepend=-1).any(axis=0))
        cell, self.breaches, self.found, _, self._first, self._last, _ = table[:, firsts]
        self.weeks = np.bitwise_or.reduceat(table[-1], firsts)
        self.subject, self.day = np.divmod(cell, self.width)
        self._meetings = np.concatenate(meetings)

    def __len__(self) -> int:
        return len(self.subject)

    def describe(self, item: int) -> tuple[tuple[int, ...], str]:
        """The meetings at fault, and a sentence."""
        subjects, subject = self.subjects, self.subject[item]
        problem, calendar = subjects.placement.problem, subjects.placement.calendar
        declared, row = ALL_RULES[subjects.rule], subjects.rows[subjects.row[subject]]
        meetings = tuple(self._meetings[self._first[item] : self._last[item]].tolist())
        message = declared.message.format(
            who=self._who(subject),
            has="teaches" if subjects.kind == "teacher" else "has",
            found=counted(self.found[item], declared.unit),
            meetings=listed(meetings, problem.label),
            day=problem.week.days[self.day[item]],
            value=getattr(row, "value", ""),
            periods=period_names(getattr(row, "periods", ())),
            rooms=named("room", problem.rooms, getattr(row, "rooms", ())),
        )
        if len(problem.scored_weeks) > 1 or row.weight is None:
            fact, separator, limit = (
                message.rpartition("; the ") if "; the " in declared.message else (message, "", "")
            )
            message = f"{fact}{in_weeks(int(self.weeks[item]), calendar.term)}{separator}{limit}"
        return meetings, f"{message}{cited(row.place)}."

    def _who(self, subject: int) -> str:
        subjects = self.subjects
        problem = subjects.placement.problem
        if subjects.kind == "event":
            return event_names(problem, subjects.members_of(subject))
        name = subjects.placement.calendar.names(subjects.kind)[subjects.owner[subject]]
        bare = subjects.kind != "room" and not name.isdigit()
        return name if bare else f"{subjects.kind.capitalize()} {name}"


def wish_groups(placement: Placement) -> list[WishGroup]:
    groups, weeks = [], len(placement.problem.scored_weeks)
    for subjects in all_subjects(placement, hard=False):
        weight = subjects.column([row.weight for row in subjects.rows]) * subjects.heads
        if weight.any():
            items = Listing(subjects, hard=False)
            cost = weight[items.subject] * items.breaches * (np.bitwise_count(items.weeks) / weeks)
            owner = subjects.owner[items.subject]
            groups.append(
                WishGroup(subjects.rule, subjects.kind, owner, items.breaches, cost, items.describe)
            )
    return groups
