"""Problems and their profiles."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, BigInteger, Index
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, SerialKey, owned_by


class ProblemRow(Base):
    __tablename__ = "problems"
    __table_args__ = (Index(None, "workspace", "pk"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    workspace: Mapped[str]
    name: Mapped[str]
    description: Mapped[str | None]
    criteria: Mapped[list[dict[str, Any]]] = mapped_column(JSON)
    # GROUPS is a keyword of SQL.
    groups: Mapped[list[dict[str, Any]]] = mapped_column(
        "criterion_groups", JSON, server_default="[]"
    )
    calendar: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    # Where each criterion's number sits in an alternative's packed values.
    column_indexes: Mapped[dict[str, int]] = mapped_column("slots", JSON)
    alternative_count: Mapped[int] = mapped_column(default=0)
    # How many row numbers were given out, to deleted alternatives too.
    row_count: Mapped[int] = mapped_column("seat_count", default=0)
    # The size of the current blocks' notes and attributes.
    text_bytes: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    last_block: Mapped[int] = mapped_column(BigInteger, default=0)
    # No snapshot holds a block after this one, so those may go once superseded.
    last_evaluated_block: Mapped[int] = mapped_column(BigInteger, default=0)
    observation_count: Mapped[int] = mapped_column(default=0, server_default="0")
    last_observation_id: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    # It rises with every change to the observations.
    observation_revision: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    # No snapshot read a later revision, so chunks written since may go once superseded.
    evaluated_revision: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    last_scoresheet: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    # No snapshot holds a scoresheet after this one, so those may go once superseded.
    last_evaluated_scoresheet: Mapped[int] = mapped_column(
        BigInteger, default=0, server_default="0"
    )
    created_at: Mapped[datetime]
    updated_at: Mapped[datetime]

    @property
    def criterion_keys(self) -> list[str]:
        return [criterion["key"] for criterion in self.criteria]


class ProfileRow(Base):
    __tablename__ = "profiles"
    __table_args__ = (Index(None, "problem_pk", "pk"),)

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    problem_pk: Mapped[int] = owned_by("problems.pk")
    name: Mapped[str]
    revision: Mapped[int]
    levels: Mapped[dict[str, dict[str, Any]]] = mapped_column(JSON)
    weights: Mapped[dict[str, float] | None] = mapped_column(JSON(none_as_null=True))
    standings: Mapped[list[dict[str, Any]]] = mapped_column(JSON)
    group_minimums: Mapped[dict[str, float]] = mapped_column(JSON, server_default="{}")
    tie_breakers: Mapped[list[str]] = mapped_column(JSON, server_default="[]")
    locked_at: Mapped[datetime | None]
    locked_by: Mapped[str | None]
    locked_scale_id: Mapped[str | None]
    locked_criteria: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))
    locked_groups: Mapped[list[dict[str, Any]]] = mapped_column(JSON, server_default="[]")
