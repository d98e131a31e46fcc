"""Checking that a snapshot's observations are as it read them, and give its values."""

from collections.abc import Iterator
from itertools import islice

from topsis_rad.errors import DAMAGE, MAX_FAULTS, ConflictError
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot, open_results
from topsis_rad.operations.periods.entries import reader_of
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.verification.formed_checks import compare_formed
from topsis_rad.operations.verification.snapshot_checks import Discrepancy
from topsis_rad.store.models import ProblemRow


def check_observations(scope: Scope, problem: ProblemRow, version: int) -> list[Discrepancy]:
    """All that differs, for a version that is sound in every other way."""
    try:
        return list(
            islice(_check(scope, problem, find_snapshot(scope, problem, version)), MAX_FAULTS)
        )
    except (ConflictError, *DAMAGE):
        detail = f"The observations that version {version} read are missing or damaged."
        return [Discrepancy("observations_altered", detail, version)]


def _check(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> Iterator[Discrepancy]:
    version, read = snapshot.row.version, snapshot.manifest.observations
    if read is None or (reader := reader_of(scope, problem, snapshot)) is None:
        return
    if reader.found.digest(afresh=True) != read.digest:
        detail = f"The observations that version {version} read do not match their digest."
        yield Discrepancy("observations_altered", detail, version)
    stored = open_results(scope, snapshot)
    alternatives, formed = stored.read_alternatives(details=True), reader.form(stored.locations())
    texts, values = list(alternatives.texts()), alternatives.values(reader.keys)
    yield from compare_formed(version, reader.keys, texts, values, formed, "observations")
