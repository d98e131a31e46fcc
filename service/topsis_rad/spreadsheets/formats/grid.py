"""A sheet's cells, whatever file they came from."""

import datetime
import re
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import WINDOWS_EPOCH

from topsis_rad.text import normalize_key, number

MAX_COLUMNS = 1_000

# Text is trimmed, and an empty cell is "". Only a workbook holds floats.
Cell = str | float

UNCALCULATED = "=(formula with no saved result)"

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f"
    "\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]"
)
_ODD_SPACE = re.compile(r"\s*[^\S ]\s*")
# Two ways to make a spreadsheet keep text as text: ="0017" and '=text.
_ESCAPED_TEXT = re.compile(r"""="([^"]*)"|'([=+\-@].*)""", re.DOTALL)


class Amount(float):
    """A workbook's number whose format shows a unit, such as a currency or a percent sign."""

    __slots__ = ("unit",)
    unit: str

    def __new__(cls, value: float, unit: str) -> Self:
        amount = super().__new__(cls, value)
        amount.unit = unit
        return amount


@dataclass(slots=True)
class GridRow:
    """A row's cells, and its number as the user sees it, from 1."""

    number: int
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        """The cell in a column, which is empty past the row's end."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell != ""]


@dataclass
class Grid:
    """The rows that hold anything. `sheet` is None for a text file."""

    sheet: str | None = None
    rows: Sequence[GridRow] = ()
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # Three numbers for each cell that is merged across columns: its row, first and last column.
    merged_across: "array[int]" = field(default_factory=lambda: array("I"))
    # The day from which its serial numbers count.
    epoch: datetime.date = field(default_factory=WINDOWS_EPOCH.date)

    def merged_ends(self, row: int) -> dict[int, int]:
        """Map the first column of each cell that is merged across a row to its last."""
        merges = np.array(self.merged_across).reshape(-1, 3)
        return dict(merges[merges[:, 0] == row, 1:].tolist())

    def spread(self, row: GridRow) -> GridRow:
        """A copy of a row in which a cell that is merged across stands in each of its columns."""
        cells = list(row.cells)
        for first, last in self.merged_ends(row.number).items():
            cells[first : last + 1] = [row.cell(first)] * (last + 1 - first)
        return GridRow(row.number, cells)


# Is shown a grid as it grows, and returns true if the rest of the file need not be read.
StopCheck = Callable[[Grid], bool]


def column_letter(column: int) -> str:
    """The spreadsheet's letter for a column index: A for 0."""
    return get_column_letter(column + 1)


def text_of(cell: Cell) -> str:
    """A cell as text, without invisible characters."""
    if not isinstance(cell, str):
        return number(cell) + (cell.unit if isinstance(cell, Amount) and cell.unit == "%" else "")
    if cell.startswith(("=", "'")) and (escaped := _ESCAPED_TEXT.fullmatch(cell)):
        cell = escaped[1] or escaped[2] or ""
    return normalize_key(cell if cell.isprintable() else _INVISIBLE.sub("", cell))


def single_line_of(cell: Cell) -> str:
    """A cell as a key or a header: line breaks, tabs and no-break spaces become plain spaces."""
    if isinstance(cell, str) and cell[:1].isalnum() and cell.isascii() and cell.isprintable():
        return cell.rstrip()
    text = text_of(cell)
    return text if text.isprintable() else _ODD_SPACE.sub(" ", text)


def denoise(value: float) -> float:
    """Drop the noise of binary arithmetic, so that 0.1 + 0.2 meets a veto of 0.3."""
    short = float(f"{value:.12g}")
    return short if abs(short - value) <= abs(value) * 1e-15 else value
