"""Evaluations and their places in time. Their results are in the tables of `packed.py`."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import JSON, BigInteger, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, SerialKey, owned_by


class EvaluationRow(Base):
    """A snapshot's header. Never updated."""

    __tablename__ = "evaluations"
    __table_args__ = (UniqueConstraint("problem_pk", "version"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    version: Mapped[int]
    restates: Mapped[int | None]
    digest: Mapped[str]
    # Exactly what the digest covers. JSON, since JSONB would reorder keys and retype numbers.
    manifest: Mapped[dict[str, Any]] = mapped_column(JSON)
    # The problem's column indexes, as they were when the data was written.
    column_indexes: Mapped[dict[str, int]] = mapped_column("slots", JSON)


class TimelineRow(Base):
    """Where an evaluation stands among its problem's others. Only a withdrawal changes it."""

    __tablename__ = "timeline"
    __table_args__ = (Index(None, "problem_pk", "as_of"), Index(None, "problem_pk", "place"))

    evaluation_pk: Mapped[int] = owned_by("evaluations.pk", primary_key=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    version: Mapped[int]
    as_of: Mapped[date]
    # Its own version, or that of the first in its line of corrections. Null for a restatement.
    place: Mapped[int | None]
    # The keys that it excluded. Null if none.
    excluded: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    withdrawn_at: Mapped[datetime | None]
    withdrawn_by: Mapped[str | None]
    withdrawal_reason: Mapped[str | None]


class ReadingRow(Base):
    """Which observations an evaluation read, and whether they have changed since."""

    __tablename__ = "readings"
    __table_args__ = (Index(None, "problem_pk", "last_month"),)

    evaluation_pk: Mapped[int] = owned_by("evaluations.pk", primary_key=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    revision: Mapped[int] = mapped_column(BigInteger)
    period_kind: Mapped[str]
    # The window.
    first_month: Mapped[int]
    last_month: Mapped[int]
    # The criteria that it formed, less any whose observations were erased since.
    formed: Mapped[list[str]] = mapped_column(JSON)
    # The min_count of each of those whose value may come from before the window.
    carried: Mapped[dict[str, int]] = mapped_column(JSON)
    is_stale: Mapped[bool]
    # Where the alternatives are that it left out, which a correction may have to take in.
    left_out: Mapped[bytes] = mapped_column(deferred=True)
