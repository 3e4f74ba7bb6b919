import csv
import runpy
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from islands.checker.score import score
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.timetable import Timetable
from islands.model.weights import Weights
from tests.support.office import faculty, placing, scrambled


def recount(problem, timetable):
    """The rules, one meeting and one person at a time."""
    counts, week = Counter(), problem.week
    attends, teaches = problem.enrolment.toarray(), problem.teaching.toarray()
    meetings = list(zip(problem.event_of, timetable.slots, timetable.rooms, strict=True))
    placed = [meeting for meeting in meetings if meeting[1] >= 0]
    for index, (event, slot, room) in enumerate(meetings):
        if slot < 0:
            counts["unplaced"] += 1
            counts["distance"] += attends[:, event] @ problem.group_size
            continue
        lacks = any(problem.needs[event] > problem.offers[room])
        counts["unsuitable_rooms"] += lacks or problem.seats[event] > problem.capacity[room]
        counts["unavailable"] += (
            problem.closed[slot]
            or problem.event_unavailable[event, slot]
            or problem.room_unavailable[room, slot]
            or any(attends[:, event] * problem.student_unavailable[:, slot])
            or any(teaches[:, event] * problem.teacher_unavailable[:, slot])
        )
        counts["broken_pins"] += problem.pinned_slot[index] not in (-1, slot) or (
            problem.pinned_room[index] not in (-1, room)
        )
    for (event, slot, room), (other, other_slot, other_room) in combinations(placed, 2):
        if slot == other_slot:
            counts["room_clashes"] += room == other_room
            counts["event_clashes"] += event == other
            counts["student_clashes"] += attends[:, event] @ attends[:, other]
            counts["teacher_clashes"] += teaches[:, event] @ teaches[:, other]
    order = set(map(tuple, problem.order))
    for (event, slot, _), (other, other_slot, _) in product(placed, repeat=2):
        counts["misordered"] += (event, other) in order and slot >= other_slot
    for day in range(len(week.days)):
        today = [(event, week.number[slot]) for event, slot, _ in placed if week.day[slot] == day]
        for student, size in enumerate(problem.group_size):
            busy = {number for event, number in today if attends[student, event]}
            counts["last_slot"] += size * (week.number[week.day == day].max() in busy)
            counts["three_in_a_row"] += size * sum({n + 1, n + 2} <= busy for n in busy)
            counts["single_class"] += size * (len(busy) == 1)
        for event, times in Counter(event for event, _ in today).items():
            counts["same_day"] += (times - 1) * max(1, attends[:, event] @ problem.group_size)
    return counts


@pytest.mark.slow
def test_every_rule_is_counted_as_a_plain_recount_does():
    seen = Counter()
    for seed in range(200):
        problem, timetable = scrambled(seed)
        counts, expected = score(problem, timetable).as_dict(), recount(problem, timetable)
        rules = {key for key, value in counts.items() if type(value) is int} - {"hard", "soft"}
        assert {rule: counts[rule] for rule in rules} == {rule: expected[rule] for rule in rules}
        seen += expected
    assert seen.keys() == rules


def test_a_group_counts_once_for_each_person_and_weights_multiply():
    problem, timetable = faculty()
    total = score(problem, timetable)
    # year-1 (20 people) has periods 2 to 4 on Monday; two students have one class on Tuesday.
    assert (total.last_slot, total.three_in_a_row, total.single_class) == (20, 20, 2)
    assert (total.same_day, total.soft, total.feasible) == (21, 63, True)
    weights = Weights(last_slot=0, three_in_a_row=10, single_class=1000, same_day=2)
    assert score(replace(problem, weights=weights), timetable).soft == 200 + 2000 + 42


@pytest.mark.parametrize("pairs", [[(0, 0)], [(20, 0)] * 4, [(0, 2)] * 4, [(-2, 0)] * 4])
def test_a_timetable_for_another_problem_is_refused(pairs):
    with pytest.raises(InputError, match="another problem"):
        score(faculty()[0], placing(*pairs))


def test_the_official_validators_figures_are_reproduced(shared):
    read = cache(read_problem)
    with (shared / "solutions/scores.csv").open() as file:
        published = list(csv.DictReader(file))
    assert published
    for row in published:
        problem = read(shared / "instances" / row.pop("instance"))
        solution = shared / "solutions" / row.pop("solution")
        counts = score(problem, read_timetable(solution, problem)).as_dict()
        figures = {key: figure for key, figure in row.items() if figure}
        assert {key: str(counts[key]) for key in figures} == figures, solution.name


@pytest.mark.parametrize("name", ["socha/easy01.tim", "itc2007/comp-2007-2-15.tim"])
def test_random_timetables_score_as_the_referee_says(shared, name):
    referee = runpy.run_path(str(shared / "referee.py"))
    path, random = shared / "instances" / name, np.random.default_rng(1)
    problem, instance = read_problem(path), referee["read_instance"](path)
    for _ in range(5):
        slots = random.integers(-1, 45, problem.meeting_count, np.int32)
        rooms = random.integers(-1, len(problem.rooms), problem.meeting_count, np.int32)
        expected = referee["score"](instance, list(zip(slots, rooms, strict=True)))
        assert score(problem, Timetable(slots, rooms)).as_dict().items() >= expected.items()
