import csv
import runpy
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.timetable import Timetable
from tests.checker.clean_tables import write_clean_tables
from tests.checker.offices import NO_WEIGHTS
from tests.support.universities import REFEREED_RULES, scrambled_university

SEEDS = (*range(150), 392)  # between them, they break every rule
CURRICULUM_PARTS = {
    "enough_seats": "room_capacity",
    "min_days": "min_working_days",
    "isolated": "curriculum_compactness",
    "same_room": "room_stability",
}
# The referee's word for each kind of breach that it counts in the same unit as the checker.
SAME_UNIT = {
    "clash": ("student_clashes", "teacher_clashes", "room_clashes", "event_clashes"),
    "section": ("unsectioned", "wrong_sections", "overfull_sections"),
    "order": ("misordered",),
    "pin": ("broken_pins",),
    "travel": ("travel",),
}
OTHER_UNIT = {
    "unsuitable_rooms": ("seats", "features", "rooms", "reserved_for"),
    "wrong_times": ("week", "starts"),
    "unavailable": ("unavailable",),
}


@pytest.fixture(scope="module")
def referee(shared):
    return runpy.run_path(str(shared / "referee_tables.py"))


def as_the_referee_knows_it(problem):
    """Without `enough_seats` and the configured rules."""
    rules = tuple(rule for rule in problem.extras.rules if rule.type != "enough_seats")
    return replace(problem, extras=replace(problem.extras, rules=rules), weights=NO_WEIGHTS)


def test_random_timetables_score_as_the_referee_says(referee, tmp_path):
    seen = Counter()
    for seed in SEEDS:
        problem, timetable = scrambled_university(seed, share=(0, 0.1, 0.4)[seed % 3])
        problem = as_the_referee_knows_it(problem)
        write_clean_tables(problem, timetable, tmp_path)
        theirs = referee["score"](tmp_path, tmp_path / "timetable.csv", tmp_path / "sections.csv")
        ours = score(problem, timetable)
        assert (ours.feasible, ours.unplaced) == (theirs["feasible"], theirs["unplaced"]), seed
        if theirs["soft"] is not None:
            assert ours.soft == theirs["soft"], seed
            assert +Counter(ours.soft_by_rule) == +Counter(theirs["soft_by_rule"]), seed
            seen.update(+Counter(ours.soft_by_rule))
        if len(theirs["violations"]) < 20:  # it lists no more
            named = Counter(text.split()[0].rstrip(":") for text in theirs["violations"])
            hard = Counter(ours.hard_by_rule)
            for word, rules in SAME_UNIT.items():
                assert sum(hard[rule] for rule in rules) == named[word], (seed, word)
            for rule, words in OTHER_UNIT.items():
                # The referee also finds seats for a student who has no claim to the event.
                if rule != "unsuitable_rooms" or not hard["wrong_sections"]:
                    assert bool(hard[rule]) == any(named[word] for word in words), (seed, rule)
            assert hard.keys() & REFEREED_RULES == named.keys() & REFEREED_RULES, seed
            seen.update(hard)
    expected = {*REFEREED_RULES, *OTHER_UNIT, *(rule for own in SAME_UNIT.values() for rule in own)}
    assert seen.keys() == expected - {"enough_seats"}


def test_witnesses_cost_what_the_referee_gives_them(shared):
    with (shared / "universities/universities.csv").open() as file:
        published = {
            row["name"]: row["fet_soft"] for row in csv.DictReader(file) if row["fet_soft"]
        }
    assert published
    for name, cost in published.items():
        problem = replace(read_problem(shared / "universities" / name), weights=NO_WEIGHTS)
        witness = read_timetable(shared / f"universities/witnesses/{name}.csv", problem)
        total = score(problem, witness)
        assert (total.feasible, total.soft) == (True, int(cost)), name


@pytest.mark.parametrize("name", ["comp01", "comp05"])
def test_curriculum_timetables_have_their_official_cost(shared, name):
    referee = runpy.run_path(str(shared / "referee_ctt.py"))
    path, solution = shared / f"instances/ctt/{name}.ctt", shared / f"solutions/ctt/{name}.sol"
    problem, instance = (
        replace(read_problem(path), weights=NO_WEIGHTS),
        referee["read_instance"](path),
    )
    timetable, random = read_timetable(solution, problem), np.random.default_rng(0)
    assert score(problem, timetable).soft == {"comp01": 5, "comp05": 285}[name]
    for _ in range(3):
        places = zip(problem.event_of, timetable.rooms, timetable.slots, strict=True)
        week = problem.week
        lectures = [
            (problem.events[event], problem.rooms[room], week.day[slot], week.number[slot] - 1)
            for event, room, slot in places
        ]
        ours, theirs = score(problem, timetable), referee["score"](instance, lectures)
        assert ours.feasible == theirs["feasible"]
        assert ours.soft_by_rule == {rule: theirs[part] for rule, part in CURRICULUM_PARTS.items()}
        slots = [random.permutation(week.slots)[:count] for count in problem.meetings]
        timetable = Timetable(np.concatenate(slots), random.permutation(timetable.rooms))
