"""Statements over many rows, without SQLAlchemy's cost per row."""

from collections.abc import Sequence
from typing import Any

import orjson
from sqlalchemy import (
    ARRAY,
    ColumnElement,
    Engine,
    Executable,
    any_,
    cast,
    event,
    func,
    literal,
    select,
)
from sqlalchemy.orm import InstrumentedAttribute, Session

from topsis_rad.store.models import Base

_BINARY = "binary_results"
_ROWS_WORTH_COPYING = 200


def is_sqlite(session: Session) -> bool:
    return session.get_bind().dialect.name == "sqlite"


def among(
    session: Session, column: InstrumentedAttribute[Any], values: Sequence[int] | Sequence[str]
) -> ColumnElement[bool]:
    """`column IN values`, as one parameter however many values there are."""
    if is_sqlite(session):
        listed = func.json_each(orjson.dumps(values).decode()).table_valued("value")
        return column.in_(select(listed.c.value))
    array = ARRAY(column.type.as_generic().__class__)
    return column == any_(cast(literal(list(values), array), array))


def fetch_all(session: Session, statement: Executable) -> list[Any]:
    """Run a query and return the driver's own tuples, which no column type has converted."""
    with session.connection().execute(statement, execution_options={_BINARY: True}) as result:
        return list(result.cursor.fetchall())


def insert_rows(session: Session, model: type[Base], rows: Sequence[tuple[Any, ...]]) -> None:
    """Insert tuples that hold every column, in the model's order, as the driver takes them."""
    if not rows:
        return
    table = model.metadata.tables[model.__tablename__]
    names = ", ".join(f'"{column.name}"' for column in table.columns)
    if is_sqlite(session) or len(rows) < _ROWS_WORTH_COPYING:
        placeholders = ", ".join(["?" if is_sqlite(session) else "%s"] * len(table.columns))
        statement = f"INSERT INTO {table.name} ({names}) VALUES ({placeholders})"
    else:
        statement = f"COPY {table.name} ({names}) FROM STDIN"
    session.connection().exec_driver_sql(statement, list(rows))


def use_bulk_protocols(postgresql: Engine) -> None:
    """Let `fetch_all` use PostgreSQL's binary results, and `insert_rows` its COPY.

    They are hooks, not calls on a bare cursor, so that SQLAlchemy still sees every failure.
    """
    event.listen(postgresql, "do_execute", _fetch_in_binary)
    event.listen(postgresql, "do_executemany", _copy)


def _fetch_in_binary(cursor: Any, statement: str, parameters: Any, context: Any) -> bool:
    """Ask for binary results in `fetch_all`, since bytes otherwise travel as hexadecimal text."""
    if context is None or not context.execution_options.get(_BINARY):
        return False
    cursor.execute(statement, parameters, binary=True)
    return True


def _copy(cursor: Any, statement: str, rows: Sequence[Any], _context: Any) -> bool:
    if not statement.startswith("COPY "):
        return False
    with cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)
    return True
