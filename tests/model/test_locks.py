import pickle

import numpy as np
import pytest

from islands import InputError, Problem, Timetable
from islands.model.arrays import relation
from islands.model.holding import holding
from islands.model.timetable import Lock

PLACED = Timetable(np.array([3, 4, -1], np.int32), np.array([0, 1, -1], np.int32))


def three_events(**given):
    return Problem.build(enrolment=relation([], [], (0, 3)), capacity=[9, 9], **given)


def test_locks_survive_sending_and_count_in_equality():
    locked = PLACED.with_locks([Lock.TIME, Lock.BOTH, Lock.NONE])
    assert pickle.loads(pickle.dumps(locked)) == locked == Timetable.from_compact(locked.compact())
    assert locked != PLACED == locked.with_locks(None)
    assert locked.locked(Lock.ROOM).tolist() == [False, True, False]


def test_locks_become_pins_except_on_an_unplaced_meeting():
    held = holding(three_events(), PLACED.with_locks([Lock.TIME, Lock.ROOM, Lock.BOTH]))
    assert (held.pinned_slot.tolist(), held.pinned_room.tolist()) == ([3, -1, -1], [-1, 1, -1])


def test_a_lock_against_a_pin_is_refused():
    with pytest.raises(InputError, match="locked to a time"):
        holding(three_events(pinned_slot=[5, -1, -1]), PLACED.with_locks(Lock.TIME))
