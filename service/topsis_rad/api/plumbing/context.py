"""The current request's service, settings, caller and If-Match header."""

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
    """Who sent the request. Only a /v1 route has a caller, so no other can reach stored data."""
    caller: Caller = g.caller
    return caller


def if_match() -> ExpectedEtags:
    """The ETags in If-Match, or None if any will do.

    Weak ones count, since a proxy that compresses replies weakens them.
    """
    if "If-Match" not in request.headers or request.if_match.star_tag:
        return None
    return request.if_match.as_set(include_weak=True)
