import os

import pytest

from islands.run.cores import available_cores

V1 = {"cpu.cfs_quota_us": "250000", "cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("membership", "group", "files", "cores"),
    [
        ("0::/", "", {"cpu.max": "150000 100000"}, 2),
        ("0::/", "", {"cpu.max": "max 100000"}, 64),
        ("0::/batch/job7/step0", "batch/job7", {"cpu.max": "400000 100000"}, 4),
        ("0::/batch/job7", "batch/job8", {"cpu.max": "400000 100000"}, 64),
        ("4:cpu,cpuacct:/docker/abc", "cpu,cpuacct", V1, 3),
        ("5:memory:/other\n4:cpu:/docker/abc", "cpu/docker/abc", V1, 3),
        ("4:cpu:/", "cpu", V1 | {"cpu.cfs_quota_us": "-1"}, 64),
        ("4:cpu:/", "cpu", V1 | {"cpu.cfs_quota_us": "1000"}, 1),
        ("nonsense", "cpu", V1 | {"cpu.cfs_period_us": ""}, 64),
    ],
)
def test_a_quota_of_either_version_limits_the_cores(
    membership, group, files, cores, tmp_path, monkeypatch
):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    written = {f"sys/fs/cgroup/{group}/{name}": text for name, text in files.items()}
    for name, text in (written | {"proc/self/cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert available_cores(tmp_path) == cores
