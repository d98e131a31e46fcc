"""A snapshot's alternatives, with some added, updated or removed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.operations.analysis.frozen_inputs import Inputs
from topsis_rad.operations.comparisons.comparison_inputs import NO_BLOCK, NO_SEAT, Identifier
from topsis_rad.operations.problems.value_table import AlternativeInput, value_table
from topsis_rad.text import quote

_NEW = -1


@dataclass(frozen=True)
class FieldChanges:
    add: list[AlternativeInput] = field(default_factory=list)
    update: list[AlternativeInput] = field(default_factory=list)
    remove: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class ChangedField:
    """Rows are in the order of keys."""

    keys: Sequence[str]
    values: Floats
    seats: Indices
    blocks: Indices
    identify: Identifier


def changed_field(inputs: Inputs, changes: FieldChanges) -> ChangedField:
    panel, criteria = inputs.panel, inputs.model.keys
    if not (changes.add or changes.update or changes.remove):
        return ChangedField(panel.keys, panel.values, panel.seats, panel.blocks, inputs.identify)

    row_of = {key: row for row, key in enumerate(panel.keys)}
    refuse(_key_faults(changes, row_of))
    names = {item["key"]: item.get("name") for item in changes.add}
    gone = set(changes.remove)
    keys = sorted([*(key for key in panel.keys if key not in gone), *names])
    sources = np.array([row_of.get(key, _NEW) for key in keys], np.int64)
    kept = np.flatnonzero(sources != _NEW)

    values = np.empty((len(keys), len(criteria)))
    seats, blocks = np.full(len(keys), NO_SEAT), np.full(len(keys), NO_BLOCK)
    values[kept] = panel.values[sources[kept]]
    seats[kept], blocks[kept] = panel.seats[sources[kept]], panel.blocks[sources[kept]]

    added = [bisect_left(keys, key) for key in names]
    values[added] = value_table(criteria, changes.add, lambda index: ("add", index))
    updates = value_table(criteria, changes.update, lambda index: ("update", index))
    for item, given in zip(changes.update, updates, strict=True):
        row = bisect_left(keys, item["key"])
        np.copyto(values[row], given, where=[key in item["values"] for key in criteria])
        blocks[row] = NO_BLOCK

    def identify(rows: Indices) -> list[tuple[str, str | None]]:
        stored = iter(inputs.identify([at for at in sources[rows].tolist() if at != _NEW]))
        listed = (keys[row] for row in rows.tolist())
        return [(key, names[key]) if key in names else next(stored) for key in listed]

    return ChangedField(keys, values, seats, blocks, identify)


def _key_faults(changes: FieldChanges, stored: dict[str, int]) -> Iterator[Fault]:
    named = [
        *(("add", (index, "key"), item["key"]) for index, item in enumerate(changes.add)),
        *(("update", (index, "key"), item["key"]) for index, item in enumerate(changes.update)),
        *(("remove", (index,), key) for index, key in enumerate(changes.remove)),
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
