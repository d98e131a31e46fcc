"""Checking a snapshot from plain data, with no database. See docs/verification.md."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from topsis_rad.arrays import OUTCOME, Floats, Outcomes
from topsis_rad.engine.checks.criteria import check_criteria
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import STATUSES, Ranking
from topsis_rad.engine.releases import ENGINES
from topsis_rad.errors import DAMAGE, MAX_FAULTS, ServiceError
from topsis_rad.operations.codecs.digests import (
    inputs_digest,
    manifest_digest,
    results_digest,
)
from topsis_rad.operations.codecs.manifests import read_manifest
from topsis_rad.operations.documents import Document, to_document
from topsis_rad.operations.evaluations.manifests import Manifest, describe_scale, tally_standings
from topsis_rad.operations.evaluations.results import pack_outcomes
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.text import number, quote


@dataclass(frozen=True)
class Discrepancy:
    """Something that is not as it was stored, and where."""

    code: str
    detail: str
    version: int | None
    key: str | None = None


@dataclass(frozen=True)
class Verdict:
    """What a check found. `recomputed` is false where only the digests could be checked."""

    valid: bool
    recomputed: bool
    problems: list[Discrepancy]
    warnings: list[Notice]


@dataclass(frozen=True)
class SnapshotContents:
    """A snapshot's alternatives in the order of their keys, with their digests computed anew."""

    keys: Sequence[str]
    digests: bytes
    criteria: Sequence[str]
    values: Floats
    outcomes: Outcomes


def reach_verdict(manifest: Document, found: Iterable[Discrepancy]) -> Verdict:
    """Sum up the discrepancies, and say whether the manifest's engine was there to run."""
    problems, warnings = list(islice(found, MAX_FAULTS)), []
    if (engine := unknown_engine(manifest)) is not None:
        detail = (
            f"It was scored by engine version {quote(engine)}, which this release does not have, "
            "so its digests were checked but not its arithmetic. To check that, upgrade topsis-rad."
        )
        warnings.append(Notice("other_engine_version", detail))
    recomputed = isinstance(manifest.get("engine_version"), str) and engine is None
    return Verdict(not problems, recomputed, problems, warnings)


def unknown_engine(manifest: Document) -> str | None:
    """The manifest's engine version, if neither this release nor an earlier one had it."""
    engine = manifest.get("engine_version")
    return engine if isinstance(engine, str) and engine not in ENGINES else None


def _matches_digest(manifest: Document, digest: str) -> bool:
    try:
        return manifest_digest(manifest) == digest
    except DAMAGE:
        return False


def check_manifest(manifest: Document, digest: str, version: int | None) -> Iterator[Discrepancy]:
    if not _matches_digest(manifest, digest):
        detail = f"The manifest of {_named(version)} does not match its digest."
        yield Discrepancy("manifest_altered", detail, version)


def check_kept_digest(digest: str, kept: str | None, version: int | None) -> Iterator[Discrepancy]:
    """Compare the stated digest with one that the user kept, if they sent one."""
    if kept is not None and kept.strip().lower() != digest:
        detail = f"The digest of {_named(version)} is {quote(digest)}, not {quote(kept)}."
        yield Discrepancy("other_digest", detail, version)


def check_contents(
    manifest: Document, contents: SnapshotContents, version: int | None
) -> Iterator[Discrepancy]:
    """Check the digests of inputs and results, and score the inputs again by their own engine."""
    for part, what, digest in (
        ("inputs", "alternatives", inputs_digest(contents.digests)),
        ("results", "results", results_digest(contents.outcomes)),
    ):
        if manifest.get(f"{part}_digest") != digest:
            detail = f"The {what} of {_named(version)} do not match its {part}_digest."
            yield Discrepancy(f"{part}_altered", detail, version)
    if unknown_engine(manifest) is None:
        try:
            yield from _check_arithmetic(read_manifest(manifest), contents, version)
        except (ServiceError, *DAMAGE) as error:
            why = error.detail if isinstance(error, ServiceError) else "Its manifest is malformed."
            detail = f"The results of {_named(version)} cannot be computed again. {why}"
            yield Discrepancy("not_recomputable", detail, version)


def _check_arithmetic(
    manifest: Manifest, contents: SnapshotContents, version: int | None
) -> Iterator[Discrepancy]:
    check_criteria(manifest.criteria, manifest.groups)
    model = manifest.model()
    with np.errstate(all="ignore"):
        values = select_columns(contents.values, contents.criteria, model.keys)
        ranking = manifest.engine.rank(model, values, contents.keys)
        derived = _derived_fields(manifest, ranking)
    for field, value in derived.items():
        # As JSON, since an earlier engine may have classes of its own.
        if to_document(getattr(manifest, field)) != to_document(value):
            detail = f"The field {field} of {_named(version)} does not follow from its inputs."
            yield Discrepancy("manifest_differs", detail, version)

    stored, expected = contents.outcomes, pack_outcomes(ranking)
    as_bytes = f"V{OUTCOME.itemsize}"
    rows = np.flatnonzero(stored.view(as_bytes) != expected.view(as_bytes))
    # One altered score moves many ranks, so name the rows that differ in more than that first.
    is_rank_alone = stored["score"][rows] == expected["score"][rows]
    for row in rows[np.argsort(is_rank_alone, kind="stable")][:MAX_FAULTS].tolist():
        key, difference = contents.keys[row], _describe_difference(stored[row], expected[row])
        detail = f"In {_named(version)}, {quote(key)} {difference}."
        yield Discrepancy("result_differs", detail, version, key)


def _derived_fields(manifest: Manifest, ranking: Ranking) -> dict[str, object]:
    """The fields that follow from the ranking. Not its warnings, whose wording may change."""
    return {
        "weights": ranking.scale.model.nominal_weights,
        "scale": describe_scale(ranking.scale),
        "scale_id": ranking.scale.id,
        "counts": ranking.counts,
        "standing_counts": tally_standings(manifest.engine, manifest.profile, ranking),
    }


def _describe_difference(stored: np.void, expected: np.void) -> str:
    if stored["status"] != expected["status"]:
        names = dict(enumerate(STATUSES))
        shown = names.get(int(stored["status"]), "unknown")
        return f"has the status {shown}, but its inputs give {names[int(expected['status'])]}"
    fields = ("score", "distance_to_ideal", "distance_to_anti_ideal", "rank")
    field = next(name for name in fields if stored[name].tobytes() != expected[name].tobytes())
    return f"has the {field} {number(stored[field])}, but its inputs give {number(expected[field])}"


def _named(version: int | None) -> str:
    return "the evaluation" if version is None else f"version {version}"
