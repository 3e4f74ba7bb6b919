"""The child process. `cluster.process` starts it, and is its only caller."""

import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from cluster.hosted.lifetime import Lifetime
from islands.errors import IslandsError


def main(folder: str, descriptor: str, parent: str) -> None:
    channel = Connection(int(descriptor))
    life = Lifetime(Path(folder), channel, int(parent))
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=life.end).start())
    with suppress(OSError):
        # Linux may schedule a new session as a group of its own, which would undo `nice`.
        Path("/proc/self/autogroup").write_text(str(os.nice(0)))
    try:
        plan = channel.recv()
        from cluster.hosted import roles  # imports Ray, so only once the parent is being watched

        getattr(roles, plan.role)(plan, channel, life)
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
