"""The Slurm and KubeRay templates. Neither is run on the real thing."""

import json
import os
import re
import shlex
import shutil
import signal
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from islands.config.load import presets_folder
from tests.support.clusters import COMMAND, SOURCE, Machine, finish
from tests.support.runs import saved_seconds, wait_until

SLURM = presets_folder() / "slurm.sbatch"
KUBERAY = presets_folder() / "kuberay.yaml"


def test_slurm_reads_every_directive():
    """sbatch stops at the first command, and expands no variables."""
    script = SLURM.read_text()
    header, body = re.split(r"\n(?=[^#\n])", script, maxsplit=1)
    assert script.startswith("#!")
    assert "#SBATCH" not in body
    directives = re.findall(r"^#SBATCH(.*)", header, re.MULTILINE)
    assert " --ntasks-per-node=1" in directives
    assert all(re.fullmatch(r" --[a-z-]+(=[\w:@]+)?", directive) for directive in directives)


def submit(machine, *arguments, **variables):
    """The script, with stand-ins for Slurm that start only the job's second node, on this host."""
    if not shutil.which("bash"):
        pytest.skip("the script needs bash")
    programs = {
        "islands": f'exec {shlex.join(COMMAND)} "$@"',
        "srun": 'while [ "$1" != islands ]; do shift; done; SLURMD_NODENAME=n2 exec "$@"',
        "scontrol": 'echo "$3" | tr , "\\n"',
    }
    folder = machine.folder / "bin"
    folder.mkdir()
    for name, script in programs.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    nodes = variables["SLURM_JOB_NODELIST"].split(",")
    return machine.start(
        *("bash", SLURM, "solve", machine.write_problem(), *arguments),
        PATH=f"{folder}:{os.environ['PATH']}",
        SLURMD_NODENAME=nodes[0],
        SLURM_JOB_NUM_NODES=str(len(nodes)),
        SLURM_CPUS_PER_TASK="1",
        **variables,
    )


def test_the_slurm_script_builds_a_cluster_and_saves_the_run_at_the_time_limit(tmp_path):
    machine = Machine(tmp_path)
    options = "--time", "1h", "--json", "--set", "checkpoint.interval=0.5"
    job = submit(machine, *options, SLURM_JOB_NODELIST="n1,n2", ISLANDS_HEAD_HOST="127.0.0.1")
    try:
        wait_until(lambda: job.poll() is not None or saved_seconds(tmp_path / "results") > 0.5)
    finally:
        job.send_signal(signal.SIGTERM)
        done = finish(job)
    assert done.returncode == 130, done.stderr
    assert "never joined" not in done.stderr
    result = json.loads(done.stdout)
    assert (result["status"], result["islands"]) == ("interrupted", 2)
    wait_until(lambda: not machine.processes())
    assert not machine.token_file.exists()


def test_the_slurm_script_names_the_nodes_that_never_joined(tmp_path):
    machine = Machine(tmp_path)
    variables = {"ISLANDS_HEAD_HOST": "127.0.0.1", "ISLANDS_CLUSTER_WAIT": "0"}
    done = finish(submit(machine, "--help", SLURM_JOB_NODELIST="n1,n10,n11", **variables))
    assert done.returncode == 0
    assert "never joined, and the job goes on without them: n10 n11\n" in done.stderr
    wait_until(lambda: not machine.processes())


def test_the_slurm_script_refuses_a_head_on_loopback(tmp_path):
    machine = Machine(tmp_path)
    done = finish(submit(machine, "--steps", "1000", SLURM_JOB_NODELIST="127.0.1.1,n2"))
    assert done.returncode == 1
    assert "set ISLANDS_HEAD_HOST" in done.stderr
    assert not (tmp_path / "results").exists()
    wait_until(lambda: not machine.processes())


def test_the_kuberay_cluster_has_a_token_and_the_ray_that_we_need():
    claim, cluster = yaml.safe_load_all(KUBERAY.read_text())
    spec = cluster["spec"]
    assert (cluster["apiVersion"], cluster["kind"]) == ("ray.io/v1", "RayCluster")
    assert spec["authOptions"] == {"mode": "token"}

    project = tomllib.loads((SOURCE / "pyproject.toml").read_text())["project"]
    (ray,) = (need for need in map(Requirement, project["dependencies"]) if need.name == "ray")
    assert spec["rayVersion"] in ray.specifier
    assert f"FROM rayproject/ray:{spec['rayVersion']}-" in KUBERAY.read_text()

    groups = [spec["headGroupSpec"], *spec["workerGroupSpecs"]]
    pods = [group["template"]["spec"] for group in groups]
    assert len({pod["containers"][0]["image"] for pod in pods}) == 1
    # The resource's schema refuses a number or a boolean here.
    assert all(isinstance(v, str) for group in groups for v in group["rayStartParams"].values())
    assert pods[0]["volumes"][0]["persistentVolumeClaim"]["claimName"] == claim["metadata"]["name"]
