"""Gathers what an evaluation scores. Each source of values is a function here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from topsis_rad.errors import InvalidError
from topsis_rad.operations.evaluations.snapshots import find_snapshot, open_results
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import DecisionMatrix
from topsis_rad.store.models import ProblemRow


@dataclass(frozen=True)
class EvaluationInputs:
    """A decision matrix in the order of keys, and what the manifest says of where it came from."""

    matrix: DecisionMatrix
    as_of: date
    restates: int | None = None


def gather_current(
    scope: Scope, problem: ProblemRow, criteria: Sequence[str], as_of: date
) -> EvaluationInputs:
    """Gather today's alternatives. The problem must be locked."""
    return EvaluationInputs(
        read_current_matrix(scope.session, problem, criteria, locked=True), as_of
    )


def gather_earlier_version(
    scope: Scope, problem: ProblemRow, criteria: Sequence[str], version: int, as_of: date | None
) -> EvaluationInputs:
    """Gather an earlier version's alternatives and date, to restate it."""
    original = find_snapshot(scope, problem, version)
    own_date = original.manifest.as_of
    if as_of not in (None, own_date):
        raise InvalidError.at(
            "/as_of", f"A restatement keeps version {version}'s date, {own_date}. Leave as_of out."
        )
    matrix = open_results(scope, original).in_key_order().read_matrix(criteria)
    return EvaluationInputs(matrix, own_date, restates=version)
