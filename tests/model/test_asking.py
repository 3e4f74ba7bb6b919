"""A grid and ITC-2019's lists answer the same questions."""

from dataclasses import replace

import numpy as np
import pytest

from islands.model.arrays import NO_ROOM
from islands.model.closures import CLOSURE_KINDS
from islands.model.rule_types import ALL_RULES
from tests.checker.offices import extended
from tests.support.office import make
from tests.support.terms import random_term
from tests.support.universities import random_university


def test_a_meeting_brings_its_weeks_and_length_to_a_slot():
    problem = extended(make("AB", week=(3, 3)), duration=[1, 2], weeks=[[1, 1], [0, 1]])
    assert [*map(int, problem.calendar.times(1, 4))] == [0b10, 0b10, 2, 2]
    assert problem.domains.times(1).tolist() == [0, 1, 3, 4]
    assert problem.calendar.filled(1, 2, 2) == range(4, 6)


def test_weeks_written_as_even_are_called_even_however_short_the_term():
    problem = extended(make("AB"), weeks=[[1, 1], [0, 1]])
    assert problem.calendar.in_weeks(0b10) == " in even weeks"
    named = replace(problem.extras, open_ended=np.array([True, False]))
    assert replace(problem, extras=named).calendar.in_weeks(0b10) == " in week 2"


@pytest.mark.parametrize("case", [random_term, random_university])
def test_the_times_and_rooms_listed_are_those_allowed(case):
    for seed in range(20):
        problem = case(seed)
        domains, slots = problem.domains, np.arange(problem.calendar.slot_count)
        rooms = np.append(NO_ROOM, np.arange(len(problem.rooms)))
        for meeting in range(problem.meeting_count):
            assert {*domains.times(meeting)} == {*slots[domains.allows_time(meeting, slots)]}
            assert {*domains.rooms(meeting)} == {*rooms[domains.allows_room(meeting, rooms)]}
        assert {rule.type for rule in problem.rules + problem.built_in_rules} <= ALL_RULES.keys()


def test_closures_as_times_cover_the_closed_periods():
    for seed in range(20):
        problem = random_university(seed)
        calendar, closures = problem.calendar, problem.closures
        for kind in CLOSURE_KINDS:
            for week in range(calendar.weeks):
                expected = closures.periods(kind, 1 << week)
                found = np.zeros_like(expected) | closures.periods("all", 1 << week) & (
                    kind != "all"
                )
                owners, times = closures.of(kind)
                for owner, days, weeks, start, length in zip(owners, *times, strict=True):
                    slots = calendar.filled(int(days).bit_length() - 1, start, length)
                    found[owner, slots] |= bool(weeks >> week & 1)
                assert np.array_equal(found, expected), (seed, kind)
