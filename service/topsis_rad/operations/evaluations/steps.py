"""The tables behind an evaluation's scores."""

import math
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.engine.explaining.workings import reference_points, work_out
from topsis_rad.engine.groups.tree import WeightTree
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
    # Its own effective weights, if it skips a criterion.
    weights: dict[str, float] | None


@dataclass(frozen=True)
class WeightStep:
    """How a criterion's or a group's weight gets from what was given to what is scored with."""

    key: str
    group: str | None
    is_group: bool
    share: float
    nominal: float
    effective: float


@dataclass(frozen=True)
class Steps(Page[Step]):
    """A page of the tables, with the ideal and anti-ideal that distances are measured to."""

    ideal: dict[str, float]
    anti_ideal: dict[str, float]
    weights: list[WeightStep]


def list_steps(scope: Scope, problem_id: str, version: int, page: PageRequest) -> Steps:
    """A page of the tables. Only the ranked have a row, as in the paper's."""
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    model, ranked = snapshot.model, snapshot.manifest.counts.ranked
    page = replace(page, limit=min(page.limit, _MAX_PAGE_CELLS // len(model.keys) or 1))
    positions, cursor = page.page_of_range(f"steps {version}", range(ranked))
    matrix = open_results(scope, snapshot, positions).read_matrix(model.keys)
    workings = work_out(snapshot.scale, matrix.values)
    tables = (matrix.values, workings.capped, workings.normalized, workings.weighted)
    skips = (np.isnan(matrix.values) & model.is_optional).any(axis=1)
    own_weights = [
        model.by_key(workings.weights[row]) if is_own else None
        for row, is_own in enumerate(np.ravel(skips))
    ]
    rows = (values_by_key(model.keys, table) for table in tables)
    items = list(map(Step, matrix.keys, *rows, own_weights))
    ideal, anti_ideal = map(model.by_key, reference_points(snapshot.scale))
    return Steps(items, ranked, cursor, ideal, anti_ideal, weight_steps(model.tree))


def weight_steps(tree: WeightTree) -> list[WeightStep]:
    """The criteria's weights and then the groups'. A group weighs as one criterion in its place."""
    effective = tree.effective.tolist()
    effective += [
        math.hypot(*tree.effective[tree.of_group(group).columns]) for group in tree.groups
    ]
    shares, nominal = tree.shares.tolist(), tree.nominal.tolist()
    return [
        WeightStep(
            key,
            tree.parent_key(node),
            tree.is_group(node),
            shares[node],
            nominal[node],
            effective[node],
        )
        for node, key in enumerate(tree.keys)
    ]
