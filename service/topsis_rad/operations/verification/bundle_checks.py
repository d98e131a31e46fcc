"""Checking an audit bundle, with no database."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import chain
from typing import Any, NoReturn

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.ranking import STATUSES
from topsis_rad.errors import ServiceError, UnreadableError
from topsis_rad.operations.documents import Document, to_document
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.results import Result, build_results
from topsis_rad.operations.files.snapshot_rows import (
    FIELDS,
    FORMAT,
    FORMAT_VERSION,
    FrozenAlternative,
)
from topsis_rad.operations.verification.snapshot_checks import (
    DAMAGE,
    Discrepancy,
    SnapshotData,
    Verdict,
    check_kept_digest,
    reach_verdict,
    verify_snapshot,
)
from topsis_rad.store.records import OUTCOME
from topsis_rad.text import quote

_FIGURES = ("rank", "score", "distance_to_ideal", "distance_to_anti_ideal")
_NUMBER_OR_NULL = {float, int, type(None)}


@dataclass(frozen=True)
class BundleVerdict:
    verdict: Verdict
    # As the bundle states them. Trust them only if it is valid.
    digest: str = ""
    problem_id: str = ""
    version: int | None = None
    alternatives: int = 0


def verify_bundle(content: bytes, expected_digest: str | None = None) -> BundleVerdict:
    """Refuses a file that is no bundle at all. All else gets a verdict."""
    bundle = _parse(content)
    try:
        data = _snapshot_data(bundle)
        verdict = verify_snapshot(data)
        found = list(_check_wording(bundle, data, verdict) if verdict.valid else verdict.problems)
    except (ServiceError, *DAMAGE):
        detail = "The bundle lacks a field, has one too many, or has one of the wrong type."
        malformed = reach_verdict({}, [Discrepancy("bundle_malformed", detail, None)])
        return BundleVerdict(malformed)
    found += check_kept_digest(data.digest, expected_digest, None)
    return BundleVerdict(
        verdict=reach_verdict(data.manifest, found),
        digest=data.digest,
        problem_id=str(data.manifest.get("problem_id")),
        version=data.manifest.get("version"),
        alternatives=len(data.texts),
    )


def _parse(content: bytes) -> Document:
    cure = "Export the evaluation with format=json."
    try:
        bundle = json.loads(content, object_pairs_hook=_without_repeats, parse_constant=_refuse)
    except (ValueError, RecursionError) as error:
        raise UnreadableError(f"The file is not sound JSON: {error}. {cure}") from error
    if not isinstance(bundle, dict) or bundle.get("format") != FORMAT:
        raise UnreadableError(f"The file is not an audit bundle. {cure}")
    version = bundle.get("format_version")
    if type(version) is not int or version != FORMAT_VERSION:
        raise UnreadableError(
            f"The bundle has format version {quote(str(version))}, and this release reads "
            f"{FORMAT_VERSION}. Check it with a newer topsis-rad."
        )
    return bundle


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    """Of a name given twice, a person may read the first value while a program checks the last."""
    document = dict(pairs)
    if len(document) < len(pairs):
        raise ValueError("an object has a name twice")
    return document


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is no number")


def _snapshot_data(bundle: Document) -> SnapshotData:
    alternatives, results = bundle["alternatives"], bundle["results"]
    _require(bundle.keys() == set(FIELDS))
    for documents, shape in ((alternatives, FrozenAlternative), (results, Result)):
        names = {field.name for field in fields(shape)}
        _require(type(documents) is list and all(each.keys() == names for each in documents))
    _require(type(bundle["digest"]) is str and len(alternatives) == len(results))
    numbers = chain(
        (value for each in alternatives for value in each["values"].values()),
        (each[figure] for each in results for figure in _FIGURES),
    )
    _require(set(map(type, numbers)) <= _NUMBER_OR_NULL)
    criteria = list(dict.fromkeys(key for each in alternatives for key in each["values"]))
    outcomes = [
        (STATUSES.index(each["status"]), *(each[figure] or 0 for figure in _FIGURES))
        for each in results
    ]
    return SnapshotData(
        manifest=bundle["evaluation"],
        digest=bundle["digest"],
        texts=[(at["key"], at["name"], at["notes"], at["attributes"]) for at in alternatives],
        criteria=criteria,
        values=_table(alternatives, criteria),
        outcomes=np.array(outcomes, OUTCOME),
    )


def _table(alternatives: Sequence[Document], criteria: Sequence[str]) -> Floats:
    values = [list(map(each["values"].get, criteria)) for each in alternatives]
    return np.array(values, np.float64).reshape(len(alternatives), len(criteria))


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("not the shape of a bundle")


def _check_wording(bundle: Document, data: SnapshotData, verdict: Verdict) -> Iterator[Discrepancy]:
    """The digests cover a result's figures. Its names, reasons and place must follow from them."""
    version, shown = data.manifest["version"], bundle["results"]
    due: Sequence[Document] = [{"key": key, "name": name} for key, name, *_ in data.texts]
    if verdict.recomputed:
        due = to_document(_results(bundle, data))
    for stated, expected in zip(shown, due, strict=True):
        if stated != expected and (wrong := [at for at in expected if stated[at] != expected[at]]):
            key = expected["key"]
            detail = f"The result of {quote(key)} has an altered field: {', '.join(wrong)}."
            yield Discrepancy("result_differs", detail, version, key)
    places = [(STATUSES.index(each["status"]), each["rank"] or 0, each["key"]) for each in shown]
    if places != sorted(places):
        yield Discrepancy("results_reordered", "The results are out of order.", version)


def _results(bundle: Document, data: SnapshotData) -> list[Result]:
    manifest = Manifest.from_document(data.manifest)
    model = manifest.model()
    identities = [(key, name) for key, name, *_ in data.texts]
    values = _table(bundle["alternatives"], model.keys)
    return build_results(model, manifest.standings, identities, values, data.outcomes)
