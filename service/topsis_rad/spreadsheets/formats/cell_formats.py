"""Applies a workbook's number formats, which make a number a date, percentage, amount or id."""

import datetime
import math
import re
from collections.abc import Callable
from functools import partial

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel

from topsis_rad.spreadsheets.formats.grid import Amount, Cell, denoise
from topsis_rad.spreadsheets.numbers.numerals import canonical_unit, is_currency

CellFormatter = Callable[[float], Cell]

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥₹₩₽₺])')
_MAX_CODE_LENGTH = 255


def formatter_for(code: str, epoch: datetime.datetime) -> CellFormatter | None:
    """Return the function that applies a format code, or None if it changes nothing."""
    code = code[:_MAX_CODE_LENGTH].split(";")[0]
    pattern = _LITERAL.sub("", code)
    literal = "".join("".join(parts) for parts in _LITERAL.findall(code)).strip(" \xa0()+-")
    if is_timedelta_format(code):
        return _duration
    if is_date_format(pattern):
        return partial(_date, epoch)
    if "%" in pattern:
        return lambda value: Amount(denoise(value * 100), "%")
    if literal == "%" or is_currency(literal):
        return partial(Amount, unit=canonical_unit(literal))
    if re.fullmatch("00+", pattern) and not literal:
        return partial(_zero_padded, len(pattern))
    return None


def _zero_padded(width: int, value: float) -> Cell:
    return f"{int(value):0{width}d}" if value.is_integer() else value


def _duration(days: float) -> Cell:
    if not math.isfinite(days * 86_400):
        return "#NUM!"
    minutes, seconds = divmod(round(abs(days) * 86_400), 60)
    return f"{'-' if days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _date(epoch: datetime.datetime, serial: float) -> Cell:
    try:
        moment = from_excel(serial, epoch)
    except (OverflowError, ValueError):
        return "########"
    return str(moment).removesuffix(" 00:00:00")
