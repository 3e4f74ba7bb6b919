"""Lets in only the person who started the editor, since its pages hold students' data."""

import secrets
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

HOST = "127.0.0.1"
HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def content_policy(nonce: str) -> str:
    """The page may run its own script and call its own server, and nothing else."""
    return (
        f"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; "
        "img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    )


class OwnerOnly:
    """Serves an application under `/SECRET/`.

    The secret keeps out the machine's other users. It is in the path because a cookie would be
    sent to every other port too. Host and Origin keep out the other sites in the owner's browser.
    """

    def __init__(self, application: WSGIApplication) -> None:
        self.application = application
        self.secret = secrets.token_urlsafe(24)

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        secret, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (
            _is_local(environ) and secrets.compare_digest(secret.encode(), self.secret.encode())
        ):
            refusal = "Open the whole address that `islands edit` printed."
            return Response(refusal, 403, HEADERS)(environ, start)
        if not slash:
            return Response("", 302, HEADERS | {"Location": f"/{secret}/"})(environ, start)
        return self.application(
            environ | {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": f"/{rest}"}, start
        )


def _is_local(environ: WSGIEnvironment) -> bool:
    host, port = environ.get("HTTP_HOST", ""), environ["SERVER_PORT"]
    own = f"http://{host}"
    return (
        host in (f"{HOST}:{port}", f"localhost:{port}") and environ.get("HTTP_ORIGIN", own) == own
    )
