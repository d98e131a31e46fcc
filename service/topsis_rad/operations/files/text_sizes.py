"""Bounds the text that a table's suppliers take to store or to show.

It can be far more than the file holds, since every supplier repeats the names of its attributes.
"""

import numpy as np
import orjson

from topsis_rad.arrays import Indices
from topsis_rad.errors import TooLargeError
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.formats.expansion import text_size
from topsis_rad.spreadsheets.table import SupplierRows, Table
from topsis_rad.store.alternative_writer import INSEPARABLE_ROWS

# Text is held several times over as it is written: old and new, in blocks and for the audit.
_COPIES_IN_WRITING = 8
_MAX_SHOWN_BYTES = 16 * 2**20
_CURE = "Leave out the columns of long text with `ignore=HEADER`, or split the file."


def check_stored_text(settings: Settings, table: Table) -> None:
    """Refuse a table with too much text to store: in all, or among those written at once."""
    sizes, limit = _supplier_sizes(table.suppliers), settings.max_unpacked_bytes
    if (total := int(sizes.sum())) > limit:
        raise TooLargeError(
            f"The suppliers' text takes {total:,} bytes, with each attribute's header counted for "
            f"every supplier that has it, and the limit is {limit:,}. {_CURE}"
        )
    longest, limit = np.sort(sizes)[-INSEPARABLE_ROWS:], limit // _COPIES_IN_WRITING
    if (total := int(longest.sum())) > limit:
        raise TooLargeError(
            f"The text of {len(longest):,} suppliers takes {total:,} bytes, and the limit for any "
            f"{INSEPARABLE_ROWS:,} in a file is {limit:,}. {_CURE}"
        )


def rows_to_show(table: Table, wanted: int, owners: Indices | None = None) -> int:
    """How many of the first `wanted` suppliers fit in a reply, or of lines with these `owners`."""
    criterion_keys = sum(text_size(column.criterion or "") for column in table.criteria)
    # Suppliers are in the order of their first lines, so the first lines' are among the first.
    sizes = _supplier_sizes(table.suppliers, wanted) + criterion_keys
    sizes = sizes if owners is None else sizes[owners[:wanted]]
    return int((sizes.cumsum() <= _MAX_SHOWN_BYTES).sum())


def _supplier_sizes(suppliers: SupplierRows, limit: int | None = None) -> Indices:
    """The size of each supplier's key, name and attributes, with the names of those."""
    sizes = _sizes(suppliers.keys[:limit])
    if suppliers.names:
        sizes += _sizes(suppliers.names[:limit])
    for name, texts in suppliers.attributes.items():
        own = _sizes(texts[:limit])
        sizes += own + (own > 0) * text_size(name)
    return sizes


def _sizes(texts: list[str]) -> Indices:
    is_plain = all(map(str.isascii, texts)) and all(map(str.isprintable, texts))
    return np.fromiter(map(len if is_plain else _size, texts), np.int64, len(texts))


def _size(text: str) -> int:
    """A text's size in memory, or in JSON if that is more: a control character may take six."""
    return max(text_size(text), len(orjson.dumps(text)) - len('""'))
