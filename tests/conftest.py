from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support.browser import browser, open_page
from tests.support.engines import ray_engine, undisturbed

__all__ = ["browser", "open_page", "ray_engine", "undisturbed"]

# Seeded, so that a failure repeats; no deadline, because a first example may compile.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances beside the checkout, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "instances").is_dir():
        pytest.skip("the public benchmark files are not beside this checkout")
    return folder
