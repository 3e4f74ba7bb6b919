import runpy
from collections import Counter
from dataclasses import replace

import pytest

from islands.check.score import score
from islands.model.rule_types import CONFIGURED_RULES, RULE_TYPES
from islands.model.weights import Weights
from tests.check.clean_tables import write_clean_tables
from tests.support.universities import planted_university, scrambled_university

SEEDS = 500
UNWEIGHTED = Weights(**dict.fromkeys(CONFIGURED_RULES, 0))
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
    return replace(problem, extras=replace(problem.extras, rules=rules), weights=UNWEIGHTED)


def test_random_timetables_score_as_the_referee_says(referee, tmp_path):
    seen = Counter()
    for seed in range(SEEDS):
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
            assert hard.keys() & RULE_TYPES.keys() == named.keys() & RULE_TYPES.keys(), seed
            seen.update(hard)
    expected = {*RULE_TYPES, *OTHER_UNIT, *(rule for own in SAME_UNIT.values() for rule in own)}
    assert seen.keys() == expected - {"enough_seats"}


def test_planted_timetables_are_feasible():
    for seed in range(SEEDS):
        assert score(*planted_university(seed)).hard_by_rule == {}, seed
