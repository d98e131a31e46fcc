"""Finds the columns that hold the lines' dates, suppliers, references and quantities."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import (
    ColumnChoices,
    refuse_calendar_options,
    refuse_criterion_options,
    resolve_choices,
)
from topsis_rad.spreadsheets.coded.cells import CodedCells, CodedRows
from topsis_rad.spreadsheets.columns.key_columns import KeyColumns, LineHints, find_key_columns
from topsis_rad.spreadsheets.dates.date_columns import heads_dates, holds_dates
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.grid import Grid, single_line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.lines import line_headers
from topsis_rad.spreadsheets.options import Destination, ReadOptions
from topsis_rad.spreadsheets.outline import columns_with_other_roles
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True)
class LineOutline:
    """A table of lines without its rows. An integer is a column's index."""

    headers: Headers
    choices: ColumnChoices
    key_columns: KeyColumns
    # Maps each stored key to how it would be read from a cell.
    tidied_keys: dict[str, str]
    date: int | None
    is_date_in_doubt: bool
    other_dates: Set[int]
    references: Sequence[int]
    # The columns that an option, or else their header, makes the quantity. One at most is used.
    quantities: Sequence[int]


def find_line_outline(
    top: Grid,
    header_index: int,
    body: CodedRows,
    options: ReadOptions,
    destination: Destination | None,
    findings: FindingCollector,
) -> LineOutline:
    """Outline a table, of which `top` has the first rows. Raises for a bad option."""
    headers = read_headers(top, header_index)
    findings.headers = headers.texts
    if destination:
        refuse_calendar_options(options)
        refuse_criterion_options(options)
    choices = resolve_choices(options, headers)
    named = _named_columns(options, headers, choices)
    taken = columns_with_other_roles(headers, choices, destination)
    free = [
        column
        for column in range(len(headers.texts))
        if column not in taken and all(column not in each for each in named.values())
    ]
    dates = [column for column in free if _holds_dates(headers.texts[column], body.columns[column])]
    date = next(iter(named["date_column"]), None)
    if date is None and body:
        date = _pick_date(dates, free, headers, findings)
    references = (
        named["reference_column"]
        or [column for column in free if line_headers.heads_references(headers.texts[column])][:1]
    )
    quantities = named["quantity_column"] or [
        column for column in free if line_headers.heads_quantities(headers.texts[column])
    ]
    taken |= {*dates, *named["date_column"], *references, *quantities}
    tidied_keys = {key: single_line_of(key) for key in (destination.keys if destination else ())}
    hints = LineHints(
        [line_headers.plain_header(text) for text in headers.texts],
        {
            column
            for column in free
            if _is_unlikely_key(headers.texts[column], body.columns[column])
        },
    )
    key_columns = find_key_columns(
        headers, body[:SEARCHED_ROWS], options, taken, set(tidied_keys.values()), findings, hints
    )
    return LineOutline(
        headers=headers,
        choices=choices,
        key_columns=key_columns,
        tidied_keys=tidied_keys,
        date=date,
        is_date_in_doubt=len(dates) > 1 and not named["date_column"],
        other_dates={*dates} - {date},
        references=references,
        quantities=quantities,
    )


def _named_columns(
    options: ReadOptions, headers: Headers, choices: ColumnChoices
) -> dict[str, list[int]]:
    """The columns that options name, by option. Raises if two give one column different roles."""
    given = {
        "key_column": [options.key_column],
        "name_column": [options.name_column],
        "date_column": [options.date_column],
        "quantity_column": [options.quantity_column],
    }
    named = {
        option: [headers.find(option, each) for each in references if each is not None]
        for option, references in given.items()
    }
    parts = [headers.find("reference_column", each) for each in options.reference_column]
    named["reference_column"] = list(dict.fromkeys(parts))
    left_out = choices.ignored | choices.attributes
    suppliers = {*named["key_column"], *named["name_column"]}
    # A quantity may be scored too, and a supplier or a date may be part of a reference.
    for option, others in (
        ("date_column", left_out | suppliers | choices.scored),
        ("quantity_column", left_out | suppliers | {*named["date_column"]}),
        ("reference_column", left_out | choices.scored | {*named["quantity_column"]}),
    ):
        if both := others & {*named[option]}:
            raise bad_option(
                option,
                f"`{option}=` names the column {quote(headers.reference(min(both)))}, to which "
                "another option gives another role. Remove one of them.",
            )
    return named


def _holds_dates(header: str, cells: CodedCells) -> bool:
    return holds_dates(header, cells[np.flatnonzero(cells.is_filled)[:SEARCHED_ROWS]])


def _pick_date(
    dates: Sequence[int], free: Sequence[int], headers: Headers, findings: FindingCollector
) -> int | None:
    """The one column of dates. Of several, the first, so that the rest can be previewed."""
    if len(dates) > 1:
        references = [headers.reference(column) for column in dates]
        choices = " or ".join(f"`date_column={each}`" for each in references[:5])
        findings.error(
            "ambiguous_date_column",
            f"The columns {quote_all(references)} each hold dates. Say which one puts a line in "
            f"its period: {choices}.",
            option="date_column",
        )
    if dates:
        return dates[0]
    headed = [headers.reference(column) for column in free if heads_dates(headers.texts[column])]
    findings.error(
        "no_date_column",
        "No column holds dates, such as 2026-03-31 or 31.03.2026, and each line needs one. Add "
        f"such a column, or say which it is, as in `date_column={(headed or ['HEADER'])[0]}`.",
        option="date_column",
    )
    return None


def _is_unlikely_key(header: str, cells: CodedCells) -> bool:
    """Whether a column rather tells lines apart, or nothing, than suppliers."""
    if words.SUPPLIER_WORDS.intersection(line_headers.plain_header(header).split()):
        return False
    # A bare ID or Code may be the supplier's.
    is_of_lines = line_headers.identifies_lines(header) and not words.names_supplier(header)
    return is_of_lines or not 1 < np.count_nonzero(np.bincount(cells.codes)) < 0.9 * len(cells)
