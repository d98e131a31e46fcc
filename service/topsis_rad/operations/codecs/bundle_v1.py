"""Audit bundle format 1. It is released, so never edit it: a new field needs a new format."""

import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

import msgspec
import numpy as np
import orjson

from topsis_rad.arrays import OUTCOME
from topsis_rad.operations.codecs.bundle_contents import (
    BUNDLE_FORMAT,
    Bundle,
    BundleCodec,
    BundleSource,
)
from topsis_rad.operations.codecs.structs import FormatStruct, copy_as, from_json, to_json
from topsis_rad.operations.documents import Document
from topsis_rad.store.alternatives import AlternativeTexts

# A status is digested as its index here.
_STATUSES = ("ranked", "vetoed", "incomplete")
_ITEMS_AT_ONCE = 100


class VetoV1(FormatStruct):
    criterion: str
    value: float
    veto: float


class ResultV1(FormatStruct):
    key: str
    name: str | None
    status: str
    rank: int | float | None  # a program that saves the bundle afresh may write 1.0
    score: float | None
    standing: str | None
    distance_to_ideal: float | None
    distance_to_anti_ideal: float | None
    vetoes: list[VetoV1]
    missing: list[str]
    imputed: list[str]


class AlternativeV1(FormatStruct):
    key: str
    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]


class BundleV1(FormatStruct):
    format: str
    format_version: int
    digest: str
    evaluation: dict[str, Any]
    results: list[ResultV1]
    alternatives: list[AlternativeV1]


def _write(source: BundleSource) -> bytes:
    head = {
        "format": BUNDLE_FORMAT,
        "format_version": 1,
        "digest": source.digest,
        "evaluation": source.manifest,
    }
    output = io.BytesIO()
    output.write(orjson.dumps(head).removesuffix(b"}"))
    output.write(b',"results":[')
    output.writelines(_list_items(source.results(), list[ResultV1]))
    output.write(b'],"alternatives":[')
    # Built here, since copy_as would check and copy every value.
    alternatives = (
        AlternativeV1(each.key, each.name, each.values, each.notes, each.attributes)
        for each in source.alternatives()
    )
    output.writelines(_list_items(alternatives, list[AlternativeV1]))
    output.write(b"]}\n")
    return output.getvalue()


def _list_items(items: Iterator[object], stored_as: type[object]) -> Iterator[bytes]:
    """The JSON between a list's brackets, a few items at a time to spare memory."""
    separator = b""
    while some := list(islice(items, _ITEMS_AT_ONCE)):
        yield separator
        yield orjson.dumps(copy_as(some, stored_as), default=msgspec.structs.asdict)[1:-1]
        separator = b","


def _read(document: Document) -> Bundle:
    stored = from_json(document, BundleV1)
    alternatives = stored.alternatives
    if len(alternatives) != len(stored.results):
        raise ValueError("The results and the alternatives differ in number.")
    criteria = list(dict.fromkeys(key for each in alternatives for key in each.values))
    values = [list(map(each.values.get, criteria)) for each in alternatives]
    return Bundle(
        digest=stored.digest,
        manifest=stored.evaluation,
        texts=[
            AlternativeTexts(each.key, each.name, each.notes, each.attributes)
            for each in alternatives
        ],
        criteria=criteria,
        values=np.array(values, np.float64).reshape(len(alternatives), len(criteria)),
        outcomes=np.array(list(map(_outcome, stored.results)), OUTCOME),
        results=document["results"],
    )


def _outcome(result: ResultV1) -> tuple[float, ...]:
    figures = (result.rank, result.score, result.distance_to_ideal, result.distance_to_anti_ideal)
    return (_STATUSES.index(result.status), *(figure or 0 for figure in figures))


BUNDLE_V1 = BundleCodec(
    write=_write,
    read=_read,
    write_results=lambda results: to_json(copy_as(results, list[ResultV1])),
)
