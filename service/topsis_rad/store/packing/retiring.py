"""Retires superseded blocks and chunks."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from topsis_rad.store.bulk import among
from topsis_rad.store.models.observations import ObservationChunkRow
from topsis_rad.store.models.packed import BlockRow


def retire(
    session: Session,
    table: type[BlockRow | ObservationChunkRow],
    problem_pk: int,
    held: Sequence[int],
    unused: Sequence[int],
    **mark: Any,
) -> None:
    """Set the `mark` on the numbers that a snapshot may hold, and delete the `unused` ones."""
    for statement, chosen in ((update(table).values(**mark), held), (delete(table), unused)):
        if chosen:
            which = (table.problem_pk == problem_pk, among(session, table.number, chosen))
            session.connection().execute(statement.where(*which))
