import pytest

from islands.present.page import write_page
from tests.support.browser import LAPTOP


@pytest.fixture
def publish(open_page, tmp_path):
    def opened(problem, timetable, fragment="", size=LAPTOP, written=None, **options):
        write_page(problem, timetable, tmp_path / "page.html", **written or {})
        return open_page(tmp_path / "page.html", size, fragment, **options)

    return opened
