"""Evaluators, their marks, and what the committee agreed and decided."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, BigInteger, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, KeyText, SerialKey, owned_by

# In place of a period's name, in a problem that has no calendar.
NO_PERIOD = ""


class EvaluatorRow(Base):
    __tablename__ = "evaluators"
    __table_args__ = (UniqueConstraint("problem_pk", "name"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    name: Mapped[str] = mapped_column(KeyText)
    weight: Mapped[float]
    active: Mapped[bool]


class ScoresheetRow(Base):
    """One version of an evaluator's ratings of one alternative in one period.

    Only `evaluator_pk` ever changes: to null, once it is superseded and only snapshots hold it.
    """

    __tablename__ = "scoresheets"
    __table_args__ = (
        UniqueConstraint("evaluator_pk", "period", "key"),
        Index(None, "problem_pk", "period", "evaluator_pk", "key"),
    )

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    number: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    evaluator_pk: Mapped[int | None] = mapped_column(
        SerialKey, ForeignKey("evaluators.pk", ondelete="CASCADE")
    )
    period: Mapped[str] = mapped_column(KeyText)
    key: Mapped[str] = mapped_column(KeyText)
    count: Mapped[int]
    comment_bytes: Mapped[int]
    digest: Mapped[bytes]
    # A JSON array, and a little-endian float64 for each of its keys. NaN is an abstention.
    criteria: Mapped[str]
    packed: Mapped[bytes]
    # A JSON object, by criterion.
    comments: Mapped[str | None]


class ModerationRow(Base):
    __tablename__ = "moderations"
    __table_args__ = (UniqueConstraint("problem_pk", "period", "key", "criterion"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    period: Mapped[str] = mapped_column(KeyText)
    key: Mapped[str] = mapped_column(KeyText)
    criterion: Mapped[str] = mapped_column(KeyText)
    value: Mapped[float]
    reason: Mapped[str]
    marked_since: Mapped[bool]
    created_at: Mapped[datetime]
    created_by: Mapped[str | None]


class MarkingRow(Base):
    """Which marks an evaluation read, and whether they have changed since."""

    __tablename__ = "markings"
    __table_args__ = (Index(None, "problem_pk", "period"),)

    evaluation_pk: Mapped[int] = owned_by("evaluations.pk", primary_key=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    period: Mapped[str] = mapped_column(KeyText)
    # The criteria that it formed, less any whose marks were erased since.
    formed: Mapped[list[str]] = mapped_column(JSON)
    is_stale: Mapped[bool]
    # For each of the manifest's evaluators, the numbers of their scoresheets in the order of keys.
    scoresheets: Mapped[list[list[int]]] = mapped_column(JSON, deferred=True)
    moderations: Mapped[list[dict[str, Any]]] = mapped_column(JSON, deferred=True)


class DecisionRow(Base):
    """An award. Never updated."""

    __tablename__ = "decisions"
    __table_args__ = (Index(None, "problem_pk", "pk"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    version: Mapped[int]
    digest: Mapped[str]
    awarded: Mapped[list[str]] = mapped_column(JSON)
    reason: Mapped[str | None]
    warnings: Mapped[list[dict[str, Any]]] = mapped_column(JSON)
    created_at: Mapped[datetime]
    created_by: Mapped[str | None]


class AuditRatingsRow(Base):
    """The ratings that an event changed, from position `start` up to `stop`. Append-only."""

    __tablename__ = "audit_ratings"

    # They are written before their event, and cannot be committed without it.
    event_id: Mapped[str] = mapped_column(
        ForeignKey("audit_events.id", deferrable=True, initially="DEFERRED"), primary_key=True
    )
    start: Mapped[int] = mapped_column(primary_key=True)
    stop: Mapped[int]
    # Deflated JSON: for each rating, a pair of what it was and what it became.
    changes: Mapped[bytes]
