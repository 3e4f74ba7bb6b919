import csv
import io
import shutil
import subprocess

import pytest

from islands.experiments.report.report import build_report
from islands.experiments.report.tables import tables_of
from islands.experiments.report.text import as_latex, as_markdown, as_plain
from islands.experiments.report.unrounded import as_csv, as_json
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
    text = as_plain(tables_of(report))
    row = next(line for line in text.splitlines() if line.startswith("big_3"))
    assert " ".join(row.split()) == "big_3 =1+1 3 100% 1 2.0 2.3 1.5 [-1.5, 6.1] 1.00 s"
    assert "\x1b" not in text
    assert "5.5†" in text


def test_markdown_keeps_names_as_text_and_stresses_the_lowest_figures(report):
    rows = as_markdown(tables_of(report)[:1]).splitlines()[4:10]
    assert cells(rows[0], " | ")[0] == r"| \[a\]\_b\|\<i\>\&50%\$#{\\input}\~^\*"
    assert cells(rows[3], "|")[1:8] == ["big_3", "=1+1", "3", "100%", "**1**", "**2.0**", "**2.3**"]
    assert "**" not in rows[4] + rows[5]


def test_latex_keeps_names_as_text(report):
    text = as_latex(tables_of(report))
    assert r"{[}a{]}\_b\textbar{}\textless{}i\textgreater{}\&50\%\$\#\{\textbackslash{}in" in text
    assert r"\textbf{2.3}" in text
    assert "{[}$-$1.5, 6.1{]}" in text
    assert text.isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_whether_tables_are_short_or_long(report, tmp_path):
    tables = tables_of(report)
    tables[0].rows.extend(tables[0].rows * 20)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}\begin{document}"
        f"\n{as_latex(tables)}\n\\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_csv_has_the_unrounded_figures_of_the_json_and_no_formula(report):
    rows = list(csv.DictReader(io.StringIO(as_csv(report, "summary"))))
    assert list(rows[0]) == list(as_json(report)["summary"][0])
    assert (rows[0]["config"], float(rows[0]["mean"])) == ("'=1+1", 7 / 3)
    assert (rows[1]["config"], rows[1]["worst"]) == ("two\n\x1b[31m", "")


def test_friedman_has_a_csv_row_for_each_configuration(report):
    rows = csv.DictReader(io.StringIO(as_csv(report, "friedman")))
    assert [(row["config"][:3], row["mean_rank"]) for row in rows] == [
        ("'=1", "1.0"),
        ("wid", "2.0"),
        ("two", "3.0"),
    ]
