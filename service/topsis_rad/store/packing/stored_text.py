"""Measures notes and attributes before they are read, since their size follows no count of rows."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import ColumnElement, LargeBinary, cast, func, select
from sqlalchemy.orm import InstrumentedAttribute, Session

from topsis_rad.store.bulk import fetch_all, is_sqlite
from topsis_rad.store.models.packed import BlockRow

MUCH_TEXT_BYTES = 2**24

_BEFORE_MUCH_TEXT = "before_much_text"


def call_before_much_text(session: Session, callback: Callable[[], None]) -> None:
    """Have the session call back whenever it is about to hold much text in memory."""
    session.info[_BEFORE_MUCH_TEXT] = callback


def announce_text(session: Session, size: int) -> None:
    """Say how many bytes of text are about to be held."""
    if size > MUCH_TEXT_BYTES and (callback := session.info.get(_BEFORE_MUCH_TEXT)):
        callback()


def text_sizes(
    session: Session,
    problem_pk: int,
    which: ColumnElement[bool],
    by: InstrumentedAttribute[Any] = BlockRow.current_row_group,
) -> list[tuple[int | None, int]]:
    """The id in the column `by`, and the bytes of text, of each of these blocks that has any."""
    details = BlockRow.details
    size = (
        func.length(cast(details, LargeBinary))
        if is_sqlite(session)
        else func.octet_length(details)
    )
    statement = select(by, size).where(
        BlockRow.problem_pk == problem_pk, which, details.is_not(None)
    )
    return fetch_all(session, statement)
