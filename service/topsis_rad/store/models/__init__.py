"""The tables, by subject. Only migrations create them. Start at `problems.py`."""

from topsis_rad.store.models import observations, packed  # noqa: F401  (so that Base knows every table)
from topsis_rad.store.models.access import ApiKeyRow, AuditEventRow, IdempotencyRow
from topsis_rad.store.models.base import Base, new_id, new_ids, now
from topsis_rad.store.models.committees import (
    NO_PERIOD,
    DecisionRow,
    EvaluatorRow,
    MarkingRow,
    ModerationRow,
)
from topsis_rad.store.models.evaluations import EvaluationRow, ReadingRow, TimelineRow
from topsis_rad.store.models.problems import ProblemRow, ProfileRow

__all__ = [
    "NO_PERIOD",
    "ApiKeyRow",
    "AuditEventRow",
    "Base",
    "DecisionRow",
    "EvaluationRow",
    "EvaluatorRow",
    "IdempotencyRow",
    "MarkingRow",
    "ModerationRow",
    "ProblemRow",
    "ProfileRow",
    "ReadingRow",
    "TimelineRow",
    "new_id",
    "new_ids",
    "now",
]
