"""How a number is shown, alike in a text and in a spreadsheet's cell."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Self

from topsis_rad.text import number

# A spreadsheet shows no more digits than these.
MOST_DIGITS = 15

_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)
_LONGEST_LABEL = 80


@dataclass(frozen=True)
class Notation:
    """A number of decimals, with thousands marks. A value that has a label is shown by it."""

    decimals: int = 0
    is_percent: bool = False
    labels: Mapping[float, str] = field(default_factory=dict)

    def text(self, value: float) -> str:
        if value in self.labels:
            return self.labels[value]
        if self.is_percent:
            return f"{rounded(value, self.decimals + 2):.{self.decimals}%}"
        if self._is_out_of_reach(value):
            return number(value)
        return f"{rounded(value + 0.0, self.decimals):,f}"

    def code(self, value: float) -> str:
        """The number format that makes a spreadsheet show a value as `text` does."""
        if self._is_out_of_reach(value):
            return "0.0##############E+0"
        fraction = "." * bool(self.decimals) + "0" * self.decimals
        plain = f"0{fraction}%" if self.is_percent else f"#,##0{fraction}"
        label = self.labels.get(value)
        if label is None or len(label) > _LONGEST_LABEL or not label.isprintable():
            return plain
        literal = '"' + label.replace('"', '"\\""') + '"'
        # Under a condition, some programs put a negative number's sign before its label.
        return f"{plain};{literal}" if value < 0 else f"[={number(value)}]{literal};{plain}"

    def with_decimals(self, decimals: int) -> Self:
        return self if decimals == self.decimals else replace(self, decimals=decimals)

    def _is_out_of_reach(self, value: float) -> bool:
        """Whether it is too large for digits, or so small that it would read as zero."""
        is_tiny = 0 < abs(value) < 10.0**-MOST_DIGITS and not self.is_percent
        return is_tiny or abs(value) >= 10.0**MOST_DIGITS


WHOLE, SCORE, PERCENT = Notation(), Notation(4), Notation(1, is_percent=True)


class Figure(float):
    """A number with a notation of its own, whatever its column's. A flagged one is highlighted."""

    __slots__ = ("is_flagged", "notation")
    notation: Notation
    is_flagged: bool

    @classmethod
    def of(cls, value: float, notation: Notation, is_flagged: bool = False) -> Self:
        figure = cls(value)
        figure.notation, figure.is_flagged = notation, is_flagged
        return figure

    def __str__(self) -> str:
        return self.notation.text(float(self))


def rounded(value: float, decimals: int) -> Decimal:
    """Round as a spreadsheet does: the number as it is written, and a half away from zero."""
    return _ROUNDING.quantize(Decimal(repr(float(value))), Decimal(1).scaleb(-decimals))
