"""The route that tells callers who the service takes them to be."""

from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.context import current_caller
from topsis_rad.api.plumbing.fields import Boolean, Text
from topsis_rad.api.plumbing.schemas import ResponseSchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.access.sessions import CallerSession, describe_caller, name_evaluator

blueprint = Blueprint("session", "/v1/session", "Who the service takes the caller to be.")


class SessionSchema(ResponseSchema):
    authenticated = Boolean("False if the service is open and no key was sent.", example=True)
    name = Text("The key's name.", example="erp", allow_none=True)
    role = Text(
        "`viewer`, `editor`, `admin` or `evaluator`. `admin` if the service is open.",
        example="editor",
    )
    workspace = Text(example="default")
    problem_id = Text(
        "For an evaluator: the problem that they mark.", example=None, allow_none=True
    )
    evaluator = Text("For an evaluator: their name in it.", example=None, allow_none=True)


@blueprint.get("")
@blueprint.reads("getSession", for_evaluators=True)
@blueprint.replies(200, SessionSchema)
def get_session() -> CallerSession:
    """Read the caller's name, role and workspace."""
    caller = current_caller()
    if caller.appointment:
        return describe_caller(caller, name_evaluator(current_scope(), caller.appointment))
    return describe_caller(caller)
