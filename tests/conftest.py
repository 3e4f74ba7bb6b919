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

# What `make test-quick` leaves out, besides tests that are marked `slow` by hand.
SLOW_FIXTURES = {"browser", "ray_engine", "shared"}
SLOW_PATHS = (
    # Each of these starts other processes: the command, or Ray.
    "tests/cli/",
    "tests/cluster/engine/",
    "tests/cluster/nodes/",
    "tests/cluster/test_templates.py",
    "tests/solvers/test_registry.py",
    "tests/test_installed.py",
    # These are the benchmarks' own checks.
    "tests/benchmarks/",
    "tests/solvers/kempe/test_generated_code.py",
)


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        on_ray = hasattr(item, "callspec") and item.callspec.params.get("engine") == "ray"
        if on_ray or SLOW_FIXTURES & set(item.fixturenames) or item.nodeid.startswith(SLOW_PATHS):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances beside the checkout, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "instances").is_dir():
        pytest.skip("the public benchmark files are not beside this checkout")
    return folder
