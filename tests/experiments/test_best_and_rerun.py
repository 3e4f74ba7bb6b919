import shutil
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from islands import InputError, read_problem, solve
from islands.checker.score import score
from islands.experiments.api import best, report, sweep
from islands.experiments.rerun import rerun
from islands.experiments.stored_problems import ProblemFinder
from islands.formats.timetable import read_timetable
from islands.run.local import LocalEngine
from tests.support.results import store_runs

RELEASE = Path(__file__).parents[1] / "results/release-2"
SMALL = {"steps": 4000, "islands": 1}


@pytest.fixture
def swept(tmp_path):
    problem = shutil.copy(RELEASE / "problems/crowded.tim", tmp_path)
    return sweep(problem, seeds=range(3), out=tmp_path / "out", **SMALL)


def cheapest_first(swept):
    return swept.to_arrow().sort_by("soft").to_pylist()


def again(folder, run_id, *problems):
    return rerun(folder, run_id, LocalEngine, ProblemFinder(problems), lambda _: None)


def test_the_best_seed_is_checked_and_copied(swept, tmp_path):
    (found,), row = best(swept, out=tmp_path), cheapest_first(swept)[0]
    assert (found.run_id, found.soft, found.checked) == (row["run_id"], row["soft"], True)
    assert found.timetable == tmp_path / "crowded-best.sln"
    problem = read_problem(tmp_path / "crowded.tim")
    assert score(problem, read_timetable(found.timetable, problem)).soft == found.soft


def test_a_timetable_that_no_longer_passes_is_passed_over(swept):
    first, second, third = cheapest_first(swept)
    path = swept.out / first["timetable"]
    path.write_text("0 0\n" * len(path.read_text().splitlines()))
    (swept.out / second["timetable"]).unlink()
    found = best(swept)
    assert found[0].run_id == third["run_id"]
    assert ["not feasible" in note for note in found.notes] == [True, False]


def test_other_weights_cannot_win(swept, tmp_path):
    free = {"weights.last_slot": 0, "weights.three_in_a_row": 0, "weights.single_class": 0}
    solve(tmp_path / "crowded.tim", settings=free, out=swept.out, **SMALL)
    assert [found.soft for found in best(swept)] == [cheapest_first(swept)[0]["soft"]]


def test_an_instance_with_no_feasible_run_is_named(tmp_path):
    store_runs(tmp_path, [None], timetable="timetables/any.sln")
    assert (found := best(tmp_path)) == []
    assert found.infeasible == ["alpha"]


def test_an_earlier_releases_runs_are_checked_once_their_problems_are_named(tmp_path):
    assert not any(found.checked for found in best(RELEASE / "sweep"))
    found = best(RELEASE / "sweep", problems=RELEASE / "problems", out=tmp_path)
    assert len(found) > 4
    assert all(each.checked for each in found)
    assert all(each.checked for each in best(RELEASE / "finished"))  # from their populations
    (term,) = (each for each in found if each.instance == "term")
    assert term.sections == tmp_path / "term-best.sections.csv"


def test_a_run_comes_out_the_same_also_from_its_settings_file(tmp_path):
    problem, out = RELEASE / "problems/faculty", tmp_path / "out"
    earlier = next(RELEASE.glob("finished/timetables/faculty-*[0-9a-f].csv"))
    given = {"steps": 4000, "islands": 2, "previous": earlier}
    (row,) = sweep(
        problem, seeds=5, settings={"weights.moved": 1}, out=out, **given
    ).runs.to_pylist()
    assert again(out, None).same
    origins = {origin.subject: origin.detail for origin in report(out).provenance}
    assert origins["instance"] == str(problem)
    assert "numba" in origins["software"]
    assert solve(problem, seed=5, config=origins["configuration"], **given).soft == row["soft"]


def test_a_run_that_comes_out_differently_says_how(swept):
    first, second, _ = cheapest_first(swept)
    path = swept.out / "runs" / f"{first['run_id']}.parquet"
    row = first | {"seed": second["seed"], "version": "0.0.1"}
    pq.write_table(pa.Table.from_pylist([row], swept.runs.schema), path)
    outcome = again(swept.out, first["run_id"])
    assert (outcome.same, outcome.soft) == (False, second["soft"])
    assert "meetings changed" in str(outcome)
    assert "islands was 0.0.1" in str(outcome)


def test_a_problem_that_has_changed_is_not_taken_for_the_runs(swept, tmp_path):
    run_id, path = swept.runs["run_id"][0].as_py(), tmp_path / "crowded.tim"
    shutil.copy(RELEASE / "problems/school.ctt", path)
    with pytest.raises(InputError, match=r"crowded\.tim has changed"):
        again(swept.out, run_id)
    assert again(swept.out, run_id, RELEASE / "problems").same


def test_a_timed_run_is_not_repeated(tmp_path):
    store_runs(tmp_path, [1])
    with pytest.raises(InputError, match="only a run with --steps"):
        again(tmp_path, None)
