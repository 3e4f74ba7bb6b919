"""The editor's addresses. Each is a thin call of the library, and answers in JSON."""

import secrets
import time
from functools import partial
from typing import Any

from flask import Blueprint, Flask, Response, current_app, request
from werkzeug.exceptions import HTTPException

from islands.checker.coverage import warnings_of
from islands.counting import counted
from islands.editor.editor import Editor, RefusedError
from islands.editor.history import Edit
from islands.editor.proposal import Proposal
from islands.editor.saving import free_name
from islands.editor.web import requests
from islands.editor.web.access import HEADERS, content_policy
from islands.editor.web.drawing import room_options, section_options, suggestion
from islands.editor.web.workspace import StaleError, Workspace
from islands.errors import InputError, IslandsError
from islands.model.timetable import Lock
from islands.present.page import render, sizes
from islands.present.page_data import Data

MOST_LINES = 4  # of a refusal
routes = Blueprint("editor", __name__)


def make_app(workspace: Workspace) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["workspace"] = workspace
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.register_blueprint(routes)
    return app


def _workspace() -> Workspace:
    return current_app.extensions["workspace"]


def _given(kind: type[requests.R]) -> requests.R:
    fields = request.get_json() if request.method == "POST" else request.args.to_dict()
    return requests.parse(kind, fields, _workspace().editor.problem)


@routes.after_app_request
def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response


@routes.app_errorhandler(IslandsError)
@routes.app_errorhandler(HTTPException)
def _refusal(error: Exception) -> tuple[Data, int]:
    if isinstance(error, HTTPException):
        return {"error": {"message": error.description}}, error.code or 500
    lines = str(error).splitlines()
    if len(lines) > MOST_LINES + 1:
        lines[MOST_LINES:] = [f"And {len(lines) - MOST_LINES:,} more."]
    answer = {"error": {"message": "\n".join(lines)}}
    if isinstance(error, StaleError):
        return answer | timetable(), 409
    return answer, 400 if isinstance(error, InputError) else 409


# Questions.


@routes.get("/")
def page() -> Response:
    space, nonce = _workspace(), secrets.token_urlsafe(16)
    with space.lock:
        problem, kept = space.editor.problem, space.session.recovered
        data = space.drawing.everything(space.editor) | {"status": space.status()}
    if kept and not space.revision:
        data["greeting"] = f"Carrying on from last time, with {counted(kept, 'unsaved edit')}."
    values = {
        "about": sizes(problem),
        "score": None,
        "warnings": warnings_of(problem, space.session.opened),
        "nonce": nonce,
    }
    html = render("editor.html", problem, data, __package__, **values)
    return Response(
        html, headers={"Content-Security-Policy": content_policy(nonce)}, mimetype="text/html"
    )


@routes.get("/status")
def status() -> Data:
    space = _workspace()
    with space.lock:
        if tab := request.args.get("tab"):
            space.tabs[tab] = time.monotonic()
        return {"status": space.status()}


@routes.post("/leave")
def leave() -> Data:
    with (space := _workspace()).lock:
        space.tabs.pop(request.args.get("tab", ""), None)
    return {}


@routes.get("/timetable")
def timetable() -> Data:
    with (space := _workspace()).lock:
        return {"data": space.drawing.timetable(space.editor) | {"status": space.status()}}


@routes.get("/report/<any(cost, problems, changes):kind>")
def report(kind: str) -> Data:
    """It may take seconds, and reads only a timetable, so edits need not wait for it."""
    with (space := _workspace()).lock:
        now, revision = space.editor.timetable, space.revision
    return {"report": space.drawing.report(kind, now), "revision": revision}


@routes.get("/options")
def options() -> Data:
    with (space := _workspace()).lock:
        return space.drawing.options(space.editor, _given(requests.OfMeeting).meeting)


@routes.get("/rooms")
def rooms() -> Data:
    with (space := _workspace()).lock:
        return {"rooms": room_options(space.editor, _given(requests.OfMeeting).meeting)}


@routes.get("/sections")
def sections() -> Data:
    given = _given(requests.Section)
    return {"sections": section_options(_copy(), given.student, given.event)}


@routes.get("/suggestions")
def suggestions() -> Data:
    space, given, entries = _workspace(), _given(requests.Move), []
    for proposal in _copy().suggestions(given.meeting, given.time):
        number = secrets.randbits(48)
        space.suggestions[number] = proposal
        entries.append({"number": number, **suggestion(proposal)})
    return {"suggestions": entries}


def _copy() -> Editor:
    """An editor of the same timetable, for slow questions that must not hold up the others."""
    with (space := _workspace()).lock:
        return Editor(space.editor.problem, space.editor.timetable)


# Edits.

_EDITS: dict[str, tuple[type[requests.Request], Any]] = {
    "move": (requests.Move, lambda editor, to: editor.move(to.meeting, to.time, to.room)),
    "swap": (requests.Swap, lambda editor, pair: editor.swap(pair.meeting, pair.other)),
    "unplace": (requests.OfMeeting, lambda editor, given: editor.unplace(given.meeting)),
    "section": (requests.Section, lambda editor, to: editor.move_student(to.student, to.event)),
    "lock": (requests.Locks, lambda editor, some: editor.lock(some.meetings, Lock(some.part))),
    "unlock": (requests.Locks, lambda editor, some: editor.unlock(some.meetings, Lock(some.part))),
    "take": (requests.Suggestion, lambda editor, given: editor.accept(_suggested(given.number))),
    "accept": (requests.Request, lambda editor, _: editor.accept(_proposed())),
    "undo": (requests.Request, lambda editor, _: editor.undo()),
    "redo": (requests.Request, lambda editor, _: editor.redo()),
}


@routes.post(f"/<any({', '.join(_EDITS)}):action>")
def edit(action: str) -> Data:
    space, (kind, make) = _workspace(), _EDITS[action]
    given = _given(kind)

    def made() -> str:
        done: Edit | None = make(space.editor, given)
        if done is None:
            raise RefusedError(f"There is nothing to {action}.")
        return f"{'Undone' if action == 'undo' else 'Done'}: {done.description.rstrip('.')}."

    return space.change(given.revision, made)


def _suggested(number: int) -> Proposal:
    if proposal := _workspace().suggestions.get(number):
        return proposal
    raise RefusedError("The timetable has changed since this was suggested. Ask again.")


# The file.


@routes.post("/<any(save, 'save-copy'):action>")
def save(action: str) -> Data:
    with (space := _workspace()).seen(_given(requests.Request).revision):
        session = space.session
        saved = session.save(
            None if action == "save" else free_name(session.path, "edited", ".csv")
        )
        kept = f" What it replaced is kept as {saved.copy.name}." if saved.copy else ""
        message = f"Saved {saved.paths[0].name}.{kept}"
        return {"message": message, "notes": saved.notes, "data": {"status": space.status()}}


@routes.post("/reload")
def reload() -> Data:
    session = _workspace().session

    def loaded() -> str:
        kept = session.reload()
        return f"Loaded {session.path.name}." + (f" Your edits are in {kept.name}." if kept else "")

    return _workspace().change(_given(requests.Request).revision, loaded)


# The solver.


@routes.post("/search")
def search() -> Data:
    given = _given(requests.Solve)
    with (space := _workspace()).seen(given.revision):
        editor = _copy()
        if given.goal == "improve":
            space.start_search("Improve", given.seconds, editor.improve)
        else:
            move = None if given.meeting is None else (given.meeting, given.time, None)
            space.start_search("Repair", given.seconds, partial(editor.repair, move))
        return {"data": {"status": space.status()}}


@routes.post("/<any(stop, reject):action>")
def end_search(action: str) -> Data:
    with (space := _workspace()).seen(_given(requests.Request).revision):
        if action == "reject":
            space.end_search()
        elif space.search:
            space.search.stop.set()
        return {"data": {"status": space.status()}}


@routes.get("/proposal")
def proposal() -> Data:
    found = _proposed()
    old, score = found.comparison.old, found.score
    return {
        "same": found.timetable == old,
        "feasible": score.feasible,
        "headline": score.headline,
        "soft": score.soft,
        "comparison": _workspace().drawing.comparison(old, found.timetable),
    }


def _proposed() -> Proposal:
    if (search := _workspace().search) and search.proposal:
        return search.proposal
    raise RefusedError("The solver has proposed nothing.")
