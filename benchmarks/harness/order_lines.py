"""Made-up order lines as an ERP exports them, and an analyst's script to score them."""

import io
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pymcdm.methods import TOPSIS

from benchmarks.harness.server import ServerUnderTest

# By header: the aggregate, and the veto and desired levels.
CRITERIA = {
    "On time": ("weighted_mean", 0.3, 1),
    "Defects": ("per_quantity", 0.05, 0),
    "Price": ("mean", 140, 60),
    "Lead time": ("mean", 40, 5),
    "Service": ("mean", 1, 5),
}
_COSTS = [header for header, (_, veto, desired) in CRITERIA.items() if desired < veto]
READ_OPTIONS = {"reference_column": "Reference"}


@dataclass(frozen=True)
class OrderLines:
    """So many lines, spread evenly over suppliers and the months that end with `last_month`."""

    count: int = 500_000
    suppliers: int = 2_000
    months: int = 24
    last_month: str = "2025-12"

    def csv(self, seed: int = 0) -> bytes:
        """The file. Another seed gives other lines, with other references."""
        rng, count = np.random.default_rng(seed), self.count
        months = np.datetime64(self.last_month) - rng.integers(self.months, size=count)
        columns = {
            "Supplier": [f"S-{number:06}" for number in rng.integers(self.suppliers, size=count)],
            "Date": months.astype("datetime64[D]") + rng.integers(28, size=count),
            "Reference": [f"PO-{seed}-{number}" for number in range(count)],
            "Quantity": rng.integers(1, 500, count),
            "On time": (rng.random(count) < 0.9).astype(int),
            "Defects": rng.poisson(2, count),
            "Price": rng.uniform(60, 140, count).round(2),
            "Lead time": rng.integers(5, 40, count),
            "Service": rng.integers(1, 6, count),
        }
        content: str = pd.DataFrame(columns).to_csv(index=False)
        return content.encode()


def script(content: bytes) -> dict[Any, Any]:
    """Read the lines, group them by month and supplier, and rank each month. It stores nothing."""
    lines = pd.read_csv(io.BytesIO(content), parse_dates=["Date"])
    means = lines.groupby([lines["Date"].dt.to_period("M"), "Supplier"])[list(CRITERIA)].mean()
    weights = np.full(len(CRITERIA), 1 / len(CRITERIA))
    types, topsis = np.array([-1 if header in _COSTS else 1 for header in CRITERIA]), TOPSIS()
    return {
        month: topsis.rank(topsis(table.to_numpy(), weights, types, validation=False))
        for month, table in means.groupby(level=0)
    }


def import_lines(server: ServerUnderTest, content: bytes, calendar: str = "month") -> str:
    """Make a problem with a profile of a file's lines, and return its path."""
    options = {
        name: [f"{header}:{rules[index]}" for header, rules in CRITERIA.items()]
        for index, name in enumerate(["aggregate", "veto", "desired"])
    }
    made = server.send(
        "POST", "/v1/imports", content, calendar=calendar, cost=_COSTS, **options, **READ_OPTIONS
    )
    return made.headers["Location"]


def add_lines(server: ServerUnderTest, problem: str, content: bytes) -> Any:
    """Store a file's lines in a problem, and return the counts."""
    return server.send("POST", f"{problem}/observations/imports", content, **READ_OPTIONS).json()


def bring_up_to_date(server: ServerUnderTest, problem: str, expected: int) -> None:
    """Evaluate the periods that are due, and fail unless they are as many as expected."""
    done, remaining = 0, 1
    while remaining:
        reply = server.send("POST", f"{problem}/periods/evaluate", {}).json()
        done, remaining = done + len(reply["items"]), reply["remaining"]
    if done != expected:
        raise RuntimeError(f"{done} periods were evaluated, and not {expected}.")
