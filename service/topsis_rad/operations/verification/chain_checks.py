"""Verifying a stored evaluation, and the chain that leads to it.

Nothing that is read here is trusted to be well formed: damage is reported, and never raised.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from sqlalchemy import select

from topsis_rad.engine.notices import Notice
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.operations.evaluations.snapshots import MAX_VERSION, no_such_version
from topsis_rad.operations.periods.withdrawals import withdrawal_of
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.operations.verification.content_checks import check_stored_contents, stated_size
from topsis_rad.operations.verification.observation_checks import check_observations
from topsis_rad.operations.verification.rating_checks import check_stored_marks
from topsis_rad.operations.verification.snapshot_checks import (
    Discrepancy,
    Verdict,
    check_kept_digest,
    check_manifest,
    reach_verdict,
    unknown_engine,
)
from topsis_rad.store.inspection import SnapshotHeader, read_headers
from topsis_rad.store.models import DecisionRow, ProblemRow, TimelineRow
from topsis_rad.text import quote

# Earlier versions are opened until they add up to this many alternatives. A small one counts as
# _LEAST_ROWS, for its fixed cost.
EARLIER_ROWS = 100_000
_LEAST_ROWS = 1_000


@dataclass(frozen=True)
class VerificationQuery:
    digest: str | None = None


@dataclass(frozen=True)
class Verification(Verdict):
    version: int
    digest: str
    contents_checked_from: int


def verify_evaluation(
    scope: Scope, problem_id: str, version: int, query: VerificationQuery
) -> Verification:
    """Check a version, the link from the next, and the versions before it, newest first."""
    problem = find_problem(scope, problem_id)
    headers = read_headers(scope.session, problem, min(version, MAX_VERSION))
    own = next(headers, None)
    if own is None or own.version != version:
        raise no_such_version(scope, problem, version)

    found = list(check_kept_digest(own.digest, query.digest, version))
    later = next(read_headers(scope.session, problem, min(version + 1, MAX_VERSION)))
    if later.version > version:
        found += _check_link(own, later)
    opened_from, rows_left = version, EARLIER_ROWS
    for header in chain([own], headers):
        if header is not own:
            found += _check_link(header, later)
        found += _check_header(problem, header)
        if rows_left > 0:
            found += check_stored_contents(scope, problem, header)
            opened_from = header.version
            rows_left -= 0 if header is own else max(stated_size(header), _LEAST_ROWS)
        later = header
        if len(found) >= MAX_FAULTS:
            break
    else:
        found += _check_link(None, later)

    if not found and unknown_engine(own.manifest) is None:
        found += check_observations(scope, problem, version)
        found += check_stored_marks(scope, problem, version)
        found += _check_decisions(scope, problem, own)
    verdict = reach_verdict(own.manifest, found)
    if withdrawal := withdrawal_of(
        scope.session.get(TimelineRow, own.pk) if verdict.valid else None
    ):
        warnings = [*verdict.warnings, Notice("withdrawn", withdrawal.describe())]
        verdict = replace(verdict, warnings=warnings)
    if opened_from > 1 and verdict.valid:
        verdict = replace(verdict, warnings=[*verdict.warnings, _unopened(opened_from)])
    return Verification(
        **vars(verdict), version=version, digest=own.digest, contents_checked_from=opened_from
    )


def _check_header(problem: ProblemRow, header: SnapshotHeader) -> Iterator[Discrepancy]:
    yield from check_manifest(header.manifest, header.digest, header.version)
    filed_as = {
        "problem_id": problem.id,
        "version": header.version,
        "restates": header.restates,
        "as_of": header.as_of,
    }
    for field, value in filed_as.items():
        if header.manifest.get(field, value) != value:
            detail = f"Version {header.version} is filed under another {field} than its manifest's."
            yield Discrepancy("manifest_misfiled", detail, header.version)
    is_correction = header.place not in (None, header.version)
    stated = (bool(header.manifest.get("restates")), bool(header.manifest.get("corrects")))
    if header.manifest and (header.place is None, is_correction) != stated:
        detail = f"Version {header.version} is filed in another place among the versions."
        yield Discrepancy("manifest_misfiled", detail, header.version)


def _check_decisions(
    scope: Scope, problem: ProblemRow, header: SnapshotHeader
) -> Iterator[Discrepancy]:
    on_it = (DecisionRow.problem_pk == problem.pk, DecisionRow.version == header.version)
    differing = select(DecisionRow.id).where(*on_it, DecisionRow.digest != header.digest)
    for decision_id in scope.session.scalars(differing):
        detail = f"The decision {quote(decision_id)} has another digest than its version."
        yield Discrepancy("decision_differs", detail, header.version)


def _check_link(earlier: SnapshotHeader | None, later: SnapshotHeader) -> Iterator[Discrepancy]:
    before = later.version - 1
    if (earlier.version if earlier else 0) != before:
        yield Discrepancy("version_missing", f"Version {before} is missing.", before)
    elif later.manifest.get("previous_digest") != (earlier.digest if earlier else None):
        detail = f"The previous_digest of version {later.version} is not version {before}'s digest."
        if earlier is None:
            detail = "Version 1 has a previous_digest, so versions before it were removed."
        yield Discrepancy("link_broken", detail, max(before, 1))


def _unopened(opened_from: int) -> Notice:
    return Notice(
        "earlier_contents_unchecked",
        f"Before version {opened_from}, manifests and links were checked but not alternatives or "
        f"results. Verify version {opened_from - 1} to go on.",
    )
