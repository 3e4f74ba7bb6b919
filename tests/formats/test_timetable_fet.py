"""Locks and earlier places in FET's files."""

from islands.checker.changes import compare
from islands.formats.fet.timetable import write_locked
from islands.formats.problem import read_problem
from islands.formats.tables.timetable.rows import write_csv
from islands.formats.timetable import read_previous, read_timetable
from tests.support.fet import activity, constraint, fet_text
from tests.support.office import placing

PLAN = placing((0, 0), (1, 2), (12, -2), (3, -2))


def school(path, count=4, days=3):
    wishes = [
        constraint("ActivityPreferredRoom", weight=50, Activity_Id=n, Room="R1") for n in (1, 2)
    ]
    path.write_text(fet_text([activity()] * count, wishes, days=days))
    return read_problem(path, lambda _: None)


def test_locks_survive_both_forms(tmp_path):
    problem = school(tmp_path / "school.fet")
    timetable = placing((0, 0), (1, 0), (2, -2), (3, -2)).with_locks([3, 1, 0, 0])
    for write, name in (write_locked, "locked.fet"), (write_csv, "plan.csv"):
        write(problem, timetable, tmp_path / name)
        assert read_timetable(tmp_path / name, problem) == timetable


def test_an_earlier_timetable_keeps_what_the_problem_has_lost(tmp_path):
    path = tmp_path / "school.fet"
    write_locked(school(path), PLAN, tmp_path / "old.fet")
    (tmp_path / "old.fet").write_text((tmp_path / "old.fet").read_text().replace(">R3<", ">Hut<"))
    problem = school(path, count=3, days=2)
    old = read_previous(tmp_path / "old.fet", problem, lambda _: None)
    assert [*map(str, compare(problem, old, placing((0, 0), (1, 0), (2, -2))).changes)] == [
        "4: D1 period 4 -> cancelled",
        "3: D3 period 3 -> D1 period 3",
        "2: D1 period 2 in room Hut -> D1 period 2 in room R1",
    ]
