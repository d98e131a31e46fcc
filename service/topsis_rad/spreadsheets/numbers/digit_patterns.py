"""Parses a long column of text fast, by grouping its cells by their pattern of digits.

A column has few patterns: 1.234,50 € and 9.876,25 € are both 1.111,11 €. Each pattern is parsed
once, which gives the sign, unit and decimal places of all its cells, and NumPy reads their digits.
"""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets.numbers.numerals import parse_numeral

# Up to here a whole number and a power of ten are exact floats, so their quotient rounds right.
_EXACT_DIGITS = 15
_POWERS = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])
_BARE_DECIMAL = re.compile(r"-?([01]+)[.,]([01]{4,})")
_EXPONENT = re.compile(r"\d[eE]")
# The arrays take some seven times the size of the text, so it is parsed a piece at a time.
_PIECE_CELLS = 2**15
_USUAL_LENGTH = 60
_ZERO, _ONE, _NEWLINE = b"01\n"


def parse_by_pattern(cells: Sequence[str]) -> tuple[Floats, Floats, list[str]]:
    """Return the cells' values with a decimal point, with a decimal comma, and their units.

    A cell that is NaN in both was not parsed, and is left to `parse_numeral`.
    """
    with_point, with_comma = np.empty(len(cells)), np.empty(len(cells))
    units: list[str] = []
    for start in range(0, len(cells), _PIECE_CELLS):
        piece = slice(start, start + _PIECE_CELLS)
        with_point[piece], with_comma[piece], found = _parse_piece(cells[piece])
        if found:
            units = units or [""] * len(cells)
            units[piece] = found
    return with_point, with_comma, units


def _parse_piece(cells: Sequence[str]) -> tuple[Floats, Floats, list[str]]:
    if sum(map(len, cells)) > _USUAL_LENGTH * len(cells):
        cells = [cell if len(cell) <= _USUAL_LENGTH else "" for cell in cells]
    text = "\n".join(cells)
    if text.count("\n") != len(cells) - 1:
        text = "\n".join("" if "\n" in cell else cell for cell in cells)
    codes = np.frombuffer(text.encode(errors="replace") + b"\n", np.uint8)
    is_digit = codes - np.uint8(_ZERO) < 10
    patterns = _patterns(codes, is_digit)
    pattern_ids = {
        pattern: pattern_id for pattern_id, pattern in enumerate(dict.fromkeys(patterns))
    }
    pattern_id_of_cell = np.fromiter(
        map(pattern_ids.__getitem__, patterns), np.int64, len(patterns)
    )
    point, comma, units, is_long = zip(
        *(_parse_pattern(pattern.decode()) for pattern in pattern_ids), strict=True
    )

    digits = _digits(codes, is_digit)
    long = np.flatnonzero(np.array(is_long)[pattern_id_of_cell])
    digits[long] = [abs(float(cells[index].replace(",", "."))) for index in long.tolist()]
    return (
        digits / np.array(point)[pattern_id_of_cell],
        digits / np.array(comma)[pattern_id_of_cell],
        np.array(units, object)[pattern_id_of_cell].tolist() if any(units) else [],
    )


def _patterns(codes: NDArray[np.uint8], is_digit: Flags) -> list[bytes]:
    # A leading zero stays, since it shows that the mark after it is no thousands mark.
    is_leading_zero = (codes == _ZERO) & ~np.roll(is_digit, 1)
    masked = np.where(is_digit & ~is_leading_zero, np.uint8(_ONE), codes)
    return masked[:-1].tobytes().split(b"\n")


def _digits(codes: NDArray[np.uint8], is_digit: Flags) -> Floats:
    """Each line's digits as a whole number, as far as that is exact."""
    kept = codes[is_digit | (codes == _NEWLINE)]
    ends = np.flatnonzero(kept == _NEWLINE)
    lengths = np.diff(ends, prepend=-1) - 1
    numbers = np.zeros(len(ends))
    for place in range(min(int(lengths.max()), _EXACT_DIGITS)):
        digit = kept.take(ends - place - 1, mode="clip").astype(np.float64) - _ZERO
        numbers += np.where(place < lengths, digit, 0) * _POWERS[place]
    return numbers


def _parse_pattern(pattern: str) -> tuple[float, float, str, bool]:
    """What to divide the digits by for each reading, the unit, and whether float() must read it."""
    numeral = parse_numeral(pattern)
    digits = "".join(filter(str.isdigit, pattern)) if numeral else ""
    if not numeral or not digits.isascii() or _EXPONENT.search(pattern):
        return math.nan, math.nan, "", False
    readings = numeral.with_point, numeral.with_comma
    if len(digits) <= _EXACT_DIGITS:
        point, comma = (_divisor(int(digits), reading) for reading in readings)
        return point, comma, numeral.unit, False
    if _BARE_DECIMAL.fullmatch(pattern):
        point, comma = (each if math.isnan(each) else math.copysign(1, each) for each in readings)
        return point, comma, "", True
    return math.nan, math.nan, "", False


def _divisor(digits: int, reading: float) -> float:
    if math.isnan(reading) or not digits:
        return reading + 1
    return math.copysign(10 ** round(math.log10(digits / abs(reading))), reading)
