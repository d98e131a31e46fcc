"""An alternative's values as bytes: a little-endian float64 for each column index, NaN if missing.

A criterion keeps its column index, so adding or reordering criteria rewrites no alternative.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from topsis_rad.arrays import Floats

FLOAT = np.dtype("<f8")
_MISSING = np.array(np.nan, FLOAT).tobytes()

# By criterion key.
ColumnIndexes = Mapping[str, int]


def width_of(columns: ColumnIndexes) -> int:
    """How many values a packed row holds."""
    return max(columns.values()) + 1


def pack_values(values: Floats, criteria: Sequence[str], columns: ColumnIndexes) -> list[bytes]:
    """Pack each row of `values`, whose columns are `criteria`."""
    table = np.full((len(values), width_of(columns)), np.nan, FLOAT)
    table[:, [columns[key] for key in criteria]] = values
    packed: list[bytes] = table.view(f"V{table.shape[1] * FLOAT.itemsize}").ravel().tolist()
    return packed


def unpack_values(rows: Sequence[bytes], criteria: Sequence[str], columns: ColumnIndexes) -> Floats:
    """The table of `criteria` for packed rows of any width."""
    return unpack_joined(join_at_width(rows, width_of(columns)), criteria, columns)


def unpack_joined(packed: bytes, criteria: Sequence[str], columns: ColumnIndexes) -> Floats:
    """The table of `criteria` for joined rows of full width. One with no column is missing."""
    table = np.frombuffer(packed, FLOAT).reshape(-1, width_of(columns))
    if [columns.get(key) for key in criteria] != list(range(table.shape[1])):
        table = table.take([columns.get(key, 0) for key in criteria], axis=1)
        table[:, [key not in columns for key in criteria]] = np.nan
    return table


def join_at_width(rows: Sequence[bytes], width: int) -> bytes:
    """Join packed rows, each cut to the width or filled to it with missing values."""
    size = width * FLOAT.itemsize
    return b"".join([row if len(row) == size else (row + _MISSING * width)[:size] for row in rows])
