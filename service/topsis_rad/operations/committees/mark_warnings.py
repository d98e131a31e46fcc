"""What a buyer should know of the marks that an evaluation reads."""

from collections.abc import Collection, Iterator
from datetime import date

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion, Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking_warnings import name_rows
from topsis_rad.operations.committees.marking import Marking
from topsis_rad.operations.committees.members import reweighted
from topsis_rad.operations.committees.moderations import find_marked_since
from topsis_rad.operations.periods.timeline import find_newest
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import find_present_keys
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import number, quote, quote_all

# With nothing else to go by, a mark this many times the median is taken for a slip.
_TIMES_THE_MEDIAN = 5


def warn_of_values(marking: Marking, model: Model) -> Iterator[Notice]:
    """Warn of values with too few marks, and of likely slips such as 45 for 4.5."""
    marks = marking.marks.without_abstentions()
    marks = marks.take(~marks.is_moderated.ravel()[marks.cells])
    for column, criterion in enumerate(marking.criteria):
        if len(rows := np.flatnonzero(np.isnan(marking.combined.values[:, column]))):
            needed = f"{criterion.min_count:,} marks" if criterion.min_count > 1 else "a mark"
            detail = (
                f"{quote(criterion.key)} needs {needed} or a moderation, so it is missing for "
                f"{name_rows(rows, marking.keys)}."
            )
            yield Notice("too_few_ratings", detail, criterion.key)
        if criterion.min is not None and criterion.max is not None:
            continue
        own = marks.take(marks.columns == column)
        low, high = _likely_range(criterion, model, own.values)
        for index in np.flatnonzero((own.values < low) | (own.values > high))[:1].tolist():
            key = marking.keys[own.cells[index] // len(marking.criteria)]
            detail = (
                f"{quote(marking.evaluators[own.evaluators[index]].name)} gave {quote(key)} "
                f"{number(own.values[index])} for {quote(criterion.key)}, which may be a slip. "
                "Check the marks, and give the criterion a min and a max."
            )
            yield Notice("mark_far_out", detail, criterion.key)


def warn_of_unread(
    scope: Scope, problem: ProblemRow, marking: Marking, marked: Collection[str]
) -> Iterator[Notice]:
    """Warn of marks that do not count: under an older moderation, or of one who is left out.

    `marked` has the alternatives with any mark, but for those that were excluded.
    """
    keys, overtaken = set(marking.keys), find_marked_since(scope, problem, marking.period_name)
    for criterion in marking.criteria:
        if late := [key for key, own in overtaken if own == criterion.key and key in keys]:
            detail = (
                f"On {quote(criterion.key)}, a mark came after the moderation of "
                f"{quote_all(late)}, which still stands in. Read it, and moderate again."
            )
            yield Notice("marked_after_moderation", detail, criterion.key)
    absent = sorted(set(marked) - keys)
    if (
        absent
        and marking.period_name
        and (left_out := find_present_keys(scope.session, problem, absent))
    ):
        detail = (
            f"The marks of {quote_all(sorted(left_out))} do not count, since one whose first "
            f"observation comes after {marking.period_name} is left out of it."
        )
        yield Notice("marked_but_left_out", detail)


def warn_of_new_weights(scope: Scope, problem: ProblemRow, as_of: date) -> Iterator[Notice]:
    """Warn of weights that were changed once a result was known. No lock freezes them."""
    earlier = find_newest(scope, problem, as_of)
    read = earlier.manifest.ratings if earlier else None
    if earlier and read and (names := reweighted(scope, problem, read.evaluators)):
        detail = f"Since version {earlier.row.version}, the weight of {quote_all(names)} changed."
        yield Notice("evaluator_weights_changed", detail)


def _likely_range(criterion: Criterion, model: Model, marks: Floats) -> tuple[float, float]:
    """The span of its grades, or of its levels and as much again each way, or else of its marks."""
    column = model.keys.index(criterion.key)
    levels = [float(each[column]) for each in (model.veto, model.desired, model.upper_veto)]
    gap = float(np.fmax.reduce(levels) - np.fmin.reduce(levels))
    if len(grades := set((criterion.grades or {}).values())) > 1:
        low, high = min(grades), max(grades)
    elif gap > 0:
        low, high = float(np.fmin.reduce(levels)) - gap, float(np.fmax.reduce(levels)) + gap
    else:
        sizes = abs(marks[marks != 0])
        high = _TIMES_THE_MEDIAN * float(np.median(sizes)) if len(sizes) else np.inf
        low = -high
    return low if criterion.min is None else -np.inf, high if criterion.max is None else np.inf
