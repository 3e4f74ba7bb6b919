import csv
import runpy
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from islands.checker.blocked import explain_unplaced
from islands.checker.diagnose import diagnose
from islands.checker.score import score
from islands.checker.verdict import judge
from islands.checker.violations import violations
from islands.checker.wording import time_name
from islands.formats.itc2019.write import write_itc2019
from islands.formats.problem import read_problem
from islands.formats.solution import write_solution
from islands.formats.timetable import read_timetable
from islands.model.offerings import Distribution, Options
from islands.model.rule_types import DISTRIBUTION_TYPES
from islands.model.timetable import Timetable
from tests.support.terms import random_term, random_timetable

SEEDS = 190
PARTS = ("time", "room", "distribution", "student")


def changed(problem, **fields):
    return replace(problem, offerings=replace(problem.offerings, **fields))


def only_choice(options, chosen, fixed):
    """The options, with the `fixed` classes left only what they have."""
    owner = np.repeat(np.arange(len(chosen)), np.diff(options.first))
    kept = ~fixed[owner] | (options.choice == chosen[owner])
    first = np.searchsorted(owner[kept], np.arange(len(chosen) + 1)).astype(np.int32)
    return Options(first, options.choice[kept], options.penalty[kept])


def fixing(problem, timetable, fixed):
    offerings = problem.offerings
    return changed(
        problem,
        time_options=only_choice(offerings.time_options, timetable.slots, fixed),
        room_options=only_choice(offerings.room_options, timetable.rooms, fixed),
    )


@cache
def planted_terms():
    """Terms in which every distribution that a random timetable keeps is required."""
    found = []
    for seed in range(SEEDS):
        problem = random_term(seed, required=False)
        timetable = random_timetable(problem, seed)
        required = tuple(replace(each, penalty=None) for each in problem.offerings.distributions)
        broken = violations(changed(problem, distributions=required), timetable)
        places = {row.split(",")[0] for breach in broken for row in breach.rows}
        rules = [
            (each, f"distribution {n}" in places)
            for n, each in enumerate(problem.offerings.distributions, 1)
        ]
        problem = changed(
            problem,
            distributions=tuple(
                each if excess else replace(each, penalty=None) for each, excess in rules
            ),
            limit=np.bincount(timetable.sections[:, 1], minlength=len(problem.events)).astype(
                np.int32
            ),
        )
        if score(problem, timetable).feasible:
            found.append((problem, timetable))
    assert len(found) > 10
    return found


def test_the_costs_of_other_solvers_timetables_are_reproduced(shared):
    read = cache(read_problem)
    with (shared / "solutions/itc2019/costs.csv").open() as file:
        published = list(csv.DictReader(file))
    assert published
    for row in published:
        problem = read(shared / f"instances/itc2019/{row['instance']}.xml")
        total = score(problem, read_timetable(shared / "solutions/itc2019" / row["file"], problem))
        assert total.unweighted == {part: int(row[part]) for part in PARTS}, row["file"]
        assert (total.soft, total.feasible) == (int(row["cost"]), row["feasible"] == "true")
        assert total.hard_by_rule.keys() <= {"unsectioned"}


def test_random_timetables_score_as_the_referee_says(shared, tmp_path):
    referee, seen = runpy.run_path(str(shared / "referee19.py")), Counter()
    for seed in range(SEEDS):
        problem, random = random_term(seed), np.random.default_rng(seed)
        timetable = random_timetable(problem, seed, unplaced=0.2 * (seed % 4 == 0))
        if seed % 3 == 0:
            sections = timetable.sections.copy()
            strays = random.random(len(sections)) < 0.15
            sections[strays, 1] = random.integers(len(problem.events), size=strays.sum())
            timetable = replace(timetable, sections=np.unique(sections, axis=0))
            timetable.rooms[0] = random.integers(len(problem.rooms)) if timetable.placed[0] else -1
        write_itc2019(problem, tmp_path / "term.xml")
        write_solution(problem, timetable, tmp_path / "solution.xml")
        theirs = referee["score"](
            referee["read_instance"](tmp_path / "term.xml"),
            referee["read_solution"](tmp_path / "solution.xml"),
        )
        ours = score(problem, timetable)
        assert (ours.soft, ours.unweighted) == (theirs["cost"], theirs["unweighted"]), seed
        assert ours.feasible == theirs["feasible"], seed
        assert ours.unplaced or ours.hard == theirs["hard"], seed
        seen.update(ours.hard_by_rule)
    assert seen.keys() >= {*DISTRIBUTION_TYPES, "unsectioned", "wrong_sections", "unsuitable_rooms"}


@pytest.mark.slow
def test_a_term_with_a_timetable_is_never_called_impossible():
    for seed, (problem, timetable) in enumerate(planted_terms()):
        fixed = np.random.default_rng(seed).random(len(problem.events)) < 0.7
        assert diagnose(problem) == diagnose(fixing(problem, timetable, fixed)) == []


@pytest.mark.slow
def test_a_class_taken_out_of_a_feasible_timetable_is_told_a_place_that_works():
    for seed, (problem, timetable) in enumerate(planted_terms()):
        index = seed % len(problem.events)
        partial = Timetable(timetable.slots.copy(), timetable.rooms.copy(), timetable.sections)
        partial.slots[index] = partial.rooms[index] = -1
        if score(problem, partial).hard:  # it joined two blocks
            continue
        (blocked,) = explain_unplaced(problem, partial)
        when, _, room = blocked.message.split("It fits on ")[1].rstrip(".").partition(" in room ")
        times = problem.offerings.time_options.choices(index)
        partial.slots[index] = next(time for time in times if time_name(problem, time) == when)
        partial.rooms[index] = problem.rooms.index(room) if room else -2
        assert score(problem, partial).feasible, blocked


@pytest.mark.slow
def test_distributions_that_cannot_hold_are_proved_so_and_blamed():
    problem, timetable = planted_terms()[0]
    never = [Distribution(kind, (), (0, 1), None) for kind in ("Overlap", "NotOverlap")]
    problem = changed(fixing(problem, timetable, timetable.placed), distributions=tuple(never))
    verdict = judge(problem, timetable)
    (finding,), (violation,) = verdict.findings, verdict.violations
    assert finding.events == problem.events[:2] and violation.rule in finding.message
    partial = Timetable(timetable.slots.copy(), timetable.rooms.copy(), timetable.sections)
    partial.slots[0] = partial.rooms[0] = -1
    verdict = judge(problem, partial)
    assert f"1 is ruled out by {violation.rows[0]}" in verdict.blocked[0].message
    assert [found.row for found in verdict.blame] == [*violation.rows]


@pytest.mark.slow
def test_a_course_with_too_few_places_is_found():
    problem = next(problem for problem, _ in planted_terms() if problem.offerings.requests.nnz)
    findings = diagnose(changed(problem, limit=np.zeros_like(problem.offerings.limit)))
    assert {finding.kind for finding in findings} == {"sections_full"}


def test_real_terms_pass(shared):
    for name in "tg-fal17", "muni-fi-spr16", "bet-sum18":
        assert diagnose(read_problem(shared / f"instances/itc2019/{name}.xml")) == [], name
