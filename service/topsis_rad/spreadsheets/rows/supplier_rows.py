"""Gathers the keys, names and attributes of the rows that are read."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Cell, single_line_of, text_of
from topsis_rad.spreadsheets.table import Column, SupplierRows
from topsis_rad.text import MAX_KEY_LENGTH, MAX_NAME_LENGTH, MAX_TEXT_LENGTH, normalize_key, quote

# What a spreadsheet makes of a long id when it saves CSV.
ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")
_MAX_LENGTH_BY_ROLE = {"key": MAX_KEY_LENGTH, "name": MAX_NAME_LENGTH, "attribute": MAX_TEXT_LENGTH}


def gather_supplier_rows(
    columns: Sequence[Column],
    cells: Sequence[Sequence[Cell]],
    rows: Sequence[int],
    values: Floats,
    selected: Flags,
    tidied_keys: Mapping[str, str],
    findings: FindingCollector,
) -> SupplierRows:
    """Gather the selected rows, and report missing keys and text that is too long.

    `cells` are by column. `tidied_keys` maps each stored key to its `single_line_of`.
    """
    is_selected = selected.tolist()
    rows = array("I", compress(rows, is_selected))
    texts = {
        column.index: texts_of(
            column, list(compress(cells[column.index], is_selected)), rows, findings
        )
        for column in columns
        if column.role in _MAX_LENGTH_BY_ROLE
    }
    by_role = {column.role: column.index for column in columns}
    keys = with_stored_spelling(
        texts[by_role["key"]], compress(cells[by_role["key"]], is_selected), tidied_keys
    )
    check_keys(keys, rows, by_role["key"], findings)
    return SupplierRows(
        rows=rows,
        keys=keys,
        names=texts[by_role["name"]] if "name" in by_role else None,
        values=values if selected.all() else values[selected],
        attributes={name: texts[index] for name, index in attribute_names(columns).items()},
    )


def with_stored_spelling(
    keys: list[str], cells: Iterable[Cell], tidied_keys: Mapping[str, str]
) -> list[str]:
    """Replace each key with the stored key that it stands for.

    A stored key may hold characters that reading a cell tidies away, such as a no-break space.
    """
    untidy = defaultdict(list)
    for key, tidied in tidied_keys.items():
        if tidied and tidied != key:
            untidy[tidied].append(key)

    def spelling(key: str, cell: Cell) -> str:
        candidates = untidy.get(key, [])
        if (exact := normalize_key(str(cell))) in candidates:
            return exact
        return candidates[0] if len(candidates) == 1 and key not in tidied_keys else key

    return list(map(spelling, keys, cells)) if untidy else keys


def attribute_names(columns: Sequence[Column]) -> dict[str, int]:
    """Map each attribute's name to its column. A repeated header gets its column's letter."""
    names: dict[str, int] = {}
    for column in columns:
        if column.role == "attribute":
            name = column.header[:MAX_KEY_LENGTH].strip()
            if not name or name in names or " (@" in name:
                name = f"{name[: MAX_KEY_LENGTH - 10]} (@{column.letter})".strip()
            names[name] = column.index
    return names


def texts_of(
    column: Column, cells: list[Cell], rows: Sequence[int], findings: FindingCollector
) -> list[str]:
    """Tidy the cells of a key, a name or an attribute, and report those that are too long."""
    clean = text_of if column.role == "attribute" else single_line_of
    texts = ["" if cell == UNCALCULATED else clean(cell) for cell in cells]
    longest = _MAX_LENGTH_BY_ROLE[column.role]
    for row, text in zip(rows, texts, strict=True):
        if len(text) > longest:
            findings.error(
                "text_too_long",
                f"{quote(text)} is longer than the {longest:,} characters that a supplier's "
                f"{column.role} can have. Shorten it, or leave the row out with `skip_row={row}`.",
                row=row,
                column=column.index,
            )
    return texts


def check_keys(
    keys: Sequence[str], rows: Sequence[int], column: int, findings: FindingCollector
) -> None:
    """Report keys that are missing, or that a spreadsheet has rounded."""
    for row, key in zip(rows, keys, strict=True):
        if not key or (key[0] == "#" and words.is_error(key.lower())):
            findings.error(
                "missing_key",
                "The row names no supplier. Fill in the cell (with Weight, for a row of weights), "
                f"leave the row out with `skip_row={row}`, or choose another column with "
                "`key_column=`.",
                row=row,
                column=column,
                option="key_column",
            )
        elif "E+" in key and ROUNDED_ID.fullmatch(key):
            findings.error(
                "rounded_key",
                f"The id {quote(key)} has lost digits. Format the column as text, and export the "
                "file again.",
                row=row,
                column=column,
            )
