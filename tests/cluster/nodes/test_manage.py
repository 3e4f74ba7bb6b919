"""`islands cluster`, on loopback."""

import json
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from cluster.runtime import records
from tests.support.clusters import COMMAND, SOURCE, Machine, finish, import_path
from tests.support.runs import saved_seconds, wait_until

SOLVE = "solve", "crowded.tim", "--steps", "20000"


@pytest.fixture(scope="module")
def head(tmp_path_factory):
    machine = Machine(tmp_path_factory.mktemp("head"))
    try:
        machine.up = machine.islands("cluster", "up", "--port", "0", "--cores", "1")
        assert machine.up.returncode == 0, machine.up.stderr
        machine.address = machine.up.stdout.split()[-1]
        yield machine
    finally:
        machine.islands("cluster", "down")
    assert machine.processes() == []


@pytest.fixture
def other(tmp_path):
    machine = Machine(tmp_path / "other")
    machine.write_problem()
    yield machine
    if machine.processes():
        machine.islands("cluster", "down")


def test_a_cluster_listens_on_loopback_unless_asked(head):
    listening = {
        connection.laddr.ip.removeprefix("::ffff:")
        for process in head.processes()
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert listening == {"127.0.0.1"}
    assert head.up.stdout == f"islands cluster join {head.address}\n"


def test_status_shows_nodes_and_cores_whatever_ray_auth_mode_says(head):
    lines = head.islands("cluster", "status", RAY_AUTH_MODE="disabled").stdout.splitlines()
    assert lines[0] == f"Cluster at {head.address}: 1 node, 1 core"
    assert lines[1].startswith("  127.0.0.1  head  1 core, 1 free, 0 islands")
    assert lines[2:] == ["Nothing is running."]


def test_a_second_up_on_the_same_port_is_refused(head):
    done = head.islands("cluster", "up", "--port", head.address.split(":")[1])
    assert done.returncode == 1
    assert f"already up at {head.address}" in done.stderr


def test_ray_address_runs_more_islands_than_cores_and_the_token_stays_private(head, other):
    other.copy_token_from(head)
    done = other.islands(*SOLVE, "--islands", "3", "--json", RAY_ADDRESS=head.address)
    assert json.loads(done.stdout)["feasible"]
    assert "3 islands, taking turns on 1 core" in done.stderr

    token = head.token_file.read_text()
    assert token not in done.stdout + done.stderr + head.up.stdout + head.up.stderr
    arguments = []
    for process in head.processes():
        with suppress(psutil.Error):
            arguments += process.cmdline()
    assert token not in " ".join(arguments)
    assert any(head.address in argument for argument in arguments)
    (record,) = head.folder.glob("home/**/nodes/*.json")
    node_folder = Path(json.loads(record.read_text())["folder"])
    files = [record, *node_folder.glob("session_2*/**/*"), *other.folder.glob("results/**/*")]
    assert any(path.name == "raylet.out" for path in files)
    assert not [path for path in files if path.is_file() and token.encode() in path.read_bytes()]


@pytest.mark.parametrize(
    ("command", "token", "message"),
    [
        ((*SOLVE, "--address"), "wrong", "refused this machine's token"),
        (("cluster", "join"), "wrong", "refused this machine's token"),
        (("cluster", "status", "--address"), "", "needs a token, and none was given"),
        (("cluster", "join"), "", "Joining needs the cluster's token"),
    ],
)
def test_a_wrong_or_missing_token_is_explained(command, token, message, head, other):
    done = other.islands(*command, head.address, RAY_AUTH_TOKEN=token)
    assert done.returncode == 1
    assert message in done.stderr
    assert other.processes() == []


def test_another_version_of_ray_cannot_join(head, other):
    other.copy_token_from(head)
    (other.folder / "sitecustomize.py").write_text("import ray; ray.__version__ = '2.0.0'")
    done = other.islands(
        "cluster", "join", head.address, PYTHONPATH=import_path(other.folder, SOURCE)
    )
    assert done.returncode == 1
    assert "this machine has Ray 2.0.0" in done.stderr


def test_a_node_with_other_code_is_named(head, other):
    other.copy_token_from(head)
    for folder in "cli", "cluster", "islands", "configs":
        shutil.copytree(SOURCE / folder, other.folder / "source" / folder)
    with (other.folder / "source" / "islands" / "errors.py").open("a") as source:
        source.write("# a later commit\n")
    done = other.islands(
        *SOLVE, "--address", head.address, PYTHONPATH=import_path(other.folder / "source")
    )
    assert done.returncode == 1
    assert "The node at 127.0.0.1 cannot be used" in done.stderr
    assert "Install the same on every node" in done.stderr


def test_a_port_that_is_not_rays_is_told_apart(other):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        done = other.islands("cluster", "status", RAY_ADDRESS=address)
    assert done.returncode == 1
    assert "does not answer as a Ray head" in done.stderr
    assert "comes from the variable RAY_ADDRESS" in done.stderr


def test_down_stops_only_what_this_user_started(head, other):
    other.copy_token_from(head)
    member = other.start(*COMMAND, "cluster", "join", head.address, "--cores", "3", "--block")
    assert "with 3 cores" in member.stderr.readline()
    assert [node["cores"] for node in other.status()["nodes"]] == [1, 3]

    assert f"Left the cluster at {head.address}" in other.islands("cluster", "down").stderr
    assert finish(member).returncode == 0
    assert other.processes() == []
    assert [node["cores"] for node in head.status()["nodes"]] == [1]


def test_a_killed_solve_gives_back_its_cores(head, other):
    other.copy_token_from(head)
    solve = other.start(*COMMAND, "solve", "crowded.tim", "--time", "1h", "--address", head.address)
    try:
        wait_until(
            lambda: solve.poll() is not None or any(other.folder.glob("results/timetables/*"))
        )
        found = head.status()
    finally:
        solve.send_signal(signal.SIGKILL)
        solve.communicate()
    assert found["runs"] == [{"instance": "crowded", "config": "default", "seed": 1, "islands": 1}]
    assert [(node["free_cores"], node["islands"]) for node in found["nodes"]] == [(0, 1)]
    wait_until(lambda: not other.processes())
    wait_until(lambda: head.status()["nodes"][0]["free_cores"] == 1)
    assert head.status()["runs"] == []


def test_a_run_whose_cluster_is_taken_down_is_saved_and_says_why(other):
    address = other.must(*COMMAND, "cluster", "up", "--port", "0", "--cores", "1").split()[-1]
    options = "--time", "1h", "--address", "auto", "--set", "checkpoint.interval=0.5"
    solve = other.start(*COMMAND, "solve", "crowded.tim", *options)
    try:
        wait_until(lambda: solve.poll() is not None or saved_seconds(other.folder / "results"))
        other.islands("cluster", "down")
    finally:
        done = finish(solve)
    assert done.returncode == 1
    assert f"The cluster's head at {address} has stopped" in done.stderr
    assert saved_seconds(other.folder / "results") > 0
    assert other.processes() == []


def test_the_wait_for_cores_has_a_limit(other):
    other.must(*COMMAND, "cluster", "up", "--port", "0", "--cores", "0")
    done = other.islands(*SOLVE, "--address", "auto", ISLANDS_CLUSTER_WAIT="1")
    assert done.returncode == 1
    assert "waiting up to 1 s for workers" in done.stderr
    assert "No node with cores joined the cluster within 1 s" in done.stderr


def test_down_spares_a_stranger_who_has_a_dead_nodes_process_id(other, monkeypatch):
    monkeypatch.setenv("HOME", other.environment["HOME"])
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    folder = other.folder / "tmp" / "islands-dead"
    folder.mkdir()
    waiting = [sys.executable, "-c", "input()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE, start_new_session=True) as stranger:
        # Format 1, as the first release wrote it.
        fields = {"format": 1, "is_head": True, "pid": stranger.pid, "head": "127.0.0.1:6379"}
        path = records.Record(0, folder, None, True)._path
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(fields | {"folder": str(folder)}))
        assert "Nothing that `up` or `join` started" in other.islands("cluster", "down").stderr
        assert stranger.poll() is None
        stranger.kill()
    assert not path.exists()
    assert not folder.exists()


def test_status_with_no_cluster_says_how_to_start_one(other):
    done = other.islands("cluster", "status")
    assert done.returncode == 1
    assert "islands cluster up" in done.stderr
