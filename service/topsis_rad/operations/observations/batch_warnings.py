"""What the sender of observations should know, though they were stored."""

from collections.abc import Iterator, Sequence

from sqlalchemy import select

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.observations.sent import SentObservations
from topsis_rad.operations.periods.timeline import list_in_force
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Period
from topsis_rad.store.models import ProblemRow, ReadingRow
from topsis_rad.text import quote_all


def warn_of_moved_values(sent: SentObservations, rows: Sequence[int]) -> Iterator[Notice]:
    """Warn of rows that changed the date or quantity of another feed's values."""
    if rows and sent.references:
        references = quote_all(sent.references[row] or "" for row in sorted(rows))
        detail = (
            f"The date or quantity changed under {references}, also for stored values that were "
            "not sent. If those have their own date or quantity, give them their own references."
        )
        yield Notice("kept_values_moved", detail)


def warn_of_unread(
    scope: Scope, problem: ProblemRow, periods: Sequence[Period]
) -> Iterator[Notice]:
    """Warn of periods whose evaluation read no observations, and so will never be stale."""
    in_force = [each for each in list_in_force(scope, problem) if each.period in periods]
    if in_force:
        readings = select(ReadingRow.evaluation_pk).where(ReadingRow.problem_pk == problem.pk)
        observing = set(scope.session.scalars(readings))
        unread = [each.period for each in in_force if each.evaluation_pk not in observing]
        if names := [period.name for period in unread if period]:
            detail = (
                f"The evaluation in force for {quote_all(names)} read no observations, so it stays "
                "current. To score these, evaluate each such period anew."
            )
            yield Notice("observations_unread", detail)
