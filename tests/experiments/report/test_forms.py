import csv
import io
import re
import shutil
import subprocess

import duckdb
import pytest

from islands.errors import InputError
from islands.experiments.report.report import build_report
from islands.results.published import Published, PublishedCost
from tests.support.results import store_runs

AWKWARD = "[a]_b|<i>&50%$#{\\input}~^*"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    for instance in ("big_3", AWKWARD):
        store_runs(folder, [1, 2, 4], instance=instance, config="=1+1")
        store_runs(folder, [5, 6, None], instance=instance, config="two\n\x1b[31m")
        store_runs(folder, [7, 8, 9], instance=instance, config="wide")
    return build_report([folder])


def cells(line, separator):
    return [cell.strip() for cell in line.split(separator)]


def test_plain_text_shows_every_figure_and_no_control_character(report):
    text = report.to_text()
    row = next(line for line in report.to_text("summary").splitlines() if line.startswith("big_3"))
    assert " ".join(row.split()) == "big_3 =1+1 3 100% 1 2.0 2.3 1.5 [-1.5, 6.1] 1.00 s"
    assert "\x1b" not in text
    assert "5.5†" in text


def test_markdown_keeps_names_as_text_and_stresses_the_lowest_figures(report):
    rows = report.to_markdown("summary").splitlines()[4:10]
    assert cells(rows[0], " | ")[0] == r"| \[a\]\_b\|\<i\>\&50%\$#{\\input}\~^\*"
    assert cells(rows[3], "|")[1:8] == ["big_3", "=1+1", "3", "100%", "**1**", "**2.0**", "**2.3**"]
    assert "**" not in rows[4] + rows[5]


def test_latex_keeps_names_as_text(report):
    text = report.to_latex()
    assert r"{[}a{]}\_b\textbar{}\textless{}i\textgreater{}\&50\%\$\#\{\textbackslash{}in" in text
    assert r"\textbf{2.3}" in text
    assert "{[}$-$1.5, 6.1{]}" in text
    assert text.isascii()


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    folder, published = tmp_path_factory.mktemp("large"), Published()
    for number in range(8):
        instance = f"{AWKWARD}-of-a-long-name-{number}"
        published.add(instance, "set", "best", PublishedCost(123456, "Müller & others", "a paper"))
        for size in range(6):
            config = f"population.size={size}, migration.topology=complete"
            store_runs(folder, [200_000 + size], instance=instance, config=config, islands=1)
    return build_report([folder], published)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_latex_fits_an_article_whether_tables_are_small_or_large(large, columns, tmp_path):
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass[{columns}]{{article}}\usepackage{{booktabs,graphicx}}\begin{{document}}"
        f"\n{large.to_latex()}\n\\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert not re.findall("Overfull.*|Float too large.*", done.stdout)
    assert "{tab:results}" in (tmp_path / "paper.aux").read_text()


def test_the_results_have_a_row_for_each_instance_with_winners_and_significance(tmp_path):
    published = Published()
    published.add("clear", "set", "best", PublishedCost(1, "Someone"))
    costs = {
        "clear": ([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]),
        "close": ([1, 1, 1, 1, None], [4, 5, 6, 7, 8]),
        "level": ([0] * 5, [0] * 5),
    }
    for instance, (a, b) in costs.items():
        store_runs(tmp_path, a, instance=instance, config="a")
        store_runs(tmp_path, b, instance=instance, config="b")
    report = build_report([tmp_path], published)
    (table,) = report.tables("results")
    assert [table.headings, *table.rows] == [
        ["Instance", "Best known", "a", "b"],
        ["clear", "1", "3.0*", "8.0↓"],
        ["close", "–", "1.0† (4/5)", "6.0"],
        ["level", "–", "0.0", "0.0"],
        ["Wins", "", "1", "1"],
    ]
    assert table.strong == {(0, 2), (1, 3)}
    assert report.to_arrow("results").select(["b", "winners"]).to_pydict() == {
        "b": [8, 6, 0],
        "winners": [["a"], ["b"], []],
    }


def test_names_are_picked_out_put_in_order_and_changed(tmp_path):
    for instance in "comp1", "comp2", "other":
        for size in 4, 8, 16:
            store_runs(tmp_path, [size], instance=instance, config=f"size={size}")
    report = build_report(
        [tmp_path], None, ["COMP*"], ["size=8", "size=4"], ["size=4=n=4", "comp2=B"]
    )
    assert [(row.instance, row.means) for row in report.results] == [
        ("comp1", {"size=8": 8, "n=4": 4}),
        ("B", {"size=8": 8, "n=4": 4}),
    ]
    assert [(test.first, test.second) for test in report.wilcoxon] == [("size=8", "n=4")]
    with pytest.raises(InputError, match='Did you mean "other"'):
        build_report([tmp_path], instances=["othre"])
    with pytest.raises(InputError, match='two called "size=8"'):
        build_report([tmp_path], rename={"size=4": "size=8"})


def test_the_runs_of_several_folders_are_written_once_each_in_one_file(tmp_path):
    store_runs(tmp_path / "a", [1, 2])
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    store_runs(tmp_path / "b", [4], config="two")
    report = build_report([tmp_path / "a", tmp_path / "b"])
    report.write_runs(tmp_path / "runs.parquet")
    assert duckdb.sql(f"SELECT sum(soft) FROM '{tmp_path}/runs.parquet'").fetchall() == [(7,)]
    with pytest.raises(InputError, match="a run's own file"):
        report.write_runs(tmp_path / "a" / "runs" / "all.parquet")


def test_csv_has_the_unrounded_figures_of_the_json_and_no_formula(report):
    rows = list(csv.DictReader(io.StringIO(report.to_csv("summary"))))
    assert list(rows[0]) == list(report.as_dict()["summary"][0])
    assert (rows[0]["config"], float(rows[0]["mean"])) == ("'=1+1", 7 / 3)
    assert (rows[1]["config"], rows[1]["worst"]) == ("two\n\x1b[31m", "")


def test_friedman_has_a_csv_row_for_each_configuration(report):
    rows = csv.DictReader(io.StringIO(report.to_csv("friedman")))
    assert [(row["config"][:3], row["mean_rank"]) for row in rows] == [
        ("'=1", "1.0"),
        ("wid", "2.0"),
        ("two", "3.0"),
    ]
