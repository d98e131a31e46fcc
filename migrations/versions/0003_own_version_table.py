"""Leaves `alembic_version`, and shuts out the writers of the release that knows only 0002.

That release checks the schema before a request, but not inside its transaction. Each change that
it makes inserts an audit event, so a trigger there undoes the whole of any write of its own.
"""

import sqlalchemy as sa
from alembic import context, op

revision = "0003"
down_revision = "0002"

# That release takes any revision that it does not know for a newer one.
MARKER = "see topsis_rad_version"
# A request that changes nothing may still store its reply.
GUARDED = ("audit_events", "idempotency_keys")
# In the order in which its requests reach them, so that waiting for them cannot deadlock.
LOCKED = ("idempotency_keys", "problems", "api_keys", "audit_events", "audit_chunks")


def upgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        # All other tables are reached through a problem. So until the commit, this migration and
        # those after it have every table to themselves, and see all that was written.
        op.execute(f"LOCK TABLE {', '.join(LOCKED)} IN ACCESS EXCLUSIVE MODE")
        guard_on_postgresql()
    else:
        guard_on_sqlite()
    leave_marker(context.config.attributes["early_revision"])


def guard_on_postgresql() -> None:
    # The release answers this class of error with a 503.
    op.execute(
        "CREATE FUNCTION topsis_rad_refuse_old_release() RETURNS trigger LANGUAGE plpgsql AS $$ "
        "BEGIN RAISE object_not_in_prerequisite_state USING MESSAGE = "
        "'only a topsis-rad that knows this schema may add to ' || TG_TABLE_NAME; END $$"
    )
    for table in GUARDED:
        op.execute(
            f"CREATE TRIGGER {table}_known_writer BEFORE INSERT ON {table} FOR EACH STATEMENT "
            "WHEN (current_setting('topsis_rad.checks_schema', true) IS DISTINCT FROM 'on') "
            "EXECUTE FUNCTION topsis_rad_refuse_old_release()"
        )


def guard_on_sqlite() -> None:
    # The insert fails on a connection that lacks the function.
    for table in GUARDED:
        op.execute(
            f"CREATE TRIGGER {table}_known_writer BEFORE INSERT ON {table} "
            "BEGIN SELECT topsis_rad_checks_schema(); END"
        )


def leave_marker(early_revision: str | None) -> None:
    """Put the marker in `alembic_version`, unless another application uses that table."""
    connection = op.get_bind()
    column = sa.Column("version_num", sa.String(32), nullable=False)
    key = sa.PrimaryKeyConstraint("version_num", name="alembic_version_pkc")
    table = sa.Table("alembic_version", sa.MetaData(), column, key)
    if not sa.inspect(connection).has_table(table.name):
        table.create(connection)
    elif early_revision is None:
        return
    else:
        ours = connection.execute(table.delete().where(column == early_revision))
        if not ours.rowcount or connection.execute(table.select()).first():
            return
    connection.execute(table.insert().values(version_num=MARKER))
