import pickle
from dataclasses import replace

import numpy as np
import pytest

from islands.errors import InputError
from islands.model.extras import Unavailability
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from tests.support.runs import crowded, with_extras
from tests.support.terms import random_term


def rule(**changes):
    fields = {"type": "min_per_day", "kind": "student", "value": 9, "weight": 1} | changes
    return {"rules": (Rule(**fields),)}


def unavailable(**changes):
    fields = {"kind": "room", "members": (0,), "slots": (0,), "weeks": (0,)} | changes
    return {"unavailable": (Unavailability(**fields),)}


def test_the_fingerprint_covers_extras_but_not_their_wording():
    problem = with_extras()
    changes = rule(value=8), rule(weight=None), unavailable(), {"duration": [1, 2, 1, 1]}
    others = [replace(problem, extras=None), *(with_extras(**change) for change in changes)]
    assert len({each.fingerprint for each in (problem, *others)}) == 6
    reworded = replace(with_extras(**rule(place="row 9")), warnings=("doubt",), name="other")
    assert reworded.fingerprint == problem.fingerprint


def test_the_fingerprint_covers_offerings_but_not_their_name():
    term = random_term(1)
    offerings = term.offerings

    def fingerprint(**changes):
        return replace(term, offerings=replace(offerings, **changes)).fingerprint

    assert fingerprint(name="other") == term.fingerprint
    assert fingerprint(limit=offerings.limit + 1) != term.fingerprint
    assert fingerprint(distributions=offerings.distributions[1:]) != term.fingerprint
    dearer = offerings.time_options._replace(penalty=offerings.time_options.penalty + 1)
    assert fingerprint(time_options=dearer) != term.fingerprint


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"duration": [1, 1, 1]}, "duration has shape"),
        ({"duration": [1, 1, 1, 0]}, "duration holds 0"),
        ({"weeks": np.ones((4, 61))}, "61 weeks"),
        ({"section_of": [-1, 0, 1, -1]}, "section_of holds 1"),
        ({"building": [0, 0]}, "building holds 0"),
        ({"pinned_day": [5, -1, -1, -1]}, "pinned_day holds 5"),
        ({"pinned_period": [0, -1, -1, -1]}, "pinned_period holds 0"),
        (rule(members=(3,)), "rules.members of kind student holds 3"),
        (rule(kind="event"), 'no event rule "min_per_day"'),
        (rule(type="prefer_rooms", kind="event", rooms=(2,)), "rules.rooms holds 2"),
        (rule(type="free_periods", periods=(97,)), "rules.periods holds 97"),
        (unavailable(slots=(45,)), "unavailable.slots holds 45"),
        (unavailable(weeks=(3,)), "unavailable.weeks holds 3"),
    ],
)
def test_extras_that_a_kernel_would_read_out_of_bounds_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        with_extras(**changes)


def test_an_earlier_timetable_must_fit_the_problem():
    slots, rooms = np.zeros(4, np.int32), np.array([0, 1, 1, -2], np.int32)
    replace(with_extras(), previous=Timetable(slots, rooms, np.array([[2, 1]])))
    with pytest.raises(InputError, match="sections' students holds 3"):
        replace(with_extras(), previous=Timetable(slots, rooms, np.array([[3, 1]])))
    with pytest.raises(InputError, match="earlier rooms holds -2"):
        crowded(previous=Timetable(np.zeros(85, np.int32), np.full(85, -2)))


def test_a_timetable_with_many_sections_is_sent_small_and_whole():
    rng = np.random.default_rng(0)
    pairs = np.unique(rng.integers([40_000, 9000], size=(400_000, 2), dtype=np.int32), axis=0)
    timetable = Timetable(np.full(9000, 70_000, np.int32), np.full(9000, -2, np.int32), pairs)
    sent = pickle.dumps(timetable)
    assert pickle.loads(sent) == timetable
    assert len(sent) < pairs.nbytes * 0.4
