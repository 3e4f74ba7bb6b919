"""Rooms come from a maximum matching in each slot."""

from tests.support.paper import Kernels, small_problem


def with_suitable_rooms(*suitable, rooms):
    """Each event needs a feature of its own, which only these rooms have."""
    events = range(len(suitable))
    return small_problem(
        len(suitable),
        rooms=[9] * rooms,
        needs=[[feature == event for feature in events] for event in events],
        offers=[[room in suitable[feature] for feature in events] for room in range(rooms)],
    )


def test_earlier_events_move_along_to_seat_a_later_one():
    """First come, first served would give rooms 0 and 1, and leave the third event with none."""
    held = Kernels(with_suitable_rooms({0, 1}, {1, 2}, {0}, rooms=3)).hold([4, 4, 4])
    assert (held.rooms, held.hard) == ([1, 2, 0], 0)


def test_a_room_needs_the_seats():
    problem = small_problem(2, [[0], [1], [1]], rooms=[2, 1])
    assert Kernels(problem).hold([0, 0]).rooms == [1, 0]


def test_an_event_left_out_of_the_matching_is_one_violation():
    kernels = Kernels(with_suitable_rooms({0}, {0}, {0, 1}, rooms=2))
    assert kernels.hold([4, 4, 4]).hard == 1
    assert kernels.hold([4, 5, 4]).hard == 0


def test_an_event_with_no_students_still_needs_a_room():
    assert Kernels(small_problem(2, rooms=[5])).hold([7, 7]).hard == 1
