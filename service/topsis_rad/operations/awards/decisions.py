"""Decisions: who was awarded, on which evaluation, and why. They are only ever added to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from sqlalchemy import func, select

from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, STATUSES
from topsis_rad.errors import ConflictError, Fault, InvalidError, NotFoundError, pointer, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.awards.decision_warnings import warn_of_decision
from topsis_rad.operations.documents import to_document
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_position,
    find_snapshot,
    open_results,
)
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.calendars import name_period
from topsis_rad.operations.periods.timeline import timeline_row
from topsis_rad.operations.periods.withdrawals import withdrawal_of
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.store.models import DecisionRow, ProblemRow, TimelineRow, new_id, now
from topsis_rad.text import quote, quote_all

MAX_AWARDED = 200


@dataclass(frozen=True)
class NewDecision:
    version: int
    awarded: list[str]
    reason: str | None = None


@dataclass(frozen=True)
class Decision:
    """`superseded` and `withdrawn` say how it and its evaluation stand today."""

    id: str
    version: int
    digest: str
    awarded: list[str]
    reason: str | None
    warnings: list[Notice]
    created_at: datetime
    created_by: str | None
    period: str | None
    superseded: bool
    withdrawn: bool


@dataclass(frozen=True)
class DecisionQuery(PageRequest):
    version: int | None = None


def record_decision(scope: Scope, problem_id: str, new: NewDecision) -> Decision:
    """Record an award. One that does not simply follow the ranking needs a reason."""
    problem = find_problem(scope, problem_id, lock=True)
    snapshot = find_snapshot(scope, problem, new.version)
    if withdrawal := withdrawal_of(timeline_row(scope, snapshot)):
        raise ConflictError(
            f"{withdrawal.describe()} No award can rest on it, so name another version.",
            code="evaluation_withdrawn",
        )
    refuse(_repeats(new.awarded))
    positions = [find_position(scope, snapshot, key) for key in new.awarded]
    refuse(_unranked(scope, snapshot, new.awarded, positions), code="not_ranked")
    departure = describe_departure(scope, snapshot, [one for one in positions if one is not None])
    if departure and new.reason is None:
        raise InvalidError.at("/reason", f"{departure} Say why in reason.", code="reason_required")
    row = DecisionRow(
        id=new_id("dec"),
        problem_pk=problem.pk,
        digest=snapshot.row.digest,
        warnings=to_document(list(warn_of_decision(scope, problem, snapshot))),
        created_at=now(),
        created_by=scope.actor,
        **vars(new),
    )
    scope.session.add(row)
    scope.session.flush()
    (decision,) = _view(scope, problem, [row])
    audit_writer.record(scope, "decision.recorded", problem.id, row.id, after=decision)
    return decision


def list_decisions(scope: Scope, problem_id: str, query: DecisionQuery) -> Page[Decision]:
    """A page of the problem's decisions, newest first."""
    problem = find_problem(scope, problem_id)
    wanted = [DecisionRow.problem_pk == problem.pk]
    wanted += [] if query.version is None else [DecisionRow.version == query.version]
    statement = select(DecisionRow).where(*wanted).order_by(DecisionRow.pk.desc())
    if before := query.read_cursor("decisions", 0):
        statement = statement.where(DecisionRow.pk < before)
    found = scope.session.scalars(statement.limit(query.limit + 1)).all()
    rows, cursor = query.page_of_rows("decisions", found, lambda row: row.pk)
    total = scope.session.execute(select(func.count()).where(*wanted)).scalar_one()
    return Page(_view(scope, problem, rows), total, cursor)


def get_decision(scope: Scope, problem_id: str, decision_id: str) -> Decision:
    problem = find_problem(scope, problem_id)
    wanted = (DecisionRow.problem_pk == problem.pk, DecisionRow.id == as_id(decision_id))
    if row := scope.session.scalar(select(DecisionRow).where(*wanted)):
        return _view(scope, problem, [row])[0]
    raise NotFoundError(
        f"The problem has no decision {quote(decision_id)}.", code="decision_not_found"
    )


def decisions_on(scope: Scope, problem: ProblemRow, version: int) -> list[Decision]:
    """The decisions that rest on a version, newest first."""
    wanted = (DecisionRow.problem_pk == problem.pk, DecisionRow.version == version)
    statement = select(DecisionRow).where(*wanted).order_by(DecisionRow.pk.desc())
    return _view(scope, problem, scope.session.scalars(statement).all())


def describe_departure(scope: Scope, snapshot: Snapshot, positions: Sequence[int]) -> str | None:
    """Say how awarding the results at these positions departs from the ranking, if it does."""
    if not positions:
        return "This awards nothing."
    last = max(positions)
    # The one after the last may tie with it.
    leaders = open_results(scope, snapshot, range(min(last + 2, snapshot.manifest.counts.ranked)))
    ranks = leaders.outcomes["rank"]
    others = np.setdiff1d(np.flatnonzero(ranks <= ranks[last]), positions)
    if not len(others):
        return None
    better = others[ranks[others] < ranks[last]]
    named = quote_all((key for key, _ in leaders.identify((better if len(better) else others)[:3])))
    ((awarded, _),) = leaders.identify([last])
    if len(better):
        return f"This awards {quote(awarded)}, and passes over the better ranked {named}."
    return f"This awards {quote(awarded)}, and not {named} with the same rank."


def _repeats(awarded: Sequence[str]) -> Iterator[Fault]:
    for index, key in enumerate(awarded):
        if key in awarded[:index]:
            yield Fault(
                pointer("awarded", index), f"{quote(key)} is in awarded twice. Name it once."
            )


def _unranked(
    scope: Scope, snapshot: Snapshot, awarded: Sequence[str], positions: Sequence[int | None]
) -> Iterator[Fault]:
    manifest = snapshot.manifest
    for index, (key, position) in enumerate(zip(awarded, positions, strict=True)):
        if position is None:
            fate = "excluded from" if manifest.exclusion_of(key) else "not in"
        else:
            status = open_results(scope, snapshot, range(position, position + 1)).outcomes[
                "status"
            ][0]
            if status == RANKED:
                continue
            fate = f"{STATUSES[status]} in"
        detail = f"{quote(key)} is {fate} version {manifest.version}, so it cannot be awarded."
        yield Fault(pointer("awarded", index), detail)


def _view(scope: Scope, problem: ProblemRow, rows: Sequence[DecisionRow]) -> list[Decision]:
    """A later decision supersedes an earlier one: with a calendar, only one of its own period."""
    if not rows:
        return []
    of_its_version = (TimelineRow.problem_pk == problem.pk) & (
        TimelineRow.version == DecisionRow.version
    )
    since_oldest = (
        DecisionRow.problem_pk == problem.pk,
        DecisionRow.pk >= min(row.pk for row in rows),
    )
    statement = select(DecisionRow.pk, TimelineRow.as_of, TimelineRow.withdrawn_at)
    places = {
        pk: (name_period(problem, as_of), withdrawn_at is not None)
        for pk, as_of, withdrawn_at in scope.session.execute(
            statement.join(TimelineRow, of_its_version)
            .where(*since_oldest)
            .order_by(DecisionRow.pk)
        )
    }
    newest = {period: pk for pk, (period, _) in places.items()}
    return [
        Decision(
            id=row.id,
            version=row.version,
            digest=row.digest,
            awarded=row.awarded,
            reason=row.reason,
            warnings=[Notice(**warning) for warning in row.warnings],
            created_at=row.created_at,
            created_by=row.created_by,
            period=places[row.pk][0],
            superseded=newest[places[row.pk][0]] != row.pk,
            withdrawn=places[row.pk][1],
        )
        for row in rows
    ]
