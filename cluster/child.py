"""The child process that hosts Ray. `cluster.runtime.process` starts it."""

import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

from cluster.runtime.lifetime import Lifetime
from islands.errors import IslandsError

_MAIN_MODULES = {
    "driver": "cluster.engine.main",
    "node": "cluster.nodes.node",
    "status": "cluster.nodes.status",
}


def main(folder: str, descriptor: str, parent: str) -> None:
    channel = Connection(int(descriptor))
    life = Lifetime(Path(folder), channel, int(parent))
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=life.end).start())
    with suppress(OSError):
        # Linux may schedule a new session as a group of its own, which would undo `nice`.
        Path("/proc/self/autogroup").write_text(str(os.nice(0)))
    try:
        plan = channel.recv()
        # Importing Ray is slow, so it waits until the parent is being watched.
        import_module(_MAIN_MODULES[plan.role]).main(plan, channel, life)
    except IslandsError as error:
        life.end(error)
    except Exception as error:
        failure = IslandsError(f"Ray could not start: {str(error).strip() or repr(error)}")
        failure.add_note(traceback.format_exc())
        life.end(failure)
    finally:
        life.end()


if __name__ == "__main__":
    main(*sys.argv[1:])
