"""Changing the criteria and groups of a problem that may already hold data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress, islice

import numpy as np

from topsis_rad.engine.checks.criteria import check_criteria
from topsis_rad.engine.checks.values import cells_out_of_range, describe_out_of_range, valid_ranges
from topsis_rad.engine.model import Criterion, Group, Source
from topsis_rad.errors import MAX_FAULTS, ConflictError, summarize
from topsis_rad.operations.committees.ratings.criteria_changes import erase_marks, protect_marks
from topsis_rad.operations.documents import criteria_from, to_document
from topsis_rad.operations.limits import check_observation_count, check_size
from topsis_rad.operations.observations.criteria_changes import (
    erase_observed_values,
    protect_observations,
)
from topsis_rad.operations.problems.profiles import locked_profiles
from topsis_rad.operations.problems.upserts import upsert
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternative_writer import assign_columns
from topsis_rad.store.alternatives import read_current_matrix, read_current_notes
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import number, quote, quote_all


def replace_criteria(
    scope: Scope,
    problem: ProblemRow,
    criteria: Sequence[Criterion],
    groups: Sequence[Group],
    *,
    force: bool,
) -> None:
    """Give a locked problem new criteria and groups, unless what is stored forbids that.

    Dropping a criterion that has values or notes erases them, and needs `force`. So does taking its
    values from elsewhere than its observations or ratings.
    """
    check_size(
        scope.settings,
        criteria=len(criteria),
        groups=len(groups),
        alternatives=problem.alternative_count,
    )
    check_criteria(criteria, groups)
    new = {criterion.key: criterion for criterion in criteria}
    old = criteria_from(problem.criteria)
    _protect_locked_profiles(scope, problem, new)
    rated = [criterion for criterion in old if criterion.is_rated]
    protect_marks(scope, problem, [new[one.key] for one in rated if _narrows(one, new, "ratings")])
    unrated = [one.key for one in rated if one.key not in new or not new[one.key].is_rated]
    erase_marks(scope, problem, unrated, force=force)
    if problem.observation_count:
        _fit_observations(
            scope, problem, [each for each in old if each.is_observed], new, force=force
        )
    if problem.alternative_count:
        for criterion in old:
            if criterion.key in new:
                why = "alternatives are stored with that number"
                _protect_grades(criterion, new[criterion.key], why, code="grade_in_use")
        _protect_values(
            scope, problem, [new[one.key] for one in old if _narrows(one, new, "stored")]
        )
        if dropped := [criterion.key for criterion in old if criterion.key not in new]:
            _erase(scope, problem, dropped, force=force)
    problem.criteria, problem.groups = to_document(criteria), to_document(groups)
    assign_columns(problem)


def _fit_observations(
    scope: Scope,
    problem: ProblemRow,
    observed: Sequence[Criterion],
    new: Mapping[str, Criterion],
    *,
    force: bool,
) -> None:
    """Refuse criteria that stored observations do not fit. Erase what is no longer observed."""
    staying = {key: each for key, each in new.items() if each.is_observed}
    if len(staying) > len(observed):
        check_observation_count(scope.settings, problem.observation_count, len(staying))
    stricter = [
        staying[old.key]
        for old in observed
        if old.key in staying
        and (
            _narrows(old, new, "observations")
            or staying[old.key].needs_quantity > old.needs_quantity
        )
    ]
    protect_observations(scope, problem, stricter)
    if erased := [old.key for old in observed if old.key not in staying]:
        erase_observed_values(scope, problem, erased, force=force)


def _protect_locked_profiles(
    scope: Scope, problem: ProblemRow, new: Mapping[str, Criterion]
) -> None:
    for profile in locked_profiles(scope, problem):
        for frozen in profile.locked_criteria or ():
            if frozen.key not in new or new[frozen.key].direction != frozen.direction:
                raise ConflictError(
                    f"The locked profile {quote(profile.name)} uses {quote(frozen.key)} as a "
                    f"{frozen.direction}, so that criterion cannot be dropped or turned round.",
                    code="profile_locked",
                )
            if new[frozen.key].source != frozen.source:
                raise ConflictError(
                    f"The locked profile {quote(profile.name)} has {quote(frozen.source)} as the "
                    f"source of {quote(frozen.key)}, so that cannot change. Add a criterion with "
                    "another key.",
                    code="profile_locked",
                )
            why = f"the locked profile {quote(profile.name)} uses it"
            _protect_grades(frozen, new[frozen.key], why, code="profile_locked")


def _protect_grades(old: Criterion, new: Criterion, why: str, *, code: str) -> None:
    """Refuse to renumber or remove any of a criterion's grades."""
    # Removing a label is refused too: adding it back would renumber it in two steps.
    for label, grade in (old.grades or {}).items():
        if (new.grades or {}).get(label) != grade:
            raise ConflictError(
                f"The grade {quote(label)} of {quote(old.key)} must stay {number(grade)}, since "
                f"{why}. New labels can be added.",
                code=code,
            )


def _narrows(old: Criterion, new: Mapping[str, Criterion], source: Source) -> bool:
    """Whether the criterion stays with this source, and a value that it has may not be valid."""
    if old.key not in new or new[old.key].source != source:
        return False
    if old.source != source:
        old = replace(old, min=None, max=None)
    low, high = valid_ranges([old, new[old.key]])
    return bool(low[1] > low[0] or high[1] < high[0])


def _protect_values(scope: Scope, problem: ProblemRow, narrowed: Sequence[Criterion]) -> None:
    """Refuse a min or a max that a stored value is past."""
    if not narrowed:
        return
    matrix = read_current_matrix(scope.session, problem, [each.key for each in narrowed])
    causes = [
        describe_out_of_range(matrix.keys[row], narrowed[column], matrix.values[row, column])
        for row, column in islice(cells_out_of_range(narrowed, matrix.values), MAX_FAULTS)
    ]
    if causes:
        raise ConflictError(
            f"The new range would leave out stored values. {summarize(causes)} Correct them "
            "first, or keep the range wider.",
            code="range_excludes_values",
        )


def _erase(scope: Scope, problem: ProblemRow, dropped: Sequence[str], *, force: bool) -> None:
    """Erase the dropped criteria's values and notes. Without `force`, refuse if there are any."""
    matrix = read_current_matrix(scope.session, problem, dropped)
    has_value = ~np.isnan(matrix.values)
    holders = set(compress(matrix.keys, np.any(has_value, axis=1)))
    in_use = set(compress(dropped, np.any(has_value, axis=0)))
    for key, notes in read_current_notes(scope.session, problem):
        if noted := notes.keys() & dropped:
            holders.add(key)
            in_use |= noted
    if holders and not force:
        raise ConflictError(
            f"Dropping {quote_all(sorted(in_use))} would erase values or notes of alternatives "
            f"({len(holders):,}). To go ahead, send force=true. Evaluations keep theirs.",
            code="criterion_has_values",
        )
    nothing = dict.fromkeys(dropped)
    items = [AlternativeInput(key=key, values=nothing, notes=nothing) for key in sorted(holders)]
    upsert(scope, problem, items)
