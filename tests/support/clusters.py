"""Machines for the cluster tests: this one with a home of its own, or namespaces on a bridge."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from islands.formats.tim.problem import write_tim
from islands.solvers.jit.compiling import cache_root
from tests.support.runs import PATIENCE, crowded

# As the installed command starts: with the working folder off the import path.
COMMAND = [sys.executable, "-P", "-m", "cli"]
SOURCE = Path(__file__).resolve().parents[2]
# A machine's processes all end with its first one, which ends when its input is closed.
UNSHARE = ["unshare", "--net", "--mount", "--pid", "--fork", "--mount-proc"]


def import_path(*folders):
    """Before those already in PYTHONPATH, which may hold another version of Ray to test."""
    return os.pathsep.join(filter(None, [*map(str, folders), os.environ.get("PYTHONPATH")]))


class Machine:
    """`folder` is where the test sees its files, and `seen_as` where the machine does."""

    def __init__(self, folder, seen_as=None, enter=(), host="127.0.0.1"):
        self.folder, self.seen_as, self.host = folder, seen_as or folder, host
        self._enter = list(enter)
        for name in "home", "tmp":
            (folder / name).mkdir(parents=True, exist_ok=True)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("RAY_", "XDG_"))}
        self.environment = inherited | {
            "HOME": str(self.seen_as / "home"),
            "TMPDIR": str(self.seen_as / "tmp"),
            "ISLANDS_CACHE_DIR": str(cache_root()),  # or each would compile for a minute
            "PYTHONPATH": import_path(SOURCE),
        }
        self.token_file = folder / "home" / ".ray" / "auth_token"

    def start(self, *command, **variables):
        return psutil.Popen(
            [*self._enter, *map(str, command)],
            cwd=self.folder,
            env=self.environment | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *command, **variables):
        return finish(self.start(*command, **variables))

    def must(self, *command):
        done = self.run(*command)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def islands(self, *arguments, **variables):
        return self.run(*COMMAND, *arguments, **variables)

    def status(self, *arguments):
        return json.loads(self.must(*COMMAND, "cluster", "status", "--json", *arguments))

    def copy_token_from(self, other):
        self.token_file.parent.mkdir(exist_ok=True)
        shutil.copy(other.token_file, self.token_file)

    def write_problem(self):
        write_tim(crowded(), self.folder / "crowded.tim")
        return "crowded.tim"

    def processes(self):
        """Those that were started with this machine's home."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if process.environ().get("HOME") == self.environment["HOME"]:
                    found.append(process)
        return found


def finish(process):
    try:
        stdout, stderr = process.communicate(timeout=PATIENCE)
    finally:
        if process.poll() is None:
            process.kill()
    assert "Traceback" not in stderr, stderr
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def why_no_namespaces():
    missing = [tool for tool in ("ip", "unshare", "nsenter") if not shutil.which(tool)]
    if missing:
        return f"network namespaces need {', '.join(missing)}"
    links = "ip link add one type veth peer name two && ip link add switch type bridge"
    tried = subprocess.run([*UNSHARE, "sh", "-c", links], capture_output=True, text=True)
    return f"namespaces are not allowed here: {tried.stderr.strip()}" if tried.returncode else None


@contextmanager
def network(folder, count):
    """Machines on one bridge with no route out. Each sees only its own files in `folder`."""
    with ExitStack() as stack:
        first_pids, machines = [], []
        for number in range(1, count + 1):
            own = folder / f"machine{number}"
            own.mkdir()
            script = 'mount --bind "$0" "$1" && ip link set lo up && echo && exec cat'
            holder = stack.enter_context(
                subprocess.Popen(
                    [*UNSHARE, "sh", "-c", script, own, folder],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                )
            )
            assert holder.stdout.readline()
            first_pids.append(psutil.Process(holder.pid).children()[0].pid)
            enter = ["nsenter", f"--target={first_pids[-1]}", "--net", "--mount", "--pid"]
            enter.append(f"--wd={own}")
            machines.append(Machine(own, folder, enter, f"10.77.0.{number}"))
        _wire(machines, first_pids)
        yield machines


def _wire(machines, pids):
    def ip(pid, words):
        subprocess.run(["nsenter", f"--target={pid}", "--net", "ip", *words.split()], check=True)

    ip(pids[0], "link add switch up type bridge")
    for number, (machine, pid) in enumerate(zip(machines, pids, strict=True)):
        ip(pids[0], f"link add port{number} type veth peer name cable netns {pid}")
        ip(pids[0], f"link set port{number} master switch up")
        ip(pid, f"address add {machine.host}/24 dev cable")
        ip(pid, "link set cable up")


def tracing(log):
    calls = "trace=connect,bind,sendto,sendmsg,sendmmsg"
    return ["strace", "-f", "--seccomp-bpf", "-qq", "-s", "0", "-e", calls, "-o", log]


def why_no_strace():
    if not shutil.which("strace"):
        return "strace is not installed"
    tried = subprocess.run([*tracing(os.devnull), "true"], capture_output=True, text=True)
    return f"strace is not allowed here: {tried.stderr.strip()}" if tried.returncode else None


def addresses_in(trace):
    """Every IP address that a traced program bound, connected or sent to."""
    found = re.findall(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"', trace)
    return {address.removeprefix("::ffff:") for address in found}
