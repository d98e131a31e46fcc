"""The table's headers, and the columns that options name."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets.findings import bad_option
from topsis_rad.spreadsheets.formats.grid import Grid, GridRow, column_letter, single_line_of
from topsis_rad.spreadsheets.layout.header_row import (
    SEARCHED_ROWS,
    names_suppliers,
)
from topsis_rad.spreadsheets.layout.setting_rows import setting_kind_of
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.words import squeeze
from topsis_rad.text import MAX_TEXT_LENGTH, normalize_key, quote, quote_all


@dataclass(frozen=True)
class Headers:
    """Each column's header. Finds the column that an option names by header or by letter."""

    texts: Sequence[str]

    def find(self, option: str, reference: str) -> int:
        """Return the index of the one column that `reference` names, or raise for `option`."""
        found = self._matches(reference)
        if not found:
            raise bad_option(
                option,
                f"`{option}=` names the column {quote(reference)}, which the table does not have. "
                f"Its columns are {quote_all(filter(None, self.texts), 30)}.",
            )
        if len(found) > 1:
            raise bad_option(
                option,
                f"More than one column is headed {quote(reference)}. Name the one you mean by "
                f"its letter, as in `{option}=@{column_letter(found[0])}`.",
            )
        return found[0]

    def has(self, reference: str) -> bool:
        return bool(self._matches(reference))

    def find_all(self, option: str, references: Sequence[str]) -> set[int]:
        return {self.find(option, reference) for reference in references}

    def pairs(self, option: str, given: Sequence[str], what: str) -> Iterator[tuple[int, str]]:
        """Split each COLUMN:text into a column index and text. Both may contain colons."""
        for pair in given:
            colons = [position for position, sign in enumerate(pair) if sign == ":"]
            if not colons:
                raise bad_option(option, f"Write {quote(pair)} as `{option}=HEADER:{what}`.")
            position = next(
                (position for position in reversed(colons[:9]) if self._matches(pair[:position])),
                colons[0],
            )
            yield self.find(option, pair[:position]), normalize_key(pair[position + 1 :])

    def reference(self, column: int) -> str:
        """What names the column in an option: its header if that is usable, or else `@C`."""
        text = self.texts[column]
        is_usable = self._matches(text) == [column] and "`" not in text and len(text) <= 60
        return text if is_usable else f"@{column_letter(column)}"

    def _matches(self, reference: str) -> list[int]:
        columns = range(len(self.texts))
        exact, loose = single_line_of(reference), squeeze(reference)
        if reference.startswith("@"):
            lettered = [
                column for column in columns if column_letter(column) == reference[1:].upper()
            ]
            if lettered:
                return lettered
        return [column for column in columns if exact and self.texts[column] == exact] or [
            column for column in columns if loose and squeeze(self.texts[column]) == loose
        ]


def read_headers(grid: Grid, header_index: int) -> Headers:
    """Read each column's header, joining a header of several rows into one.

    An empty cell takes the text above it. A repeated text is prefixed with the heading that spans
    it, as in "Cost Q1" and "Quality Q1". A heading may so be copied a thousand times, and is cut to
    the longest that any text may be.
    """
    row = grid.rows[header_index]
    width = max(len(each.cells) for each in islice(grid.rows, header_index, None))
    texts = _texts_of(row, width)
    above = grid.rows[header_index - 1] if header_index else None
    is_adjacent = above and above.number == row.number - 1 and len(above.filled) > 1
    if above and is_adjacent and not setting_kind_of(above):
        upper = _texts_of(above, width)
        headings: Iterator[str] = accumulate(upper, lambda left, own: own or left)
        occurrences = Counter(texts)
        texts = [
            f"{heading} {text}".strip() if text and occurrences[text] > 1 else text or own
            for text, own, heading in zip(texts, upper, headings, strict=True)
        ]
    for upper_row in _upper_rows(grid, header_index, texts):
        texts = [text or own for text, own in zip(texts, _texts_of(upper_row, width), strict=True)]
    return Headers(texts)


def _upper_rows(grid: Grid, header_index: int, texts: Sequence[str]) -> list[GridRow]:
    """The rows, from the lowest, of a header that has more than two. They name its other columns.

    Its top row starts in a column that the others leave blank, as a cell merged down does.
    """
    block = [grid.rows[header_index]]
    if all(texts) or names_suppliers(block[0]):
        return []
    body = grid.rows[header_index + 1 : header_index + SEARCHED_ROWS]
    for row in reversed(grid.rows[max(header_index - MAX_GROUP_DEPTH, 0) : header_index]):
        if row.number != block[-1].number - 1 or setting_kind_of(row):
            break
        start = row.cells.index(row.filled[0])
        if len(block) > 1 and len(row.filled) > 1 and all(each.cell(start) == "" for each in block):
            blank = [column for column, text in enumerate(texts) if not text and row.cell(column)]
            if names_suppliers(row) or any(
                is_number(each.cell(column)) for column in blank for each in body
            ):
                return [*block[1:], row]
        block.append(row)
    return []


def _texts_of(row: GridRow, width: int) -> list[str]:
    return [single_line_of(row.cell(column))[:MAX_TEXT_LENGTH] for column in range(width)]
