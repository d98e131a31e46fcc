"""Writes and reads the bundle formats, which differ in the fields of results and alternatives."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from operator import attrgetter
from typing import Any

import msgspec
import numpy as np
import orjson

from topsis_rad.arrays import OUTCOME
from topsis_rad.operations.codecs.bundle_contents import BUNDLE_FORMAT, Bundle, BundleSource
from topsis_rad.operations.codecs.bundle_v1 import STATUSES, AlternativeV1, BundleV1, ResultV1
from topsis_rad.operations.codecs.bundle_v2 import ModerationV2, RatingV2
from topsis_rad.operations.codecs.structs import copy_as, from_json, to_json
from topsis_rad.operations.committees.views import AgreedMark, Rating
from topsis_rad.operations.documents import Document
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.store.alternatives import AlternativeTexts

_ITEMS_AT_ONCE = 100


@dataclass(frozen=True)
class BundleCodec:
    """One format of the bundle."""

    version: int
    bundle: type[BundleV1[Any]]
    result: type[ResultV1]
    alternative: type[AlternativeV1]

    def write(self, source: BundleSource) -> bytes:
        head = {
            "format": BUNDLE_FORMAT,
            "format_version": self.version,
            "digest": source.digest,
            "evaluation": source.manifest,
        }
        output = io.BytesIO()
        output.write(orjson.dumps(head).removesuffix(b"}"))
        output.write(b',"results":[')
        output.writelines(_list_items(source.results(), self.result))
        output.write(b'],"alternatives":[')
        # Built here, since copy_as would check and copy every value.
        fields_of = attrgetter(*self.alternative.__struct_fields__)
        alternatives = (self.alternative(*fields_of(each)) for each in source.alternatives())
        output.writelines(_list_items(alternatives, self.alternative))
        if source.manifest.get("ratings"):
            output.write(b'],"ratings":[')
            output.writelines(_list_items(source.ratings(), RatingV2))
            output.write(b'],"moderations":[')
            output.writelines(_list_items(source.moderations(), ModerationV2))
        output.write(b"]}\n")
        return output.getvalue()

    def read(self, document: Document) -> Bundle:
        """What a document states. It raises ValueError for one of another shape."""
        stored = from_json(document, self.bundle)
        alternatives = stored.alternatives
        if len(alternatives) != len(stored.results):
            raise ValueError("The results and the alternatives differ in number.")
        criteria = list(dict.fromkeys(key for each in alternatives for key in each.values))
        values = [list(map(each.values.get, criteria)) for each in alternatives]
        return Bundle(
            digest=stored.digest,
            manifest=stored.evaluation,
            texts=copy_as(alternatives, list[AlternativeTexts]),
            criteria=criteria,
            values=np.array(values, np.float64).reshape(len(alternatives), len(criteria)),
            outcomes=np.array(list(map(_outcome, stored.results)), OUTCOME),
            results=document["results"],
            ratings=copy_as(getattr(stored, "ratings", []), list[Rating]),
            moderations=copy_as(getattr(stored, "moderations", []), list[AgreedMark]),
        )

    def write_results(self, results: list[Result]) -> Any:
        """Results as this format states them, without the fields that came after it."""
        return to_json(_copy_each(results, self.result))


def _list_items(items: Iterator[object], stored_as: type[object]) -> Iterator[bytes]:
    """The JSON between a list's brackets, a few items at a time to spare memory."""
    separator = b""
    while some := list(islice(items, _ITEMS_AT_ONCE)):
        yield separator
        structs = _copy_each(some, stored_as)
        yield orjson.dumps(structs, msgspec.structs.asdict, orjson.OPT_UTC_Z)[1:-1]
        separator = b","


def _copy_each(items: object, stored_as: type[object]) -> object:
    return copy_as(items, list[stored_as])  # type: ignore[valid-type]


def _outcome(result: ResultV1) -> tuple[float, ...]:
    figures = (result.rank, result.score, result.distance_to_ideal, result.distance_to_anti_ideal)
    return (STATUSES.index(result.status), *(figure or 0 for figure in figures))
