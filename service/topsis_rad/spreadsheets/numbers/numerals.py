"""Reads one cell as a number, both ways: with a decimal point and with a decimal comma."""

import math
import re
from typing import NamedTuple

from topsis_rad.spreadsheets.formats.grid import Amount, Cell, text_of

_CURRENCY_CODES = (
    "EUR USD GBP CHF JPY CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF RON BGN TRY RUB UAH BRL "
    "MXN ARS CLP COP ZAR NGN KES EGP AED SAR ILS SGD HKD TWD KRW THB MYR IDR PHP VND PKR"
)
_CURRENCY = (
    rf"[A-Z]{{0,2}}\$|[€£¥₹₩₽₺₪₫฿₴₦₱]|{_CURRENCY_CODES.replace(' ', '|')}|kr\.?|zł|Kč|Ft|Rs\.?|Fr\."
)
_IS_CURRENCY = re.compile(_CURRENCY)
_SAME_UNIT = {"EUR": "€", "USD": "$", "US$": "$", "GBP": "£", "JPY": "¥", "INR": "₹", "kr.": "kr"}
_PLAIN_SIGNS = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2013\u2012\u2010\u2011", "-"),
        **dict.fromkeys("\u00a0\u202f\u2009\u2007", " "),
        **dict.fromkeys("\u2019\u02bc", "'"),
        # Full-width forms. NFKC would do these, but would also turn 10² into 102.
        **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},
        "\uffe5": "¥",
    }
)
_NUMERAL = re.compile(
    rf"""(?P<before>[-+(\ ]*) (?:(?P<currency>{_CURRENCY}|%) (?P<between>[-+(\ ]*))?
    (?P<digits>[.,]?[0-9](?:[0-9.,'\ ]*[0-9])?) (?P<exponent>[eE][-+]?[0-9]{{1,3}})?
    (?P<whole>[.,]-{{1,2}})? (?P<closing>[-)]?)
    (?:\ *(?P<sign>{_CURRENCY}|[kKM]€|%|‰|°[CF]?|kg|km|mm|cm|ppm|days?|d|h)
      | \ +(?P<word>[^\W\d_]{{1,20}}\.?))?
    (?P<per>\ ?/\ ?[^\W\d_]{{1,10}})? (?P<after>[-)\ ]*)""",
    re.VERBOSE,
)
_SIGNS = {"": 1.0, "+": 1.0, "-": -1.0, "()": -1.0}
_MONTH = re.compile(
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}", re.IGNORECASE | re.ASCII
)
_MAX_LENGTH = 400


def _number_style(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<mark>[{group}' ])\d{{3}}(?:(?P=mark)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(?:\d*|{thousands}{lakhs})(?:[{decimal}]\d+)?")


_POINT_STYLE, _COMMA_STYLE = _number_style(".", ","), _number_style(",", ".")
_POINT_DIGITS = str.maketrans("", "", ",' ")
_COMMA_DIGITS = str.maketrans(",", ".", ".' ")


class Numeral(NamedTuple):
    """A cell's value with each decimal mark, and its unit. NaN if the text rules a mark out."""

    with_point: float
    with_comma: float
    unit: str = ""


def parse_numeral(cell: Cell) -> Numeral | None:
    """Parse a cell such as "($1,234.50)" or "12 days". None if it is no number."""
    if not isinstance(cell, str):
        unit = cell.unit if isinstance(cell, Amount) else ""
        return None if math.isnan(cell) else Numeral(cell, cell, unit)
    text = text_of(cell)
    if not text.isascii():
        text = text.translate(_PLAIN_SIGNS)
    found = _NUMERAL.fullmatch(text) if len(text) <= _MAX_LENGTH else None
    if not found:
        return None
    before, currency, between, digits, exponent, whole, closing, *units, after = found.groups("")
    unit, word, per = units
    sign = _SIGNS.get((before + between + closing + after).replace(" ", ""))
    if sign is None or (currency and (unit or word)) or (word and _MONTH.fullmatch(word)):
        return None
    if per and not (currency or unit or word):
        return None
    if whole:
        digits += whole[0] + "0"
    with_point = with_comma = math.nan
    if _POINT_STYLE.fullmatch(digits) and not (exponent and "," in digits):
        with_point = sign * float(digits.translate(_POINT_DIGITS) + exponent)
    if _COMMA_STYLE.fullmatch(digits) and not (exponent and "." in digits):
        with_comma = sign * float(digits.translate(_COMMA_DIGITS) + exponent)
    if math.isnan(with_point) and math.isnan(with_comma):
        return None
    unit = canonical_unit(currency or unit or word) + per.replace(" ", "")
    return Numeral(with_point, with_comma, unit)


def is_number(cell: Cell) -> bool:
    return cell != "" and parse_numeral(cell) is not None


def is_bare_number(cell: Cell) -> bool:
    """Whether the cell is a number with no word for a unit. "30 days" can head a column."""
    numeral = parse_numeral(cell)
    return numeral is not None and not numeral.unit.isalpha()


def is_currency(unit: str) -> bool:
    return _IS_CURRENCY.fullmatch(unit) is not None


def canonical_unit(unit: str) -> str:
    """The usual spelling of a unit, such as € for EUR."""
    return _SAME_UNIT.get(unit, unit)


def same_unit(one: str, other: str) -> bool:
    """Whether two spellings mean one unit: day is days and EUR is €, but m is not ms."""

    def stem(unit: str) -> str:
        unit = canonical_unit(unit).casefold().rstrip(".")
        return unit[:-1] if len(unit) > 3 and unit[-1] in "se" else unit

    return stem(one) == stem(other)
