"""What a buyer should know of a correction."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.operations.committees.marking import Marking
from topsis_rad.operations.committees.members import reweighted
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.observed import Reading
from topsis_rad.operations.periods.timeline import versions_beside
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow, TimelineRow
from topsis_rad.text import quote, quote_all


def replaced_version(scope: Scope, problem: ProblemRow, entry: TimelineRow) -> Iterator[Notice]:
    in_force = max(versions_beside(scope, problem, entry), default=entry.version)
    if in_force != entry.version:
        detail = (
            f"This corrects version {entry.version}, and replaces version {in_force}, which was "
            f"in force. To keep what that one changed, withdraw this one and correct {in_force}."
        )
        yield Notice("replaces_other_version", detail)


def kept_weights(
    scope: Scope, problem: ProblemRow, marking: Marking, version: int
) -> Iterator[Notice]:
    if names := reweighted(scope, problem, marking.evaluators):
        detail = (
            f"The marks of {quote_all(names)} keep the weight that they had in version {version}. "
            "To apply today's, evaluate anew."
        )
        yield Notice("evaluator_weights_kept", detail)


def kept_values(
    version: int, criteria: Sequence[Criterion], formed: Sequence[Criterion]
) -> Iterator[Notice]:
    for criterion in criteria:
        if criterion.is_formed and criterion not in formed:
            how = "observed" if criterion.is_observed else "rated"
            detail = (
                f"{quote(criterion.key)} was dropped or is no longer {how}, so it keeps the "
                f"values of version {version}."
            )
            yield Notice("values_kept", detail, criterion.key)


def without_stored_values(
    criteria: Sequence[Criterion], draft: Draft, joining: Sequence[str], version: int
) -> Iterator[Notice]:
    stored = [criterion.key for criterion in criteria if not criterion.is_formed]
    rows = [bisect_left(draft.keys, key) for key in joining]
    is_missing = np.isnan(select_columns(draft.values[rows], draft.criteria, stored))
    if is_missing.any():
        keys = quote_all(compress(joining, np.any(is_missing, axis=1)))
        lacking = quote_all(compress(stored, np.any(is_missing, axis=0)))
        detail = (
            f"{keys} came into the period, and had no {lacking} when version {version} was made. "
            "Today's stored values do not enter a correction: correct this version with update, or "
            "evaluate the period anew."
        )
        yield Notice("stored_values_missing", detail)


def emptied(
    scope: Scope, problem: ProblemRow, entry: TimelineRow, reading: Reading
) -> Iterator[Notice]:
    """Warn of a period whose observations have all gone, as when a mistyped date is mended."""
    if not reading.reader.found.count_in_months():
        versions = ", ".join(map(str, versions_beside(scope, problem, entry)))
        detail = (
            f"{reading.period.name} has no observations left. If it should not be evaluated at "
            f"all, withdraw this version and also: {versions}."
        )
        yield Notice("period_empty", detail)
