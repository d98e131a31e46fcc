"""Opens a file of any format, and picks the sheet and the header row."""

from dataclasses import dataclass, field

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.decoding import decode
from topsis_rad.spreadsheets.formats.delimited import read_delimited
from topsis_rad.spreadsheets.formats.detection import is_workbook
from topsis_rad.spreadsheets.formats.grid import Grid, text_of
from topsis_rad.spreadsheets.formats.workbook import Workbook
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS, find_header
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import FileLimits, ReadOptions
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True)
class Source:
    """An opened file: its cells, its format, and the findings so far.

    Opening is a step of its own because it is slow for a workbook and needs no database.
    """

    format: str
    grid: Grid
    options: ReadOptions
    findings: FindingCollector
    sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    delimiter: str | None = None


def open_source(content: bytes, options: ReadOptions, limits: FileLimits) -> Source:
    """Detect the file's format and read its cells. Of a workbook, read one sheet."""
    findings = FindingCollector()
    if is_workbook(content):
        workbook = Workbook(content, limits)
        if options.sheet is None:
            sheet = _best_sheet(workbook, options, findings)
        else:
            sheet = _named_sheet(workbook, options.sheet)
        findings.sheet = sheet
        return Source("xlsx", workbook.read(sheet), options, findings, workbook.sheets)
    text, encoding = decode(content, options.encoding, findings)
    grid, delimiter = read_delimited(text, options.delimiter, limits)
    return Source("csv", grid, options, findings, encoding=encoding, delimiter=delimiter)


def locate_header(grid: Grid, options: ReadOptions, findings: FindingCollector) -> int:
    """Return the header's index in `grid.rows`, or raise if there is no header."""
    index = _header_index(grid, options)
    if index is not None:
        return index
    if options.header_row is not None:
        detail = f"`header_row={options.header_row}` names an empty row. Name the headers' row."
    elif grid.sheet is None and all(len(row.filled) < 2 for row in grid.rows[:SEARCHED_ROWS]):
        detail = (
            "No table was found: no row has two cells. A table needs a column of suppliers and "
            "a column for each criterion. If it has them, name the separator, as in `delimiter=;`."
        )
    else:
        detail = (
            "No header row was found above the numbers. Add a row that names each column, or "
            "say which row does, as in `header_row=1`."
        )
    findings.error("no_table", detail, option="header_row")
    raise findings.as_error()


def _header_index(grid: Grid, options: ReadOptions) -> int | None:
    if options.header_row is None:
        return find_header(grid.rows)
    return next(
        (index for index, row in enumerate(grid.rows) if row.number == options.header_row), None
    )


def _named_sheet(workbook: Workbook, wanted: str) -> str:
    for sheet in workbook.sheets:
        if words.fold(sheet) == words.fold(wanted):
            return sheet
    if wanted in map(str, range(1, len(workbook.sheets) + 1)):
        return workbook.sheets[int(wanted) - 1]
    raise bad_option(
        "sheet", f"There is no sheet {quote(wanted)}. The sheets are {quote_all(workbook.sheets)}."
    )


def _best_sheet(workbook: Workbook, options: ReadOptions, findings: FindingCollector) -> str:
    """Pick the sheet likeliest to hold the table. A tie between tables is an error."""
    visible = [sheet for sheet in workbook.sheets if sheet not in workbook.hidden]
    if len(workbook.sheets) == 1:
        return workbook.sheets[0]
    likelihoods = {
        sheet: _likelihood(workbook.read(sheet, SEARCHED_ROWS), options)
        for sheet in visible or workbook.sheets
    }
    best = max(likelihoods, key=likelihoods.__getitem__)
    tied = [
        sheet
        for sheet, likelihood in likelihoods.items()
        if likelihood == likelihoods[best] and likelihood > 1
    ]
    others = [sheet for sheet in workbook.sheets if sheet != best and likelihoods.get(sheet, 1)]
    if len(tied) > 1:
        findings.error(
            "ambiguous_sheet",
            f"The sheets {quote_all(tied)} each hold a table. Say which to read, as in "
            f"`sheet={best}`.",
            option="sheet",
        )
    elif others:
        findings.warn(
            "sheets_left_out",
            f"The sheet {quote(best)} was read, and not {quote_all(others)}. To read another, "
            f"name it, as in `sheet={others[0]}`.",
            option="sheet",
        )
    return best


def _likelihood(grid: Grid, options: ReadOptions) -> int:
    """0 for an empty sheet, 1 for one with no table, and more for each sign of the right table."""
    index = _header_index(grid, options)
    if index is None:
        return int(bool(grid.rows))
    headers = [text_of(cell) for cell in grid.rows[index].filled]
    has_numbers = any(is_number(cell) for row in grid.rows[index + 1 :] for cell in row.filled[1:])
    names_suppliers = any(
        words.SUPPLIER_WORDS.intersection(words.words_of(text)) for text in headers
    )
    # A summary of two columns may name suppliers while the true table, wider, does not.
    is_likely = names_suppliers or (len(headers) > 2 and not _lists_criteria(headers))
    return 2 + 2 * has_numbers + is_likely


def _lists_criteria(headers: list[str]) -> bool:
    return words.label_of(headers[0]) in words.CRITERION_HEADERS
