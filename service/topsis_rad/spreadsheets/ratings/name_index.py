"""Finds what a cell names, among suppliers, evaluators or criteria."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.words import fold


class NameIndex:
    """Matches a cell to a key, or else to a name. Case matters only where it parts two."""

    def __init__(self, names: Mapping[str, str | None]) -> None:
        self._keys = names.keys()
        named = [(name, key) for key, name in names.items() if name]
        self._by_tidied_key = _grouped((single_line_of(key), key) for key in names)
        self._by_folded_key = _grouped((fold(key), key) for key in names)
        self._by_name = _grouped((fold(name), key) for name, key in named)

    def find(self, cell: Cell) -> list[str]:
        """The keys that fit the cell best. More than one leave it in doubt."""
        if isinstance(cell, str) and cell in self._keys:
            return [cell]
        return (
            self._by_tidied_key.get(single_line_of(cell))
            or self._by_folded_key.get(fold(cell))
            or self.find_named(cell)
        )

    def find_named(self, cell: Cell) -> list[str]:
        return self._by_name.get(fold(cell), [])


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    keys = defaultdict(list)
    for text, key in pairs:
        if text:
            keys[text].append(key)
    return dict(keys)
