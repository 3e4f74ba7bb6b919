"""Meetings with lists of times and rooms, whose choices all break some rule."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from islands.checker.absences import Absences
from islands.checker.checks.check import Check
from islands.checker.checks.pairs import PairCheck
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.proofs.finding import Finding
from islands.checker.rows import rule_row
from islands.checker.rules.problem import checks_of
from islands.checker.wording import meeting_name, meeting_names, opening
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Choices = list[tuple[np.ndarray, np.ndarray]]  # each meeting's times and rooms

MOST_PAIRED = 50  # members of a rule whose pairs are looked at
DRAWS = 4  # random timetables, which clear most pairs cheaply
MOST_PAIRS = 20_000  # that are then tried at all their times
CURABLE = "MaxBreaks", "MaxBlock"  # another class can close a break, or join two blocks


def impossible_choices(problem: Problem) -> Iterator[Finding]:
    empty, choices = Placement(problem, Timetable.empty(problem.meeting_count)), []
    has_closures = np.isin(np.arange(-2, len(problem.rooms)), problem.closures.of("room").owner)
    for meeting in range(problem.meeting_count):
        times, rooms = problem.domains.offered(meeting), problem.domains.rooms(meeting)
        # With a room that is never closed it keeps all its times, and closures matter little.
        if has_closures[rooms + 2].sum() >= max(1, len(rooms) * (len(times) > 1)):
            free = ~Absences(empty, meeting, times, rooms).barred["room"][1]  # [room, time]
            times, rooms = times[free.any(axis=0)], rooms[free.any(axis=1)]
        choices.append((times, rooms))
        if not times.size or not rooms.size:
            name = opening(problem, meeting_name(problem, meeting))
            message = f"{name} has no time on its list at which a room on its list is open."
            yield Finding.about(problem, "no_slot", message, events=problem.event_of[meeting])
    fixed, *draws = (Placement(problem, timetable) for timetable in _timetables(choices))
    yield from _fixed(problem, fixed)
    for check in checks_of(problem, True):
        if isinstance(check, PairCheck):
            yield from _pairs(problem, check, choices, draws)


def _timetables(choices: Choices) -> Iterator[Timetable]:
    """One with only the meetings that have a single time and room, and then random ones."""
    random = np.random.default_rng(0)
    counts = np.array([[*map(len, own)] for own in choices], int).reshape(-1, 2)
    listed = np.concatenate([*chain.from_iterable(choices), [NOWHERE]]).astype(np.int32)
    first = np.cumsum(counts).reshape(counts.shape) - counts
    for placed in (counts == 1).all(axis=1), *[counts.all(axis=1)] * DRAWS:
        chosen = listed[first + random.integers(np.maximum(counts, 1))]
        slots, rooms = np.where(placed, chosen.T, NOWHERE)
        yield Timetable(slots, rooms)


def _fixed(problem: Problem, placement: Placement) -> Iterator[Finding]:
    """Meetings with a single time and room break what they break in every timetable."""
    for check in checks_of(problem, True) if placement.placed.any() else ():
        if check.name == "room_clashes":
            for clash in check.find(placement).worded():
                message = f"{clash.message} They have no other time or room."
                events = problem.event_of[list(clash.meetings)]
                yield Finding.about(
                    problem, "rooms_overloaded", message, events=events, rooms=clash.owners
                )
        elif check.declared.is_distribution and check.name not in CURABLE:
            for subject in np.flatnonzero(check.amounts(placement) * ~_paired(check)).tolist():
                members = check.subjects.members_of(subject)
                yield _broken(problem, check, subject, members[placement.placed[members]])


def _paired(check: Check) -> np.ndarray:
    """[subject] Whether `_pairs` covers it."""
    return (np.diff(check.subjects.first) <= MOST_PAIRED) & isinstance(check, PairCheck)


def _pairs(
    problem: Problem, check: PairCheck, choices: Choices, draws: list[Placement]
) -> Iterator[Finding]:
    """Two meetings that fail a rule at all their times, or in all their rooms."""
    subjects, doubtful = np.flatnonzero(_paired(check)), set[tuple[int, ...]]()
    for placement in draws:
        batches = check.failing(placement, subjects)
        failing = {tuple(pair) for batch in batches for pair in np.column_stack(batch).tolist()}
        doubtful = failing if placement is draws[0] else doubtful & failing
        subjects = np.unique([subject for subject, _, _ in doubtful]).astype(int)
    proved = set()
    for subject, *pair in sorted(doubtful)[:MOST_PAIRS]:
        a, b = (_options(problem, check, each, *choices[each]) for each in pair)
        column = np.arange(len(a.slot))[:, None]
        if subject not in proved and check.fails(problem, subject, a.at(column), b).all():
            proved.add(subject)
            yield _broken(problem, check, subject, np.array(pair))


def _options(
    problem: Problem, check: Check, meeting: int, times: np.ndarray, rooms: np.ndarray
) -> Places:
    """A meeting's choices, as far as the rule tells them apart."""
    if check.declared.reads_place == "room":
        return Places.of(problem, meeting, np.repeat(times[0], len(rooms)), rooms)
    # With a choice of rooms no travel is assumed, which is the kindest case.
    room = rooms[0] if len(rooms) == 1 else NOWHERE
    return Places.of(problem, meeting, times, np.full(len(times), room))


def _broken(problem: Problem, check: Check, subject: int, meetings: np.ndarray) -> Finding:
    row = rule_row(check.rules[check.subjects.rule[subject]])
    who = meeting_names(problem, meetings)
    message = f"Whichever of their times and rooms they get, {who} break required {row}."
    return Finding.about(problem, "rule", message, [row], events=problem.event_of[meetings])
