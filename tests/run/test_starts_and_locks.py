"""Runs that are given timetables: to build on, or with parts to hold still."""

from dataclasses import replace

import numpy as np
import pytest

import islands
from islands.formats.timetable import read_timetable
from islands.model.timetable import Lock
from islands.run.local import LocalEngine
from islands.run.output import key_of
from islands.run.runner import make_job, resume_run, run_job
from tests.support.runs import crowded, job_of, stopping, table, with_extras
from tests.support.terms import random_term

FREE = {"weights.moved": 0}
KINDS = {"plain": crowded, "tables": with_extras, "term": lambda: random_term(2, required=False)}


def with_some_locks(timetable):
    return timetable.with_locks(np.arange(len(timetable.slots)) % 4)


def assert_held(result, given):
    for part, name in (Lock.TIME, "slots"), (Lock.ROOM, "rooms"):
        held = given.locked(part)
        assert held.any()
        assert np.array_equal(getattr(result.timetable, name)[held], getattr(given, name)[held])
        assert np.array_equal(result.timetable.locked(part), held)


@pytest.mark.parametrize("keyword", ["previous", "start"])
@pytest.mark.parametrize("kind", KINDS)
def test_locks_are_honoured_kept_and_written(kind, keyword, tmp_path):
    problem = KINDS[kind]()
    given = with_some_locks(islands.solve(problem, until_feasible=True, steps=50_000).timetable)
    options = {keyword: given, "settings": FREE, "steps": 30_000, "seed": 2, "islands": 1}
    result = islands.solve(problem, out=tmp_path, **options)
    assert_held(result, given)
    assert result.run.instance_hash == problem.fingerprint
    assert np.array_equal(read_timetable(result.files["csv"], problem).held, given.held)
    if kind == "plain":
        assert not np.array_equal(result.timetable.slots, given.slots)


def test_starts_and_locks_outlast_an_interruption(undisturbed, tmp_path):
    base, start = (
        job_of(steps=20_000),
        undisturbed.timetable.with_locks([Lock.BOTH, 0, 0, 0, 0] * 17),
    )
    job = make_job(base.problem, base.config, base.budget, 2, 5, [start])
    engine, stop = stopping(LocalEngine())
    stopped = run_job(job, engine, tmp_path, stop=stop, page=False)
    resumed = resume_run(tmp_path, stopped.run.run_id, LocalEngine(), page=False)
    assert_held(resumed, start)
    assert resumed.run.start_hash == stopped.run.start_hash is not None
    assert resumed.timetable == run_job(job, LocalEngine()).timetable


def test_locks_and_starts_are_part_of_what_a_run_is_and_their_order_is_not(undisturbed):
    base, one = job_of(), undisturbed.timetable
    other = islands.solve(crowded(), steps=1).timetable

    def key(previous=None, starts=()):
        problem = replace(base.problem, previous=previous)
        return key_of(make_job(problem, base.config, base.budget, 2, 1, starts))

    locked = with_some_locks(one)
    keys = [key(), key(one), key(locked), *(key(starts=each) for each in ([one], [locked]))]
    assert len({*keys, key(starts=[one, other])}) == 6
    assert key(starts=[one, other]) == key(starts=[other, one, other])


def test_starts_that_lock_a_meeting_to_two_times_are_refused(undisturbed):
    one = undisturbed.timetable.with_locks(Lock.TIME)
    other = replace(one, slots=np.roll(one.slots, 1))
    with pytest.raises(islands.InputError, match=r"event \d+ is locked to one time"):
        islands.solve(crowded(), steps=1, start=[one, other])


def test_a_folder_gives_its_timetables_of_this_problem_and_none_is_lost(tmp_path):
    seeds = [islands.solve(crowded(), steps=20_000, seed=seed, out=tmp_path) for seed in (1, 2)]
    islands.solve(with_extras(), steps=100, out=tmp_path)
    result = islands.solve(crowded(), steps=1, start=tmp_path, out=tmp_path / "joined")
    assert result.feasible
    assert result.soft <= min(each.soft for each in seeds)
    assert result.moved == []
    (row,) = table(tmp_path / "joined", "runs")
    assert set(row["start_paths"]) == {str(each.files["timetable"]) for each in seeds}
    with pytest.raises(islands.InputError, match="holds no timetable of crowded"):
        islands.solve(crowded(seats=[2] * 85), start=tmp_path)


def test_a_result_is_matched_by_name_when_the_problem_has_changed():
    def office(rooms):
        return crowded(source="tables", rooms=rooms, seats=[1] * 85)

    first = islands.solve(office(("East", "West")), steps=20_000)
    again = islands.solve(office(("West", "East")), steps=100, previous=first)
    assert again.rows() == first.rows()
    assert again.timetable != first.timetable


@pytest.mark.parametrize("keyword", ["previous", "start"])
def test_what_is_no_timetable_is_refused_by_name(keyword):
    with pytest.raises(islands.InputError, match=f"{keyword}= must be a Timetable.*not a dict"):
        islands.solve(crowded(), **{keyword: {"Algebra": "Mon 1"}})


def test_locks_that_clash_are_blamed_and_not_the_problem(undisturbed):
    slots = undisturbed.timetable.slots.copy()
    slots[:3] = slots[0]  # in two rooms
    given = replace(undisturbed.timetable, slots=slots).with_locks([Lock.TIME] * 3 + [0] * 82)
    result = islands.solve(crowded(), steps=2000, previous=given)
    assert not result.feasible
    assert "No feasible timetable keeps the locks" in str(result)
