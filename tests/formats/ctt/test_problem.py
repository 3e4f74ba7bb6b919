import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from tests.support.samples import SAMPLES, edited

TEXT = (SAMPLES / "school.ctt").read_text("utf-8")


@pytest.fixture(scope="module")
def clean():
    return read_problem(SAMPLES / "school.ctt")


def test_courses_are_events_and_curricula_are_students(clean):
    assert (clean.name, clean.source, clean.week.slots) == ("school", "ctt", 6)
    assert (clean.events, clean.rooms) == (("Logic", "Prevention", "Optics"), ("Big", "Small"))
    assert (clean.students, clean.teachers) == (("Year1", "Year2"), ("t1", "t2"))
    assert (clean.meetings.tolist(), clean.seats.tolist()) == ([2, 1, 2], [40, 15, 25])
    assert clean.capacity.tolist() == [35, 20]
    assert clean.enrolment.toarray().tolist() == [[1, 1, 0], [0, 0, 1]]
    assert clean.teaching.toarray().tolist() == [[1, 0, 1], [0, 1, 0]]
    assert np.argwhere(clean.event_unavailable).tolist() == [[0, 2], [2, 3]]
    assert clean.suitable.all()


def test_the_only_costs_are_the_competitions_four(clean):
    assert [(r.type, r.members, r.value, r.weight) for r in clean.extras.rules] == [
        ("enough_seats", (), 0, 1),
        ("min_days", (0,), 2, 5),
        ("min_days", (1,), 1, 5),
        ("min_days", (2,), 1, 5),
        ("isolated", (), 0, 2),
        ("same_room", (), 0, 1),
    ]
    assert clean.extras.has_rules_table
    assert set(clean.weights.model_dump(exclude={"moved"}).values()) == {0}


@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        (TEXT, TEXT.replace("\n", " \r\n").replace(" ", "\t"), "utf-16"),
        (TEXT, TEXT.replace("\n\n", "\n").replace(" ", "\xa0"), "utf-8-sig"),
        ("Name: School", "\nName: Università di prova", "cp1252"),
        ("Days: 2", "days:2", "utf-8"),
        ("\nEND.\n", "", "utf-8"),
        ("Year2 1 Optics", "Year2 2 Optics Optics", "utf-8"),
    ],
    ids=range(6),
)
def test_another_way_of_saving_it_is_the_same_problem(tmp_path, clean, old, new, encoding):
    path = edited(tmp_path, "school.ctt", old, new, encoding=encoding)
    assert read_problem(path).fingerprint == clean.fingerprint


def test_the_extended_format_is_read_with_a_warning(tmp_path, clean):
    header = "Min_Max_Daily_Lectures: 1 2\nUnavailabilityConstraints: 2\nRoomConstraints: 1"
    path = edited(
        tmp_path,
        *("school.ctt", "Constraints: 2", header, "END.", "ROOM_CONSTRAINTS:\nLogic Small\nEND."),
        *(part for value in ("40", "15", "25", "35", "20") for part in (value, f"{value} 1")),
    )
    notes = []
    problem = read_problem(path.rename(tmp_path / "school.ectt"), notes.append)
    assert problem.fingerprint == clean.fingerprint
    assert "room constraints play no part" in notes[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TEXT, "", "the file is empty"),
        ("Days: 2\n", "", 'the header has no "Days:" line'),
        ("Days: 2", "Dayz: 2", 'line 4: .* Did you mean "Days:"'),
        ("Days: 2", "Days: 2\nDays: 3", 'line 5: "Days:" is already on line 4'),
        ("Days: 2", "Days: 43", "line 4: .* from 1 to 42"),
        ("Courses: 3", "Courses: 99999999", "line 2: .* to 50,000"),
        ("Courses: 3", "Courses: 2", "line 12: COURSES: has more than the 2 lines"),
        ("Optics 1 0\n\nEND.\n", "", "line 7: the header promises 2 lines .* there are 1"),
        ("ROOMS:", "ROOMZ:", 'line 14: there is no section "ROOMZ:"'),
        ("END.", "END.\nLogic 0 0", 'line 27: this follows "END."'),
        ("Logic t1", "Logic Dr X", "line 10: .* does not have 5 values"),
        ("t1 2 2", "t1 two 2", 'line 10: the number of lectures is "two"'),
        ("Big 35", "Big -35", 'line 15: the number of seats is "-35"'),
        ("Optics t1", "Logic t1", 'line 12: course "Logic" is already on line 10'),
        ("Small 20", "Big 20", 'line 16: room "Big" is already on line 15'),
        ("Year2", "Year1", 'line 20: curriculum "Year1" is already on line 19'),
        ("Year1 2", "Year1 3", "line 19: .* promises 3 courses but lists 2"),
        ("1 Optics", "1 Optic", 'line 20: there is no course "Optic". Did you mean "Optics"'),
        ("Logic 0 2", "Logic 0 3", 'line 23: the period is "3". Use a whole number from 0 to 2'),
    ],
    ids=lambda value: value[:25],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"school.ctt(, |: ){message}"):
        read_problem(edited(tmp_path, "school.ctt", old, new))


def test_every_public_instance_loads_in_silence(shared):
    notes = []
    problems = [read_problem(path, notes.append) for path in shared.glob("instances/ctt/*.ctt")]
    lectures = {problem.name: problem.meeting_count for problem in problems}
    assert (lectures["comp01"], lectures["comp07"], notes) == (160, 434, [])


def test_a_course_with_no_lectures_is_said_to_cost_nothing(tmp_path):
    path = edited(tmp_path, "school.ctt", "Logic t1 2 2", "Logic t1 0 2")
    [warning] = read_problem(path).warnings
    assert 'line 10: 1 course with no lectures, so left out of the cost: "Logic"' in warning
    assert "adds 10 to every timetable" in warning
