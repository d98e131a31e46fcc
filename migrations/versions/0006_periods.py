"""Adds calendars, observations, and each evaluation's place in time.

From here on a stored criterion may have a source, and a block that only snapshots hold has a
negative number.
"""

import json
from datetime import date
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_KEY = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_KEY_TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_EVALUATIONS_AT_ONCE = 200


def upgrade() -> None:
    op.add_column("problems", sa.Column("calendar", sa.JSON))
    for name, kind in (
        ("observation_count", sa.Integer),
        ("last_observation_id", sa.BigInteger),
        ("observation_revision", sa.BigInteger),
        ("evaluated_revision", sa.BigInteger),
    ):
        op.add_column("problems", sa.Column(name, kind, nullable=False, server_default="0"))
    _create_observation_tables()
    op.create_table(
        "readings",
        _owner("evaluation", primary_key=True),
        _owner("problem"),
        _required("revision", sa.BigInteger),
        _required("period_kind", sa.Text),
        _required("first_month", sa.Integer),
        _required("last_month", sa.Integer),
        _required("formed", sa.JSON),
        _required("carried", sa.JSON),
        _required("is_stale", sa.Boolean),
        _required("left_out", sa.LargeBinary),
        sa.Index("ix_readings_problem_pk_last_month", "problem_pk", "last_month"),
    )
    timeline = op.create_table(
        "timeline",
        _owner("evaluation", primary_key=True),
        _owner("problem"),
        _required("version", sa.Integer),
        _required("as_of", sa.Date),
        sa.Column("place", sa.Integer),
        sa.Column("withdrawn_at", sa.DateTime(timezone=True)),
        sa.Column("withdrawn_by", sa.Text),
        sa.Column("withdrawal_reason", sa.Text),
        sa.Index("ix_timeline_problem_pk_as_of", "problem_pk", "as_of"),
        sa.Index("ix_timeline_problem_pk_place", "problem_pk", "place"),
    )
    _fill(timeline)


def _create_observation_tables() -> None:
    op.create_table(
        "observation_chunks",
        _owner("problem", primary_key=True),
        sa.Column("number", sa.BigInteger, primary_key=True),
        _required("month", sa.Integer),
        _required("row_group", sa.Integer),
        _required("written", sa.BigInteger),
        sa.Column("retired", sa.BigInteger),
        _required("count", sa.Integer),
        _required("lowest_id", sa.BigInteger),
        _required("highest_id", sa.BigInteger),
        _required("digest", sa.LargeBinary),
        _required("criteria", sa.Text),
        _required("packed", sa.LargeBinary),
        sa.Column("packed_references", sa.Text),
        sa.Index(
            "ix_observation_chunks_month", "problem_pk", "month", "row_group", "retired", "count"
        ),
    )
    op.create_table(
        "observation_references",
        _owner("problem", primary_key=True),
        sa.Column("reference", _KEY_TEXT, primary_key=True),
        _required("partition_number", sa.BigInteger),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "first_observations",
        _owner("problem", primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        _required("month", sa.Integer),
        sqlite_with_rowid=False,
    )
    event = sa.ForeignKey("audit_events.id", deferrable=True, initially="DEFERRED")
    op.create_table(
        "audit_observations",
        sa.Column("event_id", sa.Text, event, primary_key=True),
        sa.Column("start", sa.Integer, primary_key=True),
        _required("stop", sa.Integer),
        _required("texts", sa.LargeBinary),
        _required("packed_before", sa.LargeBinary),
        _required("packed_after", sa.LargeBinary),
    )
    if op.get_bind().dialect.name == "postgresql":
        # Compressing floats would cost more time than it saves.
        op.execute("ALTER TABLE observation_chunks ALTER packed SET STORAGE EXTERNAL")
        for name in ("texts", "packed_before", "packed_after"):
            op.execute(f"ALTER TABLE audit_observations ALTER {name} SET STORAGE EXTERNAL")
        op.execute(
            "CREATE TRIGGER audit_observations_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "
            "audit_observations FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
    else:
        for change in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER audit_observations_no_{change} BEFORE {change} ON "
                "audit_observations "
                "BEGIN SELECT RAISE(ABORT, 'audit_observations is append-only'); END"
            )


def _fill(timeline: sa.Table) -> None:
    query = sa.text(
        "SELECT pk, problem_pk, version, restates, CAST(manifest AS TEXT) FROM evaluations "
        "WHERE pk > :after ORDER BY pk LIMIT :count"
    ).bindparams(count=_EVALUATIONS_AT_ONCE)
    after = 0
    while found := op.get_bind().execute(query, {"after": after}).all():
        rows = [
            {
                "evaluation_pk": pk,
                "problem_pk": problem_pk,
                "version": version,
                "as_of": _date_of(manifest),
                "place": version if restates is None else None,
            }
            for pk, problem_pk, version, restates, manifest in found
        ]
        op.bulk_insert(timeline, rows)
        after = found[-1].pk


def _date_of(manifest: str) -> date:
    """A manifest's date. A damaged one must not stop the upgrade, and verification reports it."""
    try:
        return date.fromisoformat(json.loads(manifest)["as_of"])
    except (LookupError, TypeError, ValueError):
        return date.min


def _owner(name: str, *, primary_key: bool = False) -> sa.Column[int]:
    owner = sa.ForeignKey(f"{name}s.pk", ondelete="CASCADE")
    return sa.Column(f"{name}_pk", _KEY, owner, primary_key=primary_key, nullable=False)


def _required(name: str, kind: type[sa.types.TypeEngine[Any]]) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)
