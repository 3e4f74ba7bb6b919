"""The manual's pages on results and experiments tell the truth."""

import re
import shutil
from pathlib import Path

import pytest

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.experiments.experiment import grid
from islands.experiments.experiment_file import Flags, plan_trials
from islands.experiments.sweep import sweep
from islands.formats.tim.problem import write_tim
from islands.results.published import read_published
from islands.results.schema import EVERY_RUN, SCHEMAS
from islands.run.local import LocalEngine
from tests.support.runs import crowded

DOCS = Path(__file__).resolve().parents[2] / "docs"


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    one = folder / "instances" / "one.tim"
    write_tim(crowded(), one)
    shutil.copy(one, one.with_stem("two"))
    trials = grid([one], [load_config()], Budget(steps=20_000), [1, 2], islands=2)
    sweep(trials, folder / "study", LocalEngine())
    for table in EVERY_RUN:
        (folder / "study" / table / ".123.partial.parquet").write_text("a write in progress")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize(
    ("library", "printed"),
    [
        ("pandas", r"one +default +\d"),
        ("polars", r"default\W+[01]\.\d"),
        ("duckdb", r"lowest"),
        ("optuna", r"'population.size': \d"),
    ],
)
def test_each_python_example_runs(folder, monkeypatch, capsys, library, printed):
    (example,) = (
        code for code in blocks("guides/experiments.md", "python") if f"import {library}" in code
    )
    monkeypatch.chdir(folder)
    exec(example, {})
    assert re.search(printed, capsys.readouterr().out)


@pytest.mark.parametrize("table", SCHEMAS)
def test_every_column_is_documented_with_its_type(table):
    section = (
        (DOCS / "reference/results.md").read_text("utf-8").split(f"## {table}\n")[1].split("\n#")[0]
    )
    rows = re.findall(r"^\| (`.*?`) \| (.*?) \|", section, re.MULTILINE)
    documented = {name: kind for names, kind in rows for name in re.findall(r"\w+", names)}
    assert documented == {column.name: str(column.type) for column in SCHEMAS[table]}


def test_the_experiment_file_and_published_results_shown_are_valid(folder):
    (folder / "shown.toml").write_text(*blocks("reference/sweep.md", "toml"))
    (folder / "shown.csv").write_text(*blocks("reference/report.md", "csv"))
    assert len(plan_trials(str(folder / "shown.toml"), Flags(), pytest.fail)) == 40
    assert read_published(folder / "shown.csv").of("one")["best"][:2] == (9, "Example B")
