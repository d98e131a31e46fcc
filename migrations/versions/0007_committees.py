"""Adds evaluators, their marks and keys, moderations and decisions.

From here on a stored criterion may have ratings as its source.
"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_KEY = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_KEY_TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    for name in ("last_scoresheet", "last_evaluated_scoresheet"):
        op.add_column(
            "problems", sa.Column(name, sa.BigInteger, nullable=False, server_default="0")
        )
    for name in ("problem_id", "evaluator_id"):
        op.add_column("api_keys", sa.Column(name, sa.Text))
    op.add_column("timeline", sa.Column("excluded", sa.JSON))
    op.create_table(
        "evaluators",
        *_resource_columns(),
        _unique("evaluators", "id"),
        *_required(name=_KEY_TEXT, weight=sa.Double, active=sa.Boolean),
        _unique("evaluators", "problem_pk", "name"),
    )
    op.create_table(
        "scoresheets",
        sa.Column("problem_pk", _KEY, _owner("problems"), primary_key=True),
        sa.Column("number", sa.BigInteger, primary_key=True),
        sa.Column("evaluator_pk", _KEY, _owner("evaluators")),
        *_required(period=_KEY_TEXT, key=_KEY_TEXT, count=sa.Integer, comment_bytes=sa.Integer),
        *_required(digest=sa.LargeBinary, criteria=sa.Text, packed=sa.LargeBinary),
        sa.Column("comments", sa.Text),
        _unique("scoresheets", "evaluator_pk", "period", "key"),
        _index("scoresheets", "problem_pk", "period", "evaluator_pk", "key"),
    )
    op.create_table(
        "moderations",
        *_resource_columns(),
        _unique("moderations", "id"),
        *_required(period=_KEY_TEXT, key=_KEY_TEXT, criterion=_KEY_TEXT, value=sa.Double),
        *_required(reason=sa.Text, marked_since=sa.Boolean, created_at=_TIME),
        sa.Column("created_by", sa.Text),
        _unique("moderations", "problem_pk", "period", "key", "criterion"),
    )
    op.create_table(
        "markings",
        sa.Column("evaluation_pk", _KEY, _owner("evaluations"), primary_key=True),
        sa.Column("problem_pk", _KEY, _owner("problems"), nullable=False),
        *_required(period=_KEY_TEXT, formed=sa.JSON, is_stale=sa.Boolean),
        *_required(scoresheets=sa.JSON, moderations=sa.JSON),
        _index("markings", "problem_pk", "period"),
    )
    op.create_table(
        "decisions",
        *_resource_columns(),
        _unique("decisions", "id"),
        *_required(version=sa.Integer, digest=sa.Text, awarded=sa.JSON),
        sa.Column("reason", sa.Text),
        *_required(warnings=sa.JSON, created_at=_TIME),
        sa.Column("created_by", sa.Text),
        _index("decisions", "problem_pk", "pk"),
    )
    _create_audit_table()


def _create_audit_table() -> None:
    event = sa.ForeignKey("audit_events.id", deferrable=True, initially="DEFERRED")
    op.create_table(
        "audit_ratings",
        sa.Column("event_id", sa.Text, event, primary_key=True),
        sa.Column("start", sa.Integer, primary_key=True),
        *_required(stop=sa.Integer, changes=sa.LargeBinary),
    )
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            "CREATE TRIGGER audit_ratings_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "
            "audit_ratings FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
        return
    for change in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER audit_ratings_no_{change} BEFORE {change} ON audit_ratings "
            "BEGIN SELECT RAISE(ABORT, 'audit_ratings is append-only'); END"
        )


def _resource_columns() -> list[sa.Column[Any]]:
    return [
        sa.Column("pk", _KEY, primary_key=True),
        sa.Column("id", sa.Text, nullable=False),
        sa.Column("problem_pk", _KEY, _owner("problems"), nullable=False),
    ]


def _owner(table: str) -> sa.ForeignKey:
    return sa.ForeignKey(f"{table}.pk", ondelete="CASCADE")


def _required(**kinds: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in kinds.items()]


def _index(table: str, *columns: str) -> sa.Index:
    return sa.Index("_".join(["ix", table, *columns]), *columns)


def _unique(table: str, *columns: str) -> sa.UniqueConstraint:
    return sa.UniqueConstraint(*columns, name="_".join(["uq", table, *columns]))
