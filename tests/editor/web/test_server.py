"""Who gets in, and what becomes of the edits, over real HTTP."""

import json
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from islands.editor.web.server import serving
from islands.errors import InputError
from islands.formats.timetable import read_timetable
from tests.present.terms import PLAN, college

ODD, WED_1 = 1, 8  # a meeting, and a slot in which it fits
MOVE = {"revision": 0, "meeting": ODD, "time": WED_1}


def call(address, path="", body=None, **headers):
    """The status, and the answer."""
    parts = urlsplit(address)
    with closing(HTTPConnection(parts.netloc)) as connection:
        sent = None if body is None else json.dumps(body)
        headers = {"Content-Type": "application/json"} | headers
        connection.request("POST" if sent else "GET", parts.path + path, sent, headers)
        response = connection.getresponse()
        text = response.read().decode()
    return response.status, json.loads(text) if text.startswith("{") else text


@pytest.fixture
def served(serve, tmp_path):
    return serve(college(tmp_path)[0], tmp_path / "college.csv", tmp_path / "college")


def test_only_the_printed_address_gets_in_and_only_from_its_own_page(served):
    address, session = served
    origin, secret = address.rstrip("/").rsplit("/", 1)
    assert origin.startswith("http://127.0.0.1:")
    assert "S-001" in call(address)[1]
    refused = [
        call(f"{origin}/"),
        call(f"{origin}/timetable"),
        call(f"{origin}/{secret[:-1]}/"),
        call(f"{origin}/%C3%A9/"),
        call(address, Host=f"other.invalid:{urlsplit(address).port}"),
        call(address, "move", MOVE, Origin="http://other.invalid"),
        call(address, "move", MOVE, Origin="http://127.0.0.1:1"),
        call(address, "move", MOVE, Origin="null"),
    ]
    assert set(refused) == {refused[0]}
    assert (refused[0][0], session.unsaved) == (403, False)
    assert call(address, "move", MOVE, Origin=origin)[0] == 200


@pytest.mark.parametrize(
    ("path", "body", "status", "words"),
    [
        ("move", MOVE | {"meeting": -1}, 400, "no meeting -1"),
        ("move", MOVE | {"time": 12}, 400, "no time 12"),
        ("move", [], 400, "the request"),
        ("move", MOVE | {"time": 0}, 409, "LEC"),
        ("move", MOVE | {"revision": 3}, 409, "another tab"),
        ("options?meeting=x", None, 400, "meeting"),
        ("undo", {"revision": 0}, 409, "nothing to undo"),
        ("accept", {"revision": 0}, 409, "proposed nothing"),
        ("nothing", None, 404, "not found"),
    ],
)
def test_a_bad_request_is_explained_and_changes_nothing(served, path, body, status, words):
    address, session = served
    found, answer = call(address, path, body)
    assert (found, session.unsaved) == (status, False)
    assert words in answer["error"]["message"]


def test_changes_outside_are_noticed_and_not_overwritten(served, tmp_path):
    address, _ = served
    call(address, "move", MOVE)
    (tmp_path / "college.csv").write_text(theirs := PLAN.replace("Mon,4", "Tue,4"))
    (tmp_path / "college/rooms.csv").write_text("room,capacity\n")
    status = call(address, "status")[1]["status"]
    assert (status["changedOutside"], status["problemChanged"]) == (True, True)
    assert "another program" in call(address, "save", {"revision": 1})[1]["error"]["message"]
    assert (tmp_path / "college.csv").read_text() == theirs


def test_a_port_in_use_is_explained(served):
    address, session = served
    with (
        pytest.raises(InputError, match="another --port"),
        serving(session, urlsplit(address).port),
    ):
        pass


@pytest.mark.slow
def test_the_command_carries_on_after_being_killed(tmp_path):
    @contextmanager
    def editing():
        files = tmp_path / "college", tmp_path / "college.csv"
        command = [sys.executable, "-m", "cli", "edit", *files, "--no-browser"]
        root = Path(__file__).parents[3]
        with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as process:
            try:
                yield process, process.stdout.readline().strip()
            finally:
                process.kill()

    problem, _ = college(tmp_path)
    with editing() as (_, address):
        assert call(address, "move", MOVE)[0] == 200
    assert (tmp_path / "college.csv").read_text() == PLAN

    with editing() as (process, address):
        assert "with 1 unsaved edit" in call(address)[1]
        assert "college.backup-1.csv" in call(address, "save", {"revision": 0})[1]["message"]
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 0
    assert read_timetable(tmp_path / "college.csv", problem).slots[ODD] == WED_1
    assert (tmp_path / "college.backup-1.csv").read_text() == PLAN
