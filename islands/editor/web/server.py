"""Serving the editor, and opening it in a browser."""

import logging
import os
import socket
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from waitress.server import create_server
from waitress.wasyncore import close_all

from islands.editor.session import Session
from islands.editor.web.access import HOST, OwnerOnly
from islands.editor.web.app import make_app
from islands.editor.web.workspace import Workspace
from islands.errors import InputError

LARGEST_REQUEST_BYTES = 2**20  # a lock of 50,000 meetings is a third of this


@contextmanager
def serving(session: Session, port: int = 0, source: Path | None = None) -> Iterator[str]:
    """Serves from other threads, and gives the address. Port 0 is any that is free.

    `source` is the problem's file or folder.
    """
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(
            f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Give another --port, "
            "or leave it out."
        ) from None
    with listener:
        workspace = Workspace(session, source)
        application = OwnerOnly(make_app(workspace))
        # It warns whenever a request waits for another, which is usual here.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        channels: dict = {}
        server: Any = create_server(
            application, channels, sockets=[listener], max_request_body_size=LARGEST_REQUEST_BYTES
        )
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        try:
            yield f"http://{HOST}:{listener.getsockname()[1]}/{application.secret}/"
        finally:
            workspace.close()
            # The loop ends when it has no channels left, and they belong to its thread.
            server.task_dispatcher.shutdown()
            server.trigger.pull_trigger(lambda: close_all(channels))
            thread.join()


@contextmanager
def opened_in_browser(address: str) -> Iterator[None]:
    """Through a private file, since other users can read a browser's command line."""
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        yield  # a browser for the terminal would take it over
        return
    with tempfile.TemporaryDirectory(prefix="islands-") as folder:
        page = Path(folder) / "editor.html"
        page.write_text(f'<meta http-equiv="refresh" content="0; url={address}">')
        threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()
        yield
