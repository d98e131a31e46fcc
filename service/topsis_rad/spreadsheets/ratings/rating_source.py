"""Opens a file of ratings."""

from dataclasses import dataclass

from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.decoding import decode
from topsis_rad.spreadsheets.formats.delimited import read_delimited
from topsis_rad.spreadsheets.formats.detection import is_workbook
from topsis_rad.spreadsheets.formats.expansion import check_cell_count
from topsis_rad.spreadsheets.formats.grid import Grid
from topsis_rad.spreadsheets.formats.workbook import Workbook
from topsis_rad.spreadsheets.options import FileLimits, ReadOptions
from topsis_rad.spreadsheets.ratings.rating_table import RatingColumns
from topsis_rad.spreadsheets.ratings.workbook_record import (
    GUIDE_SHEET,
    RECORD_SHEET,
    WorkbookRecord,
    read_record,
)
from topsis_rad.spreadsheets.source import named_sheet

# Each may be a rating, which takes a kilobyte or two on its way to being stored.
_LARGE_CELLS = 50_000


@dataclass(frozen=True)
class RatingSource:
    """An opened file: each sheet that may hold marks, since only the committee can tell which."""

    grids: list[Grid]
    options: ReadOptions
    columns: RatingColumns
    findings: FindingCollector
    delimiter: str | None = None
    # Set if it is an evaluator's workbook.
    record: WorkbookRecord | None = None


def open_ratings(
    content: bytes, options: ReadOptions, columns: RatingColumns, limits: FileLimits
) -> RatingSource:
    """Detect the file's format and read its cells."""
    findings = FindingCollector()
    if not is_workbook(content):
        text, _ = decode(content, options.encoding, findings)
        grid, delimiter = read_delimited(text, options.delimiter, limits, _never)
        _check_size(grid, 0, limits)
        return RatingSource([grid], options, columns, findings, delimiter)
    workbook, record = Workbook(content, limits), None
    sheets = [sheet for sheet in workbook.sheets if sheet not in workbook.hidden]
    if RECORD_SHEET in workbook.sheets:
        record = read_record(workbook.read(RECORD_SHEET, _never))
        sheets = [sheet for sheet in sheets if sheet not in (GUIDE_SHEET, RECORD_SHEET)]
    if options.sheet is not None:
        sheets = [named_sheet(workbook, options.sheet)]
    grids, cells = [], 0
    for sheet in sheets or workbook.sheets[:1]:
        grids.append(workbook.read(sheet, _never))
        cells = _check_size(grids[-1], cells, limits)
    return RatingSource(grids, options, columns, findings, record=record)


def _check_size(grid: Grid, earlier: int, limits: FileLimits) -> int:
    """Add a sheet's cells to those before it, and raise if that makes too many."""
    cells = earlier + len(grid.rows) * max((len(row.cells) for row in grid.rows), default=0)
    check_cell_count(cells, limits)
    if cells > _LARGE_CELLS:
        limits.wait_for_memory()
    return cells


def _never(_grid: Grid) -> bool:
    return False
