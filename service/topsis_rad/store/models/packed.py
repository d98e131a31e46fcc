"""The tables of packed arrays, which only the store may import."""

from sqlalchemy import BigInteger, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, KeyText, owned_by


class AlternativeKeyRow(Base):
    """A key's permanent row number in a problem. `id` is null while its alternative is deleted.

    Snapshots find an alternative by that number, so its history survives deletion and return.
    """

    __tablename__ = "seats"
    __table_args__ = (UniqueConstraint("problem_pk", "id"), {"sqlite_with_rowid": False})

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    key: Mapped[str] = mapped_column(KeyText, primary_key=True)
    id: Mapped[str | None]
    row_number: Mapped[int] = mapped_column("number")


class KeyOrderRow(Base):
    """The row numbers in use, in the order of their keys. Kept until one is added or deleted."""

    __tablename__ = "key_orders"

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    packed: Mapped[bytes]


class BlockRow(Base):
    """One version of a row group: the packed data of alternatives with adjacent row numbers.

    Only `current_row_group` ever changes: to null, once a newer block supersedes it.
    """

    __tablename__ = "blocks"
    __table_args__ = (UniqueConstraint("problem_pk", "current_run"),)

    problem_pk: Mapped[int] = owned_by("problems.pk", primary_key=True)
    number: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    current_row_group: Mapped[int | None] = mapped_column("current_run")
    width: Mapped[int]
    digests: Mapped[bytes]
    packed_values: Mapped[bytes]
    # JSON arrays with an item for each row. A detail is notes, attributes and maybe counts.
    keys: Mapped[str]
    names: Mapped[str | None]
    details: Mapped[str | None]


class ResultChunkRow(Base):
    """A chunk of a snapshot's records, in result order."""

    __tablename__ = "result_chunks"

    evaluation_pk: Mapped[int] = owned_by("evaluations.pk", primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    packed: Mapped[bytes]


class PositionChunkRow(Base):
    """For a range of row numbers, where each one's record is in a snapshot."""

    __tablename__ = "seat_chunks"

    evaluation_pk: Mapped[int] = owned_by("evaluations.pk", primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    packed: Mapped[bytes]


class AuditChunkRow(Base):
    """The alternatives that an event changed, from position `start` up to `stop`. Append-only."""

    __tablename__ = "audit_chunks"

    # Chunks are written before their event, and cannot be committed without it.
    event_id: Mapped[str] = mapped_column(
        ForeignKey("audit_events.id", deferrable=True, initially="DEFERRED"), primary_key=True
    )
    start: Mapped[int] = mapped_column(primary_key=True)
    stop: Mapped[int]
    keys: Mapped[bytes]
    texts: Mapped[bytes]
    values_after: Mapped[bytes]
    values_before: Mapped[bytes]
