"""Dataclasses to and from the JSON that is stored."""

from collections.abc import Iterable, Mapping
from typing import Any

import orjson

from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.standings import Standing

# A JSON object, parsed.
Document = Mapping[str, Any]


def to_document(value: object) -> Any:
    """Convert a value to plain lists and dicts, exactly as the API writes them."""
    return orjson.loads(orjson.dumps(value, option=orjson.OPT_UTC_Z))


def criteria_from(documents: Iterable[Document]) -> list[Criterion]:
    return [Criterion(**document) for document in documents]


def levels_from(documents: Mapping[str, Document]) -> dict[str, Level]:
    return {key: Level(**document) for key, document in documents.items()}


def standings_from(documents: Iterable[Document]) -> list[Standing]:
    return [Standing(**document) for document in documents]
