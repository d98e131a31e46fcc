"""The current request's service, settings and caller."""

from flask import current_app, g

from topsis_rad.operations.access.callers import Caller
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
