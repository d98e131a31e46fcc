"""Observations as users read them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import isnan

from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import keys_of
from topsis_rad.store.observations.table import NO_ID, ObservationTable


@dataclass
class Observation:
    """One dated line about an alternative. `values` has only those that are not missing."""

    id: str
    key: str
    date: date
    values: dict[str, float]
    reference: str | None
    quantity: float | None


def view_observations(
    scope: Scope, problem: ProblemRow, criteria: Sequence[str], table: ObservationTable
) -> list[Observation]:
    return observations_in(problem.id, keys_of(scope.session, problem, table), criteria, table)


def observations_in(
    problem_id: str, keys: Sequence[str], criteria: Sequence[str], table: ObservationTable
) -> list[Observation]:
    """The rows of a table, given the key of each."""
    columns = (table.ids, table.days, table.values, table.references, table.quantities)
    return [
        Observation(
            id=f"{_id_prefix(problem_id)}{number:012x}",
            key=key,
            date=date.fromordinal(day),
            values={
                name: value
                for name, value in zip(criteria, values, strict=True)
                if not isnan(value)
            },
            reference=reference,
            quantity=None if isnan(quantity) else quantity,
        )
        for key, number, day, values, reference, quantity in zip(
            keys, *(column.tolist() for column in columns), strict=True
        )
    ]


def number_in_id(problem_id: str, observation_id: str) -> int:
    """The number that the store knows an observation by, or NO_ID for an id of anything else."""
    found = re.fullmatch(_id_prefix(problem_id) + "([0-9a-f]{12})", observation_id)
    return int(found[1], 16) if found else NO_ID


def _id_prefix(problem_id: str) -> str:
    """It holds part of the problem's id, so that one problem's ids find nothing in another."""
    return f"obs_{problem_id[-8:]}"
