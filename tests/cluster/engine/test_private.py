"""The Ray that a default solve starts for itself."""

import os
import signal
import sys
from contextlib import ExitStack

import psutil
import pytest

from cluster import RayEngine
from cluster.runtime.session import is_running
from islands.errors import IslandsError
from islands.run.runner import run_job
from tests.support.clusters import (
    COMMAND,
    Machine,
    addresses_in,
    network,
    tracing,
    why_no_namespaces,
    why_no_strace,
)
from tests.support.runs import PATIENCE, Meddler, job_of, once


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """A machine after a default solve, in a folder with modules named like ours."""
    folder = tmp_path_factory.mktemp("private")
    with ExitStack() as stack:
        isolated = why_no_namespaces() is None
        machine = stack.enter_context(network(folder, 1))[0] if isolated else Machine(folder)
        for name in "cli", "cluster", "islands", "ray":
            (machine.folder / f"{name}.py").write_text("raise SystemExit('the wrong module')")
        tracer = [] if why_no_strace() else tracing("trace")
        solve = "solve", machine.write_problem(), "--steps", "20000", "--islands", "2"
        machine.done = machine.run(*tracer, *COMMAND, *solve)
        yield machine


def test_a_users_own_modules_do_not_break_a_run(solved):
    assert solved.done.returncode == 0, solved.done.stderr


def test_a_default_solve_touches_only_loopback(solved):
    if reason := why_no_strace():
        pytest.skip(reason)
    trace = (solved.folder / "trace").read_text()
    assert {"127.0.0.1"} <= addresses_in(trace) <= {"127.0.0.1", "::1"}
    assert "htons(53)" not in trace  # nor a name server there


def test_it_leaves_no_process_and_no_file_in_the_home_or_the_temporary_folder(solved):
    assert solved.processes() == []
    assert [*(solved.folder / "home").iterdir(), *(solved.folder / "tmp").iterdir()] == []


def surroundings():
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    return dict(os.environ), handlers, list(sys.path), "ray" in sys.modules


def actors_of(engine, islands):
    group = engine.open(job_of(islands=islands))
    group.prepare(lambda: None).result(PATIENCE)
    for started in [group.start(index, None) for index in range(islands)]:
        started.result(PATIENCE)
    pids = [group.pid(index) for index in range(islands)]
    group.close()
    return pids


def test_the_life_of_an_engine(tmp_path):
    """One start of Ray serves every step, because starts are slow."""
    before, others = surroundings(), set(psutil.Process().children(recursive=True))
    with RayEngine("local") as engine:
        # Actors are kept between runs, and islands beyond the cores share them.
        first = actors_of(engine, min(engine.cores, 2))
        assert len(set(first)) == len(first)
        assert set(actors_of(engine, len(first))) == set(first)
        if engine.cores <= 4:
            assert len(set(actors_of(engine, 3 * engine.cores))) == engine.cores
        assert surroundings() == before

        # An actor that died while idle costs the next run nothing.
        os.kill(first[0], signal.SIGKILL)
        assert first[0] not in actors_of(engine, len(first))

        # The death of Ray itself ends a run with a message, and with its work saved.
        ours = set(psutil.Process().children(recursive=True)) - others
        (head,) = (process for process in ours if process.name() == "gcs_server")
        with pytest.raises(IslandsError, match="gcs_server on this machine has stopped"):
            run_job(
                job_of(seconds=PATIENCE), Meddler(engine, once(_killing(head), share=0)), tmp_path
            )
        assert any(tmp_path.glob("checkpoints/*/*.checkpoint"))
    assert not any(is_running(process.pid) for process in ours)
    with pytest.raises(IslandsError):
        actors_of(engine, 1)


def _killing(process):
    return lambda _: process.kill()
