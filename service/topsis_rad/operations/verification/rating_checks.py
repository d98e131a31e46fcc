"""Checking that a snapshot's marks are as it read them, and give its values."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.committee.marks import Marks, combine_marks
from topsis_rad.errors import DAMAGE, MAX_FAULTS
from topsis_rad.operations.codecs.bundle_contents import Bundle
from topsis_rad.operations.codecs.digests import ratings_digest, scoresheet_digest
from topsis_rad.operations.committees.frozen_marks import FrozenMarks, read_frozen_marks
from topsis_rad.operations.evaluations.manifests import Manifest, RatingsRead
from topsis_rad.operations.evaluations.snapshots import find_snapshot, open_results
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.verification.formed_checks import compare_formed
from topsis_rad.operations.verification.snapshot_checks import Discrepancy
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.store.committees.scoresheets import Scoresheet
from topsis_rad.store.models import NO_PERIOD, ProblemRow


def check_stored_marks(scope: Scope, problem: ProblemRow, version: int) -> list[Discrepancy]:
    """All that differs, for a version that is sound in every other way."""
    snapshot = find_snapshot(scope, problem, version)
    if not (read := snapshot.manifest.ratings):
        return []
    alternatives = open_results(scope, snapshot).read_alternatives(details=True)
    texts, values = list(alternatives.texts()), alternatives.values(read.criteria)
    try:
        found = _check(snapshot.manifest, read, read_frozen_marks(scope, snapshot), texts, values)
        return list(islice(found, MAX_FAULTS))
    except DAMAGE:
        return [_altered(version, "are missing or damaged")]


def check_bundled_marks(manifest: Manifest, bundle: Bundle) -> Iterator[Discrepancy]:
    """The same for a bundle, in which the order of the ratings means nothing."""
    read = manifest.ratings
    sheets: dict[str, dict[str, Scoresheet]] = (
        {one.name: {} for one in read.evaluators} if read else {}
    )
    for rating in bundle.ratings:
        own = sheets.get(rating.evaluator, {})
        sheet = own.setdefault(rating.key, Scoresheet(rating.key))
        is_foreign = rating.evaluator not in sheets or rating.period != manifest.period
        if is_foreign or rating.criterion in sheet.marks:
            yield _altered(
                manifest.version, "have one that is repeated, or of another evaluator or period"
            )
            return
        sheet.marks[rating.criterion] = rating.value
        if rating.comment is not None:
            sheet.comments[rating.criterion] = rating.comment
    if read:
        in_order = {name: [own[key] for key in sorted(own)] for name, own in sheets.items()}
        frozen = FrozenMarks(manifest.period or NO_PERIOD, in_order, bundle.moderations)
        values = select_columns(bundle.values, bundle.criteria, read.criteria)
        yield from _check(manifest, read, frozen, bundle.texts, values)
    elif bundle.moderations:
        yield _altered(manifest.version, "have a moderation, though it had no committee")


def _check(
    manifest: Manifest,
    read: RatingsRead,
    frozen: FrozenMarks,
    texts: Sequence[AlternativeTexts],
    values: Floats,
) -> Iterator[Discrepancy]:
    digests = [list(map(scoresheet_digest, own)) for own in frozen.scoresheets.values()]
    is_same = ratings_digest(digests, frozen.moderations) == read.digest
    if not is_same or frozen.period_name != (manifest.period or NO_PERIOD):
        yield _altered(manifest.version, "do not match their digest")
    weights = np.array([evaluator.weight for evaluator in read.evaluators], np.float64)
    marks = _as_arrays(frozen, [each.key for each in texts], read.criteria)
    formed = combine_marks(manifest.rated_criteria, weights, marks)
    yield from compare_formed(manifest.version, read.criteria, texts, values, formed, "marks")


def _as_arrays(frozen: FrozenMarks, keys: Sequence[str], criteria: Sequence[str]) -> Marks:
    """The marks on these alternatives and criteria. The digest covers any others."""
    row_of = {key: row for row, key in enumerate(keys)}
    column_of = {key: column for column, key in enumerate(criteria)}
    agreed = np.full((len(keys), len(criteria)), np.nan)
    for each in frozen.moderations:
        if each.key in row_of and each.criterion in column_of:
            agreed[row_of[each.key], column_of[each.criterion]] = each.value
    entries = [
        (evaluator, row_of[sheet.key] * len(criteria) + column_of[criterion], mark)
        for evaluator, own in enumerate(frozen.scoresheets.values())
        for sheet in own
        for criterion, mark in sheet.marks.items()
        if sheet.key in row_of and criterion in column_of
    ]
    evaluators, cells, values = np.array(entries, np.float64).reshape(-1, 3).T
    return Marks(evaluators.astype(np.int64), cells.astype(np.int64), values, agreed)


def _altered(version: int, how: str) -> Discrepancy:
    detail = f"The ratings and moderations of version {version} {how}."
    return Discrepancy("ratings_altered", detail, version)
