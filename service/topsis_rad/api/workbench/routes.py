"""The workbench: static files, under a policy that lets them reach this service alone."""

from pathlib import Path

from flask import Blueprint, Response, abort, send_from_directory

blueprint = Blueprint("workbench", __name__)

_FILES = Path(__file__).parents[2] / "workbench"
# Named here, since the system's table can be wrong and a browser then refuses the modules.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
# Trusted Types with no policy makes the browser refuse any text that is assigned as markup.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)


@blueprint.get("/")
def get_page() -> Response:
    return send_from_directory(_FILES, "index.html", mimetype="text/html")


@blueprint.get("/workbench/<path:name>")
def get_file(name: str) -> Response:
    media_type = _MEDIA_TYPES.get(Path(name).suffix) or abort(404)
    return send_from_directory(_FILES, name, mimetype=media_type)


@blueprint.after_request
def _add_security_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    return response
