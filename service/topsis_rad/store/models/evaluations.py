"""The table of evaluations. Their results are in the tables of `packed.py`."""

from typing import Any

from sqlalchemy import JSON, UniqueConstraint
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
