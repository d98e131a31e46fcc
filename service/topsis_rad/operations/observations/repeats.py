"""Makes one observation of those in a batch that share a reference, or refuses them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.errors import Fault, refuse
from topsis_rad.operations.observations.sent import SentObservations
from topsis_rad.text import quote


def without_repeats(sent: SentObservations) -> SentObservations:
    """Join the observations that share a reference. They must agree in all that both state."""
    references = sent.references or ()
    if len(set(references) - {None}) == len(references) - references.count(None):
        return sent
    first_row: dict[str, int] = {}
    firsts = np.array(
        [first_row.setdefault(each, row) if each else row for row, each in enumerate(references)]
    )
    numbers = np.column_stack([sent.quantities, sent.values])
    is_stated = np.empty(numbers.shape, np.bool_)
    is_stated[:, 0], is_stated[:, 1:] = sent.is_quantity_stated, sent.is_value_stated
    joined, is_joined_stated = _join(numbers, is_stated, firsts)
    agrees = (numbers == joined[firsts]) | (np.isnan(numbers) & np.isnan(joined[firsts]))
    differs = np.column_stack(
        [sent.owners != sent.owners[firsts], sent.days != sent.days[firsts], is_stated & ~agrees]
    )
    refuse(_conflicts(sent, references, firsts, differs), code="repeated_reference")
    kept = np.flatnonzero(firsts == np.arange(len(firsts)))
    return replace(
        sent,
        owners=sent.owners[kept],
        days=sent.days[kept],
        values=joined[kept, 1:],
        quantities=joined[kept, 0],
        references=[references[row] for row in kept.tolist()],
        is_value_stated=is_joined_stated[kept, 1:],
        is_quantity_stated=is_joined_stated[kept, 0],
        locate=lambda row, field: sent.locate(int(kept[row]), field),
    )


def _join(numbers: Floats, is_stated: Flags, firsts: Indices) -> tuple[Floats, Flags]:
    """In each reference's first row: the first number stated for it, and whether one was."""
    joined, is_joined_stated = np.full_like(numbers, np.nan), np.zeros_like(is_stated)
    for column in range(numbers.shape[1]):
        rows = np.flatnonzero(is_stated[:, column])
        targets, earliest = np.unique(firsts[rows], return_index=True)
        joined[targets, column] = numbers[rows[earliest], column]
        is_joined_stated[targets, column] = True
    return joined, is_joined_stated


def _conflicts(
    sent: SentObservations, references: Sequence[str | None], firsts: Indices, differs: Flags
) -> Iterator[Fault]:
    fields = ["key", "date", "quantity", *(f"value for {quote(key)}" for key in sent.criteria)]
    for row in map(int, np.flatnonzero(differs.any(axis=1))):
        first, _ = sent.locate(int(firsts[row]), ())
        detail = (
            f"The reference {quote(references[row] or '')} is also that of {first.lower()}, with "
            f"another {fields[differs[row].argmax()]}. A reference names one observation: add the "
            "line number to an order number, or send none."
        )
        yield sent.fault(row, detail, "reference")
