import pytest

from cluster.runtime.tokens import ensure_token, find_token
from islands.errors import InputError


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("RAY_AUTH_TOKEN", raising=False)
    monkeypatch.delenv("RAY_AUTH_TOKEN_PATH", raising=False)
    return tmp_path


def test_a_token_is_made_once_and_only_its_owner_can_read_it(home):
    assert find_token() is None
    token = ensure_token()
    assert len(token) == 64
    assert ensure_token() == token
    assert (home / ".ray" / "auth_token").stat().st_mode & 0o777 == 0o600


def test_the_variable_outranks_the_named_file_then_the_node_then_the_home(home, monkeypatch):
    ensure_token()
    (home / "node").write_text("of-the-node")
    assert find_token(home / "node") == "of-the-node"
    (home / "named").write_text("named")
    monkeypatch.setenv("RAY_AUTH_TOKEN_PATH", str(home / "named"))
    assert find_token(home / "node") == "named"
    monkeypatch.setenv("RAY_AUTH_TOKEN", "given")
    assert find_token(home / "node") == "given"


def test_a_token_in_the_environment_is_not_written_to_the_home(home, monkeypatch):
    monkeypatch.setenv("RAY_AUTH_TOKEN", "given")
    assert ensure_token() == "given"
    assert not any(home.iterdir())


def test_a_token_saved_by_an_editor_reads_like_a_clean_one(home):
    (home / "token").write_bytes(b"\xef\xbb\xbfsecret \r\n")
    assert find_token(home / "token") == "secret"


@pytest.mark.parametrize("content", ["", "secret\nsecret", "secreté"])
def test_a_file_without_a_token_is_named_but_not_quoted(content, home):
    (home / "token").write_text(content)
    with pytest.raises(InputError, match="token does not hold a token") as refused:
        find_token(home / "token")
    assert "secret" not in str(refused.value)


def test_a_named_file_that_is_missing_is_an_error(home, monkeypatch):
    monkeypatch.setenv("RAY_AUTH_TOKEN_PATH", str(home / "absent"))
    with pytest.raises(InputError, match=r"Cannot read the token in .*absent"):
        find_token()
