"""The blueprint that every resource uses, and what its routes return."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, TypeVar

from flask import Response, request
from flask_smorest.blueprint import Blueprint as SmorestBlueprint
from marshmallow import Schema

from topsis_rad.api.plumbing.access import GUARDED_PREFIX
from topsis_rad.api.plumbing.context import current_caller
from topsis_rad.api.plumbing.http.preconditions import apply_preconditions
from topsis_rad.api.plumbing.parser import StrictParser
from topsis_rad.api.plumbing.schemas import RequestSchema
from topsis_rad.api.plumbing.transactions import run_in_transaction
from topsis_rad.operations.access.callers import Role
from topsis_rad.operations.etags import etag_of

View = Callable[..., Any]
Decorator = Callable[[View], View]
Resource = TypeVar("Resource")
# A resource and the headers to send with it.
Tagged = tuple[Resource, dict[str, str]]

PROBLEM_PATH = "/v1/problems/<problem_id>"
EVALUATION_PATH = PROBLEM_PATH + "/evaluations/<int:version>"

_NO_QUERY = RequestSchema()


class Blueprint(SmorestBlueprint):
    """A resource's routes. Each says that it `reads` or `writes`, under its method and path.

    The role that it needs follows from that, and from the query parameters `force` and `dry_run`.
    An evaluator's key is refused unless the route is `for_evaluators`, in which case its operation
    must keep to `scope.appointment`.
    """

    ARGUMENTS_PARSER = StrictParser()

    def __init__(self, name: str, prefix: str, description: str) -> None:
        """`name` is the tag in the spec, and so the class or module in an SDK."""
        super().__init__(name, __name__, url_prefix=prefix, description=description)

    def reads(
        self,
        operation_id: str,
        *,
        errors: Collection[int] = (),
        role: Role = "viewer",
        for_evaluators: bool = False,
    ) -> Decorator:
        """Declare an operation that stores nothing. `errors` adds statuses to those in its spec."""
        return self._operation(
            operation_id, errors, role, writes=False, for_evaluators=for_evaluators
        )

    def writes(
        self,
        operation_id: str,
        *,
        errors: Collection[int] = (),
        conditional: bool = False,
        for_evaluators: bool = False,
    ) -> Decorator:
        """Declare an operation that stores. A `conditional` one calls `take_preconditions`."""
        errors = [*errors, *[412] * conditional]
        return self._operation(
            operation_id, errors, "editor", writes=True, for_evaluators=for_evaluators
        )

    def body(self, schema: type[Schema], *, example: Any) -> Decorator:
        """Parse the JSON body with `schema`, and pass the result to the route."""
        decorator: Decorator = self.arguments(schema(), example=example)
        return decorator

    def query(self, schema: type[Schema]) -> Decorator:
        """Parse the query string with `schema`, and pass the result to the route."""
        decorator: Decorator = self.arguments(schema(), location="query")
        return decorator

    def replies(
        self, status: int, schema: type[Schema] | None = None, *, etag: bool = False
    ) -> Decorator:
        """Declare the response on success. A route with an `etag` returns `tagged(...)`."""
        names = ["ETag"] * etag + ["Location"] * (status == 201)
        headers = {name: name for name in names} or None
        decorator: Decorator = self.response(status, schema, headers=headers)
        return decorator

    def describe(self, **parts: Any) -> Decorator:
        """Add parts to the operation's OpenAPI object, for a body or reply that is not JSON."""
        decorator: Decorator = self.doc(**parts)
        return decorator

    def _operation(
        self,
        operation_id: str,
        errors: Collection[int],
        role: Role,
        *,
        writes: bool,
        for_evaluators: bool,
    ) -> Decorator:
        """Wrap a route so that it checks the caller's role and runs in a transaction."""

        def decorate(view: View) -> View:
            arguments = getattr(view, "_apidoc", {}).get("arguments", {}).get("parameters", [])
            queries = [argument["schema"] for argument in arguments if argument["in"] == "query"]
            has_dry_run = writes and any("dry_run" in query.fields for query in queries)

            @wraps(view)
            def operation(**path: Any) -> Response:
                dry_run = has_dry_run and _is_set("dry_run")
                if request.path.startswith(GUARDED_PREFIX):
                    if not (for_evaluators and current_caller().appointment):
                        current_caller().require("viewer" if dry_run else role, operation_id)
                    if writes and _is_set("force"):
                        current_caller().require("admin", "force=true")
                if request.query_string and not queries:
                    self.ARGUMENTS_PARSER.parse(_NO_QUERY, location="query")
                return run_in_transaction(
                    lambda: apply_preconditions(view(**path)), writes=writes, dry_run=dry_run
                )

            spec_fields = {
                "operationId": operation_id,
                "x-writes": writes,
                "x-role": role,
                "x-errors": list(errors),
                **({"x-evaluator": True} if for_evaluators else {}),
            }
            documented: View = self.doc(**spec_fields)(operation)
            vars(documented)["writes"] = writes  # it decides which slots the request may take
            return documented

        return decorate


def _is_set(switch: str) -> bool:
    return any(text.lower() == "true" for text in request.args.getlist(switch))


def tagged(resource: Resource, etag: str | None = None) -> Tagged[Resource]:
    """Reply with a resource and its ETag, or with the one that is given."""
    return resource, {"ETag": f'"{etag or etag_of(resource)}"'}


def created(resource: Resource, name: str | int) -> Tagged[Resource]:
    """Reply with a new resource, its ETag and its Location: `name` under the request's path."""
    location = f"{request.script_root}{request.path}/{name}"
    return resource, {**tagged(resource)[1], "Location": location}
