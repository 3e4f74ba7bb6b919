"""Windows and macOS, simulated."""

import socket
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from cli.engines import open_engine
from cli.options import EngineName
from cluster import RayEngine
from cluster.nodes import manage
from cluster.runtime import access
from cluster.runtime.address import Address, Route
from islands.errors import IslandsError
from islands.run.local import LocalEngine
from tests.support.clusters import SOURCE


@pytest.fixture(params=["needs Linux, macOS or WSL", "Ray is not installed"])
def reason(request, monkeypatch):
    monkeypatch.delenv("RAY_ADDRESS", raising=False)
    if "Linux" in request.param:
        monkeypatch.setattr(sys, "platform", "win32")
    else:
        monkeypatch.setitem(sys.modules, "ray", None)
    return request.param


@pytest.mark.parametrize("address", [None, "local"])
def test_without_ray_the_local_engine_is_used_and_one_line_says_so(reason, address, capsys):
    with open_engine(EngineName.ray, address) as engine:
        assert isinstance(engine, LocalEngine)
    (line,) = capsys.readouterr().err.splitlines()
    assert "Using the local engine" in line
    assert reason in line


def test_without_ray_a_forgotten_ray_address_is_mentioned(reason, monkeypatch, capsys):
    monkeypatch.setenv("RAY_ADDRESS", "http://127.0.0.1:8265")
    with open_engine(EngineName.ray, None) as engine:
        assert engine.name == "local"
    assert "RAY_ADDRESS is ignored" in capsys.readouterr().err


@pytest.mark.parametrize(
    "ask",
    [
        lambda: open_engine(EngineName.ray, "127.0.0.1:6379").__enter__(),
        lambda: open_engine(EngineName.ray, "auto").__enter__(),
        RayEngine,
        lambda: manage.start_cluster("127.0.0.1", 0, 1),
        lambda: manage.join_cluster("127.0.0.1:6379", None, 1),
        lambda: manage.cluster_status(None),
    ],
)
def test_without_ray_asking_for_a_cluster_is_an_error(reason, ask):
    with pytest.raises(IslandsError, match=f"{reason}.*--engine local"):
        ask()


@pytest.mark.parametrize(
    ("platform", "machine", "needed"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
        ("darwin", "arm64", True),
        ("win32", "AMD64", False),
        ("win32", "ARM64", False),
        ("linux", "ppc64le", False),
    ],
)
def test_ray_is_installed_only_where_it_can_run(platform, machine, needed):
    project = tomllib.loads((SOURCE / "pyproject.toml").read_text())["project"]
    (ray,) = (need for need in map(Requirement, project["dependencies"]) if need.name == "ray")
    assert ray.marker.evaluate({"sys_platform": platform, "platform_machine": machine}) is needed


@pytest.fixture
def mac(monkeypatch, tmp_path):
    """At 192.0.2.1, from where every head seems to answer. Nothing is sent anywhere."""
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", raising=False)
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(socket, "create_connection", None)
    monkeypatch.setattr(access, "find_route", lambda head: Route(head, "192.0.2.1"))
    monkeypatch.setattr(manage, "own_host", lambda host: host)
    monkeypatch.setattr(manage, "free_address", Address)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: manage.start_cluster("192.0.2.1", 6379, 1),
        lambda: manage.join_cluster("192.0.2.2:6379", None, 1),
        lambda: RayEngine("192.0.2.2:6379"),
    ],
)
def test_a_mac_is_refused_as_one_of_several_nodes(mac, ask):
    with pytest.raises(IslandsError, match=r"on macOS.*RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER=1"):
        ask()


def test_a_mac_may_use_its_own_cluster_look_at_another_or_insist(mac, monkeypatch):
    assert access.plan_access("driver", "192.0.2.1:6379")[0].head.host == "192.0.2.1"
    assert access.plan_access("status", "192.0.2.2:6379")[0].head.host == "192.0.2.2"
    monkeypatch.setenv("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", "1")
    assert access.plan_access("driver", "192.0.2.2:6379")[0].head.host == "192.0.2.2"
