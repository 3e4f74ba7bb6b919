"""The child process that hosts Ray, so that the user's own process never imports it.

Ray reads its settings from the environment, replaces signal handlers, prints, and aborts a driver
whose head has gone. In a child none of that touches the caller, who can also give up on it at any
time. The child leads a session of its own, out of reach of the terminal's Ctrl-C, and ends that
session when its parent closes its standard input or dies.
"""

import os
import re
import shutil
import site
import subprocess
import sys
import tempfile
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from cluster.runtime.messages import DETACH, Plan
from cluster.runtime.session import end_session
from islands.errors import IslandsError

ANSWER_SECONDS = 120  # generous: a first start on a busy machine also compiles bytecode
FOLDER_PREFIX = "islands-"
LONGEST_FOLDER = 90  # Ray's sockets live there, and a socket's path holds about 100 bytes
PATH_VARIABLES = ("ISLANDS_CACHE_DIR", "NUMBA_CACHE_DIR", "PYTHONPATH", "HOME", "XDG_CACHE_HOME")
RAY_SETTINGS = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "off:",
    # Nodes are always given their address. This stops Ray from also asking the route to 8.8.8.8.
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
    # Under `uv run`, Ray would upload the working folder and rebuild the environment.
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}
DEFAULTS = {
    "OPENBLAS_NUM_THREADS": "1",
    "RAY_DEFAULT_PYTHON_VERSION_MATCH_LEVEL": "minor",
}
# Ray puts its driver's folder on every worker's import path. This one exists on every node, and
# can hold neither a user's own cluster.py nor a stranger's.
WORKING_FOLDER = "/dev"


class RayProcess:
    """A `token` of None is only for connecting to a cluster that has authentication off."""

    def __init__(self, plan: Plan, token: str | None) -> None:
        self.folder = _private_folder()
        self.channel, childs_end = Pipe()
        self._token = token
        try:
            self._log = tempfile.TemporaryFile()  # noqa: SIM115
            if token is not None:
                (self.folder / "token").write_text(token)
            self.channel.send(plan)
            arguments = map(str, (self.folder, childs_end.fileno(), os.getpid()))
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", "cluster.child", *arguments],
                stdin=subprocess.PIPE,
                stdout=self._log,
                stderr=self._log,
                pass_fds=[childs_end.fileno()],
                cwd=WORKING_FOLDER,
                env=_environment(plan, self.folder, token is not None),
                start_new_session=True,
            )
        except BaseException:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise
        finally:
            childs_end.close()
        self.pid = self._child.pid

    def answer(self, seconds: float | None = ANSWER_SECONDS) -> Any:
        """The child's next message, raised if it is an error."""
        try:
            if seconds is not None and not self.channel.poll(seconds):
                raise IslandsError(f"Ray did not start within {seconds} s.{self._log_tail()}")
            message = self.channel.recv()
        except (EOFError, OSError):
            raise IslandsError(f"Ray stopped unexpectedly.{self._log_tail()}") from None
        if isinstance(message, IslandsError):
            raise message
        return message

    def detach(self) -> None:
        """Let the child outlive this process."""
        self._tell(DETACH)
        self.channel.close()
        self._log.close()

    def close(self) -> None:
        """End the child and everything that it started."""
        if self._child.returncode is not None:
            return
        # A byte as well as the end of the file: a fork of this process may hold the pipe open.
        self._tell(b".")
        # The child is not reaped until its session is gone, so its id cannot have been reused.
        end_session(self.pid, self.folder)
        self._child.wait()
        self._log.close()

    def _tell(self, word: bytes) -> None:
        assert self._child.stdin is not None
        with suppress(OSError, ValueError), self._child.stdin as pipe:
            pipe.write(word)

    def _log_tail(self) -> str:
        with suppress(OSError, ValueError):
            self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 10_000))
            text = self._log.read().decode(errors="replace").strip()
            if self._token:
                text = text.replace(self._token, "[token]")
            if text:
                lines = (line[:300] for line in text.splitlines()[-5:])
                return " Its last output:\n" + "\n".join(lines)
        return ""


def _private_folder() -> Path:
    folder = tempfile.mkdtemp(prefix=FOLDER_PREFIX)
    # Ray splices this path into command lines, with quoting that only plain names survive.
    if len(folder) > LONGEST_FOLDER or not re.fullmatch(r"/[\w./+-]+", folder, re.ASCII):
        Path(folder).rmdir()
        folder = tempfile.mkdtemp(prefix=FOLDER_PREFIX, dir="/tmp")
    return Path(folder)


def _environment(plan: Plan, folder: Path, has_token: bool) -> dict[str, str]:
    # The user's settings for Ray, such as TLS, apply to clusters but not to a private Ray.
    dropped = ("RAY_",) if plan.private else ("RAY_ADDRESS", "RAY_AUTH_TOKEN", "RAY_AUTH_MODE")
    variables = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    variables = DEFAULTS | variables | RAY_SETTINGS
    variables["TMPDIR"] = str(folder)
    variables["RAY_AUTH_MODE"] = "token" if has_token else "disabled"
    if has_token:
        variables["RAY_AUTH_TOKEN_PATH"] = str(folder / "token")
    for name in filter(variables.get, PATH_VARIABLES):
        paths = variables[name].split(os.pathsep) if name == "PYTHONPATH" else [variables[name]]
        variables[name] = os.pathsep.join(str(Path(path).absolute()) for path in paths)
    source = Path(__file__).resolve().parents[1]
    installed = [*site.getsitepackages(), site.getusersitepackages()]
    if source not in (Path(path).resolve() for path in installed):
        paths = [str(source), variables.get("PYTHONPATH", "")]
        variables["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return variables
