"""The tables of observations, which only the store may import."""

from sqlalchemy import BigInteger, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, KeyText, owned_by


class ObservationChunkRow(Base):
    """Some of the observations that a row group had in a month, from one revision to another.

    Only `retired` ever changes: to the revision that superseded it.
    """

    __tablename__ = "observation_chunks"
    __table_args__ = (
        Index(
            "ix_observation_chunks_month", "problem_pk", "month", "row_group", "retired", "count"
        ),
    )

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    number: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    month: Mapped[int]
    row_group: Mapped[int]
    written: Mapped[int] = mapped_column(BigInteger)
    retired: Mapped[int | None] = mapped_column(BigInteger)
    count: Mapped[int]
    lowest_id: Mapped[int] = mapped_column(BigInteger)
    highest_id: Mapped[int] = mapped_column(BigInteger)
    digest: Mapped[bytes]
    # JSON arrays: the criteria that have a value here, and each observation's reference.
    criteria: Mapped[str]
    packed: Mapped[bytes]
    packed_references: Mapped[str | None]


class ObservationReferenceRow(Base):
    """Where the observation with a reference is now."""

    __tablename__ = "observation_references"
    __table_args__ = ({"sqlite_with_rowid": False},)

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    reference: Mapped[str] = mapped_column(KeyText, primary_key=True)
    partition: Mapped[int] = mapped_column("partition_number", BigInteger)


class FirstObservationRow(Base):
    """The month of an alternative's first observation. One that has none has no row."""

    __tablename__ = "first_observations"
    __table_args__ = ({"sqlite_with_rowid": False},)

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    row_number: Mapped[int] = mapped_column("number", primary_key=True)
    month: Mapped[int]


class AuditObservationsRow(Base):
    """The observations that an event changed, from position `start` up to `stop`. Append-only."""

    __tablename__ = "audit_observations"

    # They are written before their event, and cannot be committed without it.
    event_id: Mapped[str] = mapped_column(
        ForeignKey("audit_events.id", deferrable=True, initially="DEFERRED"), primary_key=True
    )
    start: Mapped[int] = mapped_column(primary_key=True)
    stop: Mapped[int]
    texts: Mapped[bytes]
    packed_before: Mapped[bytes]
    packed_after: Mapped[bytes]
