from islands.checker.changes import changes, summarise_changes
from tests.support.office import make, placing


def test_each_kind_of_change_is_listed_with_both_places():
    before = placing((0, 0), (1, 0), (2, 0), (3, -1), (-1, -1), (5, 0))
    after = placing((0, 0), (4, 0), (2, 1), (3, 0), (1, 1), (-1, -1))
    found = changes(make("ABCDEF", previous=before), after)
    assert [str(change) for change in found] == [
        "F: Tue period 3 in room R1 -> unplaced",
        "B: Mon period 2 in room R1 -> Tue period 2 in room R1",
        "C: Mon period 3 in room R1 -> Mon period 3 in room R2",
        "D: Tue period 1 in a room that has gone -> Tue period 1 in room R1",
        "E: not placed -> Mon period 2 in room R2",
    ]
    assert "1 meeting moved to another time; 2 meetings changed room" in summarise_changes(found)


def test_an_unchanged_timetable_moves_nothing():
    timetable = placing((0, 0), (-1, -1))
    assert summarise_changes(changes(make("AB", previous=timetable), timetable)) == "Nothing moved."
