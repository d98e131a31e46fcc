"""Chooses each column's decimal mark and unit, and gives its values or reports its faults."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Flags, Floats
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Cell, text_of
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.numbers.numerals import is_currency, same_unit
from topsis_rad.text import number, quote, quote_all

_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class CellSeries:
    """Cells that are read together: a criterion's column, or a row of weights or levels."""

    cells: Sequence[Cell]
    parsed: ParsedCells
    rows: Sequence[int]
    columns: Sequence[int]
    # Cells that are not selected, as by a filter, help to infer the mark but cause no errors.
    selected: Flags
    # The end of the message for a cell that is not a number.
    advice: str


@dataclass(frozen=True)
class SeriesValues:
    """The values of a `CellSeries`, NaN where missing or faulty, and their mark and unit."""

    values: Floats
    decimal: str | None
    unit: str | None


class ValueReader:
    """Reads each series of a file as values.

    A series is read with the decimal mark that the user chose, or else the one that its own cells
    show, or else the one that the other series agree on (a borrowed mark).
    """

    def __init__(
        self,
        all_series: Iterable[CellSeries],
        chosen_mark: str | None,
        is_comma_separated: bool,
        findings: FindingCollector,
    ) -> None:
        marks = {mark for series in all_series if (mark := series.parsed.decimal_mark)}
        self._chosen_mark = chosen_mark
        self._findings = findings
        self._may_assume = is_comma_separated and not marks
        self._is_borrowed = not chosen_mark and len(marks) == 1
        self.decimal = chosen_mark or (marks.pop() if len(marks) == 1 else None)

    def read(self, series: CellSeries, *, has_one_unit: bool = True) -> SeriesValues:
        """Return the series' values, and report each selected cell that cannot be read."""
        mark = (
            self._chosen_mark
            or series.parsed.decimal_mark
            or self.decimal
            or self._assume_or_ask_for_mark(series)
        )
        values = series.parsed.values_with(mark) + 0.0
        if self.decimal and self._is_borrowed and not series.parsed.decimal_mark:
            self._warn_if_borrowed_mark_misfits(series, values)
        self.check_non_numbers(series)
        for index in _first_indices(series.parsed.is_number & np.isnan(values) & series.selected):
            whose = (
                f"`decimal={mark}` asks for" if self._chosen_mark else "the others around it have"
            )
            self._error(
                series,
                index,
                "mixed_number_styles",
                f"is not written with the decimal {_MARK_NAMES[mark or '.']} that {whose}. Write "
                "all numbers in one style.",
                "decimal",
            )
        too_large = abs(values) > MAX_MAGNITUDE
        for index in _first_indices(too_large & series.selected):
            self._error(series, index, "number_too_large", "is too large: the limit is 1e300.")
        values[too_large] = np.nan
        return SeriesValues(
            values, mark, self._common_unit(series, values) if has_one_unit else None
        )

    def _assume_or_ask_for_mark(self, series: CellSeries) -> str | None:
        """Settle the mark of ambiguous cells when nothing in the file shows it.

        A comma-separated file is assumed to have decimal points. Otherwise it is an error.
        """
        doubtful = _first_indices(series.parsed.is_ambiguous & series.selected)
        if not doubtful:
            return None
        index = doubtful[0]
        with_point, with_comma = (
            number(series.parsed.with_point[index]),
            number(series.parsed.with_comma[index]),
        )
        if not self._may_assume:
            self._error(
                series,
                index,
                "ambiguous_number",
                f"is {with_point} with a decimal point and {with_comma} with a decimal comma, and "
                "the file does not show which it uses. Set `decimal=.` or `decimal=,`.",
                "decimal",
            )
            return None
        self.decimal = "."
        self._findings.warn(
            "decimal_assumed",
            f"{quote(text_of(series.cells[index]))} was read as {with_point}, since commas "
            f"separate the cells. If it is {with_comma}, set `decimal=,`.",
            row=series.rows[index],
            column=series.columns[index],
            option="decimal",
        )
        return "."

    def _warn_if_borrowed_mark_misfits(self, series: CellSeries, values: Floats) -> None:
        """Warn if the other columns' mark makes a value far smaller than its neighbours.

        Beside 980, 1.250 may well be 1250, whatever mark the other columns have.
        """
        is_ambiguous = series.parsed.is_ambiguous
        plain = abs(values[series.parsed.is_number & ~is_ambiguous])
        is_far_smaller = (
            is_ambiguous & series.selected & (abs(values) * 30 < plain.min(initial=np.inf))
        )
        for index in _first_indices(is_far_smaller)[:1] if len(plain) else []:
            self._findings.warn(
                "decimal_assumed",
                f"{quote(text_of(series.cells[index]))} was read as {number(values[index])}, "
                "in the style of the other columns, but is far below others in its own. If its "
                "mark stands between thousands, take it out.",
                row=series.rows[index],
                column=series.columns[index],
            )

    def check_non_numbers(self, series: CellSeries) -> None:
        """Report the selected cells that are no numbers, whatever the decimal mark."""
        for index in islice(
            (index for index in series.parsed.non_number_places if series.selected[index]),
            MAX_FAULTS,
        ):
            if series.cells[index] == UNCALCULATED:
                self._findings.error(
                    "uncalculated_formula",
                    "The formula has no saved result. Open the workbook in a spreadsheet program, "
                    "let it recalculate, and save it again.",
                    row=series.rows[index],
                    column=series.columns[index],
                )
            elif index and series.rows[index] > series.rows[index - 1] + 1:
                advice = (
                    f"If another table starts in this row, set `last_row={series.rows[index] - 1}`."
                )
                self._error(series, index, "not_a_number", f"{series.advice} {advice}")
            else:
                self._error(series, index, "not_a_number", series.advice)

    def _common_unit(self, series: CellSeries, values: Floats) -> str | None:
        """Return the series' unit, and report the cells that have another.

        Zero is the same in every unit, and a currency sign may be left off.
        """
        if not series.parsed.units:
            return None
        units = series.parsed.units
        is_nonzero = series.selected & (abs(values) > 0)
        tally = Counter(compress(units, is_nonzero.tolist()))
        shown = [unit for unit, _ in tally.most_common() if unit]
        if not shown:
            return None
        usual = "" if tally[""] > tally[shown[0]] and not is_currency(shown[0]) else shown[0]
        odd = {
            unit
            for unit in tally
            if not same_unit(unit, usual) and (unit or not is_currency(usual))
        }
        for index in (
            _first_indices(is_nonzero & np.array([unit in odd for unit in units])) if odd else []
        ):
            self._error(
                series,
                index,
                "mixed_units",
                f"has {_unit_text(units[index])}, but others around it have {_unit_text(usual)}. "
                "Units are not converted: write all in one.",
            )
        return usual or None

    def _error(
        self, series: CellSeries, index: int, code: str, fault: str, option: str | None = None
    ) -> None:
        detail = f"{quote(text_of(series.cells[index]))} {fault}"
        self._findings.error(
            code, detail, row=series.rows[index], column=series.columns[index], option=option
        )


def advice_for_non_numbers(reference: str, grades: Iterable[str] | None, is_stored: bool) -> str:
    """The end of the message for a cell of a criterion that is not a number or a grade."""
    if grades:
        more = (
            f"add `grade=LABEL:number`; if the column is no criterion, set `attribute={reference}`"
        )
        more = "add the grade to the criterion" if is_stored else more
        return f"is not a number or one of the grades {quote_all(grades)}. Correct it, or {more}."
    return (
        "is not a number. Correct it, or empty the cell if the value is unknown. If the column is "
        f"no criterion, set `attribute={reference}`; if its words are grades, `grade=LABEL:number`."
    )


def _unit_text(unit: str) -> str:
    return f"the unit {quote(unit)}" if unit else "no unit"


def _first_indices(flags: Flags) -> list[int]:
    """The indices of the first true flags, as many as a reply can list."""
    return [int(index) for index in np.flatnonzero(flags)[:MAX_FAULTS]]
