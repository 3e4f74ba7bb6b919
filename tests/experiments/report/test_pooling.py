"""Which runs are counted, and with which others."""

import json
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from islands.errors import InputError
from islands.experiments.report.report import build_report
from tests.support.results import store_runs

RULES = "last_slot", "three_in_a_row", "single_class", "same_day"


def test_a_folder_given_twice_or_copied_counts_once(tmp_path):
    store_runs(tmp_path / "a", [1, 2, 3])
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    report = build_report([tmp_path / "a", tmp_path / "a" / "runs", tmp_path / "b"])
    assert (report.runs, report.notes) == (3, [])


def test_of_two_tries_at_a_seed_the_first_counts_not_the_better(tmp_path):
    store_runs(tmp_path / "b", [50])
    store_runs(tmp_path / "a", [10])
    report = build_report([tmp_path / "a", tmp_path / "b"])
    assert [(row.runs, row.best) for row in report.summary] == [(1, 50)]
    assert "Not counted: 1 run" in report.notes[0]


@pytest.mark.parametrize(
    ("change", "compared"),
    [
        ({"budget_seconds": 10.5}, False),
        ({"budget_steps": 10}, False),
        ({"until_feasible": True}, False),
        ({"instance_hash": "edited"}, False),
        ({"previous_hash": "earlier"}, False),
        ({"config_hash": "x", "settings": '{"weights": {"last_slot": 5}}'}, False),
        ({"config_hash": "x"}, True),
        ({"islands": 4}, True),
    ],
)
def test_unlike_runs_are_never_pooled(tmp_path, change, compared):
    store_runs(tmp_path, [1, 2])
    store_runs(tmp_path, [7, 8], **change)
    report = build_report([tmp_path])
    assert sorted(row.mean for row in report.summary) == [1.5, 7.5]
    assert len({(row.instance, row.config, row.budget) for row in report.summary}) == 2
    assert bool(report.comparisons) == compared


def test_configurations_of_one_name_are_told_apart_by_their_settings(tmp_path):
    for size, seconds in ((4, 10.0), (8, 10.0), (16, 60.0)):
        settings = json.dumps({"population": {"size": size, "tournament": 2}})
        store_runs(tmp_path, [1], config_hash=str(size), settings=settings, budget_seconds=seconds)
    labels = [row.config for row in build_report([tmp_path]).summary]
    assert labels == ["one (population.size=4)", "one (population.size=8)", "one"]


def test_a_configuration_keeps_its_name_where_a_problem_zeroes_its_weights(tmp_path):
    for instance, weight in ("plain", 1), ("curricula", 0):
        for size in 4, 8:
            settings = {"weights": dict.fromkeys(RULES, weight), "population": {"size": size}}
            given = {"config_hash": f"{weight}{size}", "settings": json.dumps(settings)}
            store_runs(tmp_path, [size], instance=instance, standard_weights=True, **given)
    (test,) = build_report([tmp_path]).wilcoxon
    assert (test.first, test.instances, test.wins) == ("one (population.size=4)", 2, 2)


def test_unfinished_runs_are_named_until_a_finished_one_takes_their_place(tmp_path):
    store_runs(tmp_path, [None, None], status="failed", error="no memory")
    store_runs(tmp_path, [5])
    report = build_report([tmp_path])
    assert report.runs == 1
    assert [(run.key.seed, run.error) for run in report.unfinished] == [(2, "no memory")]
    assert "1 failed run" in report.notes[0]
    assert "no memory" in report.notes[0]


def test_damaged_and_foreign_files_are_named_and_skipped(tmp_path):
    first, *_ = store_runs(tmp_path, [1, 2, 3])
    cut = tmp_path / "runs" / f"{first.run_id}.parquet"
    cut.write_bytes(cut.read_bytes()[:500])
    (tmp_path / "runs" / "notes.txt").write_text("remember the milk")
    (tmp_path / "runs" / "empty.parquet").touch()
    pq.write_table(pa.table({"price": [3]}), tmp_path / "runs" / "shop.parquet")
    report = build_report([tmp_path])
    assert report.runs == 2
    names = {path.name for path in report.skipped}
    assert names == {cut.name, "notes.txt", "empty.parquet", "shop.parquet"}


def test_a_folder_above_the_results_gets_a_pointer(tmp_path):
    store_runs(tmp_path / "monday", [1])
    with pytest.raises(InputError, match=r"Did you mean .*monday"):
        build_report([tmp_path])
