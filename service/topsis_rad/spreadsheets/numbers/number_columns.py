"""Parses a column of cells as numbers, and infers its decimal mark."""

import math
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.numbers.digit_patterns import parse_by_pattern
from topsis_rad.spreadsheets.numbers.numerals import Numeral, parse_numeral
from topsis_rad.spreadsheets.words import fold, is_missing

_MISSING = Numeral(math.nan, math.nan)
_LONG_COLUMN = 50
_REMEMBERED_TEXTS = 2**16


@dataclass(frozen=True)
class ParsedCells:
    """Each cell's value with a decimal point and with a decimal comma. NaN if it has none."""

    with_point: Floats
    with_comma: Floats
    # The texts that are neither a number nor a sign of a missing value, and where they are.
    non_numbers: Sequence[str] = ()
    non_number_places: Sequence[int] = ()
    # Each cell's unit. Empty if none has one.
    units: Sequence[str] = ()

    @property
    def is_number(self) -> Flags:
        return ~(np.isnan(self.with_point) & np.isnan(self.with_comma))

    @property
    def is_ambiguous(self) -> Flags:
        """Flags the cells whose value depends on the decimal mark, such as 1.250."""
        return (self.with_point < self.with_comma) | (self.with_point > self.with_comma)

    @property
    def decimal_mark(self) -> str | None:
        """The commoner mark among the cells that allow only one. None if no cell does."""
        no_point, no_comma = np.isnan(self.with_point), np.isnan(self.with_comma)
        points, commas = (no_comma & ~no_point).sum(), (no_point & ~no_comma).sum()
        if not points and not commas:
            return None
        return "." if points >= commas else ","

    def values_with(self, mark: str | None) -> Floats:
        return self.with_comma if mark == "," else self.with_point


def parse_cells(cells: Sequence[Cell]) -> ParsedCells:
    """Parse each cell with both decimal marks, so that the mark can be chosen afterwards."""
    if isinstance(cells, CodedCells):
        return _parse_coded(cells)
    types = set(map(type, cells))
    with_point, with_comma = np.full(len(cells), np.nan), np.full(len(cells), np.nan)
    units: list[str] = []
    if str in types and len(cells) >= _LONG_COLUMN:
        texts: Sequence[Any] = cells if types == {str} else [_only_text(cell) for cell in cells]
        with_point, with_comma, units = parse_by_pattern(texts)
    units = units or [""] * len(cells)
    non_numbers, places = [], array("I")
    parse_text = lru_cache(_REMEMBERED_TEXTS)(_parse_text)
    for index in np.flatnonzero(np.isnan(with_point) & np.isnan(with_comma)).data:
        cell = cells[index]
        numeral = parse_text(cell) if isinstance(cell, str) else parse_numeral(cell) or _MISSING
        if numeral is None:
            non_numbers.append(str(cell))
            places.append(index)
        elif numeral is not _MISSING:
            with_point[index], with_comma[index], units[index] = numeral
    if len(cells) >= _LONG_COLUMN:
        with_point, with_comma = _sharing_memory(with_point, with_comma)
    return ParsedCells(with_point, with_comma, non_numbers, places, units if any(units) else ())


def _parse_coded(cells: CodedCells) -> ParsedCells:
    """Parse each distinct cell, and hand the result to each of its rows."""
    parsed, codes = parse_cells(cells.distinct), cells.codes
    is_text = np.zeros(len(parsed.with_point), np.bool_)
    is_text[np.asarray(parsed.non_number_places)] = True
    places = np.flatnonzero(is_text[codes])
    units = np.array(parsed.units, object)[codes].tolist() if parsed.units else ()
    return ParsedCells(
        *_sharing_memory(parsed.with_point[codes], parsed.with_comma[codes]),
        list(map(str, cells[places])),
        array("I", places.astype(np.uint32).tobytes()),
        units,
    )


def _sharing_memory(with_point: Floats, with_comma: Floats) -> tuple[Floats, Floats]:
    """The same readings in half the memory, if they are equal or one mark fits no cell."""
    nothing = np.broadcast_to(np.nan, len(with_point))
    if np.isnan(with_comma).all():
        return with_point, nothing
    if np.isnan(with_point).all():
        return nothing, with_comma
    is_same = with_point.tobytes() == with_comma.tobytes()
    return with_point, with_point if is_same else with_comma


def _only_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else ""


def _parse_text(text: str) -> Numeral | None:
    return parse_numeral(text) or (_MISSING if is_missing(fold(text)) else None)


def with_few_repeats(texts: Sequence[str]) -> Iterator[str]:
    """The texts in order, without most of their repeats. A set of them all may be too large."""
    for start in range(0, len(texts), _REMEMBERED_TEXTS):
        yield from dict.fromkeys(texts[start : start + _REMEMBERED_TEXTS])
