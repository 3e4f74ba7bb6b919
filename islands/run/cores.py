"""How many cores there are. It imports nothing heavy, so an engine can ask before it starts."""

import os
from contextlib import suppress
from math import ceil
from pathlib import Path


def available_cores() -> int:
    """The cores this process may use, within its affinity mask and its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return min(cores or 1, ceil(int(quota) / int(period)))
    return cores or 1
