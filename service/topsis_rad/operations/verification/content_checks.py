"""Checking one snapshot's alternatives, results and indexes as the database holds them."""

from collections.abc import Iterator
from itertools import islice

from topsis_rad.errors import DAMAGE, MAX_FAULTS
from topsis_rad.operations.codecs.digests import alternative_digests
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.verification.snapshot_checks import (
    Discrepancy,
    SnapshotContents,
    check_contents,
)
from topsis_rad.store.inspection import InspectedSnapshot, SnapshotHeader
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote


def stated_size(header: SnapshotHeader) -> int:
    """How many alternatives the manifest says that it has, or 0 if it is too damaged to say."""
    try:
        return int(sum(header.manifest["counts"].values()))
    except DAMAGE:
        return 0


def check_stored_contents(
    scope: Scope, problem: ProblemRow, header: SnapshotHeader
) -> list[Discrepancy]:
    """All that differs from what was stored, or one discrepancy if it cannot be read."""
    try:
        return list(islice(_check(scope, problem, header), MAX_FAULTS))
    except DAMAGE:
        detail = f"The alternatives or results of version {header.version} are missing or damaged."
        return [Discrepancy("contents_unreadable", detail, header.version)]


def _check(scope: Scope, problem: ProblemRow, header: SnapshotHeader) -> Iterator[Discrepancy]:
    version = header.version
    scope.wait_for_memory(stated_size(header), header.criterion_count)
    snapshot = InspectedSnapshot(scope.session, problem, header)
    alternatives, criteria = snapshot.alternatives, snapshot.alternatives.criteria
    values = alternatives.values(criteria)
    digests = alternative_digests(alternatives.texts(), criteria, values)

    # The digest that was stored beside each alternative tells which one changed.
    for key, stored, expected in zip(snapshot.keys, alternatives.digests(), digests, strict=True):
        if stored != expected:
            detail = f"In version {version}, the data of {quote(key)} is not as it was stored."
            yield Discrepancy("alternative_altered", detail, version, key)
    contents = SnapshotContents(
        snapshot.keys, b"".join(digests), criteria, values, snapshot.outcomes
    )
    yield from check_contents(header.manifest, contents, version)

    if not snapshot.is_in_result_order():
        detail = f"The results of version {version} are out of order."
        yield Discrepancy("results_reordered", detail, version)
    if not snapshot.is_indexed():
        detail = f"Looking an alternative up in version {version} would not find its own data."
        yield Discrepancy("index_altered", detail, version)
