"""Gives criteria their directions, weights, levels, ranges and units, from rows and options."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import NUMERIC_SETTINGS, ColumnChoices
from topsis_rad.spreadsheets.columns.setting_checks import check_settings
from topsis_rad.spreadsheets.findings import FindingCollector, spoken
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow, single_line_of
from topsis_rad.spreadsheets.numbers.grading import parse_with_grades
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.numerals import is_currency, parse_numeral, same_unit
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import MAX_KEY_LENGTH, number, quote

_MAX_UNIT_LENGTH = MAX_KEY_LENGTH // 4
_DIRECTION_BY_SIGN = {1.0: "benefit", -1.0: "cost"}
_PERCENTAGE = re.compile(r"(?<![\d.,])([0-9]{1,3}(?:[.,][0-9]{1,4})?) ?%")


def setting_series(
    criteria: Sequence[Column], rows: Mapping[str, GridRow], choices: ColumnChoices
) -> dict[str, CellSeries]:
    """The rows of numbers by kind. Cells that an option overrules are not selected."""
    series_by_kind = {}
    for kind in NUMERIC_SETTINGS:
        if kind in rows and criteria:
            cells = [_setting_cell(rows[kind], column, kind) for column in criteria]
            series_by_kind[kind] = CellSeries(
                cells,
                parse_cells(cells),
                [rows[kind].number] * len(cells),
                [column.index for column in criteria],
                np.array([column.index not in choices.settings[kind] for column in criteria]),
                f"is not a number, but this is the {spoken(kind)} row. Correct it, or set "
                f"`keep_row={rows[kind].number}` if the row is a supplier.",
            )
    return series_by_kind


def _setting_cell(row: GridRow, column: Column, kind: str) -> Cell:
    """A criterion's cell in a setting row. A level that is a grade becomes its number."""
    cell = row.cell(column.index)
    if kind == "weight" or not column.grades:
        return cell
    parsed, _ = parse_with_grades([cell], column.grades, {})
    is_grade = abs(parsed.with_point[0]) <= MAX_MAGNITUDE and parse_cells([cell]).non_numbers
    return float(parsed.with_point[0]) if is_grade else cell


def apply_settings(
    criteria: Sequence[Column],
    rows: Mapping[str, GridRow],
    series_by_kind: Mapping[str, CellSeries],
    choices: ColumnChoices,
    reader: ValueReader,
    findings: FindingCollector,
    *,
    is_grouped: bool,
) -> None:
    """Set and check each criterion's direction, unit and numbers. Options overrule rows."""
    for column in criteria:
        column.direction = _direction(column, rows.get("direction"), choices, findings)
        if "unit" in rows and not words.is_missing(
            words.fold(unit := rows["unit"].cell(column.index))
        ):
            column.unit = (
                column.unit or single_line_of(unit).strip("()[]")[:_MAX_UNIT_LENGTH] or None
            )
    for kind in NUMERIC_SETTINGS:
        if series := series_by_kind.get(kind):
            read_setting(kind, criteria, series, reader, findings)
        for column in criteria:
            if column.index in choices.settings[kind]:
                setattr(column, kind, choices.settings[kind][column.index])
    if all(column.weight is None for column in criteria):
        _take_weights_from_headers(criteria, findings, is_grouped)
    check_settings(criteria, rows, findings, is_grouped=is_grouped)


def read_setting(
    kind: str,
    criteria: Sequence[Column],
    series: CellSeries,
    reader: ValueReader,
    findings: FindingCollector,
) -> None:
    """Give each criterion its number in a setting row, if it has one."""
    values = reader.read(series, has_one_unit=kind == "weight").values.tolist()
    for position, (column, value) in enumerate(zip(criteria, values, strict=True)):
        if series.selected[position] and not math.isnan(value):
            setattr(column, kind, value)
            if kind != "weight":
                _check_level_unit(column, value, series, position, findings)


def percentage_in(text: str) -> float | None:
    """The number in a heading such as "Price (60%)"."""
    found = _PERCENTAGE.search(text)
    return float(found[1].replace(",", ".")) if found else None


def _take_weights_from_headers(
    criteria: Sequence[Column], findings: FindingCollector, is_grouped: bool
) -> None:
    """Take the weights from headers such as "Price (60%)", if they add up to 100%."""
    percentages = [
        found for column in criteria if (found := percentage_in(column.header)) is not None
    ]
    if len(percentages) < 2:
        return
    if len(percentages) == len(criteria) and math.isclose(sum(percentages), 100, abs_tol=1):
        for column, percentage in zip(criteria, percentages, strict=True):
            column.weight = percentage
        code, detail = "weights_from_headers", "are taken as the weights. For others"
    elif is_grouped:
        # They may yet add up within each group.
        return
    else:
        code = "weights_assumed"
        detail = "do not share out 100% among all criteria, so all weigh the same. To weigh them"
    findings.warn(
        code,
        f"The percentages in the headers {detail}, add a Weight row or set `weight=HEADER:number`.",
        option="weight",
    )


def _direction(
    column: Column, row: GridRow | None, choices: ColumnChoices, findings: FindingCollector
) -> str | None:
    if column.index in choices.directions or row is None:
        return choices.directions.get(column.index)
    cell = row.cell(column.index)
    if words.fold(cell) in words.TARGETS:
        return "target"
    # A column's number format makes -1,00 or ($1) of a -1.
    numeral = parse_numeral(cell)
    signs = (
        [_DIRECTION_BY_SIGN[reading] for reading in numeral[:2] if reading in _DIRECTION_BY_SIGN]
        if numeral
        else []
    )
    direction = words.DIRECTIONS.get(words.fold(cell), signs[0] if signs else None)
    if direction is None:
        cause = (
            f"{quote(single_line_of(cell))} is no direction"
            if cell != ""
            else "It has no direction"
        )
        findings.error(
            "unknown_direction",
            f"{cause}. Write + or -, 1 or -1, max or min, benefit or cost, b or nb, or target; "
            f"or set `cost={column.reference}` or `benefit={column.reference}`. If the row is a "
            f"supplier, set `keep_row={row.number}`.",
            row=row.number,
            column=column.index,
            option="cost",
        )
    return direction


def _check_level_unit(
    column: Column, level: float, series: CellSeries, position: int, findings: FindingCollector
) -> None:
    """Report a level that is not in its column's unit.

    A level of 0.9 beside 97.5%, or of 90% beside 0.975, would pass or veto everyone.
    """
    unit, highest = (
        series.parsed.units[position] if series.parsed.units else "",
        column.maximum or 0,
    )
    if unit and column.unit:
        clashes = not same_unit(unit, column.unit)
    elif unit:
        clashes = unit == "%" and highest <= 1 < level
    else:
        clashes = column.unit == "%" and 0 < level <= 1 and (column.minimum or 0) > 10
    if clashes:
        what = "currency" if is_currency(unit) else "unit"
        findings.error(
            "mixed_units",
            f"The level {quote(single_line_of(series.cells[position]))} is not in the {what} of "
            f"the column, whose values reach {number(highest)}{column.unit or ''}. Write both in "
            "the same way.",
            row=series.rows[position],
            column=column.index,
        )
