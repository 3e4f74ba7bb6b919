"""Sweeps and reports on the problems that bring their own soft rules."""

import pytest

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.errors import InputError
from islands.experiments import api
from islands.experiments.experiment import grid
from islands.experiments.instances import find_problems
from islands.experiments.report.report import build_report
from islands.experiments.sweep import sweep
from islands.formats.itc2019.write import write_itc2019
from islands.formats.tim.problem import write_tim
from islands.results.published import read_published
from islands.run.local import LocalEngine
from tests.support.fet import activity, constraint, fet_text
from tests.support.runs import crowded
from tests.support.terms import random_term

pytestmark = pytest.mark.slow

FILES = {
    # Ten students in a room for six cost 4 in each of two lectures, and no timetable does better.
    "curricula.ctt": "Name: Tiny\nCourses: 1\nRooms: 1\nDays: 2\nPeriods_per_day: 2\nCurricula: 0\n"
    "Constraints: 0\nCOURSES:\nc t 2 2 10\nROOMS:\nr 6\nCURRICULA:\n"
    "UNAVAILABILITY_CONSTRAINTS:\nEND.\n",
    "office/events.csv": "event,duration,meetings\nLab,2,2\n",
    "office/rooms.csv": "room,capacity\nR,5\n",
    "office/enrolments.csv": "Who,event\nAda,Lab\n",
    "office/rules.csv": "rule,kind,value,weight\nmax_per_day,student,1,3\n",
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set" / "office").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / "set" / name).write_text(text)
    return tmp_path / "set"


def trials_in(*paths):
    return grid(find_problems(paths), [load_config()], Budget(steps=5_000), [1], islands=1)


def test_a_mixed_folder_is_run_once_and_reported_as_one_configuration(folder, tmp_path):
    out = tmp_path / "out"
    (folder / "office" / "enrolments.csv").write_text("student,event\nAda,Lab\n")
    write_itc2019(random_term(1, required=False), folder / "term.xml")
    write_tim(crowded(), folder / "crowded.tim")
    assert sweep(trials_in(folder), out, LocalEngine(1)).done == 4

    for solution in [*out.glob("timetables/*.xml"), *out.glob("timetables/*.sol")]:
        (folder / solution.name).write_bytes(solution.read_bytes())
    again = sweep(trials_in(folder), out, lambda: pytest.fail("started an engine for nothing"))
    assert (again.total, again.already_done) == (4, 4)

    (tmp_path / "known.csv").write_text("instance,best_known\ncurricula,4\noffice,6\n")
    report = build_report([out], read_published(tmp_path / "known.csv"))
    assert {row.config for row in report.summary} == {"default"}
    (total,) = report.totals
    assert (total.sum_mean, total.ratio_to_best) == (8 + 6, pytest.approx(2**0.5))


def test_a_heading_can_be_named(folder, tmp_path):
    columns = {"enrolments.student": "Who"}
    result = sweep(trials_in(folder / "office"), tmp_path, LocalEngine(1), columns=columns)
    assert result.runs["soft"].to_pylist() == [6]


def test_a_fet_file_is_found_and_what_it_cannot_honour_is_left_out_only_if_asked(tmp_path):
    (tmp_path / "school.fet").write_text(fet_text([activity()], [constraint("OfAnotherKind")]))
    given = {"seeds": 1, "steps": 1000, "islands": 1, "out": tmp_path / "out"}
    with pytest.raises(InputError, match="OfAnotherKind"):
        api.sweep(tmp_path, **given)
    (found,) = api.best(api.sweep(tmp_path, ignore_unsupported=True, **given))
    assert found.checked
