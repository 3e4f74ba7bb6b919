from dataclasses import replace

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.identity import new_run_id, run_key
from islands.results.schema import SCHEMAS
from islands.results.store import read_file, read_table, table_path, write_run
from tests.support.results import make_run


def reason_for_skipping(path):
    reasons = []
    assert read_file(path, "runs", lambda _, reason: reasons.append(reason)) is None
    return reasons[0]


@pytest.fixture
def stored(tmp_path):
    run = make_run(7, counts={"swaps": 3}, seed=2**63 - 1)
    write_run(tmp_path, run)
    return run, table_path(tmp_path, "runs", run.run_id)


def test_a_run_reads_back_as_it_was_written(tmp_path, stored):
    rows = read_table(tmp_path, "runs", pytest.fail).to_pylist(maps_as_pydicts="strict")
    assert rows == [vars(stored[0])]


def test_writing_a_run_again_replaces_it(tmp_path, stored):
    write_run(tmp_path, replace(stored[0], soft=5))
    assert read_table(tmp_path, "runs", pytest.fail)["soft"].to_pylist() == [5]


def test_a_file_with_fewer_or_more_columns_reads_in_todays_schema(tmp_path, stored):
    rows = pq.read_table(stored[1]).drop_columns("cpu").append_column("later", pa.array([1]))
    pq.write_table(rows, tmp_path / "runs" / "0-first.parquet")
    both = read_table(tmp_path, "runs", pytest.fail)
    assert both.schema == SCHEMAS["runs"]
    assert both["cpu"].to_pylist() == [None, ""]


def test_a_later_version_of_the_format_is_refused_with_the_remedy(stored):
    rows = pq.read_table(stored[1]).replace_schema_metadata({"islands.results.version": "2"})
    pq.write_table(rows, stored[1])
    assert "upgrade" in reason_for_skipping(stored[1])


def test_one_changed_byte_of_data_is_noticed(stored):
    stored[1].write_bytes(stored[1].read_bytes().replace(b"alpha", b"alphb", 1))
    assert "damaged" in reason_for_skipping(stored[1])


def test_a_key_changes_with_whatever_changes_the_outcome_and_nothing_else():
    problem = Problem.build(enrolment=relation([0], [0], (1, 1)), capacity=[5], name="../.x")
    config, budget = load_config(), Budget(seconds=5)
    key = run_key(problem, config, budget, 2, 1)
    others = [
        run_key(replace(problem, capacity=problem.capacity + 1), config, budget, 2, 1),
        run_key(problem, load_config("default", ["weights.last_slot=2"]), budget, 2, 1),
        run_key(problem, config, Budget(steps=5), 2, 1),
        run_key(problem, config, budget, 3, 1),
        run_key(problem, config, budget, 2, 2),
        run_key(replace(problem, previous=Timetable.empty(1)), config, budget, 2, 1),
    ]
    assert len({key, *others}) == 7
    saved_often = load_config("default", ["checkpoint.interval=1.0"])
    assert run_key(problem, saved_often, Budget(seconds=5.0), 2, 1) == key
    assert new_run_id(key).startswith("x-default-seed1-")
