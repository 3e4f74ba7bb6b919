import sys

import numpy as np
import pytest
from lxml import etree
from pypdf import PdfReader

from islands.errors import InputError
from islands.experiments.report.charts.samples import ScenarioCharts
from islands.experiments.report.report import build_report
from islands.experiments.report.stored_runs import read_runs
from islands.experiments.report.studies import studies_of
from islands.results.published import Published, PublishedCost
from tests.support.results import store_runs


def charts_of(folder, costs):
    store_runs(folder, costs)
    stored = read_runs([folder])
    (study,) = studies_of(stored)
    return ScenarioCharts(study, study.scenarios[0], stored.traces)


@pytest.mark.parametrize("runs", [1, 2, 3, 4, 6, 10])
def test_the_band_is_the_middle_half_of_any_number_of_runs(tmp_path, runs):
    costs = [number**2 for number in range(runs)]
    charts = charts_of(tmp_path, costs)
    for chart in charts.convergence("seconds"), charts.convergence("steps"), charts.final_costs():
        band, median = chart.marks[:2]
        assert [band.y[-1], median.y[-1], band.y2[-1]] == list(np.percentile(costs, [25, 50, 75]))


def test_a_curve_holds_the_best_so_far(tmp_path):
    median = charts_of(tmp_path, [10, 20, 30, 40, None]).convergence("seconds").marks[1]
    assert list(zip(median.x, median.y, strict=True)) == [
        (0.1, None),
        *((second, 130 - 10 * second) for second in range(1, 11)),
    ]


def test_runs_that_are_mostly_infeasible_do_not_look_good(tmp_path):
    charts = charts_of(tmp_path, [1, None, None, None])
    for chart in charts.convergence("seconds"), charts.final_costs():
        assert chart.lane
        assert set(chart.marks[1].y) == {None}
    assert charts.time_to_target("seconds", 1).marks[0].y[-1] == 25


def test_a_run_is_at_the_target_from_when_its_best_island_is(tmp_path):
    curve = charts_of(tmp_path, [10, 20, 30, 40, None]).time_to_target("steps", 30).marks[0]
    assert (curve.x, curve.y) == ([0, 8, 9, 10, 10], [0, 20, 40, 60, 60])


def test_figures_stand_alone_and_keep_names_as_text(tmp_path):
    pytest.importorskip("matplotlib")
    name, published = r"../$\oops$ <b>", Published()
    published.add(name, "set", "best", PublishedCost(20, None))
    store_runs(tmp_path, [10, 30, None], instance=name, config="_mine", islands=1)
    paths = build_report([tmp_path], published).write_figures(tmp_path / "f", "steps", ["10%"])
    assert sorted(paths) == sorted((tmp_path / "f").iterdir())
    assert len(paths) == 6
    assert etree.parse(tmp_path / "f/oops-b-final-costs.svg").getroot().tag.endswith("svg")
    text = PdfReader(tmp_path / "f/oops-b-time-to-target-22-steps.pdf").pages[0].extract_text()
    for words in name, "_mine (1 of 3 infeasible): 1 of 3 reached it", "Steps for each island":
        assert words in text


def test_without_matplotlib_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    store_runs(tmp_path, [1])
    with pytest.raises(InputError, match=r"timetable-islands\[figures\]"):
        build_report([tmp_path]).write_figures(tmp_path / "figures")


@pytest.mark.parametrize(
    ("target", "message"),
    [("soon", "give a cost"), ("5%", "no best known cost for alpha"), ("alpah=3", "Did you mean")],
)
def test_a_target_that_means_nothing_is_refused(tmp_path, target, message):
    store_runs(tmp_path, [1])
    with pytest.raises(InputError, match=message):
        build_report([tmp_path]).write_html(tmp_path / "report.html", targets=[target])
