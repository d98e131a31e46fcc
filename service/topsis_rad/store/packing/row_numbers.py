"""Each key's row number in its problem, which it keeps across deletion and return."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.store.bulk import among, fetch_all, insert_rows
from topsis_rad.store.models.packed import AlternativeKeyRow, KeyOrderRow

_ROW_NUMBER = np.dtype("<u4")

IS_PRESENT = AlternativeKeyRow.id.is_not(None)


class NumberedKey(NamedTuple):
    """A key with its row number. `id` is None while the alternative is deleted."""

    key: str
    id: str | None
    row_number: int


def find_keys(
    session: Session, problem_pk: int, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[NumberedKey]:
    """The keys that meet the conditions, in their order."""
    statement = (
        select(AlternativeKeyRow.key, AlternativeKeyRow.id, AlternativeKeyRow.row_number)
        .where(AlternativeKeyRow.problem_pk == problem_pk, *conditions)
        .order_by(AlternativeKeyRow.key)
        .limit(limit)
    )
    return list(map(NumberedKey._make, fetch_all(session, statement)))


def look_up_keys(session: Session, problem_pk: int, keys: Sequence[str]) -> dict[str, NumberedKey]:
    """Those of the keys that the problem has ever had."""
    found = find_keys(session, problem_pk, among(session, AlternativeKeyRow.key, keys))
    return {numbered.key: numbered for numbered in found}


def write_keys(
    session: Session,
    problem_pk: int,
    *,
    new: Sequence[NumberedKey] = (),
    changed: Sequence[NumberedKey] = (),
) -> None:
    """Store keys that are new, and those whose alternative was deleted or has returned."""
    connection = session.connection()
    if changed:
        keys = among(session, AlternativeKeyRow.key, [numbered.key for numbered in changed])
        of_problem = AlternativeKeyRow.problem_pk == problem_pk
        connection.execute(delete(AlternativeKeyRow).where(of_problem, keys))
    if new or changed:
        rows = [(problem_pk, *numbered) for numbered in (*changed, *new)]
        insert_rows(session, AlternativeKeyRow, rows)
        connection.execute(delete(KeyOrderRow).where(KeyOrderRow.problem_pk == problem_pk))


def row_numbers_by_key(session: Session, problem_pk: int, *, keep: bool) -> Indices:
    """The row numbers in use, in the order of their keys. A writer may `keep` the answer."""
    packed = session.scalar(select(KeyOrderRow.packed).where(KeyOrderRow.problem_pk == problem_pk))
    if packed is None:
        statement = (
            select(AlternativeKeyRow.row_number)
            .where(AlternativeKeyRow.problem_pk == problem_pk, IS_PRESENT)
            .order_by(AlternativeKeyRow.key)
        )
        numbers = [number for (number,) in fetch_all(session, statement)]
        packed = np.array(numbers, _ROW_NUMBER).tobytes()
        if keep:
            insert_rows(session, KeyOrderRow, [(problem_pk, packed)])
    return np.frombuffer(packed, _ROW_NUMBER).astype(np.int64)


def keys_by_row_number(session: Session, problem_pk: int, row_numbers: Indices) -> dict[int, str]:
    """The key that has each of these row numbers, though its alternative may be deleted."""
    wanted = among(session, AlternativeKeyRow.row_number, np.unique(row_numbers).tolist())
    return {
        numbered.row_number: numbered.key for numbered in find_keys(session, problem_pk, wanted)
    }
