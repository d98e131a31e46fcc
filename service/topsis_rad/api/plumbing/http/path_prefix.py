"""Serves under the path prefix of the settings, whether or not a proxy strips it from requests."""

from collections.abc import Iterable
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, redirect, request
from werkzeug.wrappers import Response


def serve_under(app: Flask, prefix: str) -> None:
    """Answer both under the prefix and at the root, and make it every request's `script_root`."""
    if not prefix:
        return
    wsgi_app, decoded = app.wsgi_app, unquote(prefix, "latin-1")  # as WSGI spells a path

    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        # A server that gives a SCRIPT_NAME has split the path already.
        if not environ.get("SCRIPT_NAME"):
            environ["SCRIPT_NAME"], path = prefix, environ["PATH_INFO"]
            if path == decoded or path.startswith(decoded + "/"):
                environ["PATH_INFO"] = path.removeprefix(decoded)
        return wsgi_app(environ, start_response)

    app.wsgi_app = mounted  # type: ignore[method-assign]
    app.before_request(_add_final_slash)


def _add_final_slash() -> Response | None:
    """Redirect the bare prefix. Flask would name a scheme and host, which a proxy may hide."""
    return None if request.environ["PATH_INFO"] else redirect(f"{request.script_root}/", 308)
