"""Rules about the whole of a schedule: a person's day or week, or some events' meetings."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from islands.checker.arrays import batches
from islands.checker.checks.candidates import Candidates, Effect, Obstacle
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.rows import rule_row
from islands.checker.schedules import Schedules
from islands.model.arrays import Flags

MOST_COPIED = 2_000_000  # entries and days of schedules that are tried at once
MOST_REASONS = 5  # subjects whose breaches are given as the reasons against one candidate
WORK_PER_CALL = 2_000  # what calling a rule's function costs, in entries


class ScheduleCheck(Check):
    """A move is tried by measuring a copy of each schedule for each candidate."""

    weeks: list[int]  # the masks of like weeks that it looks at

    @abstractmethod
    def measure(
        self, placement: Placement, subject: np.ndarray, schedules: Schedules
    ) -> np.ndarray:
        """[owner] The amounts of some schedules, given the subject of each."""

    @abstractmethod
    def listing(self, placement: Placement, subject: np.ndarray, schedules: Schedules) -> Found: ...

    def amounts(self, placement: Placement) -> np.ndarray:
        everyone = np.arange(len(self.subjects))
        return self.measure(placement, everyone, self.subjects.schedules(placement, everyone))

    def find(self, placement: Placement) -> Found:
        everyone = np.arange(len(self.subjects))
        return self.listing(placement, everyone, self.subjects.schedules(placement, everyone))

    def effect(self, candidates: Candidates) -> Effect | None:
        subjects = self.subjects.about(candidates.involved(self.kind))
        if not subjects.size:
            return None
        trial = ScheduleTrial(self, candidates, subjects)
        without = trial.without[:, None, None]
        each = subjects[:, None, None]
        added = trial.total(self.price(each, trial.amounts) - self.price(each, without))
        if not self.hard:
            return Effect(added)
        # Leaving a meeting out can break a rule too, as when it leaves a gap.
        worse = np.maximum(trial.amounts - np.minimum(without, trial.now[:, None, None]), 0)

        def reasons(time: int, room: int) -> list[Breach]:
            broken = (worse[:, time, trial.sort[room]] > 0) & trial.concerned(room)
            chosen = subjects[broken][:MOST_REASONS]
            copies = trial.lifted(chosen).with_each(candidates.place(time, room))
            found = self.listing(
                candidates.placement, chosen, copies.gather(2 * np.arange(len(chosen)))
            )
            breaches = found.worded()
            return [each for each in breaches if candidates.meeting in each.meetings] or breaches

        def obstacles() -> Iterator[Obstacle]:
            return (Obstacle.of_row(*pair) for pair in self.barring(trial, worse > 0))

        return Effect(added, trial.total(worse), reasons, obstacles)

    def barring(self, trial: "ScheduleTrial", worse: Flags) -> Iterator[tuple[str, Flags]]:
        """Each row, and [time, room] where it would suffer more."""
        rule = self.subjects.rule[trial.subjects]
        for number in np.unique(rule[worse.any(axis=(1, 2))]).tolist():
            yield (
                rule_row(self.rules[number]),
                trial.total(worse & (rule == number)[:, None, None]) > 0,
            )


class ScheduleTrial:
    """Amounts with one meeting at each candidate, by [subject, time, sort of room]."""

    def __init__(self, check: ScheduleCheck, candidates: Candidates, subjects: np.ndarray) -> None:
        self.check, self.candidates, self.subjects = check, candidates, subjects
        rooms, self.sort = candidates.unlike_rooms(check.declared.reads_place)
        self.shape = len(candidates.times), len(rooms)
        slots, rooms = candidates.times.repeat(len(rooms)), np.tile(rooms, self.shape[0])
        self.places = Places.of(
            candidates.problem, np.full(len(slots), candidates.meeting), slots, rooms
        )
        amounts = np.concatenate(
            [check.measure(candidates.placement, *each) for each in self.copies()]
        )
        amounts = amounts.reshape(len(subjects), -1)
        self.amounts, self.without = amounts[:, :-1].reshape(-1, *self.shape), amounts[:, -1]
        self.now = self.without
        if candidates.present is not None and candidates.placement.counted[candidates.meeting]:
            time, room = candidates.present
            there = self.amounts[:, time, self.sort[room]]
            self.now = np.where(self.concerned(room), there, self.without)

    def lifted(self, subjects: np.ndarray) -> Schedules:
        schedules = self.check.subjects.schedules(self.candidates.placement, subjects)
        return schedules.where(schedules.places.meeting != self.candidates.meeting)

    def copies(self) -> Iterator[tuple[np.ndarray, Schedules]]:
        """Batches of schedules as `with_each` gives them, with the subject of each."""
        check, shared = self.check, self.candidates.copies
        lifted, count = self.lifted(self.subjects), len(self.places.slot) + 1
        for batch in batches((np.diff(lifted.first) + lifted.days) * count, MOST_COPIED):
            own = lifted.gather(np.arange(lifted.count)[batch])
            key = check.kind, check.declared.reads_place, own.first.tobytes(), own.row.tobytes()
            if key not in shared:
                shared.clear()
                shared[key] = own.with_each(self.places)
            self.candidates.work += len(check.weeks) * (len(shared[key].owner) + WORK_PER_CALL)
            yield self.subjects[batch].repeat(count), shared[key]

    def concerned(self, room: int) -> Flags:
        """[subject] A rule about a room sees the meeting only when it is there."""
        owners = self.check.subjects.owner[self.subjects]
        return (owners == self.candidates.rooms[room]) | (self.check.kind != "room")

    def total(self, values: np.ndarray) -> np.ndarray:
        """[time, room] from [subject, time, sort of room]."""
        if self.check.kind != "room":
            return values.sum(axis=0)[:, self.sort]
        by_room = enumerate(self.sort)
        return np.column_stack(
            [values[self.concerned(room), :, sort].sum(axis=0) for room, sort in by_room]
        )
