"""Counts the bytes of each problem's notes and attributes, which have a limit."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    column = sa.Column("text_bytes", sa.BigInteger, nullable=False, server_default="0")
    op.add_column("problems", column)
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    size = "length(CAST(details AS BLOB))" if is_sqlite else "octet_length(details)"
    op.execute(
        f"UPDATE problems SET text_bytes = (SELECT coalesce(sum({size}), 0) FROM blocks "
        "WHERE problem_pk = problems.pk AND current_run IS NOT NULL)"
    )
