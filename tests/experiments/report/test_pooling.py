"""Which runs are counted, and with which others."""

import json
import re
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from islands.errors import InputError
from islands.experiments.report.report import build_report
from islands.results.schema import Progress
from islands.results.store import write_run
from tests.support.results import make_run, store_runs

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
    assert (
        "disagree, and the earliest counts: alpha with one, seed 1 (50 then 10)" in report.notes[1]
    )


@pytest.mark.parametrize(
    ("change", "compared"),
    [
        ({"budget_seconds": 10.5}, False),
        ({"budget_steps": 10}, False),
        ({"until_feasible": True}, False),
        ({"target": 0}, False),
        ({"stall_seconds": 2.0}, False),
        ({"instance_hash": "edited"}, False),
        ({"previous_hash": "earlier"}, False),
        ({"config_hash": "x", "settings": '{"weights": {"last_slot": 5}}'}, False),
        ({"config_hash": "x"}, True),
        ({"islands": 4}, True),
        ({"start_hash": "given"}, True),
        ({"version": "0.2.0"}, True),
        ({"settings": '{"population": {"size": 8}}'}, True),  # a default has changed
    ],
)
def test_unlike_runs_are_never_pooled(tmp_path, change, compared):
    store_runs(tmp_path, [1, 2])
    store_runs(tmp_path, [7, 8], **change)
    report = build_report([tmp_path])
    assert sorted(row.mean for row in report.summary) == [1.5, 7.5]
    assert len({(row.instance, row.config, row.budget, row.weights) for row in report.summary}) == 2
    assert any(table.strong for table in report.tables()) == compared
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
    unfinished = report.as_dict()["unfinished"]
    assert [(run["seed"], run["error"]) for run in unfinished] == [(2, "no memory")]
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


def test_the_same_instance_or_settings_under_another_name_are_matched(tmp_path):
    for config in "abc":
        store_runs(tmp_path, [1, 2], config=config)
    for config, digest in ("a", "a-h"), ("b", "b-h"), ("mine", "c-h"):
        store_runs(tmp_path, [3], instance="beta", config=config, config_hash=digest)
    write_run(tmp_path, make_run(5, seed=3, config="a", instance="copy", instance_hash="alpha-h"))
    report = build_report([tmp_path])
    assert [(row.instance, row.means) for row in report.results] == [
        ("alpha", {"a": 8 / 3, "b": 1.5, "c": 1.5}),
        ("beta", {"a": 3, "b": 3, "c": 3}),
    ]
    assert report.friedman[0].instances == 2
    assert "alpha, copy are the same problem" in str(report)
    assert "c, mine have the same settings" in str(report)


def test_a_test_that_cannot_be_made_says_why(tmp_path):
    for instance, configs in ("alpha", "abc"), ("beta", "ab"):
        for config in configs:
            store_runs(tmp_path, [1], instance=instance, config=config)
    report = build_report([tmp_path])
    assert report.friedman == []
    assert re.search("Friedman.* cannot be made: .* no finished run of c on beta", str(report))


def test_instances_with_their_own_budgets_and_settings_share_a_table_and_its_tests(tmp_path):
    for instance, seconds in ("small", 10.0), ("large", 90.0):
        for cost, config in enumerate("abc"):
            settings = json.dumps({"paper": {"s_max": seconds}, "population": {"size": cost}})
            given = {"settings": settings, "config_hash": settings, "budget_seconds": seconds}
            store_runs(tmp_path, [cost], instance=instance, config=config, **given)
    report = build_report([tmp_path])
    (table,) = report.tables("results")
    assert table.rows[:2] == [
        ["large", "90 s", "0.0", "1.0", "2.0"],
        ["small", "10 s", "0.0", "1.0", "2.0"],
    ]
    assert [test.mean_ranks for test in report.friedman] == [{"a": 1, "b": 2, "c": 3}]
    assert "a does not have the same paper.s_max on every instance." in report.notes


def test_budgets_are_compared_when_they_are_what_was_varied(tmp_path):
    for seconds in 10, 20:
        given = {"config": f"time={seconds}", "config_hash": "h", "budget_seconds": float(seconds)}
        store_runs(tmp_path, [100 - seconds], **given)
    assert [row.means for row in build_report([tmp_path]).results] == [
        {"time=10": 90, "time=20": 80}
    ]


@pytest.mark.parametrize(
    ("given", "note"),
    [
        ({"search_seconds": 14.0}, "alpha with two (up to 1.40 times the time)"),
        ({"budget_steps": 100, "moves": 600}, "alpha with two (up to 3.00 times the steps)"),
        ({"cpu": "Fast"}, "different machines: Fast, Slow"),
        ({"cores": 1}, "more islands than cores"),
        ({"as_planned": False}, "1 run that did not have the stated budget"),
    ],
)
def test_what_would_make_a_comparison_unfair_is_noted(tmp_path, given, note):
    store_runs(tmp_path, [2], cpu="Slow", search_seconds=10.2)
    assert build_report([tmp_path]).notes == []
    store_runs(tmp_path, [1], config="two", **given)
    assert note in " ".join(build_report([tmp_path]).notes)


def test_without_a_plan_the_seeds_that_a_rival_has_are_missed(tmp_path):
    store_runs(tmp_path, [1, 2, 3, 4], config="a")
    store_runs(tmp_path, [1], config="b")
    report = build_report([tmp_path])
    assert "Missing: alpha with b (seeds 2-4)" in report.notes[0]
    assert "From 5 of 8 runs" in report.to_latex("comparisons")


def test_re_planned_runs_are_measured_by_what_the_search_minimised(tmp_path):
    for config, soft, with_moves in ("restless", 5, 305), ("steady", 9, 109):
        progress = [Progress(island=0, seconds=1.0, steps=1, hard=0, unplaced=0, cost=with_moves)]
        write_run(tmp_path, make_run(soft, config=config, previous_hash="earlier"), progress)
    report = build_report([tmp_path])
    assert [(row.means, row.winners) for row in report.results] == [
        ({"restless": 305, "steady": 109}, ["steady"])
    ]
    assert report.to_text("summary").startswith("Soft cost plus moves")
