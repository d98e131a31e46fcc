"""Checking an audit bundle, with no database."""

from collections.abc import Iterator
from dataclasses import dataclass

from topsis_rad.engine.ranking import STATUSES
from topsis_rad.errors import DAMAGE, NewerFormatError, ServiceError
from topsis_rad.operations.codecs.bundle_codec import BundleCodec
from topsis_rad.operations.codecs.bundle_contents import Bundle
from topsis_rad.operations.codecs.bundles import BUNDLE_FORMATS, parse_bundle
from topsis_rad.operations.codecs.digests import alternative_digests
from topsis_rad.operations.codecs.manifests import format_version_of, read_manifest
from topsis_rad.operations.evaluations.results import build_results
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.verification.rating_checks import check_bundled_marks
from topsis_rad.operations.verification.snapshot_checks import (
    Discrepancy,
    SnapshotContents,
    Verdict,
    check_contents,
    check_kept_digest,
    check_manifest,
    reach_verdict,
    unknown_engine,
)
from topsis_rad.text import quote


@dataclass(frozen=True)
class BundleVerdict:
    verdict: Verdict
    # As the bundle states them. Trust them only if it is valid.
    digest: str = ""
    problem_id: str = ""
    version: int | None = None
    alternatives: int = 0


def verify_bundle(content: bytes, expected_digest: str | None = None) -> BundleVerdict:
    """Check every digest and result. It refuses a file that is no bundle, or a newer release's."""
    format_version, document = parse_bundle(content)
    codec = BUNDLE_FORMATS[format_version]
    try:
        bundle = codec.read(document)
        stated_version = bundle.manifest.get("version")
        version = stated_version if type(stated_version) is int else None
        found = list(check_manifest(bundle.manifest, bundle.digest, version))
        other_digest = list(check_kept_digest(bundle.digest, expected_digest, None))
        if not found and not other_digest:  # or else it is altered, whichever release wrote it
            _require_known(bundle, format_version)
        found += check_contents(bundle.manifest, _contents(bundle), version)
        if not found and unknown_engine(bundle.manifest) is None:
            found += _check_results(codec, bundle)
            found += check_bundled_marks(read_manifest(bundle.manifest), bundle)
    except NewerFormatError:
        raise
    except (ServiceError, *DAMAGE):
        detail = "The bundle lacks a field, has one too many, or has one of the wrong type."
        return BundleVerdict(reach_verdict({}, [Discrepancy("bundle_malformed", detail, None)]))
    return BundleVerdict(
        verdict=reach_verdict(bundle.manifest, found + other_digest),
        digest=bundle.digest,
        problem_id=str(bundle.manifest.get("problem_id")),
        version=stated_version,
        alternatives=len(bundle.texts),
    )


def _require_known(bundle: Bundle, format_version: int) -> None:
    """Refuse what cannot be scored again, since no digest covers a result's standing or reasons."""
    if (engine := unknown_engine(bundle.manifest)) is not None:
        raise NewerFormatError(f"The bundle was scored by engine version {quote(engine)}")
    read_manifest(bundle.manifest)
    if format_version_of(bundle.manifest) != format_version:
        raise ValueError("A bundle has the format of its manifest.")


def _contents(bundle: Bundle) -> SnapshotContents:
    rows = sorted(range(len(bundle.texts)), key=lambda row: bundle.texts[row].key)
    texts, values = [bundle.texts[row] for row in rows], bundle.values[rows]
    return SnapshotContents(
        keys=[each.key for each in texts],
        digests=b"".join(alternative_digests(texts, bundle.criteria, values)),
        criteria=bundle.criteria,
        values=values,
        outcomes=bundle.outcomes[rows],
    )


def _check_results(codec: BundleCodec, bundle: Bundle) -> Iterator[Discrepancy]:
    """Check that each result's name, reasons, standing and place follow from what is digested."""
    manifest = read_manifest(bundle.manifest)
    scale = manifest.stored_scale()
    results = build_results(
        manifest.engine,
        scale,
        manifest.standings,
        [(texts.key, texts.name) for texts in bundle.texts],
        select_columns(bundle.values, bundle.criteria, scale.model.keys),
        bundle.outcomes,
    )
    for stated, expected in zip(bundle.results, codec.write_results(results), strict=True):
        if stated != expected:
            key = expected["key"]
            wrong = ", ".join(name for name in expected if stated[name] != expected[name])
            detail = f"The result of {quote(key)} has an altered field: {wrong}."
            yield Discrepancy("result_differs", detail, manifest.version, key)
    places = [
        (STATUSES.index(stated["status"]), stated["rank"] or 0, stated["key"])
        for stated in bundle.results
    ]
    if places != sorted(places):
        yield Discrepancy("results_reordered", "The results are out of order.", manifest.version)
