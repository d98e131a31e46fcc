"""API keys, idempotency keys and audit events."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Index
from sqlalchemy.orm import Mapped, mapped_column

from topsis_rad.store.models.base import Base, KeyText, SerialKey


class IdempotencyRow(Base):
    """The response to a request that carried an Idempotency-Key."""

    __tablename__ = "idempotency_keys"

    workspace: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(index=True)
    status: Mapped[int | None]
    headers: Mapped[dict[str, str] | None] = mapped_column(JSON(none_as_null=True))
    body: Mapped[bytes | None]


class ApiKeyRow(Base):
    """An API key. It is only ever revoked, never deleted, so a name means one key for good."""

    __tablename__ = "api_keys"

    workspace: Mapped[str] = mapped_column(KeyText, primary_key=True)
    name: Mapped[str] = mapped_column(KeyText, primary_key=True)
    role: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    prefix: Mapped[str]
    created_at: Mapped[datetime]
    expires_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]
    # An evaluator's key outlives both, and then opens nothing.
    problem_id: Mapped[str | None]
    evaluator_id: Mapped[str | None]


class AuditEventRow(Base):
    """An audit event, never changed. It has no foreign key to its problem, and so outlives it."""

    __tablename__ = "audit_events"
    __table_args__ = (Index(None, "workspace", "pk"), Index(None, "problem_id", "pk"))

    pk: Mapped[int] = mapped_column(SerialKey, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    workspace: Mapped[str]
    created_at: Mapped[datetime]
    actor: Mapped[str | None]
    request_id: Mapped[str | None]
    action: Mapped[str]
    problem_id: Mapped[str | None]
    target_id: Mapped[str]
    before: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    after: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    counts: Mapped[dict[str, int]] = mapped_column(JSON)
