"""`version1/` was written by the first release. It must always open, so never write it again."""

from pathlib import Path

import pyarrow.parquet as pq
import pytest

from islands.experiments.report.page import write_page
from islands.experiments.report.report import build_report
from islands.results.schema import SCHEMAS
from islands.results.store import read_table

VERSION_1 = Path(__file__).with_name("version1")


@pytest.mark.parametrize(
    ("table", "rows"), [("runs", 1), ("progress", 16), ("assignments", 85), ("migrations", 6)]
)
def test_every_cell_of_version_1_is_read(table, rows):
    stored = pq.read_table(VERSION_1 / table)
    read = read_table(VERSION_1, table, pytest.fail)
    assert (len(read), read.schema) == (rows, SCHEMAS[table])
    assert read.select(stored.column_names).to_pylist() == stored.to_pylist()


def test_version_1_is_reported_on(tmp_path):
    report = write_page(build_report([VERSION_1]), tmp_path / "report.html")
    (row,) = report.summary
    assert (row.instance, row.budget, row.best) == ("crowded", "20,000 steps on 2 islands", 77)
    assert report.skipped == {}
