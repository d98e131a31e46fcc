"""The reader's findings: errors, which stop an import, and warnings, which do not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.errors import MAX_FAULTS, Fault, InvalidError, pointer, summarize
from topsis_rad.spreadsheets.formats.grid import column_letter
from topsis_rad.text import quote


@dataclass(frozen=True)
class Finding:
    """An error or a warning. `column` is a letter, and `option` is the one that settles it."""

    code: str
    detail: str
    row: int | None = None
    column: str | None = None
    option: str | None = None
    criterion: str | None = None


@dataclass
class FindingCollector:
    """Collects errors and warnings, so that one reply lists all that needs mending.

    Each message is prefixed with its place: the sheet, the row and the column.
    """

    sheet: str | None = None
    headers: Sequence[str] = ()
    errors: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    def error(
        self,
        code: str,
        detail: str,
        *,
        row: int | None = None,
        column: int | None = None,
        option: str | None = None,
    ) -> None:
        if len(self.errors) < MAX_FAULTS:
            self.errors.append(self._finding(code, detail, row, column, option))

    def warn(
        self,
        code: str,
        detail: str,
        *,
        row: int | None = None,
        column: int | None = None,
        option: str | None = None,
        criterion: str | None = None,
    ) -> None:
        self.warnings.append(self._finding(code, detail, row, column, option, criterion))

    def as_error(self) -> InvalidError:
        """Return one exception that lists the collected errors. There must be at least one."""
        return InvalidError(
            summarize([error.detail for error in self.errors]),
            code=self.errors[0].code,
            faults=[Fault(pointer(error.option or "file"), error.detail) for error in self.errors],
        )

    def _finding(
        self,
        code: str,
        detail: str,
        row: int | None,
        column: int | None,
        option: str | None,
        criterion: str | None = None,
    ) -> Finding:
        if place := self._place(row, column):
            detail = f"{place[0].upper()}{place[1:]}: {detail}"
        shown_column = None if column is None else column_letter(column)
        return Finding(code, detail, row, shown_column, option, criterion)

    def _place(self, row: int | None, column: int | None) -> str:
        parts = [] if self.sheet is None else [f"sheet {quote(self.sheet)}"]
        if row is not None:
            parts.append(f"row {row}")
        if column is not None:
            header = self.headers[column] if column < len(self.headers) else ""
            parts.append(
                f"column {column_letter(column)}" + (f" ({quote(header)})" if header else "")
            )
        return ", ".join(parts)


def bad_option(option: str, detail: str) -> InvalidError:
    """Return the error for an option whose value cannot be used."""
    return InvalidError.at(pointer(option), detail, code="invalid_option")


def option_number(option: str, text: str) -> float:
    """Return the number in an option's value, or raise."""
    try:
        value = math.nan if "_" in text else float(text)
    except ValueError:
        value = math.nan
    if not abs(value) <= MAX_MAGNITUDE:
        raise bad_option(
            option, f"{quote(text)} in `{option}=` is not a number. Write it plainly, as 1250.5."
        )
    return value + 0.0


def spoken(kind: str) -> str:
    """Spell a kind of setting for a message, as in "upper veto"."""
    return kind.replace("_", " ")


def counted(amount: int, noun: str) -> str:
    """Spell an amount with its noun, as in "1 row" and "1,200 rows"."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def list_rows(numbers: Sequence[int]) -> str:
    """Spell row numbers for a message, as in "rows 3, 4". Only the first ten are listed."""
    shown, others = numbers[:10], numbers[10:]
    more = f" and {len(others):,} more" if others else ""
    return ("row " if len(numbers) == 1 else "rows ") + ", ".join(map(str, shown)) + more


def warn_of_no_levels(rule: str, option: str, findings: FindingCollector) -> None:
    """Warn that a rule, which is part of a profile, does nothing in a table with no levels."""
    findings.warn(
        "rule_ignored",
        f"{rule} has no effect, since there are no levels. Add rows named Veto and Desired, or "
        "set `veto=HEADER:n` and `desired=HEADER:n`.",
        option=option,
    )
