"""The tables behind an evaluation's scores."""

from dataclasses import dataclass, replace

from topsis_rad.engine.explaining.workings import reference_points, work_out
from topsis_rad.operations.evaluations.snapshots import find_snapshot, open_results
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.operations.scope import Scope, find_problem

# A row is four maps over the criteria, so a page of a wide problem holds fewer rows.
_MAX_PAGE_CELLS = 200_000

ByCriterion = dict[str, float | None]


@dataclass
class Step:
    """One alternative's row in each table, from its given values to its weighted ones."""

    key: str
    values: ByCriterion
    capped: ByCriterion
    normalized: ByCriterion
    weighted: ByCriterion


@dataclass(frozen=True)
class Steps(Page[Step]):
    """A page of the tables, with the ideal and anti-ideal that distances are measured to."""

    ideal: dict[str, float]
    anti_ideal: dict[str, float]


def list_steps(scope: Scope, problem_id: str, version: int, page: PageRequest) -> Steps:
    """A page of the tables. Only the ranked have a row, as in the paper's."""
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    model, ranked = snapshot.model, snapshot.manifest.counts.ranked
    page = replace(page, limit=min(page.limit, _MAX_PAGE_CELLS // len(model.keys) or 1))
    positions, cursor = page.page_of_range(f"steps {version}", range(ranked))
    matrix = open_results(scope, snapshot, positions).read_matrix(model.keys)
    workings = work_out(snapshot.scale, matrix.values)
    tables = (matrix.values, workings.capped, workings.normalized, workings.weighted)
    items = list(map(Step, matrix.keys, *(values_by_key(model.keys, table) for table in tables)))
    return Steps(items, ranked, cursor, *map(model.by_key, reference_points(snapshot.scale)))
