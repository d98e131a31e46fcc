"""From text to a grid: finds the separator and splits the rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.coded.cells import CodedRows
from topsis_rad.spreadsheets.coded.coding import code_rows, join_pieces
from topsis_rad.spreadsheets.coded.splitting import split_piece
from topsis_rad.spreadsheets.findings import bad_option
from topsis_rad.spreadsheets.formats.expansion import check_cell_count, check_grid_size
from topsis_rad.spreadsheets.formats.grid import MAX_COLUMNS, Grid, GridRow, StopCheck
from topsis_rad.spreadsheets.formats.row_list import RowList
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
_LINE_BREAK = re.compile(r"\r\n?|\n")
_SAMPLE_LENGTH = 200_000
_PIECE_LENGTH = 2**18
_MAX_SHARED_CELLS = 2**16
# A file this long has many rows for each supplier, whose key may come again only much later.
_MANY_ROWS = 2**18
_MAX_SHARED_CELLS_OF_MANY_ROWS = 2**20
_BATCH_ROWS = 256
# How much is coded at once. A longer piece has more repeats, but takes more memory.
_CODED_LENGTH, _CODED_CELLS = 2**21, 2**19
_MOST_CELL_LINES = 1_000


def read_delimited(
    text: str, delimiter: str | None, limits: FileLimits, should_stop: StopCheck
) -> tuple[Grid, str]:
    """Return the grid and its separator, which is detected unless it is given.

    Rows are numbered as CSV records, not as lines, and a `sep=` line counts as one.
    """
    text, chosen = _prepare(text, delimiter, limits)
    rows, unread, width = RowList(), _rows_of(text, chosen), 0
    grid = Grid(rows=rows)
    while batch := list(islice(unread, _BATCH_ROWS)):
        rows.extend(batch)
        width = max(width, *(len(row.cells) for row in batch))
        check_grid_size(len(rows), width, limits)
        if should_stop(grid):
            break
    return grid, chosen


def code_delimited(
    text: str, delimiter: str | None, limits: FileLimits, check_rows: Callable[[int], None]
) -> tuple[Grid, str]:
    """As `read_delimited`, but the grid has `CodedRows`, which suit a long file of order lines.

    `check_rows` is told how many rows there are at least, and may raise.
    """
    text, chosen = _prepare(text, delimiter, limits)
    if '"' not in text:
        maybe_empty = re.compile(rf"\n(?=[\s{re.escape(chosen)}])")
        check_rows(text.count("\n") - sum(1 for _ in maybe_empty.finditer(text)))
    rows = width = 0

    def check_size(more_rows: int, their_width: int) -> None:
        nonlocal rows, width
        rows, width = rows + more_rows, max(width, their_width)
        check_rows(rows)
        check_grid_size(rows, width, limits)

    return Grid(rows=join_pieces(list(_coded_pieces(text, chosen, check_size)))), chosen


def _coded_pieces(
    text: str, delimiter: str, check_size: Callable[[int, int], None]
) -> Iterator[CodedRows]:
    """Yield the rows in pieces: split fast, and from anything unusual on, by the csv module."""
    last = 0
    for piece in _pieces_of_whole_rows(text):
        if (split := split_piece(piece, delimiter, last, check_size)) is None:
            break
        yield split[0]
        last += split[1]
    else:
        return
    unread = (row for row in _rows_of(text, delimiter) if row.number > last)

    def next_rows() -> Iterator[GridRow]:
        cells = 0
        while cells < _CODED_CELLS and (batch := list(islice(unread, _BATCH_ROWS))):
            width = max(len(row.cells) for row in batch)
            check_size(len(batch), width)
            cells += len(batch) * width
            yield from batch

    while coded := code_rows(next_rows(), is_text=True):
        yield coded


def _pieces_of_whole_rows(text: str) -> Iterator[str]:
    """Cut the text at some of its line breaks, where possible outside quotation marks."""
    start = 0
    while start < len(text):
        end, quotes = start, 0
        for found in islice(_LINE_BREAK.finditer(text, start + _CODED_LENGTH), _MOST_CELL_LINES):
            quotes, end = quotes + text.count('"', end, found.end()), found.end()
            if quotes % 2 == 0:
                break
        end = end if end > start else len(text)
        yield text[start:end]
        start = end


def _prepare(text: str, delimiter: str | None, limits: FileLimits) -> tuple[str, str]:
    """Return the text of the rows, and their separator. Raises if there are too many cells."""
    # DOS ends a file with Ctrl-Z, and fixed-width exports pad it with NULs.
    text = text.rstrip("\x1a\x00")
    declared = _SEP_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    if delimiter is not None:
        delimiter = delimiter_sign(delimiter)
    chosen = delimiter or (declared[1] if declared else _detect_delimiter(text[:_SAMPLE_LENGTH]))
    check_cell_count(text.count(chosen) + max(text.count("\n"), text.count("\r")), limits)
    return text, chosen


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
    lines = chain.from_iterable(map(_lines_of, _pieces_of(text)))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _pieces_of(text: str) -> Iterator[str]:
    """Cut the text at some of its line breaks, so that it need not be copied whole."""
    start = 0
    while found := _LINE_BREAK.search(text, start + _PIECE_LENGTH):
        yield text[start : found.end()]
        start = found.end()
    yield text[start:]


def _lines_of(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for each character.
    return io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline=None)


def _rows_of(text: str, delimiter: str) -> Iterator[GridRow]:
    """Yield the rows that are not empty: strictly, and from any faulty quoting on, leniently."""
    last = 0
    try:
        for row in _split_rows(text, delimiter, strict=True):
            last = row.number
            yield row
    except InvalidError:
        yield from (row for row in _split_rows(text, delimiter, strict=False) if row.number > last)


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
            # A tuple takes half the memory of a short list.
            cells = tuple(map(shared.setdefault, texts, texts))
            if len(shared) > _MAX_SHARED_CELLS and (
                number < _MANY_ROWS or len(shared) > _MAX_SHARED_CELLS_OF_MANY_ROWS
            ):
                shared.clear()
            if any(cells):
                if len(cells) > MAX_COLUMNS and not any(cells[MAX_COLUMNS:]):
                    cells = cells[:MAX_COLUMNS]
                yield GridRow(number, cells)
    except csv.Error:
        raise InvalidError.at(
            "/file",
            f"Row {number + 1}: a quotation mark opens a cell and is not closed where the cell "
            'ends, or a cell is far too long. Close it, and write a quotation mark in text as "".',
            code="unclosed_quote",
        ) from None
