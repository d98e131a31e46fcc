"""The made-up suppliers that every subject uses, and an analyst's script to time against."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pymcdm.methods import TOPSIS

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.timing import Timer, time_against, timer
from topsis_rad.settings import Settings


@dataclass
class Workload:
    """A decision matrix with its criteria and levels, in the forms that the subjects need.

    Values have two decimals. Every third criterion is a cost, and about 10% of the rows are vetoed.
    """

    rows: int
    folder: Path
    columns: int = 20

    @cached_property
    def criterion_keys(self) -> list[str]:
        return [f"C{column + 1}" for column in range(self.columns)]

    @cached_property
    def keys(self) -> list[str]:
        """The suppliers' keys, shuffled."""
        return [f"S{row:06}" for row in np.random.default_rng(0).permutation(self.rows)]

    @cached_property
    def types(self) -> np.ndarray:
        """The directions as pymcdm takes them: 1 for a benefit and -1 for a cost."""
        return np.where(np.arange(self.columns) % 3 == 0, -1, 1)

    @cached_property
    def weights(self) -> np.ndarray:
        weights = np.arange(self.columns) % 5 + 1.0
        return weights / weights.sum()

    @cached_property
    def criteria(self) -> list[dict[str, Any]]:
        return [
            {"key": name, "direction": "cost" if kind < 0 else "benefit", "weight": float(weight)}
            for name, kind, weight in zip(
                self.criterion_keys, self.types, self.weights, strict=True
            )
        ]

    @cached_property
    def levels(self) -> dict[str, dict[str, float]]:
        cost, benefit = {"veto": 99.5, "desired": 10.0}, {"veto": 0.5, "desired": 90.0}
        kinds = zip(self.criterion_keys, self.types, strict=True)
        return {name: cost if kind < 0 else benefit for name, kind in kinds}

    @property
    def rows_in_a_body(self) -> int:
        """The most rows that one request may carry.

        A row is a JSON part for each value and three more. 10,000 parts are left for the criteria.
        """
        return (Settings.max_body_parts - 10_000) // (self.columns + 3)

    def values(self, seed: int = 0) -> np.ndarray:
        return np.random.default_rng(seed).uniform(0, 100, (self.rows, self.columns)).round(2)

    def items(self, seed: int = 0) -> list[dict[str, Any]]:
        """List the suppliers as the API takes them."""
        return [
            {"key": key, "values": dict(zip(self.criterion_keys, row, strict=True))}
            for key, row in zip(self.keys, self.values(seed).tolist(), strict=True)
        ]

    @cached_property
    def csv_file(self) -> Path:
        path = self.folder / f"suppliers-{self.rows}-{self.columns}.csv"
        pd.DataFrame(
            self.values(), pd.Index(self.keys, name="Supplier"), self.criterion_keys
        ).to_csv(path)
        return path

    def run_script(self) -> None:
        """Do what an analyst does: read the CSV, run pymcdm's TOPSIS unvalidated, write a CSV."""
        frame = pd.read_csv(self.csv_file, index_col=0)
        topsis = TOPSIS()
        scores = topsis(frame.to_numpy(), self.weights, self.types, validation=False)
        ranking = pd.DataFrame({"score": scores, "rank": topsis.rank(scores)}, frame.index)
        ranking.sort_values("rank").to_csv(self.folder / "ranking.csv")

    def against_script(self, name: str, run: Timer, *targets: float) -> Figure:
        """Time `run` as a ratio to the script. `targets` are the must, then the aim."""
        script = timer(self.run_script, lambda: self.csv_file)
        seconds, ratio = time_against(run, script, 15)
        return Figure(name, milliseconds(seconds), ratio, "x the script", *targets)
