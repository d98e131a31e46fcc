"""Why one alternative scored as it did, and what would have been enough. For the buyer alone."""

from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.checks.values import as_scored, valid_ranges
from topsis_rad.engine.explaining.values_needed import values_needed
from topsis_rad.engine.explaining.workings import work_out
from topsis_rad.errors import InvalidError, NotFoundError
from topsis_rad.operations.committees.frozen_marks import read_frozen_moderations
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_position,
    find_snapshot,
    open_results,
)
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.snapshots import StoredResults
from topsis_rad.text import quote


@dataclass(frozen=True)
class ExplanationQuery:
    key: str
    target_rank: int = 1


@dataclass(frozen=True)
class CriterionExplanation:
    criterion: str
    value: float | None
    capped: float | None
    normalized: float | None
    weighted: float | None
    gap_share: float | None
    value_needed: float | None
    is_capped: bool
    is_imputed: bool
    is_skipped: bool
    note: str | None
    count: int | None
    is_moderated: bool = False


@dataclass(frozen=True)
class GroupExplanation:
    """A group's nominal share of the whole, an alternative's score in it, and what would pass."""

    key: str
    name: str | None
    group: str | None
    weight: float
    score: float | None
    minimum: float | None


@dataclass(kw_only=True)
class Explanation(Result):
    target_rank: int
    target_score: float | None
    criteria: list[CriterionExplanation]
    groups: list[GroupExplanation]


def explain(scope: Scope, problem_id: str, version: int, query: ExplanationQuery) -> Explanation:
    """Explain one result by criterion, with the values that would reach the target rank's score."""
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    stored = find_result(scope, snapshot, query.key)
    target_score = _score_at(scope, snapshot, query.target_rank)
    result, criteria = break_down(snapshot, stored, target_score)
    agreed = {
        one.criterion for one in read_frozen_moderations(scope, snapshot) if one.key == query.key
    }
    return Explanation(
        **vars(result),
        target_rank=query.target_rank,
        target_score=target_score,
        criteria=[replace(part, is_moderated=part.criterion in agreed) for part in criteria],
        groups=explain_groups(snapshot, result),
    )


def find_result(scope: Scope, snapshot: Snapshot, key: str) -> StoredResults:
    """The stored result of the alternative with this key."""
    position = find_position(scope, snapshot, key)
    if position is None:
        exclusion = snapshot.manifest.exclusion_of(key)
        why = f" It was excluded: {quote(exclusion.reason)}." if exclusion else ""
        raise NotFoundError(
            f"Version {snapshot.row.version} has no alternative with the key {quote(key)}.{why}",
            code="alternative_not_found",
        )
    return open_results(scope, snapshot, range(position, position + 1))


def break_down(
    snapshot: Snapshot, stored: StoredResults, target_score: float | None = None
) -> tuple[Result, list[CriterionExplanation]]:
    """One alternative's result, and each criterion's part in it."""
    alternative = stored.read_alternatives(details=True)
    (result,) = snapshot.results(alternative, stored.outcomes)
    (texts,) = alternative.texts()
    keys = snapshot.model.keys
    values = alternative.values(keys)
    workings = work_out(snapshot.scale, values)
    steps = (workings.capped, workings.normalized, workings.weighted, workings.gap_shares)
    table = np.vstack([values, *steps, _needed(snapshot, values[0], target_score)])
    value, capped, normalized, weighted, gap_share, value_needed = values_by_key(keys, table)
    return result, [
        CriterionExplanation(
            criterion=key,
            value=value[key],
            capped=capped[key],
            normalized=normalized[key],
            weighted=weighted[key],
            gap_share=gap_share[key],
            value_needed=value_needed[key],
            is_capped=value[key] not in (None, capped[key]),
            is_imputed=key in result.imputed,
            is_skipped=key in result.skipped,
            note=texts.notes.get(key),
            count=texts.entry_counts.get(key),
        )
        for key in keys
    ]


def explain_groups(snapshot: Snapshot, result: Result) -> list[GroupExplanation]:
    """Each group's part in a result, in the order of the groups."""
    model = snapshot.model
    return [
        GroupExplanation(
            key=group.key,
            name=group.name,
            group=group.group,
            weight=float(model.tree.nominal[node]),
            score=result.group_scores[group.key],
            minimum=model.group_minimums.get(node),
        )
        for node, group in zip(model.tree.groups, snapshot.manifest.groups, strict=True)
    ]


def _needed(snapshot: Snapshot, values: Floats, target_score: float | None) -> Floats:
    """For each criterion, the value that would reach `target_score`, or NaN."""
    # On a scale drawn from the data, another value would move the scale, and with it the target.
    if target_score is None or not snapshot.model.method.fixed_scale:
        return np.full_like(values, np.nan)
    return values_needed(
        snapshot.scale, values, target_score, valid_ranges(as_scored(snapshot.manifest.criteria))
    )


def _score_at(scope: Scope, snapshot: Snapshot, place: int) -> float | None:
    """The score in a place. Of ranks 1, 1, 3, the second place has that of the first."""
    ranked = snapshot.manifest.counts.ranked
    if place > max(ranked, 1):
        raise InvalidError.at(
            "/target_rank",
            f"target_rank cannot be {place:,}, since the number of alternatives that version "
            f"{snapshot.row.version} ranks is {ranked:,}. Choose one up to {max(ranked, 1):,}.",
        )
    if not ranked:
        return None
    return float(open_results(scope, snapshot, range(place - 1, place)).outcomes["score"][0])
