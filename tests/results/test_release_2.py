"""`release-2/` was written by commit ff7d560, for each kind of problem. Never write it again."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from islands import read_problem, resume
from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.experiments.experiment import grid
from islands.experiments.sweep import sweep
from islands.formats.timetable import read_timetable
from islands.results.checkpoint_format import decode
from islands.results.identity import config_hash
from tests.support.runs import table

RELEASE = Path(__file__).with_name("release-2")
HASHES = json.loads((RELEASE / "hashes.json").read_text())
PROBLEMS = [RELEASE / "problems" / name for name in HASHES]
COPY_OF_DEFAULT = RELEASE / "copy-of-default.toml"

each_kind = pytest.mark.parametrize("path", PROBLEMS, ids=list(HASHES))


def row_of(folder, path):
    (row,) = (row for row in table(folder, "runs") if row["instance"] == path.stem)
    return row


@each_kind
def test_a_problem_keeps_its_fingerprint(path):
    assert read_problem(path).fingerprint == HASHES[path.name]["fingerprint"]


@each_kind
def test_the_presets_and_a_copy_of_the_default_keep_their_hashes(path):
    problem = read_problem(path)
    for name, pinned in HASHES[path.name]["config_hashes"].items():
        config = load_config(COPY_OF_DEFAULT if name == COPY_OF_DEFAULT.name else name)
        assert config_hash(config.for_problem(problem)) == pinned, name


@each_kind
def test_a_timetable_keeps_its_score(path):
    row, problem = row_of(RELEASE / "finished", path), read_problem(path)
    problem = replace(problem, weights=load_config().for_problem(problem).weights)
    scored = score(problem, read_timetable(RELEASE / "finished" / row["timetable"], problem))
    assert (scored.feasible, scored.soft) == (True, row["soft"])


@each_kind
def test_a_population_holds_the_whole_problem(path):
    run_id = row_of(RELEASE / "finished", path)["run_id"]
    stored = decode((RELEASE / "finished/populations" / f"{run_id}.checkpoint").read_bytes())
    assert stored.problem.fingerprint == HASHES[path.name]["fingerprint"]


@each_kind
@pytest.mark.parametrize(("folder", "steps"), [("killed", None), ("finished", 20_000)])
def test_a_run_goes_on_as_the_same_run(path, folder, steps, tmp_path):
    out = shutil.copytree(RELEASE / folder, tmp_path / folder)
    before = row_of(out, path)
    (result,) = resume(out, run=before["run_id"], steps=steps)
    after = row_of(out, path)
    assert (result.status, result.feasible) == ("finished", True)
    assert result.soft <= before["soft"]
    assert after["moves"] > before["moves"] or before["soft"] == 0
    for column in "run_id", "config_hash", "instance_hash":
        assert after[column] == before[column]


def test_a_finished_sweep_is_not_run_again(tmp_path):
    out, budget = shutil.copytree(RELEASE / "sweep", tmp_path / "sweep"), Budget(steps=2000)
    earlier = RELEASE / "finished" / row_of(RELEASE / "finished", Path("faculty"))["timetable"]
    trials = grid(PROBLEMS, [load_config(), load_config(COPY_OF_DEFAULT)], budget, [1], 2)
    trials += grid([RELEASE / "problems/faculty"], [load_config()], budget, [1], 2, earlier)
    assert sweep(trials, out, pytest.fail).already_done == 11
