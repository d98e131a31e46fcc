"""Reads the lines' suppliers, with their names and attributes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Indices
from topsis_rad.spreadsheets import table_warnings, words
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import single_line_of
from topsis_rad.spreadsheets.lines.line_headers import heads_units
from topsis_rad.spreadsheets.rows.supplier_rows import (
    attribute_names,
    check_keys,
    texts_of,
    with_stored_spelling,
)
from topsis_rad.spreadsheets.table import Column, SupplierRows
from topsis_rad.text import quote, quote_all

# A text column with more distinct cells than this for each supplier describes lines.
_MOST_SPELLINGS = 20


@dataclass
class LineTexts:
    """Reads the texts of the lines that are selected. `cells` are by column."""

    columns: Sequence[Column]
    cells: Sequence[CodedCells]
    rows: Sequence[int]
    findings: FindingCollector

    def suppliers(self, tidied_keys: Mapping[str, str]) -> tuple[SupplierRows, Indices]:
        """The suppliers in the order of their first lines, and each line's place among them."""
        key = next(column for column in self.columns if column.role == "key")
        firsts, places = _first_lines(self.cells[key.index])
        cells, rows = self.cells[key.index][firsts], self._rows_at(firsts)
        texts = with_stored_spelling(texts_of(key, cells, rows, self.findings), cells, tidied_keys)
        keys, owners = _numbered(texts, places)
        is_faulty = np.array(
            [not text or text[0] == "#" or "E+" in text for text in keys], np.bool_
        )
        faulty = np.flatnonzero(is_faulty[owners])
        faulty_keys = [keys[owner] for owner in owners[faulty].tolist()]
        check_keys(faulty_keys, self._rows_at(faulty), key.index, self.findings)
        suppliers = SupplierRows(
            rows=self._rows_at(_first_places(owners, len(keys))),
            keys=keys,
            names=self._names(keys, owners),
            values=np.empty((len(keys), 0)),
            attributes=self._attributes(len(keys), owners),
        )
        return suppliers, owners

    def _names(self, keys: Sequence[str], owners: Indices) -> list[str] | None:
        column = next((each for each in self.columns if each.role == "name"), None)
        if column is None:
            return None
        names, differing = self._first_texts(column, len(keys), owners)
        if differing:
            self.findings.warn(
                "several_names",
                f"The rows of {quote_all(keys[owner] for owner in differing)} differ in name. The "
                "first is kept.",
            )
        return names

    def _attributes(self, count: int, owners: Indices) -> dict[str, list[str]]:
        """The texts that are the same in all lines of each supplier. Other columns are ignored."""
        by_index = {column.index: column for column in self.columns}
        attributes, varying = {}, []
        for name, index in attribute_names(self.columns).items():
            column, cells = by_index[index], self.cells[index]
            if words.label_of(name) in words.CURRENCY_HEADERS:
                found = map(single_line_of, cells[_first_lines(cells)[0]])
                table_warnings.warn_of_currencies({name: list(found)}, self.findings)
            if np.count_nonzero(np.bincount(cells.codes)) <= _MOST_SPELLINGS * count:
                texts, differing = self._first_texts(column, count, owners)
                if not differing:
                    attributes[name] = texts
                    continue
            column.role = "ignored"
            varying.append(name)
        if varying:
            self.findings.warn(
                "attributes_left_out",
                f"Left out, as they differ between the lines of a supplier: {quote_all(varying)}. "
                "To score words, give each a number, as in `grade=Late:0`.",
                option="grade",
            )
        units = [name for name in varying if heads_units(name)]
        if units and any(column.role == "quantity" for column in self.columns):
            self.findings.warn(
                "several_units",
                f"A supplier's lines differ in {quote(units[0])}, and quantities are not "
                "converted. Put all in one unit, or keep one with `filter=HEADER:value`.",
                option="filter",
            )
        return attributes

    def _first_texts(
        self, column: Column, count: int, owners: Indices
    ) -> tuple[list[str], list[int]]:
        """Each supplier's first text in a column, and the suppliers that have another too."""
        cells = self.cells[column.index]
        firsts, places = _first_lines(cells)
        tidied = texts_of(column, cells[firsts], self._rows_at(firsts), self.findings)
        # The empty text gets the number 0.
        texts, numbers = _numbered(["", *tidied], places + 1)
        owners, numbers = owners[numbers > 0], numbers[numbers > 0]
        first = np.append(numbers, 0)[_first_places(owners, count)]
        differing = np.unique(owners[numbers != first[owners]])
        return [texts[number] for number in first.tolist()], differing.tolist()

    def _rows_at(self, places: Indices) -> list[int]:
        return [self.rows[place] for place in places.tolist()]


def _first_lines(cells: CodedCells) -> tuple[Indices, Indices]:
    """The first line with each of a column's codes, in order, and each line's place among those."""
    firsts = _first_places(cells.codes, int(cells.codes.max(initial=0)) + 1)
    order = np.argsort(firsts)
    return firsts[order[: np.count_nonzero(firsts < len(cells))]], np.argsort(order)[cells.codes]


def _first_places(numbers: NDArray[np.integer], count: int) -> Indices:
    """Where each number below `count` first stands. Past the end for one that is not there."""
    places = np.full(count, len(numbers))
    np.minimum.at(places, numbers, np.arange(len(numbers)))
    return places


def _numbered(texts: Sequence[str], places: Indices) -> tuple[list[str], Indices]:
    """The distinct texts, and the place among those for each of the `places` in `texts`."""
    numbers: dict[str, int] = {}
    found = [numbers.setdefault(text, len(numbers)) for text in texts]
    return list(numbers), np.array(found, np.int64)[places]
