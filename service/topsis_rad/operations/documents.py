"""Dataclasses to and from the JSON that is stored."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import orjson

from topsis_rad.engine.model import Criterion, Group, Level
from topsis_rad.engine.standings import Standing
from topsis_rad.errors import NewerFormatError
from topsis_rad.periods import Calendar
from topsis_rad.text import quote

_Rule = TypeVar("_Rule", Calendar, Criterion, Group, Level, Standing)

# A JSON object, parsed.
Document = Mapping[str, Any]


def to_document(value: object) -> Any:
    """Convert a value to plain lists and dicts, exactly as the API writes them."""
    return orjson.loads(orjson.dumps(value, option=orjson.OPT_UTC_Z))


def criteria_from(documents: Iterable[Document]) -> list[Criterion]:
    return [_load(Criterion, document) for document in documents]


def observed_criteria_from(documents: Iterable[Document]) -> list[Criterion]:
    return [criterion for criterion in criteria_from(documents) if criterion.is_observed]


def rated_criteria_from(documents: Iterable[Document]) -> list[Criterion]:
    return [criterion for criterion in criteria_from(documents) if criterion.is_rated]


def calendar_from(document: Document | None) -> Calendar | None:
    return _load(Calendar, document) if document else None


def groups_from(documents: Iterable[Document]) -> list[Group]:
    return [_load(Group, document) for document in documents]


def levels_from(documents: Mapping[str, Document]) -> dict[str, Level]:
    return {key: _load(Level, document) for key, document in documents.items()}


def standings_from(documents: Iterable[Document]) -> list[Standing]:
    return [_load(Standing, document) for document in documents]


def _load(kind: type[_Rule], document: Document) -> _Rule:
    """Refuse a field that this release lacks, since it may change what the others mean."""
    if unknown := document.keys() - kind.__dataclass_fields__.keys():
        what = kind.__name__.lower()
        raise NewerFormatError(f"A stored {what} has the field {quote(min(unknown))}")
    return kind(**document)
