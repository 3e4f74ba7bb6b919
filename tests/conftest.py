from pathlib import Path

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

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
    "tests/test_installed.py",
    # These search at length.
    "tests/benchmarks/",
    "tests/experiments/test_best_and_rerun.py",
    "tests/experiments/test_sweep.py",
    "tests/results/test_checkpoint.py",
    "tests/run/test_coordinator.py",
    "tests/run/test_engines.py",
    "tests/run/test_extension.py",
    "tests/run/test_general_problems.py",
)


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if is_slow(item):
            item.add_marker(pytest.mark.slow)


def is_slow(item):
    return (
        item.nodeid.startswith(SLOW_PATHS)
        or not SLOW_FIXTURES.isdisjoint(item.fixturenames)
        or is_hypothesis_test(item.function)
    )


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances beside the checkout, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "instances").is_dir():
        pytest.skip("the public benchmark files are not beside this checkout")
    return folder
