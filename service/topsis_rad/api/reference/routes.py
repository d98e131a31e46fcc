"""The spec, and a page to browse it that needs no other host."""

from pathlib import Path

import flask_swagger_ui
from flask import Blueprint, Response, current_app, jsonify, request, send_from_directory

from topsis_rad.api.spec.document import document_of

blueprint = Blueprint("reference", __name__)

_OWN_FILES = Path(__file__).parent / "static"
_POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "frame-ancestors 'none'"
)


@blueprint.get("/openapi.json")
def get_spec() -> Response:
    return jsonify({**document_of(current_app), "servers": [{"url": request.script_root or "/"}]})


@blueprint.get("/docs")
def get_page() -> Response:
    response = send_from_directory(_OWN_FILES, "index.html")
    response.headers["Content-Security-Policy"] = _POLICY
    return response


@blueprint.get("/docs/start.js")
def get_script() -> Response:
    return send_from_directory(_OWN_FILES, "start.js")


@blueprint.get("/docs/<any('swagger-ui.css', 'swagger-ui-bundle.js', 'favicon-32x32.png'):name>")
def get_swagger_file(name: str) -> Response:
    return send_from_directory(Path(flask_swagger_ui.__file__).parent / "dist", name)
