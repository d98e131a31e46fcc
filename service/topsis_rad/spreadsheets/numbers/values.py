"""Settles each column's decimal mark and unit, and gives its values or says what is wrong."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Flags, Floats
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets.findings import Findings
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Cell, text_of
from topsis_rad.spreadsheets.numbers.number_columns import Figures
from topsis_rad.spreadsheets.numbers.numerals import is_currency, same_unit
from topsis_rad.text import number, quote, quote_all

_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Run:
    """Cells that are read together: a criterion's column, or a row of weights or levels."""

    cells: Sequence[Cell]
    figures: Figures
    rows: Sequence[int]
    columns: Sequence[int]
    # Cells that a filter leaves out still tell the number style, but raise no errors.
    wanted: Flags
    # What to do about a word.
    cure: str


@dataclass(frozen=True)
class Values:
    values: Floats
    decimal: str | None
    unit: str | None


class ValueReader:
    def __init__(
        self, runs: Iterable[Run], chosen: str | None, is_comma_separated: bool, findings: Findings
    ) -> None:
        marks = {mark for run in runs if (mark := run.figures.mark)}
        self._chosen = chosen
        self._findings = findings
        self._may_assume = is_comma_separated and not marks
        self._is_borrowed = not chosen and len(marks) == 1
        self.decimal = chosen or (marks.pop() if len(marks) == 1 else None)

    def read(self, run: Run, *, has_one_unit: bool = True) -> Values:
        mark = self._chosen or run.figures.mark or self.decimal or self._undecided(run)
        values = run.figures.read(mark) + 0.0
        if self.decimal and self._is_borrowed and not run.figures.mark:
            self._doubt_borrowed_mark(run, values)
        self._check_words(run)
        for at in _first(run.figures.is_number & np.isnan(values) & run.wanted):
            whose = f"`decimal={mark}` asks for" if self._chosen else "the others around it have"
            self._error(
                run,
                at,
                "mixed_number_styles",
                f"is not written with the decimal {_MARK_NAMES[mark or '.']} that {whose}. Write "
                "all numbers in one style.",
                "decimal",
            )
        too_large = abs(values) > MAX_MAGNITUDE
        for at in _first(too_large & run.wanted):
            self._error(run, at, "number_too_large", "is too large: the limit is 1e300.")
        values[too_large] = np.nan
        return Values(values, mark, self._unit(run, values) if has_one_unit else None)

    def _undecided(self, run: Run) -> str | None:
        doubtful = _first(run.figures.is_ambiguous & run.wanted)
        if not doubtful:
            return None
        at = doubtful[0]
        with_point, with_comma = (
            number(run.figures.with_point[at]),
            number(run.figures.with_comma[at]),
        )
        if not self._may_assume:
            self._error(
                run,
                at,
                "ambiguous_number",
                f"is {with_point} with a decimal point and {with_comma} with a decimal comma, and "
                "the file does not show which it uses. Set `decimal=.` or `decimal=,`.",
                "decimal",
            )
            return None
        self.decimal = "."
        self._findings.warn(
            "decimal_assumed",
            f"{quote(text_of(run.cells[at]))} was read as {with_point}, since commas separate the "
            f"cells. If it is {with_comma}, set `decimal=,`.",
            row=run.rows[at],
            column=run.columns[at],
            option="decimal",
        )
        return "."

    def _doubt_borrowed_mark(self, run: Run, values: Floats) -> None:
        """Beside 980, 1.250 may well be 1250, whatever mark the other columns have."""
        is_ambiguous = run.figures.is_ambiguous
        plain = abs(values[run.figures.is_number & ~is_ambiguous])
        dwarfed = is_ambiguous & run.wanted & (abs(values) * 30 < plain.min(initial=np.inf))
        for at in _first(dwarfed)[:1] if len(plain) else []:
            self._findings.warn(
                "decimal_assumed",
                f"{quote(text_of(run.cells[at]))} was read as {number(values[at])}, in the style "
                "of the other columns, but is far below others in its own. If its mark stands "
                "between thousands, take it out.",
                row=run.rows[at],
                column=run.columns[at],
            )

    def _check_words(self, run: Run) -> None:
        for at in islice((at for at in run.figures.words if run.wanted[at]), MAX_FAULTS):
            if run.cells[at] == UNCALCULATED:
                self._findings.error(
                    "uncalculated_formula",
                    "The formula has no saved result. Open the workbook in a spreadsheet program, "
                    "let it recalculate, and save it again.",
                    row=run.rows[at],
                    column=run.columns[at],
                )
            elif at and run.rows[at] > run.rows[at - 1] + 1:
                cure = f"If another table starts in this row, set `last_row={run.rows[at] - 1}`."
                self._error(run, at, "not_a_number", f"{run.cure} {cure}")
            else:
                self._error(run, at, "not_a_number", run.cure)

    def _unit(self, run: Run, values: Floats) -> str | None:
        """One unit for the run. Zero is the same in all, and a currency sign may be left off."""
        if not run.figures.units:
            return None
        units = run.figures.units
        telling = run.wanted & (abs(values) > 0)
        tally = Counter(compress(units, telling.tolist()))
        shown = [unit for unit, _ in tally.most_common() if unit]
        if not shown:
            return None
        usual = "" if tally[""] > tally[shown[0]] and not is_currency(shown[0]) else shown[0]
        odd = {
            unit
            for unit in tally
            if not same_unit(unit, usual) and (unit or not is_currency(usual))
        }
        for at in _first(telling & np.array([unit in odd for unit in units])) if odd else []:
            self._error(
                run,
                at,
                "mixed_units",
                f"has {_unit_text(units[at])}, but others around it have {_unit_text(usual)}. "
                "Units are not converted: write all in one.",
            )
        return usual or None

    def _error(self, run: Run, at: int, code: str, fault: str, option: str | None = None) -> None:
        detail = f"{quote(text_of(run.cells[at]))} {fault}"
        self._findings.error(code, detail, row=run.rows[at], column=run.columns[at], option=option)


def cure_for_words(reference: str, grades: Iterable[str] | None, is_stored: bool) -> str:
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


def _first(flags: Flags) -> list[int]:
    return [int(at) for at in np.flatnonzero(flags)[:MAX_FAULTS]]
