"""The alternatives of a correction: its original's, and those that have come into the period."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.periods.inputs import membership
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Period
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import ABSENT, DecisionMatrix, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import first_months_at
from topsis_rad.store.observations.readings import read_left_out


class Members(NamedTuple):
    """Who is in a correction, who is left out, and the keys that its original did not score."""

    draft: Draft
    left_out: RowLocations
    joining: list[str]


def find_members(
    scope: Scope,
    problem: ProblemRow,
    original: Snapshot,
    scored: Draft,
    period: Period,
    formed: Collection[str],
) -> Members:
    """Apply the rules of membership to what a version `scored`, what it left out, and the rest."""
    today = read_current_matrix(scope.session, problem, [], locked=True)
    criteria, last_month = scored.criteria, period.months[-1]

    def state_of(draft: Draft) -> tuple[Indices, int, Flags]:
        is_present = draft.sources.rows_in(today.locations) != ABSENT
        return first_months_at(scope.session, problem, draft.sources), last_month, is_present

    observed = original.manifest.observed_keys
    stays = membership.stays(*state_of(scored), scored.values, criteria, observed, formed)

    # Those that the original left out have their stored values of that time, and later ones none.
    locations, alternatives = read_left_out(scope.session, original.row)
    keys = [key for key, _ in alternatives.identities()]
    stored = np.where([key in observed for key in criteria], np.nan, alternatives.values(criteria))
    waiting = Draft(criteria, keys, stored, locations)
    known = scored.sources.followed_by(waiting.sources)
    later = _without_values(today, criteria, today.locations.rows_in(known) == ABSENT)

    stops_waiting = membership.joins(*state_of(waiting))
    joining = waiting.take(stops_waiting).joined(later.take(membership.joins(*state_of(later))))
    members = scored.take(stays).joined(joining)
    check_size(scope.settings, criteria=len(criteria), alternatives=len(members.keys))
    left_out = scored.take(~stays).sources.followed_by(waiting.take(~stops_waiting).sources)
    return Members(members, left_out, joining.keys)


def add_rated(
    scope: Scope, problem: ProblemRow, members: Members, marked: Collection[str], period: Period
) -> Members:
    """Take in those that have marks in the period, unless they were first observed after it."""
    draft = members.draft
    if not (absent := set(marked).difference(draft.keys)):
        return members
    today = read_current_matrix(scope.session, problem, [], locked=True)
    first_months = first_months_at(scope.session, problem, today.locations)
    is_joining = membership.is_member(first_months, period.months[-1])
    is_joining &= np.array([key in absent for key in today.keys], np.bool_)
    joining = _without_values(today, draft.criteria, is_joining)
    draft = draft.joined(joining)
    check_size(scope.settings, criteria=len(draft.criteria), alternatives=len(draft.keys))
    left_out = members.left_out.take(
        np.flatnonzero(members.left_out.rows_in(draft.sources) == ABSENT)
    )
    return Members(draft, left_out, members.joining + joining.keys)


def _without_values(today: DecisionMatrix, criteria: list[str], is_wanted: Flags) -> Draft:
    rows = np.flatnonzero(is_wanted)
    keys, no_values = (
        [today.keys[row] for row in rows.tolist()],
        np.full((len(rows), len(criteria)), np.nan),
    )
    return Draft(criteria, keys, no_values, today.locations.take(rows))
