"""What `Trials` says of every move is what making it and scoring again gives."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from islands.checker.score import score
from islands.checker.trials import Trials
from islands.model.timetable import Timetable
from tests.checker.offices import extended, rule
from tests.checker.test_verdict import scrambled_term
from tests.support.office import make, placing, scrambled
from tests.support.schools import scrambled_school
from tests.support.universities import planted_university, scrambled_university

SEEDS = 24


def moved(timetable, meeting, slot, room):
    copy = replace(timetable, slots=timetable.slots.copy(), rooms=timetable.rooms.copy())
    copy.slots[meeting], copy.rooms[meeting] = slot, room
    return copy


@pytest.mark.parametrize(
    "case", [scrambled, scrambled_university, scrambled_term, planted_university, scrambled_school]
)
def test_a_trial_gives_the_change_in_score(case):
    for seed in range(SEEDS):
        (problem, timetable), random = case(seed), np.random.default_rng(seed)
        before, meeting = score(problem, timetable), random.integers(problem.meeting_count)
        anywhere = range(problem.calendar.slot_count), range(len(problem.rooms))
        trial = Trials(problem, timetable).of(meeting, *(anywhere if seed % 2 else ()))
        cells = [*product(range(len(trial.times)), range(len(trial.rooms)))]
        for cell in map(tuple, random.permutation(cells)[:4]):
            place = trial.times[cell[0]], trial.rooms[cell[1]]
            after = score(problem, moved(timetable, meeting, *place))
            assert trial.hard[cell] == after.hard - before.hard, seed
            assert trial.cost[cell] == after.soft - before.soft, seed
            for part, change in trial.by_rule.items():
                assert change[cell] == after.soft_by_rule[part] - before.soft_by_rule[part], seed
            reasons = trial.reasons(*cell)
            assert bool(reasons) == bool(trial.broken[cell]), seed
            assert {reason.rule for reason in reasons} <= after.hard_by_rule.keys(), seed
            if before.feasible:
                assert after.feasible == (not reasons), seed


def test_the_reasons_name_who_and_which_row_is_in_the_way():
    problem = make("ABC", teachers={"T1": "ABC"}, week=(3, 3))
    problem = extended(problem, rule("max_per_day", "teacher", 2))
    trial = Trials(problem, placing((0, 0), (1, 0), (3, 0))).of(2, rooms=[1])
    assert trial.broken[:, 0].tolist() == [1, 1, 1, 0, 0, 0]
    assert trial.immovable[:, 0].tolist() == [False, False, True, False, False, False]
    (clash,), (limit,) = trial.reasons(1, 0), trial.reasons(2, 0)
    assert (clash.meetings, clash.kind, clash.name) == ((2, 1), "teacher", "T1")
    assert limit.rows == ("the rule max_per_day 2 (rules.csv, row 2)",)
    assert limit.message.startswith("T1 teaches 3 periods on Mon;")


def test_trading_one_clash_for_another_does_not_fit():
    problem = make("ABC", teachers={"T1": "ABC"}, week=(3,))
    trial = Trials(problem, placing((0, 0), (1, 0), (0, 1))).of(2, rooms=[1])
    assert (trial.hard[:, 0].tolist(), trial.broken[:, 0].tolist()) == ([0, 0, -1], [1, 1, 0])


def test_a_meeting_with_no_room_has_no_candidates():
    trial = Trials(make("A", seats=[1000]), Timetable.empty(1)).of(0)
    assert trial.cost.shape == trial.hard.shape == trial.broken.shape == (6, 0)
