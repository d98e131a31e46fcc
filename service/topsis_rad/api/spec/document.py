"""The OpenAPI document, from the routes and their schemas."""

from copy import deepcopy
from typing import Any

import flask_smorest
from apispec.ext.marshmallow import MarshmallowPlugin
from apispec.ext.marshmallow.openapi import OpenAPIConverter
from flask import Flask
from marshmallow import Schema, missing

from topsis_rad import __version__
from topsis_rad.api.plumbing.access import GUARDED_PREFIX
from topsis_rad.api.plumbing.failures import MEDIA_TYPE, FailureSchema, describe_failure
from topsis_rad.api.plumbing.fields import Container, Field, List, Object
from topsis_rad.api.plumbing.schemas import ResponseSchema
from topsis_rad.api.spec import parts
from topsis_rad.api.spec.links import add_links
from topsis_rad.api.spec.map_names import name_maps
from topsis_rad.api.spec.parts import SpecObject
from topsis_rad.lazy import cached_property

_EXTENSION = "topsis_rad.api"
_BOUNDS = {"minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"}


class _Converter(OpenAPIConverter):
    """Describes our fields in JSON Schema. Bounds are stated for requests alone."""

    def field2property(self, field: Any) -> SpecObject:
        return self._describe(field, bounded=not isinstance(field.parent, ResponseSchema))

    def _describe(self, field: Field, *, bounded: bool) -> SpecObject:
        described = {
            name: value for name, value in field.spec.items() if bounded or name not in _BOUNDS
        }
        if isinstance(field, Object):
            described = self.resolve_nested_schema(field.schema)
        elif isinstance(field, Container):
            keyword = "items" if isinstance(field, List) else "additionalProperties"
            described[keyword] = self._describe(field.entry, bounded=bounded)
        if field.allow_none:
            described = _or_null(described)
        if field.load_default not in (missing, None):
            described["default"] = field.load_default
        return {**described, **field.metadata}


def _or_null(described: SpecObject) -> SpecObject:
    if "$ref" in described:
        return {"anyOf": [described, {"type": "null"}]}
    choices = {"enum": [*described["enum"], None]} if "enum" in described else {}
    return {**described, "type": [described["type"], "null"], **choices}


class _Plugin(MarshmallowPlugin):
    Converter = _Converter


def _schema_name(schema: Schema | type[Schema]) -> str:
    return (schema if isinstance(schema, type) else type(schema)).__name__.removesuffix("Schema")


class Api(flask_smorest.Api):
    """Collects the routes' descriptions as they are registered, and builds the document."""

    DEFAULT_ERROR_RESPONSE_NAME = None  # type: ignore[assignment]

    def __init__(self, app: Flask) -> None:
        options = {
            "title": "topsis-rad",
            "version": __version__,
            "openapi_version": "3.1.0",
            "info": {"description": parts.DESCRIPTION},
            "servers": [{"url": "/"}],
            "marshmallow_plugin": _Plugin(schema_name_resolver=_schema_name),
        }
        super().__init__(app, spec_kwargs=options)
        app.extensions[_EXTENSION] = self
        self.spec.components.schema("Failure", schema=FailureSchema)
        self.spec.components.security_scheme(parts.SCHEME_NAME, parts.SCHEME)
        for name, header in parts.HEADERS.items():
            self.spec.components.header(name, header)

    def _register_responses(self) -> None:
        """Register no stock responses: ours are added with the operations that use them."""

    def _register_pagination_header(self) -> None:
        """Register no header: pages are described in bodies, where generated clients see them."""

    @cached_property
    def document(self) -> SpecObject:
        document: SpecObject = deepcopy(self.spec.to_dict())
        for path, item in document["paths"].items():
            shared = [parts.describe_path_parameter(each) for each in item.pop("parameters", [])]
            for method, operation in item.items():
                operation["parameters"] = shared + operation.get("parameters", [])
                _complete(document, path, method, operation)
        add_links(document["paths"])
        name_maps(document["components"]["schemas"])
        failures = document["components"]["responses"]
        document["components"]["responses"] = dict(sorted(failures.items()))
        return document


def document_of(app: Flask) -> SpecObject:
    """The application's OpenAPI document."""
    api: Api = app.extensions[_EXTENSION]
    return api.document


def _complete(document: SpecObject, path: str, method: str, operation: SpecObject) -> None:
    """Add what follows from an operation's shape: headers, failures and an example reply."""
    statuses = {422, *operation.pop("x-errors")}
    if "{" in path:
        statuses.add(404)
    if operation["parameters"]:
        statuses.add(414)
    if "requestBody" in operation:
        statuses |= {400, 413, 415}
    if 412 in statuses:
        operation["parameters"].append(parts.IF_MATCH)
    if path.startswith(GUARDED_PREFIX):
        statuses |= {401, 403, 412, 429, 503}
        operation["security"] = [{parts.SCHEME_NAME: []}]
    else:
        operation["security"] = []
        del operation["x-role"]
    if operation["x-writes"] and method == "post":
        operation["parameters"].append(parts.IDEMPOTENCY_KEY)

    responses = operation["responses"]
    responses.pop("422", None)
    for response in responses.values():
        if content := response.get("content", {}).get("application/json"):
            content.setdefault("example", _example(document, content["schema"]))
    if method == "get" and "ETag" in responses["200"].get("headers", ()):
        operation["parameters"].append(parts.IF_NONE_MATCH)
        responses["304"] = parts.NOT_MODIFIED
    for status in sorted(statuses):
        responses[str(status)] = _failure(document, status)


def _failure(document: SpecObject, status: int) -> SpecObject:
    """Add a status's failure to the document's components, and return a reference to it."""
    name, description, code, detail = parts.FAILURES[status]
    example = describe_failure(status, code, detail)
    content = {"schema": {"$ref": "#/components/schemas/Failure"}, "example": example}
    response: SpecObject = {"description": description, "content": {MEDIA_TYPE: content}}
    if status in (429, 503):
        response["headers"] = {"Retry-After": {"$ref": "#/components/headers/Retry-After"}}
    document["components"].setdefault("responses", {})[name] = response
    return {"$ref": f"#/components/responses/{name}"}


def _example(document: SpecObject, schema: SpecObject) -> Any:
    """A reply put together from its fields' examples. Every plain field must have one."""
    if "examples" in schema:
        return schema["examples"][0]
    if "$ref" in schema:
        return _example(document, document["components"]["schemas"][schema["$ref"].split("/")[-1]])
    if "anyOf" in schema:
        return _example(document, schema["anyOf"][0])
    if "properties" in schema:
        return {name: _example(document, field) for name, field in schema["properties"].items()}
    if "items" in schema:
        return [_example(document, schema["items"])]
    raise ValueError(f"This response field needs an example: {schema}")
