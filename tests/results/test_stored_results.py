"""`version1/` and `released/` were written by the first release. Never write them again."""

import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from pydantic import create_model

from islands import InputError, resume
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.config.settings import Config, PopulationSettings, SearchSettings
from islands.experiments.experiment import grid
from islands.experiments.report.report import build_report
from islands.experiments.sweep import sweep
from islands.formats.tim.problem import write_tim
from islands.results.identity import config_hash
from islands.results.schema import SCHEMAS
from islands.results.store import read_table
from islands.run.local import LocalEngine
from tests.support.runs import crowded, saved_seconds, table

VERSION_1 = Path(__file__).with_name("version1")
RELEASED = Path(__file__).with_name("released")


@pytest.mark.parametrize(
    ("table", "rows"), [("runs", 1), ("progress", 16), ("assignments", 85), ("migrations", 6)]
)
def test_every_cell_of_version_1_is_read(table, rows):
    stored = pq.read_table(VERSION_1 / table)
    read = read_table(VERSION_1, table, pytest.fail)
    assert (len(read), read.schema) == (rows, SCHEMAS[table])
    assert read.select(stored.column_names).to_pylist() == stored.to_pylist()


def test_version_1_is_reported_on(tmp_path):
    report = build_report([VERSION_1])
    report.write_html(tmp_path / "report.html")
    (row,) = report.summary
    assert (row.instance, row.budget, row.best) == ("crowded", "20,000 steps on 2 islands", 77)
    assert report.skipped == {}


def test_a_released_sweep_is_not_run_again(tmp_path):
    changes = "population.size=2", "search.start_temperature=3", "weights.last_slot=2"
    configs = [load_config(), load_config("default", changes)]
    trials = grid([RELEASED / "office"], configs, Budget(steps=2000), [1], islands=2)
    folder = shutil.copytree(RELEASED / "sweep", tmp_path / "sweep")
    assert sweep(trials, folder, pytest.fail).already_done == 2


@pytest.mark.slow
def test_a_released_sweep_that_was_killed_is_resumed_as_the_same_run(tmp_path):
    folder = shutil.copytree(RELEASED / "killed", tmp_path / "killed")
    (before,), searched = table(folder, "runs"), saved_seconds(folder)
    write_tim(crowded(), tmp_path / "crowded.tim")
    trials = grid([tmp_path / "crowded.tim"], [load_config()], Budget(steps=1_500_000), [1], 2)
    assert sweep(trials, folder, LocalEngine()).done == 1
    (after,) = table(folder, "runs")
    assert (after["status"], after["resumes"], after["feasible"]) == ("finished", 1, True)
    assert after["search_seconds"] > searched > 0
    for column in "run_id", "config_hash", "instance_hash":
        assert after[column] == before[column]


def test_adding_to_a_run_that_the_release_finished_gives_the_remedy(tmp_path):
    folder = shutil.copytree(RELEASED / "sweep", tmp_path / "sweep")
    with pytest.raises(InputError, match=r"not kept.*--start \S+office-default-seed1-\w+\.csv"):
        resume(folder, steps=1000)


def test_a_later_releases_new_settings_and_defaults_keep_the_hash():
    search = create_model("Search", __base__=SearchSettings, novelty=(int, 3))
    population = create_model("Population", __base__=PopulationSettings, tournament=(int, 5))
    tables = {"search": (search, search()), "population": (population, population())}
    later = create_model("Later", __base__=Config, **tables)
    (stored,) = {row["config_hash"] for row in table(RELEASED / "killed", "runs")}
    assert config_hash(later()) == config_hash(later(search={"novelty": 3})) == stored
    assert config_hash(later(search={"novelty": 4})) != stored
    assert config_hash(later(population={"tournament": 2})) != stored
