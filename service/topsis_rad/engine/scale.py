"""The scale that a method scores on: a best value, a worst value and a divisor per criterion."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, count

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model
from topsis_rad.lazy import cached_property

_BLOCK_CELLS = 163_840


@dataclass(frozen=True, eq=False)
class Scale:
    """Each criterion's best value, worst value and normalizing divisor, under one model.

    Arrays follow `model.keys`. They are zero for a criterion that the method ignores. For a target
    they describe its lower side, and the model has the upper.
    """

    model: Model
    best: Floats
    worst: Floats
    divisor: Floats

    @cached_property
    def gates(self) -> Flags:
        """Pass/fail criteria: those whose veto and desired levels are equal, on every side."""
        model = self.model
        has_ramp = (model.veto != model.desired) | (model.upper_desired < model.upper_veto)
        gates: Flags = ~has_ramp & model.considered
        return gates

    @cached_property
    def normalized_span(self) -> Floats:
        """|best - worst| / divisor for each criterion: 1 on a fixed scale, gates included."""
        span = np.abs(self.best - self.worst)
        has_no_gap = (self.model.veto == self.model.desired) & self.model.considered
        normalized_span: Floats = np.divide(
            span, self.divisor, out=has_no_gap * 1.0, where=span > 0
        )
        return normalized_span

    @cached_property
    def id(self) -> str:
        """A fingerprint of all that decides a score or a status, apart from the own values."""
        model = self.model
        parameters = np.array([self.best, self.worst, self.divisor, model.if_missing]).T + 0.0
        parameters[np.isnan(parameters)] = np.inf  # NaN has many bit patterns
        packed = parameters.astype("<f8")
        weights, is_optional = model.weights.tolist(), model.is_optional.tolist()
        method = f"{model.method.name}\0{model.normalization or ''}\0"
        fingerprint = hashlib.sha256(method.encode())
        for column in scoring_order(model):
            rule = model.directions[column] + " optional" * is_optional[column]
            if model.directions[column] == "target":
                rule += f" {model.upper_desired[column].hex()} {model.upper_veto[column].hex()}"
            if formed := model.formations.get(model.keys[column]):
                rule += f" {formed.aggregate} {formed.min_count} {formed.period} {formed.window}"
                rule += " ratings" * (formed.source == "ratings")
            words = f"{model.keys[column]}\0{rule}\0{weights[column]:.12f}\0"
            fingerprint.update(words.encode() + packed[column].tobytes())
        for words in sorted(set(_group_rules(model))):
            fingerprint.update(words.encode())
        return fingerprint.hexdigest()[:32]


def _group_rules(model: Model) -> Iterator[str]:
    """Spell out each group that does more than set its members' effective weights.

    Those have a minimum, or a member that can be skipped. No score depends on a group's key.
    """
    if not (model.group_minimums or model.is_optional.any()):
        return
    for group, tree in model.group_trees.items():
        minimum = model.group_minimums.get(group, 0.0)
        if minimum or tree.effective[model.is_optional].any():
            columns = [column for column in tree.columns if model.considered[column]]
            members = (f"{model.keys[c]}\0{tree.effective[c]:.12f}\0" for c in columns)
            yield f"\0group\0{float(minimum).hex()}\0{''.join(members)}"


def scoring_order(model: Model) -> list[int]:
    """The columns that count, sorted by key so that the order of criteria changes no bit."""
    columns = compress(count(), model.considered.tolist())
    return sorted(columns, key=model.keys.__getitem__)


def row_blocks(values: Floats) -> list[slice]:
    """Split the rows into slices small enough to stay in the processor's cache."""
    rows = max(_BLOCK_CELLS // values.shape[1], 2048)
    return [slice(start, start + rows) for start in range(0, len(values), rows)]


def scale_from_levels(model: Model) -> Scale:
    """The fixed scale that runs from each veto to its desired level."""
    best = np.where(model.considered, model.desired, 0.0)
    worst = np.where(model.considered, model.veto, 0.0)
    return Scale(model, best, worst, np.abs(best - worst))
