import pytest

from islands import InputError, read_problem
from islands.formats.timetable import read_previous, read_timetable
from islands.model.arrays import NO_ROOM
from tests.support.fet import activity, breaks, constraint, fet_text, ids, pin
from tests.support.runs import islands

THREE = {"First_Activity_Id": 1, "Second_Activity_Id": 2, "Third_Activity_Id": 3}
ROOM = constraint("ActivityPreferredRoom", Activity_Id=1, Room="R1")


@pytest.fixture
def save(tmp_path):
    def save(*constraints, activities=None, old="", new="", name="school.fet", **options):
        text = fet_text(activities or [activity()] * 3, constraints, **options)
        assert old in text
        (tmp_path / name).write_text(text.replace(old, new), "utf-8-sig")
        return tmp_path / name

    return save


def test_sets_become_groups_and_activities_events(save):
    activities = [
        activity(["T1", "T2"], "Y", duration=2, tag=["lab"]),
        activity(Active=False),
        activity(None, ["G1a", "G2"], Number_Of_Students=7),
    ]
    problem = read_problem(save(ROOM, activities=activities))
    assert (problem.events, problem.titles) == (("1", "3"), ("S1 (lab)", "S1"))
    assert (problem.students, problem.group_size.tolist()) == (("G1a", "G1b", "G2"), [10, 10, 15])
    assert problem.enrolment.toarray().tolist() == [[1, 1], [1, 0], [1, 1]]
    assert problem.seats.tolist() == [35, 7]
    assert [problem.domains.rooms(meeting).tolist() for meeting in (0, 1)] == [[0], [NO_ROOM]]


def test_breaks_leave_the_week_and_hours_that_are_times_give_its_clock(save):
    path = save(breaks("D1 H2", "D2 H1", "D2 H2", "D2 H3"), days=2, hours=3)
    text = path.read_text()
    for hour, name in enumerate(["8:00-8:45", "9:00", "13:30"], 1):
        text = text.replace(f">H{hour}<", f">{name}<")
    path.write_text(text)
    problem = read_problem(path)
    periods = [(p.day, p.number, p.start, p.end) for p in problem.week.periods]
    assert periods[:2] == [(0, 1, 480, 525), (0, 3, 810, None)]
    assert problem.closed.tolist() == [False, False, True, True, True]


@pytest.mark.parametrize(
    ("unsupported", "name"),
    [
        (constraint("ThreeActivitiesGrouped", **THREE), "1 ConstraintThreeActivitiesGrouped"),
        (constraint("ActivitiesNotOverlapping", **ids(1, 2), Except="D1"), "with <Except>"),
    ],
)
def test_a_hard_constraint_that_is_not_honoured_is_refused_or_in_the_verdict(
    save, unsupported, name
):
    path = save(unsupported, pin(1, "D1 H1"), pin(2, "D1 H2"), pin(3, "D1 H3"))
    with pytest.raises(InputError, match=rf"{name}.*school\.fet, line \d+\n.*--ignore-unsupported"):
        read_problem(path)
    result = islands("check", path, path, "--ignore-unsupported")
    assert result.returncode == 0
    assert name.removeprefix("1 ") in result.stdout


def test_a_soft_one_is_always_in_the_verdict_and_an_inactive_one_is_nothing(save):
    name, fields = constraint("ThreeActivitiesGrouped", **THREE)
    assert not read_problem(save((name, fields | {"Active": False}))).skipped
    path = save(constraint(name, 90, **THREE), pin(1, "D1 H1"))
    assert "ConstraintThreeActivitiesGrouped" in islands("check", path, path).stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mode": "Terms"}, 'in FET\'s "Terms" mode'),
        ({"mode": None, "version": "5.27.3-morocco8"}, '"Mornings Afternoons" mode'),
        ({"mode": None, "version": "5.44.2-bp"}, '"Block Planning" mode'),
        ({"old": "<Teacher>T1<", "new": "<Teacher>T11<"}, r'line \d+: there is no teacher "T11"'),
        ({"old": "<Activity_Id>1<", "new": "<Activity_Id>9<"}, "there is no activity 9"),
        ({"old": "<Id>2<", "new": "<Id>1<"}, "a second activity has the id 1"),
        ({"old": "<Duration>1<", "new": "<Duration>1.5<"}, 'is "1.5". Use a whole number'),
        ({"old": "age>100<", "new": "age>nan<"}, "from 0 to 100"),
        ({"old": "<Name>G1a<", "new": "<Name>Y<"}, "contains itself"),
        ({"old": "</Rooms_List>", "new": ""}, "not valid XML"),
        ({"old": "<Capacity>40", "new": "<Virtual>true</Virtual><Capacity>40"}, "virtual room"),
        ({"days": 43}, "43 days is more than the limit"),
    ],
)
def test_what_cannot_be_read_is_named(save, options, message):
    with pytest.raises(InputError, match=message):
        read_problem(save(ROOM, **options))


def test_an_entity_is_never_expanded(save):
    path = save(old="<Name>T3<", new="<Name>&secret;<")
    doctype = f'<!DOCTYPE fet [<!ENTITY secret SYSTEM "{path.as_uri()}">]><fet '
    path.write_text(path.read_text().replace("<fet ", doctype))
    with pytest.raises(InputError, match="never expanded"):
        read_problem(path)


def test_an_export_is_the_same_file_with_each_activity_locked_once(save, tmp_path):
    path = save(ROOM, pin(1, "D2 H1"), old=">R1<", new=">R&amp;D &lt;1&gt;<")
    table, locked = tmp_path / "timetable.csv", tmp_path / "locked.fet"
    table.write_text("event,day,period,room\n1,D2,1,R&D <1>\n2,D1,5,\n3,D3,2,\n")
    assert islands("export", path, table, "--out", locked).returncode == 0
    problem, text = read_problem(path), locked.read_text()
    assert read_timetable(locked, problem) == read_timetable(table, problem)
    assert text.count("<ConstraintActivityPreferred") == 4
    assert read_problem(locked).pins.pinned.all()


def test_an_earlier_timetable_may_name_a_room_that_has_gone(save):
    earlier = save(ROOM, pin(1, "D2 H1"), old=">R1<", new=">Old<", name="earlier.fet")
    problem, said = read_problem(save(ROOM)), []
    with pytest.raises(InputError, match='no room "Old"'):
        read_timetable(earlier, problem)
    assert read_previous(earlier, problem, said.append).slots[0] == 5
    assert 'no room "Old"' in said[0]
