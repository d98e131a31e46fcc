"""Refuses to evaluate while marks are outstanding, and warns of marks that are few or far out."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking_warnings import name_rows
from topsis_rad.errors import ConflictError, Fault
from topsis_rad.operations.committees.marking import Marking
from topsis_rad.text import number, quote, quote_all

_EVALUATORS_NAMED = 20
_CELLS_NAMED = 5


def check_marking(marking: Marking, model: Model, *, allow_unrated: bool) -> list[Notice]:
    """What the buyer should know of the marks. Outstanding ones are refused unless allowed."""
    debts, warnings = _describe_debts(marking), []
    if debts:
        where = f" for {marking.period_name}" if marking.period_name else ""
        more = len(debts) - _EVALUATORS_NAMED
        named = " ".join(debts[:_EVALUATORS_NAMED]) + f" So do {more:,} more." * (more > 0)
        if not allow_unrated:
            raise ConflictError(
                f"Ratings are outstanding{where}. {named} A mark, an abstention or a moderation "
                "settles each. To evaluate without them, send allow_unrated: true.",
                code="ratings_outstanding",
                faults=(Fault("/allow_unrated", debt) for debt in debts),
            )
        detail = f"It was evaluated with ratings outstanding{where}. {named}"
        warnings.append(Notice("ratings_outstanding", detail))
    return [*warnings, *_too_few(marking), *_far_out(marking, model)]


def _describe_debts(marking: Marking) -> list[str]:
    """A sentence for each evaluator who owes ratings."""
    marks, debts = marking.marks, []
    if not marking.evaluators and not marks.is_moderated.all():
        rated = quote_all(criterion.key for criterion in marking.criteria)
        return [f"Nobody has rated {rated}, and the committee has no evaluators."]
    for index, count in enumerate(marking.outstanding):
        if count:
            cells = ", ".join(
                f"{quote(marking.keys[row])} on {quote(marking.criteria[column].key)}"
                for row, column in marks.outstanding_of(index)[:_CELLS_NAMED].tolist()
            )
            others = f" and {count - _CELLS_NAMED:,} more" * (count > _CELLS_NAMED)
            debts.append(
                f"{quote(marking.evaluators[index].name)} owes {count:,}: {cells}{others}."
            )
    return debts


def _too_few(marking: Marking) -> Iterator[Notice]:
    for criterion, values in zip(marking.criteria, marking.combined.values.T, strict=True):
        if len(rows := np.flatnonzero(np.isnan(values))):
            needed = f"{criterion.min_count:,} marks" if criterion.min_count > 1 else "a mark"
            detail = (
                f"{quote(criterion.key)} needs {needed} or a moderation, so it is missing for "
                f"{name_rows(rows, marking.keys)}."
            )
            yield Notice("too_few_ratings", detail, criterion.key)


def _far_out(marking: Marking, model: Model) -> Iterator[Notice]:
    """Warn of a likely slip, such as 45 for 4.5, that no min or max was there to refuse."""
    criteria, marks = marking.criteria, marking.marks
    columns = [model.keys.index(criterion.key) for criterion in criteria]
    levels = np.array([model.veto, model.desired, model.upper_veto])[:, columns]
    lowest, highest = np.fmin.reduce(levels), np.fmax.reduce(levels)
    with np.errstate(over="ignore"):
        margin = np.where(highest > lowest, highest - lowest, np.inf)
        low = np.where([each.min is None for each in criteria], lowest - margin, -np.inf)
        high = np.where([each.max is None for each in criteria], highest + margin, np.inf)
    if not np.isfinite([low, high]).any():
        return
    is_far = (marks.values < low[marks.columns]) | (marks.values > high[marks.columns])
    far = marks.take(is_far & ~marks.is_moderated.ravel()[marks.cells])
    for index in np.unique(far.columns, return_index=True)[1].tolist():
        row, column = divmod(int(far.cells[index]), len(criteria))
        detail = (
            f"{quote(marking.evaluators[far.evaluators[index]].name)} gave "
            f"{quote(marking.keys[row])} {number(far.values[index])} for "
            f"{quote(criteria[column].key)}, far from its levels of {number(lowest[column])} to "
            f"{number(highest[column])}. Check the marks, and give the criterion a min and a max."
        )
        yield Notice("mark_far_out", detail, criteria[column].key)
