"""Where Ray can run. Nothing here imports it."""

import os
import sys
from importlib.util import find_spec

from islands.errors import IslandsError

# Ray's own switch for several nodes on macOS, which it does not support.
_MACOS_OVERRIDE = "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"


def why_no_ray() -> str | None:
    """Half a sentence, or None if Ray can run here."""
    if os.name != "posix" or sys.platform in ("win32", "cygwin"):
        return "the Ray engine needs Linux, macOS or WSL"
    try:
        found = find_spec("ray")
    except ImportError:
        found = None
    # Any folder called "ray" on the import path is found too, but has no origin.
    return None if found and found.origin else "Ray is not installed"


def require_ray() -> None:
    if reason := why_no_ray():
        raise IslandsError(
            f"Ray cannot run here: {reason}. To solve on this machine's own cores, use "
            "--engine local, with no --address."
        )


def allows_several_nodes() -> bool:
    return sys.platform != "darwin" or os.environ.get(_MACOS_OVERRIDE, "").lower() in ("1", "true")


def require_several_nodes() -> None:
    if not allows_several_nodes():
        raise IslandsError(
            "Ray does not support clusters of several nodes on macOS. Run the command on a Linux "
            f"machine of the cluster, or set {_MACOS_OVERRIDE}=1 to try it all the same."
        )
