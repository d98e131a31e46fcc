"""Alternatives: the suppliers or bids of a problem."""

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypedDict

from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.errors import ConflictError, NotFoundError, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.paging import Page
from topsis_rad.operations.periods.staleness import watching_members
from topsis_rad.operations.problems.alternative_set import (
    alternatives_etag,
    require_same_alternatives,
)
from topsis_rad.operations.problems.upserts import BatchCounts, upsert
from topsis_rad.operations.problems.value_table import AlternativeInput, values_by_key
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.operations.search import AlternativeSearch
from topsis_rad.store.alternative_writer import delete_all_but, delete_one
from topsis_rad.store.alternatives import (
    FoundAlternatives,
    find_after_key,
    find_by_id,
    find_by_key,
    find_by_keys,
)
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.search import find_current_keys
from topsis_rad.text import quote

BatchMode = Literal["merge", "replace"]


@dataclass
class Alternative:
    id: str
    key: str
    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]


class AlternativeChanges(TypedDict, total=False):
    name: str | None
    values: Mapping[str, float | None]
    notes: Mapping[str, str | None]
    attributes: Mapping[str, str | None]


@dataclass(frozen=True)
class Batch:
    """Alternatives to write at once. In `replace` mode, all others are deleted."""

    items: Sequence[AlternativeInput]
    mode: BatchMode = "merge"


@dataclass(frozen=True)
class AlternativeQuery(AlternativeSearch):
    key: str | None = None


@dataclass(frozen=True)
class AlternativePage(Page[Alternative]):
    """A page, and the ETag of the whole set that it is from."""

    etag: str


@dataclass(kw_only=True)
class BatchOutcome(BatchCounts):
    """What a batch did, and the ETag of the set as it left it."""

    etag: str


def create_alternative(
    scope: Scope,
    problem_id: str,
    new: AlternativeInput,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Alternative:
    problem = find_problem(scope, problem_id, lock=True)
    require_same_alternatives(problem, preconditions)
    if taken := _view(problem, find_by_key(scope.session, problem, new["key"])):
        raise ConflictError(
            f"The key {quote(new['key'])} is taken by the alternative {taken[0].id}. Change that "
            "one, or send a batch, which updates by key.",
            code="key_taken",
        )
    upsert(scope, problem, [new])
    after = _view(problem, find_by_key(scope.session, problem, new["key"]))[0]
    audit_writer.record(scope, "alternative.created", problem.id, after.id, after=after)
    return after


def list_alternatives(scope: Scope, problem_id: str, query: AlternativeQuery) -> AlternativePage:
    problem = find_problem(scope, problem_id)
    after, etag = query.read_cursor("alternatives", ""), alternatives_etag(problem)
    search = query.to_search()
    if query.key is not None:
        found = _view(problem, find_by_key(scope.session, problem, query.key))
        if search:
            found = [one for one in found if search.matches(one.key, one.name, one.attributes)]
        return AlternativePage([one for one in found if one.key > after], len(found), None, etag)
    if search:
        matching = find_current_keys(scope.session, problem, search)
        following = heapq.nsmallest(query.limit + 1, (key for key in matching if key > after))
        keys, cursor = query.page_of_rows("alternatives", following, lambda key: key)
        found = _view(problem, find_by_keys(scope.session, problem, keys))
        return AlternativePage(found, len(matching), cursor, etag)
    found = _view(problem, find_after_key(scope.session, problem, after, query.limit + 1))
    items, cursor = query.page_of_rows("alternatives", found, lambda alternative: alternative.key)
    return AlternativePage(list(items), problem.alternative_count, cursor, etag)


def get_alternative(scope: Scope, problem_id: str, alternative_id: str) -> Alternative:
    return _find(scope, find_problem(scope, problem_id), alternative_id)


def update_alternative(
    scope: Scope,
    problem_id: str,
    alternative_id: str,
    changes: AlternativeChanges,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Alternative:
    problem = find_problem(scope, problem_id, lock=True)
    before = _find(scope, problem, alternative_id)
    require_match(before, preconditions)
    upsert(scope, problem, [{"key": before.key, **changes}])
    after = _find(scope, problem, alternative_id)
    audit_writer.record(scope, "alternative.updated", problem.id, after.id, before, after)
    return after


def delete_alternative(
    scope: Scope, problem_id: str, alternative_id: str, preconditions: Preconditions = UNCONDITIONAL
) -> None:
    problem = find_problem(scope, problem_id, lock=True)
    before = _find(scope, problem, alternative_id)
    require_match(before, preconditions)
    with watching_members(scope, problem):
        delete_one(scope.session, problem, before.key, partial(audit_writer.note_changes, scope))
    audit_writer.record(scope, "alternative.deleted", problem.id, before.id, before)


def upsert_alternatives(
    scope: Scope, problem_id: str, batch: Batch, preconditions: Preconditions = UNCONDITIONAL
) -> BatchOutcome:
    """Add or change a batch of alternatives by key, as one audit event."""
    keys = [item["key"] for item in batch.items]
    refuse(repeated_keys(keys, "items"))
    problem = find_problem(scope, problem_id, lock=True)
    require_same_alternatives(problem, preconditions)
    check_size(scope.settings, criteria=len(problem.criteria), alternatives=len(keys))
    merge = batch.mode == "merge"
    note_changes = partial(audit_writer.note_changes, scope)
    deleted = 0
    if not merge:
        with watching_members(scope, problem):
            deleted = delete_all_but(scope.session, problem, set(keys), note_changes)
    counts = upsert(scope, problem, batch.items, lambda index: ("items", index), merge=merge)
    counts.deleted = deleted
    action: audit_writer.Action = "alternatives.upserted" if merge else "alternatives.replaced"
    audit_writer.record(scope, action, problem.id, problem.id)
    return BatchOutcome(**vars(counts), etag=alternatives_etag(problem))


def _find(scope: Scope, problem: ProblemRow, alternative_id: str) -> Alternative:
    found = _view(problem, find_by_id(scope.session, problem, as_id(alternative_id)))
    if not found:
        raise NotFoundError(
            f"The problem has no alternative with the id {quote(alternative_id)}. To find one by "
            "its key, list the alternatives with ?key=.",
            code="alternative_not_found",
        )
    return found[0]


def _view(problem: ProblemRow, found: FoundAlternatives) -> list[Alternative]:
    criteria, alternatives = problem.criterion_keys, found.alternatives
    rows = values_by_key(criteria, alternatives.values(criteria))
    return [
        Alternative(id_, texts.key, texts.name, values, texts.notes, texts.attributes)
        for id_, texts, values in zip(found.ids, alternatives.texts(), rows, strict=True)
    ]
