import pytest

from islands.errors import InputError
from islands.experiments.report.report import build_report
from tests.support.browser import PHONE
from tests.support.results import store_runs

HOSTILE = "</script><b>A&B</b><script>alert(1)</script>"
A4 = 718, 1000  # within its margins


@pytest.fixture(scope="module")
def page_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    store_runs(folder, [10, 20, 30, 40], config="one")
    store_runs(folder, [60, None, None, None], config=HOSTILE)
    store_runs(folder, [None, None], instance="gamma")
    for size in range(6):
        config = f"population.size={size}, migration.topology=complete"
        store_runs(folder, [size], instance="beta-with-a-very-long-name" * 2, config=config)
    build_report([folder]).write_html(folder / "report.html", targets=["alpha=25"])
    return folder / "report.html"


def test_the_charts_are_drawn_and_names_stay_text(open_page, page_file):
    page = open_page(page_file)
    assert page.locator("#convergence .band").count() == 2
    assert page.locator("#distribution .dots").count() == 5
    assert page.locator("#distribution .crosses").count() == 3
    assert "one: 2 of 4 reached it" in page.inner_text("#time-to-target")
    assert "1 of 2 were accepted" in page.inner_text("#migrations")
    for chart in "#convergence", "#distribution", "#time-to-target":
        assert f"{HOSTILE} (3 of 4 infeasible)" in page.inner_text(chart)
    assert HOSTILE in page.inner_text("#tables")
    assert page.locator("b").count() == 0


def test_each_view_has_an_address_and_back_restores_the_menus_with_the_charts(open_page, page_file):
    page = open_page(page_file)
    page.get_by_role("checkbox", name=HOSTILE).uncheck()
    page.select_option("#clock", "steps")
    page.locator("#convergence", has_text="Steps for each island").wait_for()
    alpha = page.url
    page.select_option("#scenario", "gamma")
    page.locator("#convergence", has_text="unplaced meetings").wait_for()
    page.go_back()
    page.locator("#convergence", has_text="Soft cost").wait_for()
    for view in page, open_page(page_file, fragment=alpha[alpha.index("#") :]):
        assert (view.input_value("#scenario"), view.input_value("#clock")) == ("alpha", "steps")
        assert view.locator("#distribution .crosses").count() == 0


@pytest.mark.parametrize(("size", "media"), [(PHONE, "screen"), (A4, "print")])
def test_no_verdict_is_cut_off(open_page, page_file, size, media):
    page = open_page(page_file, size)
    page.emulate_media(media=media)
    cells = ".comparisons td:last-child, .conclusion" + ", td" * (media == "print")
    edges = page.eval_on_selector_all(
        cells, "all => all.map(one => one.getBoundingClientRect().right)"
    )
    assert 0 < max(edges) <= size[0]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_damaged_progress_is_named_and_the_run_still_counts(open_page, tmp_path):
    (run,) = store_runs(tmp_path, [5])
    (tmp_path / "progress" / f"{run.run_id}.parquet").write_text("not Parquet")
    build_report([tmp_path]).write_html(tmp_path / "report.html")
    page = open_page(tmp_path / "report.html", (20, 800))  # with no room for a chart, either
    assert f"{run.run_id}.parquet: it is damaged" in page.text_content("#notes")
    assert page.locator("#distribution .dots").count() == 1


def test_a_file_that_is_not_a_page_is_not_overwritten(tmp_path):
    store_runs(tmp_path, [5])
    (tmp_path / "published.csv").write_text("mine")
    with pytest.raises(InputError, match="not a web page"):
        build_report([tmp_path]).write_html(tmp_path / "published.csv")
    assert (tmp_path / "published.csv").read_text() == "mine"
