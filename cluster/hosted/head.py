"""Greeting a cluster's head, so that what Ray would retry for minutes is an error at once."""

import os
import threading
import time
from concurrent.futures import Future
from typing import Any

from ray._common.usage.usage_lib import get_cluster_metadata
from ray._private.utils import check_version_info, compute_version_info
from ray._raylet import GcsClient
from ray.core.generated.gcs_pb2 import GcsNodeInfo
from ray.exceptions import AuthenticationError

from cluster.address import Address
from islands.errors import IslandsError

GREETING_SECONDS = 8
SILENT_SECONDS = 20
GUEST_LABEL = "timetable-islands-guest"
WHERE_TOKENS_GO = (
    "Copy ~/.ray/auth_token from the head to the same place on this machine, "
    "or set RAY_AUTH_TOKEN or RAY_AUTH_TOKEN_PATH."
)


def has_token() -> bool:
    return os.environ["RAY_AUTH_MODE"] == "token"


def greet(address: Address) -> Any:
    """A client of a head that accepts our token and runs our versions."""
    greeting: Future[tuple[Any, dict[str, str] | None]] = Future()

    def ask() -> None:
        try:
            head = GcsClient(address=str(address))
            greeting.set_result((head, get_cluster_metadata(head)))
        except Exception as error:
            greeting.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    try:
        head, theirs = greeting.result(GREETING_SECONDS)
    except AuthenticationError as error:
        raise IslandsError(f"The cluster at {address} {_refusal(error)}") from None
    except Exception:
        raise IslandsError(
            f"Something listens at {address}, but it does not answer as a Ray head does. Give "
            "the head's own port (usually 6379), not that of the dashboard or of Ray Client."
        ) from None
    if theirs:
        _check_versions(address, theirs)
    return head


def await_loss(head: Any) -> IslandsError:
    """Returns once the head has fallen silent. Ray would wait a minute, and then abort."""
    while True:
        try:
            head.internal_kv_exists(b"anything", None, timeout=SILENT_SECONDS)
        except Exception:
            return IslandsError(
                f"The cluster's head at {head.address} has stopped, or can no longer be reached."
            )
        time.sleep(1)


def living_nodes(head: Any) -> list[Any]:
    return list(head.get_all_node_info(state_filter=GcsNodeInfo.GcsNodeState.ALIVE).values())


def is_guest(node: Any) -> bool:
    """A guest has no cores. It lets one command in, and leaves when that command ends."""
    return GUEST_LABEL in node.labels


def _refusal(error: Exception) -> str:
    if not has_token():
        return f"needs a token, and none was given. {WHERE_TOKENS_GO}"
    if "authentication disabled" in str(error):
        return (
            "has token authentication off. To solve on it all the same, set "
            "RAY_AUTH_MODE=disabled. `islands cluster join` needs a cluster with a token."
        )
    return f"refused this machine's token. {WHERE_TOKENS_GO}"


def _check_versions(address: Address, theirs: dict[str, str]) -> None:
    try:
        check_version_info(theirs, "this machine")
    except RuntimeError:
        ray_version, python_version = compute_version_info()
        raise IslandsError(
            f"The cluster at {address} runs Ray {theirs['ray_version']} on Python "
            f"{theirs['python_version']}, and this machine has Ray {ray_version} on Python "
            f"{python_version}. Install the same versions on every node."
        ) from None
