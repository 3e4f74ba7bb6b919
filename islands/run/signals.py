"""Turning signals into a request to stop, so that a run can save its work first."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")
# A closing terminal, `timeout` and an impatient finger all send a signal twice.
INSIST_SECONDS = 3.0


@contextmanager
def stop_on_signals(names: tuple[str, ...] = STOP_SIGNALS) -> Iterator[threading.Event]:
    """An event that these signals set. A later Ctrl-C raises `KeyboardInterrupt` as usual.

    Signals that the program ignores or handles itself are left alone, as are all of them outside
    the main thread.
    """
    stop, first = threading.Event(), None

    def handle(number: int, _: object) -> None:
        nonlocal first
        if first is None:
            first = time.monotonic()
            stop.set()
        elif number == signal.SIGINT and time.monotonic() - first > INSIST_SECONDS:
            raise KeyboardInterrupt

    replaced = {}
    if threading.current_thread() is threading.main_thread():
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                replaced[number] = signal.signal(number, handle)
    try:
        yield stop
    finally:
        for number, handler in replaced.items():
            signal.signal(number, handler)
