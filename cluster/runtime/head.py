"""Connecting to a cluster's head, so that what Ray would retry for minutes is an error at once."""

import os
import platform
import threading
import time
from concurrent.futures import Future

import ray
from ray.exceptions import AuthenticationError

from cluster.runtime.address import Address
from cluster.runtime.messages import Plan
from cluster.runtime.ray_internals import HeadClient
from islands.errors import IslandsError

ANSWER_SECONDS = 8
SILENT_SECONDS = 20
WHERE_TOKENS_GO = (
    "Copy ~/.ray/auth_token from the head to the same place on this machine, "
    "or set RAY_AUTH_TOKEN or RAY_AUTH_TOKEN_PATH."
)


def has_token() -> bool:
    return os.environ["RAY_AUTH_MODE"] == "token"


def connect(plan: Plan) -> HeadClient:
    """A client of the plan's head, once that has accepted our token and runs our versions."""
    assert plan.head is not None
    try:
        return _connect(plan.head)
    except IslandsError as error:
        raise IslandsError(f"{error}{plan.advice}") from None


def await_loss(head: HeadClient) -> IslandsError:
    """Returns once the head has fallen silent. Ray would wait a minute, and then abort."""
    while True:
        try:
            head.ping(SILENT_SECONDS)
        except Exception:
            return IslandsError(
                f"The cluster's head at {head.address} has stopped, or can no longer be reached."
            )
        time.sleep(1)


def _connect(address: Address) -> HeadClient:
    answer: Future[tuple[HeadClient, tuple[str, str] | None]] = Future()

    def ask() -> None:
        try:
            head = HeadClient(address)
            answer.set_result((head, head.versions()))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    try:
        head, versions = answer.result(ANSWER_SECONDS)
    except AuthenticationError as error:
        raise IslandsError(f"The cluster at {address} {_refusal(error)}") from None
    except Exception:
        raise IslandsError(
            f"Something listens at {address}, but it does not answer as a Ray head does. Give "
            "the head's own port (usually 6379), not that of the dashboard or of Ray Client."
        ) from None
    if versions:
        _check_versions(address, *versions)
    return head


def _refusal(error: Exception) -> str:
    if not has_token():
        return f"needs a token, and none was given. {WHERE_TOKENS_GO}"
    if "authentication disabled" in str(error):
        return (
            "has token authentication off. To solve on it all the same, set "
            "RAY_AUTH_MODE=disabled. `islands cluster join` needs a cluster with a token."
        )
    return f"refused this machine's token. {WHERE_TOKENS_GO}"


def _check_versions(address: Address, their_ray: str, their_python: str) -> None:
    python = platform.python_version()
    if their_ray != ray.__version__ or their_python.split(".")[:2] != python.split(".")[:2]:
        raise IslandsError(
            f"The cluster at {address} runs Ray {their_ray} on Python {their_python}, and this "
            f"machine has Ray {ray.__version__} on Python {python}. Install the same versions on "
            f"every node, for Ray with `pip install ray=={their_ray}`."
        )
