import re
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from islands.config.load import as_toml, load_config, objective_warning, presets_folder
from islands.config.settings import Config
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.model.arrays import relation
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.results.identity import config_hash

RELEASE = Path(__file__).parent / "results/release-2"
KEYS = {
    f"{table}.{key}"
    for table, settings in Config().model_dump().items()
    if table != "name"
    for key in settings
}


def test_the_default_preset_spells_out_every_default():
    assert load_config("default") == Config()
    text = (presets_folder() / "default.toml").read_text()
    tables = tomllib.loads(re.sub(r"^# (\w+ = )", r"\1", text, flags=re.MULTILINE))
    assert Config.model_validate(tables).model_dump() == Config().model_dump()
    written = {f"{table}.{key}" for table in tables for key in tables[table]}
    assert written == {key for key in KEYS if not key.startswith("paper.")}


def test_the_manual_lists_every_key():
    page = (Path(__file__).parents[1] / "docs/reference/configuration.md").read_text()
    assert set(re.findall(r"^\| `(\w+\.\w+)`", page, re.MULTILINE)) == KEYS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_changes_only_its_own_keys_and_overrides_come_last(tmp_path, encoding):
    path = tmp_path / "mine.toml"
    path.write_bytes("[population]\r\nsize = 3\r\ntournament = 5\r\n".encode(encoding))
    config = load_config(str(path), ["population.size=4", "migration.topology=none"])
    assert (config.name, config.population.size, config.population.tournament) == ("mine", 4, 5)
    assert (config.migration.topology, config.weights) == ("none", Config().weights)


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("populaton.size=2", 'Did you mean "population.size"?'),
        ("migration.topolgy=ring", 'Did you mean "migration.topology"?'),
        ("size=2", 'Did you mean "population.size"?'),
        ("population.size=0", "population.size should be greater than or equal to 1 or 'auto'"),
        ("population.size=true", "population.size should be a valid integer"),
        ("population.mutation=nan", "population.mutation should be a finite number"),
        ("migration.topology=star", "'ring', 'complete', 'random' or 'none', not 'star'"),
        ("weights=2", "Its keys are weights.last_slot"),
        ("population.size", "give key=value"),
    ],
)
def test_a_wrong_override_is_explained(override, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_config("default", [override])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[migraton]\ninterval = 0.1", 'Did you mean "migration"?'),
        ("[search]\nsize = 2", 'Did you mean "population.size"?'),
        ("[search]\noperators = paper", "line 2"),
    ],
)
def test_a_wrong_file_is_named_and_explained(tmp_path, text, message):
    path = tmp_path / "mine.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=f"mine.toml.*{re.escape(message)}"):
        load_config(path)


def test_an_unknown_preset_suggests_the_nearest():
    with pytest.raises(InputError, match='Did you mean "paper"'):
        load_config("papre")


def soft_weights(config, **extras):
    plain = Problem.build(enrolment=relation([0], [0], (1, 1)), capacity=[1])
    problem = replace(plain, extras=Extras.build(plain, **extras))
    return [*config.for_problem(problem).weights.model_dump().values()]


def test_a_rules_table_turns_off_the_soft_weights_that_nobody_set(tmp_path):
    assert soft_weights(load_config()) == [1, 1, 1, 1, "auto"]
    assert soft_weights(load_config(), has_rules_table=True) == [0, 0, 0, 0, "auto"]
    (tmp_path / "default.toml").write_text("[weights]\nsame_day = 1")
    chosen = load_config(tmp_path / "default.toml", ["weights.last_slot=1", "population.size=2"])
    assert soft_weights(chosen, has_rules_table=True) == [1, 0, 0, 1, "auto"]


@pytest.mark.parametrize("path", sorted(RELEASE.glob("problems/*")), ids=lambda path: path.name)
def test_a_copy_of_the_default_preset_changes_nothing_on_any_format(path, tmp_path):
    problem = read_problem(path)
    (tmp_path / "mine.toml").write_bytes((presets_folder() / "default.toml").read_bytes())
    copy = load_config(tmp_path / "mine.toml")
    assert config_hash(copy.for_problem(problem)) == config_hash(Config().for_problem(problem))
    assert objective_warning(copy, problem) is None


def test_an_earlier_copy_keeps_its_weights_and_is_warned_of_where_they_add_to_the_cost():
    copy = load_config(RELEASE / "copy-of-default.toml")
    curricula = read_problem(RELEASE / "problems/school.ctt")
    assert copy.for_problem(curricula).weights.last_slot == 1
    assert "changes the objective of school" in objective_warning(copy, curricula)
    assert objective_warning(copy, read_problem(RELEASE / "problems/crowded.tim")) is None


def test_settings_written_as_a_file_are_read_back_the_same(tmp_path):
    changes = {"name": 'Zoë "\\\x7f😀', "search.end_temperature": 1e-6, "weights.last_slot": 0}
    config = load_config("paper", changes)
    (tmp_path / "run.toml").write_text(as_toml(config), "utf-8")
    assert load_config(tmp_path / "run.toml").model_dump() == config.model_dump()


def test_numpy_numbers_are_the_settings_that_plain_ones_are():
    plain = {"population.size": 4, "population.recombine": False, "migration.interval": 0.25}
    given = dict(zip(plain, (np.int32(4), np.False_, np.float32(0.25)), strict=True))
    assert load_config("default", given) == load_config("default", plain)
