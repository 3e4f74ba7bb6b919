"""Tries an unplaced meeting at every time and in every room, with the hard rules' checkers."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from islands.checker.attendance import expand
from islands.checker.tables import rows
from islands.checker.tables.breaches import all_subjects
from islands.checker.tables.calendar import DAY, span
from islands.checker.tables.hard import rushed_in
from islands.checker.tables.placement import Diaries, Placement
from islands.checker.tables.reasons import Reasons
from islands.checker.tables.rules import CHECKERS
from islands.checker.tables.subjects import Scope, Subjects
from islands.model.arrays import NOWHERE, Flags, row

# An empty timetable of a large problem would take hours, so the work is bounded. It is counted in
# entries of diaries, with an allowance for each call.
MOST_WORK, WORK_PER_CALL = 20_000_000, 5_000


class TooMuchWorkError(Exception):
    """The trials of this timetable have used up `MOST_WORK`."""


class Trials:
    def __init__(self, placement: Placement, reasons: Reasons) -> None:
        self.placement, self.reasons = placement, reasons
        self.subjects = all_subjects(placement, hard=True)
        self.work = 0

    def broken_rows(self, meeting: int, rooms: np.ndarray) -> Iterator[tuple[str, Flags]]:
        """Rows of `rules` and `travel`, each with [slot, room] where it would suffer more."""
        placement, event = self.placement, self.placement.event[meeting]
        travel, slots = placement.extras.travel.any(), placement.problem.week.slots
        if not self.subjects and not travel:
            return
        # To a person, the rooms of one building are all alike.
        buildings = np.append(placement.extras.building, [NOWHERE] * 2)[rooms]
        _, examples, building = np.unique(buildings, return_index=True, return_inverse=True)
        for kind, owners, tried, column in (
            ("event", np.array([event]), rooms, np.arange(len(rooms))),
            ("teacher", row(self.reasons.teachers_of, event), rooms[examples], building),
            ("student", row(self.reasons.students_of, event), rooms[examples], building),
        ):
            self._spend(slots * len(tried))
            trial = _with_trials(placement, meeting, tried)
            found = [
                self._rules(each, trial, owners) for each in self.subjects if each.kind == kind
            ]
            if travel and kind != "event":
                found.append(self._travel(kind, trial, owners))
            for name, trials in (pair for pairs in found for pair in pairs):
                barred = np.zeros(slots * len(tried), bool)
                barred[trials] = True
                yield name, barred.reshape(slots, -1)[:, column]

    def _rules(
        self, subjects: Subjects, trial: Placement, owners: np.ndarray
    ) -> Iterator[tuple[str, np.ndarray]]:
        affected = np.flatnonzero(np.isin(subjects.members, owners))
        if not affected.size:
            return
        chosen = subjects.subject_of[affected]
        own = subjects.repeated(chosen, trial)
        joins = np.isin(own.members, owners)
        diaries = self._diaries(subjects.kind, trial, own.members, own.subject_of, joins)
        copies = diaries.count // len(chosen)
        repeated = subjects.repeated(np.repeat(chosen, copies), trial)
        worse = np.zeros((len(chosen), copies - 1), bool)
        for weeks in self._weeks(trial, diaries):
            excess = CHECKERS[subjects.rule](Scope(repeated, weeks, diaries.during(weeks)))
            breaches = excess.by_subject.reshape(-1, copies)
            worse |= breaches[:, :-1] > breaches[:, -1:]
        for number in np.unique(own.row[worse.any(axis=1)]).tolist():
            trials = np.flatnonzero(worse[own.row == number].any(axis=0))
            yield rows.rule_row(subjects.rows[number]), trials

    def _travel(
        self, kind: str, trial: Placement, owners: np.ndarray
    ) -> Iterator[tuple[str, np.ndarray]]:
        if not owners.size:
            return
        real = len(self.placement.room)
        diaries = self._diaries(kind, trial, owners, np.arange(len(owners)), owners >= 0)
        weekly = [rushed_in(diaries.during(weeks)) for weeks in self._weeks(trial, diaries)]
        journeys = np.concatenate(weekly)[:, 1:]
        journeys = journeys[journeys.max(axis=1) >= real]
        ends = np.sort(trial.building[journeys], axis=1)
        for pair in np.unique(ends, axis=0):
            trials = journeys[(ends == pair).all(axis=1)].max(axis=1) - real
            yield rows.travel_row(self.reasons, *pair), trials

    def _diaries(
        self, kind: str, trial: Placement, members: np.ndarray, subject_of: np.ndarray, joins: Flags
    ) -> Diaries:
        """For each subject, a copy of its diary with each trial added, and then one with none.

        `joins` is [member]: the one whose diary the meeting belongs in, of which a subject has one.
        """
        real = len(self.placement.room)
        trials = len(trial.room) - real
        known = self.placement.diaries(kind).gather(members, np.arange(len(members)), len(members))
        self._spend((len(known.owner) + len(members)) * trials)
        number, entry = expand(
            np.zeros(len(known.owner), int), np.full(len(known.owner), trials + 1)
        )
        added, joiner = expand(np.zeros(joins.sum(), int), np.full(joins.sum(), trials))
        member = np.concatenate([known.owner[entry], np.flatnonzero(joins)[joiner]])
        meeting = np.concatenate([known.meeting[entry], real + added])
        owner = subject_of[member] * (trials + 1) + np.concatenate([number, added])
        time = (trial.day * DAY + trial.start)[meeting]
        order = np.argsort((owner * len(members) + member) * 8 * DAY + time, kind="stable")
        return Diaries(trial, (subject_of[-1] + 1) * (trials + 1), owner[order], meeting[order])

    def _weeks(self, trial: Placement, diaries: Diaries) -> list[int]:
        weeks = [alike for alike in trial.calendar.unlike_weeks if alike & trial.weeks[-1]]
        self._spend(len(weeks) * (len(diaries.owner) // 4 + WORK_PER_CALL))
        return weeks

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > MOST_WORK:
            raise TooMuchWorkError


def _with_trials(placement: Placement, meeting: int, rooms: np.ndarray) -> Placement:
    """A placement with more meetings: a copy of this one for each slot and room, slot by slot."""
    week, extras = placement.problem.week, placement.extras
    start, room = np.repeat(week.number, len(rooms)).astype(np.int64), np.tile(rooms, week.slots)
    end = start + placement.calendar.duration[meeting]
    added = {
        "day": np.repeat(week.day, len(rooms)),
        "start": start,
        "end": end,
        "periods": span(start, end),
        "room": room,
        "building": np.append(extras.building, [NOWHERE] * 2)[room],
        "event": np.full(len(room), placement.event[meeting]),
        "weeks": np.full(len(room), placement.weeks[meeting]),
    }
    trial = copy(placement)
    for name, values in added.items():
        setattr(trial, name, np.concatenate([getattr(placement, name), values]))
    return trial
