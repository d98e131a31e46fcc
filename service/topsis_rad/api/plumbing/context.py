"""What the code that serves a request can ask for."""

from flask import current_app, g, request

from topsis_rad.operations.access.callers import Caller
from topsis_rad.operations.etags import ExpectedEtags
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings

EXTENSION = "topsis_rad"


def current_service() -> Service:
    service: Service = current_app.extensions[EXTENSION]
    return service


def current_settings() -> Settings:
    return current_service().settings


def current_caller() -> Caller:
    """Only a /v1 route has one, so no other can reach what is stored."""
    caller: Caller = g.caller
    return caller


def if_match() -> ExpectedEtags:
    """The tags in If-Match. A proxy that compresses replies weakens them, so weak ones count."""
    if "If-Match" not in request.headers or request.if_match.star_tag:
        return None
    return request.if_match.as_set(include_weak=True)
