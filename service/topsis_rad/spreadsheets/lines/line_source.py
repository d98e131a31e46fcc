"""Opens a file of order lines."""

from dataclasses import replace
from functools import partial

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.coded.coding import code_rows
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.decoding import decode
from topsis_rad.spreadsheets.formats.delimited import code_delimited
from topsis_rad.spreadsheets.formats.detection import is_workbook
from topsis_rad.spreadsheets.formats.expansion import LARGE_BYTES
from topsis_rad.spreadsheets.formats.grid import Grid
from topsis_rad.spreadsheets.options import FileLimits, ReadOptions
from topsis_rad.spreadsheets.outline import header_index_of
from topsis_rad.spreadsheets.source import Source, open_sheet, size_of_repeated_headers

# As codes, the cells of a text file take far less memory than those of a table of suppliers.
_CELL_ALLOWANCE = 2
# Until the rows are classified, so many of them may be titles, settings and totals.
_OTHER_ROWS = 1_000


def open_lines(content: bytes, options: ReadOptions, limits: FileLimits) -> Source:
    """Detect the file's format and read its cells, into a grid that has `CodedRows`."""
    check_rows = partial(_check_row_count, limits)
    if is_workbook(content):

        def should_stop(grid: Grid) -> bool:
            check_rows(len(grid.rows))
            return False

        source = open_sheet(content, options, limits, should_stop)
        source.grid.rows = code_rows(source.grid.rows, is_text=False)
    else:
        findings = FindingCollector()
        text, encoding = decode(content, options.encoding, findings)
        allowed = replace(limits, max_cells=limits.max_cells * _CELL_ALLOWANCE)
        grid, delimiter = code_delimited(text, options.delimiter, allowed, check_rows)
        source = Source(
            "csv", grid, options, limits, findings, encoding=encoding, delimiter=delimiter
        )
    source = replace(source, header_index=header_index_of(source.grid, options))
    if size_of_repeated_headers(source) > LARGE_BYTES:
        limits.wait_for_memory()
    return source


def check_line_count(limits: FileLimits, lines: int) -> None:
    """Raise if a file has more lines than an upload may."""
    if lines > limits.max_lines:
        raise InvalidError.at(
            "/file",
            f"The file has more than {limits.max_lines:,} lines, which is the limit for one "
            "upload. Split it by period, or ask the operator to raise TOPSIS_RAD_MAX_UPLOAD_LINES.",
            code="limit_exceeded",
        )


def _check_row_count(limits: FileLimits, rows: int) -> None:
    check_line_count(limits, rows - _OTHER_ROWS)
