"""Strict parsing of bodies and query strings, with a pointer to each fault."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NoReturn

from flask import Request
from marshmallow import Schema, ValidationError
from marshmallow.exceptions import SCHEMA
from webargs.flaskparser import FlaskParser

from topsis_rad.api.plumbing.body import read_json
from topsis_rad.api.plumbing.fields import Field, List
from topsis_rad.errors import MAX_FAULTS, Fault, InvalidError, pointer, summarize
from topsis_rad.text import MAX_KEY_LENGTH, quote

FieldPath = tuple[str | int, ...]


class StrictParser(FlaskParser):
    """Refuses unknown or repeated parameters, and reports all faults in one `InvalidError`."""

    DEFAULT_UNKNOWN_BY_LOCATION: dict[str, str | None] = {}  # noqa: RUF012

    def load_json(self, req: Request, schema: Schema) -> Any:
        return read_json()

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        known = {field.data_key or name: field for name, field in schema.fields.items()}
        query: dict[str, Any] = {}
        for name, texts in req.args.lists():
            field = known.get(name)
            if isinstance(field, List):
                query[name] = [field.entry.from_query(text) for text in texts]
            elif not isinstance(field, Field):
                query[name] = texts
            elif len(texts) == 1:
                query[name] = field.from_query(texts[0])
            else:
                raise ValidationError({name: [f"is given {len(texts)} times; give it once."]})
        return query

    def handle_error(self, error: ValidationError, *args: Any, **options: Any) -> NoReturn:
        ((location, messages),) = error.messages_dict.items()
        found = islice(_flatten(messages, ()), MAX_FAULTS)
        faults = [Fault(pointer(*path), f"{_name(location, path)} {why}") for path, why in found]
        raise InvalidError(summarize([fault.detail for fault in faults]), faults=faults)


def _flatten(messages: Any, path: FieldPath) -> Iterator[tuple[FieldPath, str]]:
    """Yield each of marshmallow's nested messages with the path of its field."""
    if isinstance(messages, dict):
        for step, inner in messages.items():
            short = step[: MAX_KEY_LENGTH + 1] if isinstance(step, str) else step
            yield from _flatten(inner, path if step == SCHEMA else (*path, short))
    else:
        for message in messages:
            yield path, message


def _name(location: str, path: FieldPath) -> str:
    """Name a field for a message, as in `criteria[0].weight` or `values["Lead time"]`."""
    steps = (
        f"[{step}]"
        if isinstance(step, int)
        else f".{step}"
        if step.isidentifier()
        else f"[{quote(step)}]"
        for step in path
    )
    name = "".join(steps).removeprefix(".")
    if location == "json":
        return name or "The body"
    return f"The query parameter {name}" if name else "The query"
