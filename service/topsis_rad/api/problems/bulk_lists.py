"""A field that quickly checks a list of alternatives, observations or ratings, however long."""

from collections.abc import Callable, Collection, Iterable
from itertools import chain
from typing import Any
from unicodedata import is_normalized

from marshmallow import ValidationError

from topsis_rad.api.plumbing.fields import Date, List, Object
from topsis_rad.periods import Period
from topsis_rad.text import MAX_KEY_LENGTH, MAX_NAME_LENGTH, MAX_TEXT_LENGTH

_VALUE_TYPES = {float, int, type(None)}
_DATE = Date()


class BulkList(List):
    """Lets plainly valid items through as they are, and hands any other to the schema.

    The schema costs some fifty times as much. The size of numbers is checked on their table.
    """

    entry: Object

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, most=None, **options)
        fields = self.entry.schema.fields
        self._required = {name for name, field in fields.items() if field.required}
        self._known = set(fields)

    def read(self, value: Any) -> list[Any]:
        return value if type(value) is list and self._are_plain(value) else super().read(value)

    def entry_reader(self) -> Callable[[Any], Any]:
        return lambda item: item if self._are_plain([item]) else self.entry.deserialize(item)

    def _are_plain(self, items: list[Any]) -> bool:
        """Whether all the items are valid as they stand, with no key to trim or normalize."""
        if not _are_all(dict, items):
            return False
        named = set(chain.from_iterable(items))
        if not self._required <= named <= self._known:
            return False
        for name in named:
            given = [item[name] for item in items if name in item]
            if (name in self._required and len(given) < len(items)) or not _CHECKS[name](given):
                return False
        return True


def _are_all(kind: type, values: Iterable[Any]) -> bool:
    return {kind}.issuperset(map(type, values))


def _are_texts(values: Iterable[Any], most: int) -> bool:
    texts = [value for value in values if value is not None]
    return (
        _are_all(str, texts)
        and max(map(len, texts), default=0) <= most
        and "\0" not in "".join(texts)
    )


def _are_clean_keys(keys: Collection[Any]) -> bool:
    return (
        all(keys)
        and _are_texts(keys, MAX_KEY_LENGTH)
        and list(map(str.strip, keys)) == list(keys)
        and is_normalized("NFC", " ".join(keys))
    )


def _are_optional_keys(keys: list[Any]) -> bool:
    return _are_clean_keys([key for key in keys if key is not None])


def _are_numbers(values: Iterable[Any]) -> bool:
    return _VALUE_TYPES.issuperset(map(type, values))


def _are_periods(values: list[Any]) -> bool:
    return _are_texts(values, MAX_KEY_LENGTH) and all(map(Period.parse, set(values) - {None}))


def _are_maps(maps: list[Any]) -> bool:
    return _are_all(dict, maps) and _are_clean_keys(set().union(*maps))


def _entries(maps: list[Any]) -> Iterable[Any]:
    return chain.from_iterable(map(dict.values, maps))


def _are_value_maps(maps: list[Any]) -> bool:
    return _are_maps(maps) and _are_numbers(_entries(maps))


def _are_text_maps(maps: list[Any]) -> bool:
    return _are_maps(maps) and _are_texts(_entries(maps), MAX_TEXT_LENGTH)


def _are_dates(values: list[Any]) -> bool:
    try:
        return _are_all(str, values) and all(map(_DATE.read, set(values)))
    except ValidationError:
        return False


_CHECKS: dict[str, Callable[[list[Any]], bool]] = {
    "key": _are_clean_keys,
    "name": lambda names: _are_texts(names, MAX_NAME_LENGTH),
    "values": _are_value_maps,
    "date": _are_dates,
    "reference": _are_optional_keys,
    "quantity": _are_numbers,
    "evaluator": _are_optional_keys,
    "criterion": _are_clean_keys,
    "value": _are_numbers,
    "grade": _are_optional_keys,
    "comment": lambda comments: _are_texts(comments, MAX_TEXT_LENGTH),
    "period": _are_periods,
    "erase": lambda flags: _are_all(bool, flags),
    "notes": _are_text_maps,
    "attributes": _are_text_maps,
}
