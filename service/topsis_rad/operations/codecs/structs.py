"""Converts between a stored format's structs, its JSON and the live dataclasses."""

from datetime import date, datetime
from typing import Any, TypeVar

import msgspec

Target = TypeVar("Target")


class FormatStruct(msgspec.Struct, forbid_unknown_fields=True):
    """A part of a stored format. Once released, its fields never change."""


def from_json(document: object, target: type[Target], *, strict: bool = True) -> Target:
    """Check parsed JSON against a format. It raises ValueError for anything of another shape."""
    return msgspec.convert(document, target, strict=strict)


def to_json(stored: object) -> Any:
    """Structs as lists and dicts. Dates are left for orjson, which writes them as the API does."""
    return msgspec.to_builtins(stored, builtin_types=(date, datetime))


def copy_as(source: object, target: type[Target]) -> Target:
    """Copy fields by name, all the way down. The target's others keep their defaults."""
    return msgspec.convert(source, target, from_attributes=True)


def is_unknown_field(error: ValueError) -> bool:
    """Whether `from_json` failed on a field that the format lacks."""
    return str(error).startswith("Object contains unknown field")
