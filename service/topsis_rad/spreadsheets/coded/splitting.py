"""Splits a piece of delimited text into coded columns, with no Python object for a cell.

It reads what the csv module reads, and declines whatever is unusual, which that module then gets.
"""

import csv
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Indices
from topsis_rad.spreadsheets.coded.cells import TEXT, CodedCells, CodedRows
from topsis_rad.spreadsheets.formats.grid import MAX_COLUMNS

_NEWLINE, _QUOTE = b'\n"'
_WORD = 8
# A column with a longer cell is coded by Python, since every cell would be padded to that length.
_LONGEST_PADDED = 8 * _WORD
_MASKS = np.array([256**length - 1 for length in range(_WORD + 1)], "<u8")
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def split_piece(
    text: str, delimiter: str, rows_before: int, check_size: Callable[[int, int], None]
) -> tuple[CodedRows, int] | None:
    """Return the rows that are not empty, and the count of all. None if the text is unusual.

    `check_size` is told the number of rows and of columns before they take memory, and may raise.
    """
    if "\0" in text or delimiter == " " or not delimiter.isascii():
        return None
    data = text.encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data += b"\n" * (not data.endswith(b"\n")) + bytes(_LONGEST_PADDED)
    signs = np.frombuffer(data, np.uint8)
    if (ends := _cell_ends(signs, ord(delimiter), has_quotes=b'"' in data)) is None:
        return None
    lengths = np.diff(ends, prepend=-1) - 1
    lasts = np.flatnonzero(signs[ends] == _NEWLINE)
    widths = np.diff(lasts, prepend=-1)
    if widths.max() > MAX_COLUMNS or lengths.max() >= csv.field_size_limit():
        return None
    rows = np.flatnonzero(np.diff(ends[lasts], prepend=-1) > widths)
    firsts, widths = (lasts - widths + 1)[rows], widths[rows]
    check_size(len(rows), width := int(widths.max(initial=0)))
    columns = []
    for column in range(width):
        cells = np.minimum(firsts + column, len(ends) - 1)
        own = np.where(column < widths, lengths[cells], 0)
        columns.append(_coded(data, ends[cells] - own, own))
    numbers = (rows + rows_before + 1).astype(np.uint32)
    return CodedRows(numbers, widths.astype(np.uint32), columns), len(lasts)


def _cell_ends(signs: NDArray[np.uint8], delimiter: int, *, has_quotes: bool) -> Indices | None:
    """Where each cell ends. None unless each quotation mark encloses a cell or is doubled."""
    ends = np.flatnonzero((signs == delimiter) | (signs == _NEWLINE))
    if not has_quotes:
        return ends
    is_quote = signs == _QUOTE
    quotes = np.flatnonzero(is_quote)
    opening, closing = quotes[::2], quotes[1::2]
    beside = np.concatenate([signs[opening[opening > 0] - 1], signs[closing + 1]])
    if len(quotes) % 2 or not np.isin(beside, [delimiter, _NEWLINE, _QUOTE]).all():
        return None
    return ends[~np.logical_xor.accumulate(is_quote)[ends]]


def _coded(data: bytes, starts: Indices, lengths: Indices) -> CodedCells:
    """Code the cells that lie at these places in the data."""
    if (longest := int(lengths.max())) > _LONGEST_PADDED:
        known: dict[bytes, int] = {}
        spans = map(slice, starts.tolist(), (starts + lengths).tolist())
        codes = np.array([known.setdefault(data[span], len(known)) for span in spans], np.uint32)
        return CodedCells(_tidied(np.array([cell.decode() for cell in known], TEXT)), codes)
    # Each cell is some 64-bit words, which are read from any byte and cut to its length.
    word_at = np.ndarray(len(data) - _WORD + 1, "<u8", data, strides=(1,))
    words = np.empty((len(starts), max(-(-longest // _WORD), 1)), "<u8")
    hashes: NDArray[Any] = np.zeros(len(starts), np.uint64)
    for place, word in enumerate(words.T):
        word[:] = word_at[starts + place * _WORD] & _MASKS[(lengths - place * _WORD).clip(0, _WORD)]
        hashes = (hashes ^ (hashes >> 29)) * _MIXER + word
    distinct, places = np.unique(hashes, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[places] = np.arange(len(places))
    if 4 * len(distinct) > 3 * len(places) or (words != words[examples[places]]).any():
        # Little is to be saved, or two cells share a hash, so each keeps a code of its own.
        examples = places = np.arange(len(places))
    texts = words[examples].view(f"S{words.shape[1] * _WORD}").ravel().astype(TEXT)
    return CodedCells(_tidied(texts), places.astype(np.uint32))


def _tidied(texts: NDArray[Any]) -> NDArray[Any]:
    """The cells without their quotation marks, and trimmed."""
    if (is_quoted := np.strings.startswith(texts, '"')).any():
        quoted = texts[is_quoted].tolist()
        texts[is_quoted] = [text[1:-1].replace('""', '"') for text in quoted]
    return np.strings.strip(texts)
