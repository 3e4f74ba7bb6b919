import pytest

from islands.errors import InputError
from islands.experiments.report.curves import chart_data
from islands.experiments.report.page import write_page
from islands.experiments.report.report import build_report
from tests.support.browser import PHONE
from tests.support.results import store_runs

HOSTILE = "</script><b>A&B</b><script>alert(1)</script>"


@pytest.fixture(scope="module")
def page_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    store_runs(folder, [10, 20, 30, 40, 50], config="one")
    store_runs(folder, [60, 70, 80, None], config=HOSTILE)
    store_runs(folder, [0], instance="beta")
    store_runs(folder, [None, None], instance="gamma")
    write_page(build_report([folder]), folder / "report.html")
    return folder / "report.html"


def test_curves_hold_the_quartiles_and_the_times_to_each_target(tmp_path):
    store_runs(tmp_path, [10, 20, 30, 40, None])
    (chart,) = chart_data(build_report([tmp_path]).scenarios, pytest.fail)
    (sample,) = chart["samples"]
    half_way = len(sample["median"]) // 2
    assert [sample[line][half_way] for line in ("low", "median", "high")] == [70, 80, 90]
    assert (sample["median"][0], sample["median"][-1]) == (None, 30)
    assert sample["reached"][chart["targets"].index(30)] == [8, 9, 10]


def test_the_four_charts_are_drawn(open_page, page_file):
    page = open_page(page_file)
    assert page.locator("#convergence .band").count() == 2
    assert page.locator("#convergence polyline").count() == 2
    assert page.locator("#distribution .dot").count() == 8
    assert page.locator("#time-to-target .curve").count() == 2
    assert page.locator("#islands .migration").count() == 2
    assert "1 of 2 were accepted" in page.inner_text("#migrants")
    assert "1 of 4 runs infeasible" in page.inner_text("#distribution")


def test_the_controls_change_what_is_drawn(open_page, page_file):
    page = open_page(page_file)
    page.get_by_label(HOSTILE, exact=True).uncheck()
    assert page.locator("#distribution .dot").count() == 5
    page.select_option("#target", label="soft cost 20 or less")
    assert page.text_content("#time-to-target .curve title") == "one: 2 of 5 runs"
    page.get_by_label("one", exact=True).uncheck()
    assert page.locator("#convergence svg").count() == 0


def test_a_single_run_and_runs_that_are_never_feasible_are_drawn(open_page, page_file):
    page = open_page(page_file)
    for index, measure in ((1, "Soft cost"), (2, "unplaced meetings")):
        page.select_option("#scenario", index=index)
        assert measure in page.inner_text("#convergence")
        assert "NaN" not in page.inner_html(".charts")


def test_names_stay_text(open_page, page_file):
    page = open_page(page_file)
    assert HOSTILE in page.inner_text("#legend")
    assert HOSTILE in page.inner_text("#tables")
    assert page.locator("b").count() == 0


def test_the_page_fits_a_phone(open_page, page_file):
    page = open_page(page_file, PHONE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_window_with_no_room_causes_no_error(open_page, page_file):
    assert open_page(page_file, (20, 800)).locator("#distribution .box").count() == 2


def test_damaged_progress_is_named_and_the_run_still_counts(open_page, tmp_path):
    (run,) = store_runs(tmp_path, [5])
    (tmp_path / "progress" / f"{run.run_id}.parquet").write_text("not Parquet")
    write_page(build_report([tmp_path]), tmp_path / "report.html")
    page = open_page(tmp_path / "report.html")
    assert f"{run.run_id}.parquet: it is damaged" in page.inner_text("#notes")
    assert page.locator("#distribution .dot").count() == 1


def test_a_file_that_is_not_a_page_is_not_overwritten(tmp_path):
    store_runs(tmp_path, [5])
    (tmp_path / "published.csv").write_text("mine")
    with pytest.raises(InputError, match="not a web page"):
        write_page(build_report([tmp_path]), tmp_path / "published.csv")
    assert (tmp_path / "published.csv").read_text() == "mine"
