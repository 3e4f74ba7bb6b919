"""The guide's examples load, and the reference agrees with the code."""

import csv
import re
from pathlib import Path

import pytest

from islands.checker.diagnose import diagnose
from islands.formats.problem import read_problem
from islands.formats.tables.cells.schema import PROBLEM_TABLES
from islands.model.rule_types import RULE_TYPES

DOCS = Path(__file__).parents[3] / "docs"
REFERENCE = (DOCS / "reference/tables.md").read_text(encoding="utf-8")
BASE, *RECIPES = (DOCS / "guides/tables.md").read_text(encoding="utf-8").split("\n### ")


def save(folder, text):
    """Each block belongs to the table that opens the paragraph above it, and adds to its rows."""
    tables = {}
    for name, block in re.findall(r"^`(\w+)`(?:.+\n)+\n```csv\n([^`]+)```", text, re.MULTILINE):
        rows = tables.setdefault(name, {})
        for row in csv.DictReader(block.splitlines()):
            key = row[name[:-1]] if name in ("events", "rooms") else len(rows)
            rows[key] = rows.get(key, {}) | row
        text = text.replace(f"```csv\n{block}", "", 1)
    assert "```csv" not in text
    folder.mkdir()
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list({key: 0 for row in rows.values() for key in row}))
            writer.writeheader()
            writer.writerows(rows.values())
    return folder


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.split("\n")[0])
def test_each_example_loads_cleanly_and_changes_the_problem(tmp_path, told, recipe):
    problem, notes = told(save(tmp_path / "changed", BASE + recipe))
    assert all("Loaded" in note or "no students" in note for note in notes.splitlines())
    assert problem.fingerprint != read_problem(save(tmp_path / "base", BASE)).fingerprint
    assert diagnose(problem) == []


def test_the_reference_lists_each_rule_with_what_it_takes():
    def cells(rule):
        takes = [rule.value, rule.takes_periods and "periods", rule.needs_weight and "weight"]
        takes += [{"required": "times", "optional": "optional times"}.get(rule.slots)]
        takes += [rule.sees_untagged and "tags"]
        return rule.name, ", ".join(rule.kinds), ", ".join(filter(None, takes))

    rows = re.findall(r"^\| `(\w+)` \| ([^|]+) \| ([^|]*?) ?\|", REFERENCE, re.MULTILINE)
    assert rows == [cells(rule) for rule in RULE_TYPES.values()]


@pytest.mark.parametrize("schema", PROBLEM_TABLES, ids=lambda schema: schema.name)
def test_the_reference_lists_each_column_and_marks_the_required(schema):
    table = REFERENCE.split(f"\n## {schema.name}\n\n")[1].split("\n\n")[0]
    listed = ", ".join(line.split(" | ")[0][2:] for line in table.splitlines()[2:]).split(", ")
    assert set(listed) == {*(f"**{column}**" for column in schema.required), *schema.optional}
