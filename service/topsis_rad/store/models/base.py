"""What every table shares: the metadata, column types, ids and the clock."""

import secrets
from datetime import UTC, datetime

from sqlalchemy import (
    BigInteger,
    DateTime,
    Dialect,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Text,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

# SQLite numbers rows by itself only for a plain INTEGER key, which is 64 bits wide there.
SerialKey = BigInteger().with_variant(Integer(), "sqlite")
# "C" sorts UTF-8 by code point, as SQLite and Python do.
KeyText = Text().with_variant(Text(collation="C"), "postgresql")


class UtcDateTime(TypeDecorator[datetime]):
    """A time in UTC, though SQLite drops zones and PostgreSQL answers in the connection's."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


def new_id(prefix: str) -> str:
    return new_ids(prefix, 1)[0]


def new_ids(prefix: str, count: int) -> list[str]:
    """Make ids that count up from a random start, which an index takes faster than random ones."""
    start = secrets.randbits(79)
    return [f"{prefix}_{number:020x}" for number in range(start, start + count)]


def now() -> datetime:
    return datetime.now(UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {str: Text, bytes: LargeBinary, datetime: UtcDateTime}  # noqa: RUF012


def owned_by(column: str, *, primary_key: bool = False) -> Mapped[int]:
    """A foreign key whose row is deleted with its owner."""
    return mapped_column(SerialKey, ForeignKey(column, ondelete="CASCADE"), primary_key=primary_key)
