"""Bounds what a file expands to in memory, which its own size does not show.

A workbook is compressed, and saves a text once however many cells show it. A short row is padded
to the widest. Each check refuses what is too large, and first waits for memory if it is just large.
"""

import unicodedata
from dataclasses import dataclass

from topsis_rad.errors import TooLargeError
from topsis_rad.spreadsheets.formats.grid import MAX_COLUMNS, column_letter
from topsis_rad.spreadsheets.options import FileLimits
from topsis_rad.text import quote

# Past any of these, reading and storing a file may take more than some 50 MiB.
LARGE_BYTES = 4 * 2**20
_LARGE_CELLS = 300_000
_LARGE_ROWS = 30_000


def check_grid_size(rows: int, columns: int, limits: FileLimits, sheet: str | None = None) -> None:
    """Raise if there are more columns or cells than the limits allow."""
    if columns > MAX_COLUMNS:
        raise TooLargeError(
            f"{_subject(sheet)} has cells beyond column {column_letter(MAX_COLUMNS - 1)}, and the "
            f"limit is {MAX_COLUMNS:,} columns. Delete the columns that are not needed."
        )
    check_cell_count(rows * columns, limits, sheet)
    if rows > _LARGE_ROWS or rows * columns > _LARGE_CELLS:
        limits.wait_for_memory()


def check_cell_count(cells: int, limits: FileLimits, sheet: str | None = None) -> None:
    """Raise if there are more cells than the limits allow."""
    if cells > limits.max_cells:
        raise TooLargeError(
            f"{_subject(sheet)} spans more than {limits.max_cells:,} cells, which is the limit. "
            "Delete the rows and columns that are not needed, or split it."
        )


def _subject(sheet: str | None) -> str:
    return "The file" if sheet is None else f"The sheet {quote(sheet)}"


def text_size(text: str) -> int:
    """The bytes that a text's characters take in memory, each as many as its widest needs."""
    if text.isascii():
        return len(text)
    is_wide = len(text.encode("utf-16-le", "surrogatepass")) > 2 * len(text)
    # The reader composes text, which turns a few characters into three.
    return max(len(text), len(unicodedata.normalize("NFC", text))) * (4 if is_wide else 2)


@dataclass
class TextTally:
    """Adds up a workbook's text as it is read, and raises once it is over the limit."""

    limits: FileLimits
    size: int = 0

    def add(self, size: int) -> None:
        self.size += size
        if self.size > self.limits.max_unpacked_bytes:
            raise TooLargeError(
                f"The workbook's text takes more than {self.limits.max_unpacked_bytes:,} bytes, "
                "which is the limit. A text counts once for each cell that shows it. Delete the "
                "columns of long text, or split the file."
            )
        if self.size > LARGE_BYTES:
            self.limits.wait_for_memory()
