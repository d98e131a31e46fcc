"""The route that tells callers who the service takes them to be."""

from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.context import current_caller
from topsis_rad.api.plumbing.fields import Boolean, Text
from topsis_rad.api.plumbing.schemas import ResponseSchema
from topsis_rad.operations.access.callers import Caller

blueprint = Blueprint("session", "/v1/session", "Who the service takes the caller to be.")


class SessionSchema(ResponseSchema):
    authenticated = Boolean("False if the service is open and no key was sent.", example=True)
    name = Text("The key's name.", example="erp", allow_none=True)
    role = Text("`viewer`, `editor` or `admin`. `admin` if the service is open.", example="editor")
    workspace = Text(example="default")


@blueprint.get("")
@blueprint.reads("getSession")
@blueprint.replies(200, SessionSchema)
def get_session() -> Caller:
    """Read the caller's name, role and workspace."""
    return current_caller()
