"""A snapshot's alternatives, with some added, updated or removed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.checks.values import as_scored
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.operations.analysis.frozen_inputs import FrozenInputs
from topsis_rad.operations.comparisons.comparison_inputs import IdentityReader
from topsis_rad.operations.problems.value_table import AlternativeInput, value_table
from topsis_rad.store.alternatives import Identity
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.text import quote


@dataclass(frozen=True)
class AlternativeEdits:
    add: list[AlternativeInput] = field(default_factory=list)
    update: list[AlternativeInput] = field(default_factory=list)
    remove: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class EditedMatrix:
    """A decision matrix that was never stored, in the order of keys."""

    keys: Sequence[str]
    values: Floats
    locations: RowLocations
    identify: IdentityReader


def edit_matrix(inputs: FrozenInputs, edits: AlternativeEdits) -> EditedMatrix:
    """Apply the edits to a copy of the snapshot's matrix. Refuse a key that they cannot take."""
    matrix, criteria = inputs.matrix, inputs.model.keys
    if not (edits.add or edits.update or edits.remove):
        return EditedMatrix(matrix.keys, matrix.values, matrix.locations, inputs.identify)

    row_of = {key: row for row, key in enumerate(matrix.keys)}
    refuse(_key_faults(edits, row_of))
    names = {item["key"]: item.get("name") for item in edits.add}
    removed = set(edits.remove)
    keys = sorted([*(key for key in matrix.keys if key not in removed), *names])
    source_rows = np.array([row_of.get(key, ABSENT) for key in keys], np.int64)
    kept = np.flatnonzero(source_rows != ABSENT)

    values = np.empty((len(keys), len(criteria)))
    values[kept] = matrix.values[source_rows[kept]]

    columns = as_scored(inputs.snapshot.manifest.criteria)
    added = [bisect_left(keys, key) for key in names]
    values[added] = value_table(columns, edits.add, lambda index: ("add", index))
    updates = value_table(columns, edits.update, lambda index: ("update", index))
    updated = [bisect_left(keys, item["key"]) for item in edits.update]
    for row, item, given in zip(updated, edits.update, updates, strict=True):
        np.copyto(values[row], given, where=[key in item["values"] for key in criteria])

    def identify(rows: Indices) -> list[Identity]:
        stored = iter(inputs.identify([row for row in source_rows[rows].tolist() if row != ABSENT]))
        listed = (keys[row] for row in rows.tolist())
        return [(key, names[key]) if key in names else next(stored) for key in listed]

    return EditedMatrix(
        keys, values, matrix.locations.of_edited_copy(source_rows, updated), identify
    )


def _key_faults(edits: AlternativeEdits, stored: dict[str, int]) -> Iterator[Fault]:
    named = [
        *(("add", (index, "key"), item["key"]) for index, item in enumerate(edits.add)),
        *(("update", (index, "key"), item["key"]) for index, item in enumerate(edits.update)),
        *(("remove", (index,), key) for index, key in enumerate(edits.remove)),
    ]
    seen: set[str] = set()
    for action, path, key in named:
        detail = None
        if key in seen:
            detail = f"{quote(key)} is named twice among add, update and remove. Name it once."
        elif action == "add" and key in stored:
            detail = f"The evaluation already has {quote(key)}. To change its values, use update."
        elif action != "add" and key not in stored:
            detail = f"The evaluation has no alternative {quote(key)} to {action}. Check the key."
        if detail:
            yield Fault(pointer(action, *path), detail)
        seen.add(key)
