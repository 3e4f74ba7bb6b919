"""Real Ray nodes, each with its own network, processes and files, and with no route out."""

import json
import shlex
from contextlib import suppress

import pytest

from islands.results.checkpoint_format import decode
from islands.run.status import status
from islands.run.steering import stop
from tests.support.clusters import (
    COMMAND,
    addresses_in,
    finish,
    network,
    tracing,
    why_no_namespaces,
    why_no_strace,
)
from tests.support.runs import checkpoint_files, table, wait_until


@pytest.fixture
def machines(tmp_path):
    if reason := why_no_namespaces():
        pytest.skip(reason)
    with network(tmp_path, 3) as machines:
        yield machines


def saved(out, name):
    with suppress(IndexError, FileNotFoundError):
        return getattr(decode(checkpoint_files(out)[-1].read_bytes()).state, name)
    return 0


def islands_by_host(cluster):
    return {node["host"]: node["islands"] for node in cluster["nodes"]}


def test_a_timed_run_takes_in_a_node_that_joins_and_goes_on_when_it_leaves(machines):
    head, member, laptop = machines
    tracer = [] if why_no_strace() else tracing("trace")
    up = head.start(
        *tracer, *COMMAND, "cluster", "up", "--host", head.host, "--cores", "1", "--block"
    )
    command, *join = shlex.split(up.stdout.readline())
    assert (command, *join) == ("islands", "cluster", "join", f"{head.host}:6379")
    for machine in member, laptop:
        machine.copy_token_from(head)

    # The laptop is no node of the cluster, and it alone has the problem and the results.
    out = laptop.folder / "results"
    options = "--time", "1h", "--address", join[-1], "--set", "checkpoint.interval=0.5", "--json"
    solve = laptop.start(*COMMAND, "solve", laptop.write_problem(), *options)
    assert member.run("test", "-e", laptop.folder / "crowded.tim").returncode == 1

    def reach(condition):
        wait_until(lambda: solve.poll() is not None or condition())
        assert solve.poll() is None, solve.communicate()

    def size():
        """As this machine sees it, which shares neither network nor processes with the run."""
        return [(run.islands, run.nodes) for run in status(out).runs if run.status == "running"]

    reach(lambda: saved(out, "search_seconds") > 0.5)
    assert size() == [(1, 1)]

    member.must(*COMMAND, *join, "--cores", "1")
    reach(lambda: size() == [(2, 2)])
    reach(lambda: any(row["island"] == 1 for row in table(out, "progress")))
    assert islands_by_host(member.status()) == {head.host: 1, member.host: 1}

    member.must("ip", "link", "set", "cable", "down")  # it falls silent, and closes nothing
    reach(lambda: size() == [(1, 1)])
    moves = saved(out, "moves")
    reach(lambda: saved(out, "moves") > moves)
    assert islands_by_host(head.status()) == {head.host: 1}

    stop(out, within=0.5)
    done = finish(solve)
    assert done.returncode == 0
    assert json.loads(done.stdout)["feasible"]
    assert "2 cores on 2 nodes. Going on with 2 islands." in done.stderr
    (run,) = table(out, "runs")
    assert (run["islands"], run["islands_lost"], run["as_planned"]) == (2, 0, False)

    unreachable = laptop.islands("cluster", "status", "--address", f"{member.host}:6379")
    assert f"Cannot reach a cluster at {member.host}:6379" in unreachable.stderr

    for machine in member, head:
        machine.must(*COMMAND, "cluster", "down")
    assert finish(up).returncode == 0
    assert head.processes() == []  # of any of the three, whose homes have one name
    if tracer:
        hosts = {machine.host for machine in machines}
        touched = addresses_in((head.folder / "trace").read_text())
        listening_everywhere = {"::", "0.0.0.0"}
        assert hosts <= touched <= hosts | {"127.0.0.1", "::1"} | listening_everywhere
