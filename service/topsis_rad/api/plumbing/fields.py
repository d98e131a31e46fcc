"""Strict, documented fields. Each takes its description first and an `example` for the spec."""

import re
from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any

from marshmallow import Schema, ValidationError, fields, missing

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.periods import Period
from topsis_rad.text import MAX_KEY_LENGTH, MAX_TEXT_LENGTH, normalize_key, quote, quote_all

# No list or map that is checked entry by entry is longer, which bounds the work of a refusal.
MAX_ENTRIES = 10_000
MAX_INTEGER = 2**31 - 1

_JSON_TYPES = {str: "text", bool: "true or false", list: "a list", dict: "an object"}


def wrong_type(wanted: str, value: object) -> ValidationError:
    """Make the error for a value of the wrong JSON type."""
    return ValidationError(f"must be {wanted}, not {_JSON_TYPES.get(type(value), 'a number')}.")


class Field(fields.Field[Any]):
    """The base of our fields. `spec` holds the JSON Schema keywords of its type and bounds."""

    default_error_messages = {"required": "is required.", "null": "may not be null."}  # noqa: RUF012
    spec: Mapping[str, Any] = {}

    def __init__(
        self,
        description: str = "",
        *,
        example: Any = missing,
        if_null: Callable[[], Any] | None = None,
        **options: Any,
    ) -> None:
        """With `if_null`, a null is allowed and read as what that gives."""
        self._if_null = if_null
        if if_null:
            options["allow_none"] = True
        metadata = {"description": description} if description else {}
        if example is not missing:
            metadata["examples"] = [example]  # type: ignore[assignment]
        super().__init__(metadata=metadata, **options)

    def deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if value is None and self._if_null:
            return self._if_null()
        if value is None or value is missing or self.validators:
            return super().deserialize(value, *args, **kwargs)
        return self.read(value)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        return self.read(value)

    def read(self, value: Any) -> Any:
        """Check a value from a JSON body, and return it as operations take it."""
        return value

    def from_query(self, text: str) -> Any:
        """Convert a query parameter's text to the JSON value that it spells."""
        return text


class Text(Field):
    """A string without NUL, of at most `most` characters. With `least`, it may not be blank."""

    def __init__(self, *args: Any, least: int = 0, most: int = MAX_TEXT_LENGTH, **kw: Any) -> None:
        super().__init__(*args, **kw)
        self.least, self.most = least, most
        self.spec = {"type": "string", **({"minLength": least} if least else {}), "maxLength": most}

    def read(self, value: Any) -> str:
        if type(value) is not str:
            raise wrong_type("text", value)
        if "\0" in value:
            raise ValidationError("may not hold a NUL character.")
        if self.least and not value.strip():
            raise ValidationError("may not be blank.")
        if len(value) > self.most:
            raise ValidationError(f"is {len(value):,} characters long; the most is {self.most:,}.")
        return value


class Key(Text):
    """Text that identifies something: trimmed and in NFC."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, least=1, most=MAX_KEY_LENGTH, **options)

    def read(self, value: Any) -> str:
        return super().read(normalize_key(value) if type(value) is str else value)


class Choice(Field):
    """One of a fixed set of words. For requests only: a response's vocabulary may grow."""

    def __init__(self, choices: Collection[str], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.choices = list(choices)
        self.spec = {"type": "string", "enum": self.choices}

    def read(self, value: Any) -> str:
        if type(value) is not str:
            raise wrong_type(f"one of {quote_all(self.choices)}", value)
        if value not in self.choices:
            raise ValidationError(f"must be one of {quote_all(self.choices)}, not {quote(value)}.")
        return value


class Number(Field):
    _SPELLING = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")

    def __init__(
        self, *args: Any, least: float = -MAX_MAGNITUDE, most: float = MAX_MAGNITUDE, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.least, self.most = least, most
        self.spec = {"type": "number", "format": "double", "minimum": least, "maximum": most}

    def read(self, value: Any) -> float:
        if type(value) not in (float, int):
            raise wrong_type("a number", value)
        if not self.least <= value <= self.most:
            raise ValidationError(f"must be from {self.least:g} to {self.most:g}, not {value}.")
        return float(value) + 0.0

    def from_query(self, text: str) -> Any:
        return float(text) if self._SPELLING.fullmatch(text) else text


class Integer(Field):
    _SPELLING = re.compile(r"-?[0-9]{1,100}")

    def __init__(self, *args: Any, least: int = 0, most: int = MAX_INTEGER, **options: Any) -> None:
        super().__init__(*args, **options)
        self.least, self.most = least, most
        width = "int32" if most <= MAX_INTEGER else "int64"
        self.spec = {"type": "integer", "format": width, "minimum": least, "maximum": most}

    def read(self, value: Any) -> int:
        if type(value) not in (float, int):
            raise wrong_type("a whole number", value)
        if value % 1 or not self.least <= value <= self.most:
            raise ValidationError(
                f"must be a whole number from {self.least:,} to {self.most:,}, not {value}."
            )
        return int(value)

    def from_query(self, text: str) -> Any:
        return int(text) if self._SPELLING.fullmatch(text) else text


class Boolean(Field):
    spec: Mapping[str, Any] = {"type": "boolean"}

    def read(self, value: Any) -> bool:
        if type(value) is not bool:
            raise ValidationError("must be true or false.")
        return value

    def from_query(self, text: str) -> Any:
        return {"true": True, "false": False}.get(text.lower(), text)


class Date(Field):
    spec: Mapping[str, Any] = {"type": "string", "format": "date"}

    def read(self, value: Any) -> date:
        try:
            if (parsed := date.fromisoformat(value)).isoformat() == value:
                return parsed
        except (TypeError, ValueError):
            pass
        raise ValidationError("must be a date in the form 2026-03-31.")


class PeriodName(Field):
    """A period in a request, which is read as a `Period`."""

    spec: Mapping[str, Any] = {"type": "string", "pattern": r"^[0-9]{4}(-([0-9]{2}|[QqHh][0-9]))?$"}

    def read(self, value: Any) -> Period:
        if type(value) is str and (period := Period.parse(value)):
            return period
        raise ValidationError("must be a period in the form 2026-03, 2026-Q1, 2026-H1 or 2026.")


class Timestamp(Field):
    """A date and time in a response, which orjson writes in UTC."""

    spec: Mapping[str, Any] = {"type": "string", "format": "date-time"}


class Object(Field):
    """A nested, named schema."""

    def __init__(self, schema: type[Schema], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.schema = schema()

    def read(self, value: Any) -> Any:
        return self.schema.load(value)

    def _serialize(self, value: Any, attr: Any, obj: Any, **kwargs: Any) -> Any:
        return None if value is None else self.schema.dump(value)


class SentFields(Object):
    """A nested schema that is read as a dict, so that a field left out differs from a null."""

    def read(self, value: Any) -> Any:
        return self.schema.load(value, as_dict=True)  # type: ignore[call-arg]


class Container(Field):
    """The base of lists and maps, whose entries all follow one field or schema."""

    def __init__(self, entry: Field | type[Schema], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.entry = entry if isinstance(entry, Field) else Object(entry)

    def dump_entry(self, entry: Any) -> Any:
        return self.entry._serialize(entry, None, None)


class List(Container):
    """A JSON array of `least` to `most` entries."""

    def __init__(
        self, *args: Any, least: int = 0, most: int | None = MAX_ENTRIES, **kw: Any
    ) -> None:
        super().__init__(*args, **kw)
        self.least, self.most = least, most
        bounds = {"minItems": least, "maxItems": most}
        self.spec = {"type": "array", **{name: bound for name, bound in bounds.items() if bound}}

    def read(self, value: Any) -> list[Any]:
        if type(value) is not list:
            raise wrong_type("a list", value)
        if len(value) < self.least:
            raise ValidationError(f"has {len(value)} entries; it needs at least {self.least}.")
        if self.most is not None and len(value) > self.most:
            raise ValidationError(f"has {len(value):,} entries; the most is {self.most:,}.")
        read_entry = self.entry_reader()
        entries, errors = [], {}
        for index, entry in enumerate(value):
            try:
                entries.append(read_entry(entry))
            except ValidationError as error:
                errors[index] = error.messages
                if len(errors) == MAX_FAULTS:
                    break
        if errors:
            raise ValidationError(errors)
        return entries

    def entry_reader(self) -> Any:
        """The function that checks one entry. A subclass may give a faster one."""
        return self.entry.deserialize

    def _serialize(self, value: Any, attr: Any, obj: Any, **kwargs: Any) -> Any:
        return None if value is None else [self.dump_entry(entry) for entry in value]


class DataclassList(List):
    """A long list of dataclasses in a response, which orjson writes without the schema.

    So each must hold just what its schema says; the test client checks every reply for that.
    """

    def _serialize(self, value: Any, attr: Any, obj: Any, **kwargs: Any) -> Any:
        return value


class Map(Container):
    """An object whose names are users' keys."""

    spec: Mapping[str, Any] = {"type": "object"}
    _KEY = Key()

    def read(self, value: Any) -> dict[str, Any]:
        if type(value) is not dict:
            raise wrong_type("an object", value)
        if len(value) > MAX_ENTRIES:
            raise ValidationError(f"has {len(value):,} entries; the most is {MAX_ENTRIES:,}.")
        entries: dict[str, Any] = {}
        errors = {}
        for name, entry in value.items():
            try:
                key = self._read_key(name, entries)
                entries[key] = self.entry.deserialize(entry)
            except ValidationError as error:
                errors[name] = error.messages
        if errors:
            raise ValidationError(errors)
        return entries

    def _read_key(self, name: str, earlier: Collection[str]) -> str:
        try:
            key = self._KEY.read(name)
        except ValidationError as error:
            raise ValidationError(f"has a key that {error.args[0]}") from None
        if key in earlier:
            raise ValidationError("is the same key as an earlier one, once trimmed and in NFC.")
        return key

    def _serialize(self, value: Any, attr: Any, obj: Any, **kwargs: Any) -> Any:
        return value and {key: self.dump_entry(entry) for key, entry in value.items()}
