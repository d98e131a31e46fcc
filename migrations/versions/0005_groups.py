"""Adds groups to problems, and group minimums and tie breakers to profiles.

Stored criteria and levels may have new fields from here on. One that is absent is not set.
"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for table, name, empty in (
        ("problems", "criterion_groups", "[]"),
        ("profiles", "group_minimums", "{}"),
        ("profiles", "tie_breakers", "[]"),
        ("profiles", "locked_groups", "[]"),
    ):
        op.add_column(table, sa.Column(name, sa.JSON, nullable=False, server_default=empty))
