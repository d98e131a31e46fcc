"""What a table's first rows settle: its header, its key column, and the columns in the options."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import ColumnChoices, refuse_criterion_options, resolve_choices
from topsis_rad.spreadsheets.columns.key_columns import KeyColumns, find_key_columns
from topsis_rad.spreadsheets.dates.date_columns import holds_dates
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Grid, GridRow, single_line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS, find_header
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.options import Destination, ReadOptions


@dataclass(frozen=True)
class Outline:
    """A table without its rows. `header_index` is the header's place in the grid's rows."""

    header_index: int
    headers: Headers
    choices: ColumnChoices
    key_columns: KeyColumns
    # Maps each stored key to how it would be read from a cell: without no-break spaces, say.
    tidied_keys: dict[str, str]
    # The first rows under the header.
    sample: Sequence[GridRow]

    @cached_property
    def has_dates(self) -> bool:
        """Whether some column holds dates, so that the rows may be order lines."""
        return any(
            holds_dates(header, [row.cell(column) for row in self.sample])
            for column, header in enumerate(self.headers.texts)
        )


def find_outline(
    grid: Grid,
    header_index: int,
    options: ReadOptions,
    destination: Destination | None,
    findings: FindingCollector,
) -> Outline:
    """Outline the grid's table. Raises for a bad option."""
    headers = read_headers(grid, header_index)
    findings.headers = headers.texts
    choices = resolve_choices(options, headers)
    if destination:
        refuse_criterion_options(options)
    tidied_keys = {key: single_line_of(key) for key in (destination.keys if destination else ())}
    sample = grid.rows[header_index + 1 : header_index + 1 + SEARCHED_ROWS]
    key_columns = find_key_columns(
        headers,
        sample,
        options,
        columns_with_other_roles(headers, choices, destination),
        set(tidied_keys.values()),
        findings,
    )
    return Outline(header_index, headers, choices, key_columns, tidied_keys, sample)


def header_index_of(grid: Grid, options: ReadOptions) -> int | None:
    """The header's index in `grid.rows`, or None if there is no header."""
    if options.header_row is None:
        return find_header(grid.rows)
    return next(
        (index for index, row in enumerate(grid.rows) if row.number == options.header_row), None
    )


def refuse_no_table(grid: Grid, options: ReadOptions, findings: FindingCollector) -> NoReturn:
    """Raise the error for a grid with no header."""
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


def columns_with_other_roles(
    headers: Headers, choices: ColumnChoices, destination: Destination | None
) -> set[int]:
    """The columns that cannot be the key or the name, unless an option says so."""
    stored = destination.criteria if destination else ()
    names = {words.squeeze(name) for each in stored for name in (each.key, each.name) if name}
    matched = {column for column, text in enumerate(headers.texts) if words.squeeze(text) in names}
    return matched.union(choices.scored, choices.ignored, choices.attributes)
