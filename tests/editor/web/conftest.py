from contextlib import ExitStack

import pytest

from islands.editor.session import Session
from islands.editor.web.server import serving


@pytest.fixture
def serve():
    """`serve(problem, path)` gives the address and the session of a real server."""
    with ExitStack() as stack:

        def started(problem, path, source=None):
            session = stack.enter_context(Session(problem, path))
            return stack.enter_context(serving(session, source=source)), session

        yield started
