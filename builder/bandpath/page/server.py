"""The page's requests. Every address begins with a secret token, and names a recording only by its number."""

import logging
import secrets
from dataclasses import asdict
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, abort, request
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, make_server

from ..common.errors import integer
from ..common.units import is_sound
from ..data.labels import own
from ..data.labels.own import Span
from ..data.recording.feeding import lost_before
from ..learn.report import channel_names
from . import views
from .tuner import Tuner
from .workspace import Conflict, Item, Workspace

LOOPBACK = "127.0.0.1"
_PAGE = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_MOST_COLUMNS = 8192
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def server_for(workspace: Workspace, tuner: Tuner, warnings: list[str]) -> tuple[BaseWSGIServer, str]:
    """Return a server that is not running yet, and the page's address."""
    token = secrets.token_urlsafe(24)
    app = Flask(__name__, static_folder=None)
    app.url_map.merge_slashes = False
    app.register_blueprint(_routes(workspace, tuner, warnings), url_prefix=f"/{token}")
    logging.getLogger("werkzeug").setLevel(logging.CRITICAL)  # its lines would hold the token
    server = make_server(LOOPBACK, 0, app, threaded=True)
    host = f"{LOOPBACK}:{server.server_port}"

    @app.before_request
    def guard() -> None:
        has_token = secrets.compare_digest(request.path.split("/")[1].encode(), token.encode())
        if not has_token or request.headers.get("Host") != host:
            abort(403, "open the address that `bandpath label` printed")

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    app.register_error_handler(Exception, _in_words)
    return server, f"http://{host}/{token}/"


def _in_words(error: Exception) -> tuple[dict[str, Any], int]:
    if isinstance(error, HTTPException):
        return {"error": error.description}, error.code or 500
    if isinstance(error, OSError):
        return {"error": f"{error.filename}: {error.strerror}"}, 500
    if isinstance(error, Conflict):
        return {"error": str(error)}, 409
    is_a_bad_request = isinstance(error, ValueError | TypeError | KeyError)
    return {"error": str(error) or repr(error)}, 400 if is_a_bad_request else 500


def _routes(workspace: Workspace, tuner: Tuner, warnings: list[str]) -> Blueprint:
    routes = Blueprint("page", __name__)
    page = {path.name: path for path in _PAGE.iterdir() if path.suffix in _TYPES}

    def item_at(number: int) -> Item:
        return workspace.items[number] if number < len(workspace.items) else abort(404, "no such recording")

    def labels_of(item: Item) -> dict[str, list[Span]]:
        spans, findings = item.spans(), tuner.findings
        nothing: dict[str, list[Span]] = {"events": [], "proposals": [], "mistakes": []}
        return {"spans": spans, **(findings.judged(item, spans) if findings else nothing)}

    @routes.get("/")
    @routes.get("/<name>")
    def file(name: str = "index.html") -> Response:
        path = page.get(name) or abort(404, "no such file")
        return Response(path.read_bytes(), mimetype=_TYPES[path.suffix])

    @routes.get("/recordings")
    def recordings() -> dict[str, Any]:
        return {
            "recordings": [_described(item) | {"labels": labels_of(item)} for item in workspace.items],
            "classes": workspace.names(),
            "scored": tuner.findings.names if tuner.findings else [],
            "areStates": workspace.are_states,
            "warnings": warnings,
        }

    @routes.post("/classes")
    def classes() -> dict[str, Any]:
        named = own.checked([(0, 1, str(request.get_json()["name"]))], 1)
        return {"classes": workspace.names([name for _, _, name in named])}

    @routes.route("/recordings/<int:number>/labels", methods=["GET", "POST"])
    def labels(number: int) -> dict[str, Any]:
        item = item_at(number)
        if request.method == "POST":
            edit = request.get_json()
            before, after = (
                [(int(a), int(b), str(name)) for a, b, name in edit[key]] for key in ("before", "after")
            )
            workspace.edit(item, *_stretch(item, edit), before, after)
        return {**labels_of(item), "classes": workspace.names()}

    @routes.get("/recordings/<int:number>/<any(outline, scores, spectrogram, sound):kind>")
    def view(number: int, kind: str) -> Response:
        item = item_at(number)
        start, end = _stretch(item, request.args)
        columns = integer("columns", int(request.args.get("columns", 1)), 1, _MOST_COLUMNS)
        sound, rate = item.recording.values, item.recording.rate or 1
        if kind == "sound":
            return Response(views.wav(sound, rate, start, end), mimetype="audio/wav")
        numbers: Any
        if kind == "outline":
            numbers = item.outline.of(start, end, columns)
        elif kind == "spectrogram":
            numbers = views.spectrogram(sound, rate, start, end, columns)
        else:
            numbers = tuner.findings.scores(item, start, end, columns) if tuner.findings else None
        return Response(b"" if numbers is None else numbers.tobytes(), mimetype="application/octet-stream")

    @routes.route("/tuning", methods=["GET", "POST"])
    def tuning() -> dict[str, Any]:
        if request.method == "POST":
            tuner.start(bool(request.get_json()["finishes"]))
        return asdict(tuner.status)

    return routes


def _stretch(item: Item, given: Any) -> tuple[int, int]:
    start = integer("start", int(given["start"]), 0, item.count - 1)
    return start, integer("end", int(given["end"]), start + 1, item.count)


def _described(item: Item) -> dict[str, Any]:
    recording = item.recording
    return {
        "name": recording.name,
        "samples": item.count,
        "rate": recording.rate,
        "gaps": list(lost_before(recording).items()),
        "channels": channel_names(recording),
        "isSound": is_sound(recording.rate),
        "isClip": item.is_clip,
    }
