"""Refuses to evaluate while marks are outstanding."""

import numpy as np

from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, Fault
from topsis_rad.operations.committees.marking import Marking
from topsis_rad.text import quote, quote_all

_EVALUATORS_NAMED = 20
_CELLS_NAMED = 5


def require_complete(marking: Marking, *, allow_unrated: bool) -> list[Notice]:
    """Refuse a marking with ratings outstanding or, if that is allowed, warn of them."""
    if not (debts := _describe_debts(marking)):
        return []
    where, named = f" for {marking.period_name}" if marking.period_name else "", " ".join(debts)
    if allow_unrated:
        detail = f"It was evaluated with ratings outstanding{where}. {named}"
        return [Notice("ratings_outstanding", detail)]
    raise ConflictError(
        f"Ratings are outstanding{where}. {named} A mark, an abstention or a moderation settles "
        "each. To evaluate without them, send allow_unrated: true.",
        code="ratings_outstanding",
        faults=(Fault("/allow_unrated", debt) for debt in debts),
    )


def _describe_debts(marking: Marking) -> list[str]:
    """A sentence for each of the first evaluators who owe ratings, and one for the others."""
    if not marking.evaluators and not marking.marks.is_moderated.all():
        rated = quote_all(criterion.key for criterion in marking.criteria)
        return [f"Nobody has rated {rated}, and the committee has no evaluators."]
    owing = [index for index, count in enumerate(marking.outstanding) if count]
    debts = [_describe_debt(marking, index) for index in owing[:_EVALUATORS_NAMED]]
    if others := len(owing) - len(debts):
        debts.append(f"So do more evaluators ({others:,}).")
    return debts


def _describe_debt(marking: Marking, evaluator: int) -> str:
    cells = np.flatnonzero(marking.marks.unsettled_of(evaluator) & marking.is_owed[evaluator])
    places = (divmod(cell, len(marking.criteria)) for cell in cells[:_CELLS_NAMED].tolist())
    named = ", ".join(
        f"{quote(marking.keys[row])} on {quote(marking.criteria[column].key)}"
        for row, column in places
    )
    more = f" and {len(cells) - _CELLS_NAMED:,} more" if len(cells) > _CELLS_NAMED else ""
    return f"{quote(marking.evaluators[evaluator].name)} owes {len(cells):,}: {named}{more}."
