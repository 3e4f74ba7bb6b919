"""`--address auto`, among stand-ins for raylets. `test_stock_ray` has the real ones."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from cluster.runtime.discovery import address_file, cluster_here
from islands.errors import IslandsError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Ray is not used on Windows")


@pytest.fixture
def raylet(tmp_path, monkeypatch):
    """Starts a process that looks like one. No other process is seen."""
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("RAY_TMPDIR", str(tmp_path))
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    program, started = shutil.copy("/bin/sh", tmp_path / "raylet"), []
    monkeypatch.setattr(psutil, "process_iter", lambda: started)

    def start(head, socket="/scratch/ray/session_1/sockets/raylet"):
        flags = f"--gcs-address={head}", f"--raylet_socket_name={socket}"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        process = subprocess.Popen([program, "-c", "echo; read line", *flags], **pipes)
        stack.enter_context(process).stdout.readline()
        started.append(psutil.Process(process.pid))

    with ExitStack() as stack:
        yield start


def note_address(text):
    address_file().parent.mkdir()
    address_file().write_text(text)


def test_a_running_cluster_outranks_the_file_that_a_dead_one_left(raylet):
    note_address("127.0.0.1:6379")
    raylet("127.0.0.1:7001")
    raylet("127.0.0.1:7001")
    assert str(cluster_here()) == "127.0.0.1:7001"


def test_of_several_clusters_the_latest_is_taken_or_else_all_are_named(raylet):
    raylet("127.0.0.1:7001")
    raylet("127.0.0.1:7002")
    with pytest.raises(IslandsError, match=r"several clusters: 127.0.0.1:7001, 127.0.0.1:7002"):
        cluster_here()
    note_address("127.0.0.1:7002")
    assert cluster_here().port == 7002


def test_another_solves_private_ray_is_no_cluster(raylet):
    raylet("127.0.0.1:7001", socket="/tmp/islands-abcd1234/raylet")
    with pytest.raises(IslandsError, match="No cluster is running"):
        cluster_here()


def test_another_users_raylet_is_not_believed(raylet, monkeypatch):
    raylet("127.0.0.1:7001")
    monkeypatch.setattr(os, "getuid", lambda: os.geteuid() + 1)
    with pytest.raises(IslandsError, match="No cluster is running"):
        cluster_here()


@pytest.mark.parametrize(("platform", "folder"), [("linux", "/var/mine"), ("darwin", "/tmp")])
def test_the_address_file_is_where_ray_puts_it(platform, folder, monkeypatch):
    monkeypatch.delenv("RAY_TMPDIR", raising=False)
    monkeypatch.setenv("TMPDIR", "/var/mine")
    monkeypatch.setattr(sys, "platform", platform)
    assert address_file() == Path(folder, "ray", "ray_current_cluster")
