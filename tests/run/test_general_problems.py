"""Problems for the general solver, from file to results."""

import logging
from pathlib import Path

import pytest

import islands
from islands.formats.itc2019.write import write_itc2019
from islands.formats.timetable import read_timetable
from islands.model.rule_types import describe
from islands.model.rules import Rule
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from tests.support.runs import job_of, stopping, table, with_extras
from tests.support.terms import random_term

SCHOOL = Path(__file__).parents[1] / "formats/samples/school.ctt"


def solve(problem, out, **options):
    return islands.solve(problem, steps=2000, islands=2, out=out, **options)


def test_a_curriculum_problem_gets_its_own_format_and_official_cost(tmp_path):
    result = solve(SCHOOL, tmp_path)
    assert result.score.soft_by_rule["enough_seats"] == 10  # 40 people in 35 seats, twice
    assert "last_slot" not in result.score.soft_by_rule
    assert result.files["timetable"].read_text().startswith("Logic Big ")
    assert result.as_dict()["sections"] is None
    assert result.run.standard_weights


def test_a_term_gets_the_competitions_xml_and_its_times_and_sections_in_parquet(tmp_path):
    write_itc2019(random_term(6, required=False), tmp_path / "term.xml")
    result = solve(tmp_path / "term.xml", tmp_path)
    assert result.feasible
    assert read_timetable(result.files["timetable"], result.problem) == result.timetable
    xml = result.files["timetable"].read_text()
    for row in table(tmp_path, "assignments"):
        assert (
            '<class id="{event}" days="{days}" start="{start}" weeks="{weeks}"'.format(**row) in xml
        )
    assert len(table(tmp_path, "sections")) == xml.count("<student ") > 0
    again = solve(tmp_path / "term.xml", None, previous=result.files["timetable"], seed=2)
    assert again.moved == []


def test_long_and_roomless_meetings_and_sections_reach_the_result_and_the_files(tmp_path):
    result = solve(with_extras(), tmp_path)
    lecture, *_, walk = result.rows()
    assert (lecture["length"], lecture["weeks"], walk["room"]) == (2, "101", None)
    assert walk["day"] is not None
    assert [row["student"] for row in result.section_rows()] == ["0", "1", "2"]
    assert result.as_dict()["sections"] == str(tmp_path / table(tmp_path, "runs")[0]["sections"])
    assert read_timetable(result.files["timetable"], result.problem) == result.timetable
    assert set(result.score.soft_by_rule) <= {"min_per_day", "unavailable"}


@pytest.mark.slow
def test_a_run_with_sections_resumes_as_if_it_had_never_stopped(tmp_path):
    job = job_of(random_term(2, required=False), steps=200_000, migration__interval=0.2)
    engine, stop = stopping(LocalEngine())
    stopped = run_job(job, engine, tmp_path, stop=stop, page=False)
    assert stopped.status == "interrupted"
    resumed = resume_run(tmp_path, stopped.run.run_id, LocalEngine(), page=False)
    assert resumed.timetable == run_job(job, LocalEngine()).timetable


@pytest.fixture
def office(tmp_path):
    tables = {
        "events": "event,teacher\nAlgebra,Dr Alpha\nBotany,Dr. Alpha\n",
        "rooms": "room,capacity\nHall,10\n",
        "enrolments": "Wer,event\ns1,Algebra\ns1,Botany\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return tmp_path


def test_from_python_a_column_can_be_named_and_no_warning_is_lost(office, caplog):
    with caplog.at_level(logging.WARNING, "islands"):
        result = solve(office, None, columns={"enrolments.student": "Wer"})
    (warning,) = result.warnings
    assert '"Dr Alpha", "Dr. Alpha"' in warning
    assert warning in caplog.text


def test_the_summary_gives_the_cost_by_part_and_the_worst_wishes():
    result = solve(with_extras(), None)
    lines = str(result).splitlines()
    assert lines[lines.index("Soft cost by part:") + 1].split(None, 1) == [
        str(result.soft),
        describe("min_per_day"),
    ]
    assert lines[lines.index("Worst unmet wishes:") + 1].strip() == str(result.wishes[0])


def test_with_no_timetable_the_summary_names_the_row_to_relax():
    rule = Rule(type="max_per_day", kind="student", value=1, place="rules.csv, row 7")
    result = solve(with_extras(rules=(rule,)), None)  # the lecture lasts two periods
    assert not result.feasible
    assert "rules.csv, row 7" in result.as_dict()["blame"][0].lower()
    assert f"Most to blame:\n  {result.blame[0]}" in str(result)
