import pytest

from cluster import RayEngine
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from tests.support.runs import job_of


@pytest.fixture(scope="session")
def undisturbed():
    """What `job_of()` finds when its islands take turns on one core and nothing goes wrong."""
    return run_job(job_of(), LocalEngine(cores=1))


@pytest.fixture(scope="module")
def ray_engine():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("RAY_ADDRESS", raising=False)
        with RayEngine() as engine:
            yield engine
