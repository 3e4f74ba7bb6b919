"""How many cores there are. It imports nothing heavy, so an engine can ask before it starts."""

import os
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path


def available_cores(root: Path = Path("/")) -> int:
    """The cores this process may use, within its affinity mask and its control groups' quotas."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *filter(None, map(_quota, _control_groups(root)))])


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of this process's groups and of all above them, since any may hold a quota.

    A container sees its own group as the top of the tree, or under its full name.
    """
    names = {"/"}
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                names.add(name)
    for mount in "", "cpu", "cpu,cpuacct", "cpuacct,cpu":  # version 2, and then version 1
        for group in (Path(name.lstrip("/")) for name in names):
            yield from (root / "sys/fs/cgroup" / mount / each for each in (group, *group.parents))


def _quota(group: Path) -> int | None:
    """In cores. For no limit, version 2 writes "max" and version 1 writes -1."""
    for files in ["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]:
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join((group / name).read_text() for name in files).split())
            if quota > 0 and period > 0:
                return ceil(quota / period)
    return None
