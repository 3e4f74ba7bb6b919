"""Clusters made by Ray's own `ray start`, as KubeRay and most sites make them.

It would call outside addresses, so it runs only on a machine that has no route out.
"""

import json
import sys

import pytest

from cluster.runtime.tokens import new_token
from tests.support.clusters import COMMAND, finish, network, why_no_namespaces

QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "off:",
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}
SOLVE = "solve", "crowded.tim", "--steps", "20000", "--address", "auto", "--json"
# Prints the request that the autoscaler has now, and then the one that replaces it.
WATCH_REQUESTS = """
import sys, time
from ray._raylet import GcsClient
head, seen = GcsClient(address=sys.argv[1]), [None]
while len(seen) < 3:
    if (now := head.internal_kv_get(b"autoscaler_resource_request", None)) != seen[-1]:
        seen.append(now)
        print(now.decode(), flush=True)
    time.sleep(0.05)
"""


@pytest.fixture
def machine(tmp_path):
    if reason := why_no_namespaces():
        pytest.skip(reason)
    with network(tmp_path, 1) as (machine,):
        (machine.folder / "home" / "ray_bootstrap_config.yaml").write_text("{}")
        # Ray's sockets go in its temporary folder, whose path must be short.
        machine.must("mount", "-t", "tmpfs", "none", "/mnt")
        machine.environment |= QUIET | {"TMPDIR": "/mnt", "RAY_AUTH_MODE": "token"}
        machine.token_file.parent.mkdir()
        machine.token_file.write_text(new_token())
        machine.write_problem()
        yield machine


def ray_start(machine, *options, **variables):
    """It ends with the machine."""
    command = sys.executable, "-u", "-m", "ray.scripts.scripts", "start", "--block"
    node = machine.start(*command, f"--node-ip-address={machine.host}", *options, **variables)
    assert any("--block" in line for line in node.stdout), node.stderr.read()
    return node


def test_a_stock_head_is_found(machine):
    ray_start(machine, "--head", "--num-cpus=1")
    found = machine.status("--address", "auto")
    assert (found["address"], found["nodes"][0]["cores"]) == (f"{machine.host}:6379", 1)


def test_a_head_without_cores_is_asked_for_them_and_waited_for(machine):
    address = f"{machine.host}:7001"
    ray_start(machine, "--head", "--num-cpus=0", "--port=7001", "--temp-dir=/mnt/elsewhere")
    solve = machine.start(*COMMAND, *SOLVE)
    assert "no cores yet" in solve.stderr.readline()
    requests = machine.start(sys.executable, "-c", WATCH_REQUESTS, address)
    assert json.loads(requests.stdout.readline()) == [{"CPU": 1}]

    ray_start(
        machine, f"--address={address}", "--num-cpus=1", RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER="1"
    )
    done = finish(solve)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert (result["feasible"], result["engine"], result["islands"]) == (True, "ray", 1)
    assert json.loads(finish(requests).stdout) == []
