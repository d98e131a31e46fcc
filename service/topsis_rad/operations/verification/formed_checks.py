"""Checking a snapshot's formed values against those that are formed again."""

from collections.abc import Iterator, Sequence

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.aggregates import FormedValues
from topsis_rad.operations.verification.snapshot_checks import Discrepancy
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.text import quote


def compare_formed(
    version: int,
    criteria: Sequence[str],
    texts: Sequence[AlternativeTexts],
    values: Floats,
    formed: FormedValues,
    source: str,
) -> Iterator[Discrepancy]:
    """Name each stored value or count that does not follow from its `source`."""
    counts = [[own.entry_counts.get(key) for key in criteria] for own in texts]
    differs = (values != formed.values) & ~(np.isnan(values) & np.isnan(formed.values))
    differs |= np.array(counts).reshape(values.shape) != formed.counts
    for row, column in np.argwhere(differs):
        key = texts[row].key
        detail = (
            f"In version {version}, the {quote(criteria[column])} of {quote(key)} does not follow "
            f"from its {source}."
        )
        yield Discrepancy("value_differs", detail, version, key)
