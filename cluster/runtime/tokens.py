"""Where a cluster's token is found. These are Ray's own places, so its tools find it too."""

import os
import secrets
from pathlib import Path

from islands.errors import InputError
from islands.files import writing


def new_token() -> str:
    return secrets.token_hex(32)


def token_file() -> Path:
    return Path(os.environ.get("RAY_AUTH_TOKEN_PATH") or "~/.ray/auth_token").expanduser()


def authentication_is_off() -> bool:
    return os.environ.get("RAY_AUTH_MODE", "").lower() == "disabled"


def find_token(own_nodes: Path | None = None) -> str | None:
    """The token that the environment gives, else that in `own_nodes`, else that in the home."""
    if text := os.environ.get("RAY_AUTH_TOKEN"):
        return checked_token(text, "RAY_AUTH_TOKEN")
    named = bool(os.environ.get("RAY_AUTH_TOKEN_PATH"))
    path = token_file() if named or own_nodes is None else own_nodes
    try:
        return checked_token(path.read_text("utf-8-sig", "replace"), str(path))
    except OSError as error:
        if isinstance(error, FileNotFoundError) and not named:
            return None
        raise InputError(f"Cannot read the token in {path}: {error.strerror}.") from None


def ensure_token() -> str:
    """The user's token, made on first use in a file that only they can read."""
    path = token_file()
    if not os.environ.get("RAY_AUTH_TOKEN") and not path.exists():
        with writing(path):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
            path.write_text(new_token())
    token = find_token()
    assert token is not None
    return token


def checked_token(text: str, source: str) -> str:
    token = text.strip()
    # It travels in a header, and Ray aborts on one that a header cannot hold.
    if not (token and token.isascii() and token.isprintable()):
        raise InputError(f"{source} does not hold a token, which is one line of plain characters.")
    return token
