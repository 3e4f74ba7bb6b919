"""`check` from tables: what its verdict says was checked, and the rows that it names."""

from dataclasses import replace

import pytest

from islands.checker.api import check
from islands.errors import InputError

TABLES = {
    "week": "day,period\nMon,1 to 3\nTue,1 to 3",
    "rooms": "room,capacity\nR1,40\nR2,40",
    "events": "event,teachers\nA,Ada\nB,Ada\nC,",
    "enrolments": "student,event\nS1,A\nS2,B",
}
APART = "A,Mon,1,R1\nB,Tue,2,R2\nC,Mon,2,R1"
FORTNIGHT = "event,teachers,weeks,meetings\nA,Ada,odd,1\nB,Ada,even,1\nC,,,1"


@pytest.fixture
def checked(tmp_path):
    def run(places=APART, **tables):
        (tmp_path / "office").mkdir(exist_ok=True)
        for name, text in (TABLES | tables).items():
            (tmp_path / f"office/{name}.csv").write_text(f"{text}\n")
        (tmp_path / "plan.csv").write_text(f"event,day,period,room\n{places}\n")
        return check(tmp_path / "office", places and tmp_path / "plan.csv", notify=lambda _: None)

    return run


def test_a_verdict_counts_what_was_checked(checked):
    verdict = checked(groups="group,size\nS2,25", rules="rule,kind,value\nmax_per_day,teacher,2")
    assert verdict.as_dict()["checked"] == {
        **{"meetings": 3, "rooms": 2, "teachers": 1, "students": 1, "groups": 1, "people": 26},
        **{"rules": 1, "without_teacher": 1, "without_students": 1},
    }
    assert verdict.lines()[-4:-1] == [
        "Checked 3 meetings, 2 rooms, 1 teacher, 1 student, 1 group and 1 rule.",
        "  1 meeting has no teacher.",
        "  1 meeting has no students.",
    ]


@pytest.mark.parametrize("places", [APART, None])
def test_no_teachers_beside_an_unread_column_is_said_in_the_verdict(checked, places):
    found = checked(places, events="event,Colour\nA,red\nB,red\nC,blue")
    assert "no teacher was checked" in str(found)
    assert 'Not read: column "Colour" of events.csv' in str(found)
    assert [each["name"] for each in found.as_dict()["skipped"]] == ["Colour"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("same_time,event,A|B,", "no effect, because A and B share no week"),
        ("same_room,event,A|B,", "no effect, because A and B share no week"),
        ("one_day,event,A,", "a single meeting"),
        ("max_per_day,teacher,,6", "no day has more than 3 periods"),
        ("max_days,teacher,,5", "the week has only 2 days"),
    ],
)
def test_a_rule_that_can_never_apply_draws_a_warning(checked, row, words):
    verdict = checked(events=FORTNIGHT, rules=f"rule,kind,name,value\n{row}")
    (warning,) = verdict.as_dict()["warnings"]
    assert verdict.feasible and words in warning and "rules.csv, row 2" in warning


def test_events_that_are_tied_through_a_third_draw_no_warning(checked):
    assert not checked(events=FORTNIGHT, rules="rule,kind,name\nsame_room,event,A|B|C").warnings


def test_a_missing_sections_file_is_named_and_the_sections_are_not_blamed(checked):
    verdict = checked(
        events="event,section_of\nA,Lab\nB,Lab\nC,", enrolments="student,event\nS1,Lab"
    )
    assert "plan.sections.csv is missing" in verdict.warnings[-1]
    assert "plan.sections.csv is missing" in verdict.violations[0].message
    assert verdict.blame == []


FAMILY = {"groups": "group,size,parent\nYear,,\nS1,9,Year\nS2,9,Year"}


@pytest.mark.parametrize(
    ("table", "text", "others", "row"),
    [
        ("unavailable", "kind,name,day\nteacher,Ada,Mon", {}, "unavailable to teacher Ada"),
        ("unavailable", "kind,name,day\nstudent,Year,Mon", FAMILY, "unavailable to group Year"),
        ("pins", "event,day,period\nA,Tue,3", {}, "the pin of A to Tue period 3"),
        ("order", "before,after\nB,A", {}, "the order B before A"),
    ],
)
def test_a_breach_names_its_row_in_whichever_table(checked, table, text, others, row):
    verdict = checked(**{table: text}, **others)
    (breach,) = verdict.violations
    assert breach.rows[0].endswith(f"{row} ({table}.csv, row 2)")
    assert breach.message.endswith(f"See {table}.csv, row 2.")
    assert "Most to blame" not in str(verdict) and verdict.blame[0].row == breach.rows[0]


@pytest.mark.parametrize(
    ("tables", "places"),
    [
        (
            {"unavailable": "kind,name,day\nstudent,Year,Mon\nstudent,S1,Tue", **FAMILY},
            "row 2; unavailable.csv, row 3",
        ),
        ({"pins": "event,day,period\nA,Mon,1\nB,Mon,1"}, "pins.csv, row 2; pins.csv, row 3"),
        ({"order": "before,after\nA,B\nB,A"}, "order.csv, row 2; order.csv, row 3"),
    ],
)
def test_a_proof_names_the_rows_that_it_rests_on(checked, tables, places):
    found = checked(None, **tables)
    assert found.impossible and places in found.findings[0].message
    assert len(found.to_arrow().to_pylist()[0]["rows"]) == 2


def test_the_breaches_make_one_table(checked):
    verdict = checked("A,Mon,1,R1\nB,Mon,1,R2\nC,Mon,2,R1")
    clash, *wishes = verdict.to_arrow().to_pylist()
    assert (clash["rule"], clash["hard"], clash["names"]) == ("teacher_clashes", True, ["Ada"])
    assert sum(wish["cost"] for wish in wishes) == verdict.soft == 2


def test_objects_are_taken_in_place_of_files_and_keep_their_weights(checked):
    first = checked()
    dearer = check(first.problem, first, settings={"weights.single_class": 7})
    assert (first.soft, dearer.soft, check(dearer.problem, first.timetable).soft) == (2, 14, 14)
    with pytest.raises(InputError, match="matched by name"):
        check(replace(first.problem, rooms=("R2", "R1")), first)
    with pytest.raises(InputError, match="not a list"):
        check(first.problem, [1, 2, 3])
