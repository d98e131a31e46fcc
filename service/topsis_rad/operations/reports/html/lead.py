"""Why the first in a ranking is ahead of the second."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.explaining.leads import split_lead
from topsis_rad.engine.kernel import score_change
from topsis_rad.engine.model import Model
from topsis_rad.engine.tie_breakers import tie_precedence
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.reports.figures import score_figure
from topsis_rad.operations.reports.report import Report
from topsis_rad.spreadsheets.writing.notations import Figure


@dataclass(frozen=True)
class Difference:
    """A criterion, the two values as they are shown, and its part of the lead."""

    criterion: str
    first: str
    second: str
    part: float


@dataclass(frozen=True)
class Lead:
    first: Result
    second: Result
    margin: Figure
    # Those with a part in the margin, the largest first, whichever way it points.
    differences: list[Difference]
    # What put them in order, if their scores are equal.
    tie_breaker: Difference | None


def find_lead(report: Report) -> Lead | None:
    """Compare the first two results, if both are ranked."""
    if report.manifest.counts.ranked < 2:
        return None
    model = report.model
    (first, ones), (second, others) = islice(report.contents.rows(), 2)
    values = np.array([[each[key] for key in model.keys] for each in (ones, others)], np.float64)
    parts = split_lead(report.contents.snapshot.scale, values).tolist()

    def difference(column: int) -> Difference:
        key = model.keys[column]
        shown = _shown_values(report, column, values[:, column])
        return Difference(key, *shown, parts[column])

    by_size = sorted(range(len(parts)), key=lambda column: -abs(parts[column]))
    margin = score_change(second.score, first.score) or 0.0
    breaker = None if margin else _deciding_tie_breaker(model, values)
    return Lead(
        first,
        second,
        score_figure(margin, [0.0]),
        [difference(column) for column in by_size if parts[column]],
        None if breaker is None else difference(breaker),
    )


def _shown_values(report: Report, column: int, pair: Floats) -> tuple[str, str]:
    model, is_missing = report.model, np.isnan(pair)
    scored = np.where(is_missing, model.if_missing[column], pair)
    one, other = report.figures.apart(model.keys[column], *np.nan_to_num(scored).tolist())

    def shown(row: int, figure: Figure) -> str:
        if np.isnan(scored[row]):
            return "no value"
        return f"{figure} (stand-in)" if is_missing[row] else str(figure)

    return shown(0, one), shown(1, other)


def _deciding_tie_breaker(model: Model, values: Floats) -> int | None:
    def parts_them(column: int) -> bool:
        return bool(tie_precedence(replace(model, tie_breakers=(column,)), values).any())

    return next(filter(parts_them, model.tie_breakers), None)
