"""From text to a grid: finds the separator and splits the rows."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.findings import bad_option
from topsis_rad.spreadsheets.formats.grid import MAX_COLUMNS, Cell, Grid, GridRow, check_grid_size
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS, find_header
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import FileLimits
from topsis_rad.text import quote

# A comma is the likeliest to be part of a name or a number, so it loses a tie.
_DELIMITERS = "\t;|,"
_DELIMITER_NAMES = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "pipe": "|",
    "space": " ",
}
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LENGTH = 200_000
_MAX_SHARED_CELLS = 2**16


def read_delimited(text: str, delimiter: str | None, limits: FileLimits) -> tuple[Grid, str]:
    """Return the grid and its separator, which is detected unless it is given.

    Rows are numbered as CSV records, not as lines, and a `sep=` line counts as one.
    """
    # DOS ends a file with Ctrl-Z, and fixed-width exports pad it with NULs.
    text = text.rstrip("\x1a\x00")
    declared = _SEP_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    if delimiter is not None:
        delimiter = delimiter_sign(delimiter)
    chosen = delimiter or (declared[1] if declared else _detect_delimiter(text[:_SAMPLE_LENGTH]))
    check_grid_size(text.count(chosen) + max(text.count("\n"), text.count("\r")), 0, limits)
    try:
        rows = list(_split_rows(text, chosen, strict=True))
    except InvalidError:
        rows = list(_split_rows(text, chosen, strict=False))
    width = max((len(row.cells) for row in rows), default=0)
    check_grid_size(len(rows) * width, width, limits)
    return Grid(rows=rows), chosen


def delimiter_sign(delimiter: str) -> str:
    """Return the character for the value of the `delimiter` option, such as `;` or `tab`."""
    character = _DELIMITER_NAMES.get(delimiter.lower(), delimiter)
    if len(character) != 1 or character in '"\r\n' or character.isalnum():
        raise bad_option(
            "delimiter",
            f"{quote(delimiter)} cannot separate cells. Give one sign, or one of tab, comma, "
            "semicolon, pipe and space.",
        )
    return character


def _detect_delimiter(sample: str) -> str:
    present = [delimiter for delimiter in _DELIMITERS if delimiter in sample] or [","]
    return max(present, key=lambda delimiter: _likelihood(sample, delimiter))


def _likelihood(sample: str, delimiter: str) -> tuple[bool, int, int]:
    """Rate a separator: the right one gives a header, and the most cells that are numbers."""
    rows: list[GridRow] = []
    with suppress(csv.Error):
        for cells in islice(_csv_reader(sample, delimiter, strict=False), SEARCHED_ROWS):
            rows.append(GridRow(len(rows) + 1, [cell.strip() for cell in cells[:MAX_COLUMNS]]))
    header = find_header(rows)
    numbers = sum(is_number(cell) for row in rows if len(row.cells) > 1 for cell in row.filled)
    width = 0 if header is None or numbers else len(rows[header].filled)
    return header is not None and numbers > 0, numbers, width


def _csv_reader(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    # StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline=None)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _split_rows(text: str, delimiter: str, *, strict: bool) -> Iterator[GridRow]:
    """Yield the rows that are not empty.

    Unless `strict`, faulty quoting is accepted, but a line break in a cell is not, since an
    unclosed quotation mark may have swallowed a row.
    """
    records = _csv_reader(text, delimiter, strict=strict)
    number = 0
    # Scores, dates and categories repeat, and equal cells can be one object.
    shared: dict[str, str] = {}
    try:
        for record in records:
            if not strict and "\n" in "".join(record):
                raise csv.Error
            number += 1
            texts = list(map(str.strip, record))
            cells: list[Cell] = list(map(shared.setdefault, texts, texts))
            if len(shared) > _MAX_SHARED_CELLS:
                shared.clear()
            if any(cells):
                if len(cells) > MAX_COLUMNS and not any(cells[MAX_COLUMNS:]):
                    del cells[MAX_COLUMNS:]
                yield GridRow(number, cells)
    except csv.Error:
        raise InvalidError.at(
            "/file",
            f"Row {number + 1}: a quotation mark opens a cell and is not closed where the cell "
            'ends, or a cell is far too long. Close it, and write a quotation mark in text as "".',
            code="unclosed_quote",
        ) from None
