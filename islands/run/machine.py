"""What a result records of the software and hardware that made it."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

LIBRARIES = ("numba", "numpy", "pyarrow", "ray", "scipy")


@cache
def describe_machine() -> dict[str, Any]:
    """Columns of the runs table. On a cluster, they are of the machine that ran the command."""
    versions = {"python": platform.python_version()} | {name: _version(name) for name in LIBRARIES}
    return {
        "version": _version("timetable-islands"),
        "versions": versions,
        "cpu": _cpu(),
        "platform": f"{platform.system()} {platform.release()} {platform.machine()}",
    }


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"


def _cpu() -> str:
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return named[1]
    return platform.processor() or platform.machine()
