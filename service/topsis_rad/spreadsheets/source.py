"""Opens a file of any format, and picks the sheet."""

from dataclasses import dataclass, field, replace

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import refuse_line_options
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.decoding import decode
from topsis_rad.spreadsheets.formats.delimited import read_delimited
from topsis_rad.spreadsheets.formats.detection import is_workbook
from topsis_rad.spreadsheets.formats.expansion import LARGE_BYTES, text_size
from topsis_rad.spreadsheets.formats.grid import Grid, StopCheck, text_of
from topsis_rad.spreadsheets.formats.workbook import Workbook
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.layout.headers import read_headers
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import Destination, FileLimits, ReadOptions
from topsis_rad.spreadsheets.outline import find_outline, header_index_of
from topsis_rad.spreadsheets.rows.supplier_count import EarlyRefusal, SupplierCount
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True)
class Source:
    """An opened file: its cells, its format, and the findings so far.

    Opening is a step of its own because it is slow for a workbook and needs no database.
    Reading the table empties the grid, to free its memory, so it can be done once.
    """

    format: str
    grid: Grid
    options: ReadOptions
    limits: FileLimits
    findings: FindingCollector
    sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    delimiter: str | None = None
    # The header's index in the grid's rows, or None if there is no header.
    header_index: int | None = None
    # The column in which suppliers were counted, if there were rows enough to count them.
    counted_column: int | None = None
    # If this is set, the grid has only the file's first rows, and `content` has the file.
    refusal: EarlyRefusal | None = None
    content: bytes = b""


def open_source(
    content: bytes, options: ReadOptions, limits: FileLimits, destination: Destination | None = None
) -> Source:
    """Detect the file's format and read its cells. Of a workbook, read one sheet.

    It stops early if the rows so far make it certain that the file will be refused.
    """
    refuse_line_options(options)
    count = SupplierCount(options, limits, destination)
    source = _read_cells(content, options, limits, count.is_refused)
    source = replace(source, header_index=header_index_of(source.grid, options))
    # A refused file may be opened again, when it is too late to wait.
    if count.refusal or size_of_repeated_headers(source) > LARGE_BYTES:
        limits.wait_for_memory()
    kept = content if count.refusal else b""
    return replace(source, counted_column=count.key_column, refusal=count.refusal, content=kept)


def recount(source: Source, destination: Destination) -> Source:
    """Count the suppliers again, if a stored problem makes another column the key."""
    if source.counted_column is None or source.header_index is None:
        return source
    outline = find_outline(
        source.grid, source.header_index, source.options, destination, FindingCollector()
    )
    if outline.key_columns.key == source.counted_column:
        return source
    if source.refusal:
        return open_source(source.content, source.options, source.limits, destination)
    count = SupplierCount(source.options, source.limits, destination)
    return replace(source, refusal=count.refusal) if count.is_refused(source.grid) else source


def _read_cells(
    content: bytes, options: ReadOptions, limits: FileLimits, should_stop: StopCheck
) -> Source:
    if is_workbook(content):
        return open_sheet(content, options, limits, should_stop)
    findings = FindingCollector()
    text, encoding = decode(content, options.encoding, findings)
    grid, delimiter = read_delimited(text, options.delimiter, limits, should_stop)
    return Source("csv", grid, options, limits, findings, encoding=encoding, delimiter=delimiter)


def open_sheet(
    content: bytes, options: ReadOptions, limits: FileLimits, should_stop: StopCheck
) -> Source:
    """Read the cells of a workbook's sheet: the one in the options, or else the likeliest."""
    findings, workbook = FindingCollector(), Workbook(content, limits)
    if options.sheet is None:
        findings.sheet = _best_sheet(workbook, options, findings)
    else:
        findings.sheet = named_sheet(workbook, options.sheet)
    grid = workbook.read(findings.sheet, should_stop)
    return Source("xlsx", grid, options, limits, findings, workbook.sheets)


def size_of_repeated_headers(source: Source) -> int:
    """The most that the headers can take in a reply or in storage, where every row repeats them."""
    if source.header_index is None:
        return 0
    rows, start = source.grid.rows, max(source.header_index - MAX_GROUP_DEPTH, 0)
    top = Grid(rows=rows[start : source.header_index + SEARCHED_ROWS])
    return len(rows) * sum(map(text_size, read_headers(top, source.header_index - start).texts))


def named_sheet(workbook: Workbook, wanted: str) -> str:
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
        sheet: _likelihood(workbook.read(sheet, _has_searched_rows), options)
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


def _has_searched_rows(grid: Grid) -> bool:
    return len(grid.rows) == SEARCHED_ROWS


def _likelihood(grid: Grid, options: ReadOptions) -> int:
    """0 for an empty sheet, 1 for one with no table, and more for each sign of the right table."""
    index = header_index_of(grid, options)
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
