"""The bases of all schemas. A class named `ProblemSchema` is `Problem` in the spec."""

from collections.abc import Callable
from typing import Any, ClassVar

from marshmallow import EXCLUDE, Schema, ValidationError, fields

from topsis_rad.api.plumbing.fields import Integer, Text, wrong_type
from topsis_rad.operations.paging import DEFAULT_LIMIT, MAX_CURSOR_LENGTH, MAX_LIMIT, PageRequest

_MAX_FIELDS = 100


class RequestSchema(Schema):
    """The base of requests. It refuses unknown fields, and passes the known ones to `target`."""

    target: ClassVar[Callable[..., Any]] = dict

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        known = ", ".join(field.data_key or name for name, field in self.fields.items())
        self.error_messages["unknown"] = f"is unknown. Known here: {known or 'none'}."

    def load(self, data: Any, *, as_dict: bool = False, **options: Any) -> Any:
        if type(data) is not dict:
            raise wrong_type("an object", data)
        # marshmallow's time to report unknown fields grows with their square.
        if len(data) > _MAX_FIELDS:
            raise ValidationError(
                f"has {len(data):,} fields. Known here: {', '.join(self.fields)}."
            )
        loaded = super().load(data, **options)
        return loaded if as_dict else type(self).target(**loaded)


class ResponseSchema(Schema):
    """The base of replies. Every field is always present, and later releases may add more."""

    # Bundles and audit events are shown as they were stored, so the spec cannot require the fields
    # that came after the first format.
    not_in_old_records: ClassVar[tuple[str, ...]] = ()

    class Meta:
        unknown = EXCLUDE

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        field_obj.required = field_name not in self.not_in_old_records


class PageQuerySchema(RequestSchema):
    target: ClassVar[Callable[..., Any]] = PageRequest

    limit = Integer(
        "The most items to return.", least=1, most=MAX_LIMIT, load_default=DEFAULT_LIMIT
    )
    cursor = Text("The `next_cursor` of the page before.", least=1, most=MAX_CURSOR_LENGTH)


class PageSchema(ResponseSchema):
    """The base of a page of a list. A subclass adds `items`."""

    total = Integer("How many items the whole list has.", example=1)
    next_cursor = Text(
        "Send it as `cursor` for the next page. Null on the last.", example=None, allow_none=True
    )
