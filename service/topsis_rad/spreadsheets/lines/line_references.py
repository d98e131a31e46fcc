"""Reads the references that identify lines, and deals with those that come twice."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import cast

import numpy as np

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.findings import FindingCollector, list_rows
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Cell, single_line_of
from topsis_rad.spreadsheets.lines.line_table import Lines
from topsis_rad.spreadsheets.rows.supplier_rows import ROUNDED_ID
from topsis_rad.text import MAX_KEY_LENGTH, quote

_WORDY_LINE = re.compile(r"\n(#.*|[^\d\n]*)(?=\n)")


@dataclass
class ReferenceReader:
    """Reads the references of the lines that are selected. `cells` are by column."""

    cells: Sequence[CodedCells]
    rows: Sequence[int]
    findings: FindingCollector

    def read(self, columns: Sequence[int]) -> list[str | None] | None:
        """Each line's reference, joined from the columns. None where all its parts are blank."""
        if not columns:
            return None
        parts = [self._reference_parts(column) for column in columns]
        texts = parts[0] if len(parts) == 1 else map("/".join, zip(*parts, strict=True))
        blank = "/" * (len(parts) - 1)
        references = [None if text == blank else text for text in texts]
        if max(map(len, filter(None, references)), default=0) > MAX_KEY_LENGTH:
            for row, text in zip(self.rows, references, strict=True):
                if text and len(text) > MAX_KEY_LENGTH:
                    self.findings.error(
                        "text_too_long",
                        f"{quote(text)} is longer than the {MAX_KEY_LENGTH} characters that a "
                        "reference can have. Shorten it, or choose another `reference_column=`.",
                        row=row,
                        column=columns[0],
                        option="reference_column",
                    )
        return references

    def _reference_parts(self, column: int) -> list[str]:
        cells = self.cells[column]
        texts = _reference_texts(cells.distinct)
        if "E+" in "".join(texts):
            is_rounded = cells.flags(lambda cell: ROUNDED_ID.fullmatch(str(cell)))
            for index in np.flatnonzero(is_rounded)[:MAX_FAULTS].tolist():
                self.findings.error(
                    "rounded_key",
                    f"The reference {quote(str(cells[index]))} has lost digits. Format the column "
                    "as text, and export the file again.",
                    row=self.rows[index],
                    column=column,
                    option="reference_column",
                )
        by_line: list[str] = np.array(texts, object)[cells.codes].tolist()
        return by_line


def without_repeats(
    lines: Lines, unread: Sequence[CodedCells], column: int, cure: str, findings: FindingCollector
) -> Lines:
    """Keep one of the lines that share a reference, as a batch does. They must agree in all.

    That includes the `unread` columns: two items of one order may differ in nothing else.
    """
    references = lines.references or []
    hashes = np.sort(np.fromiter(map(hash, filter(None, references)), np.int64))
    if (hashes[1:] != hashes[:-1]).all():
        return lines
    first_of: dict[str, int] = {}
    firsts = np.array(
        [first_of.setdefault(text, at) if text else at for at, text in enumerate(references)]
    )
    differs = np.zeros(len(firsts), np.bool_)
    for numbers in (lines.owners, lines.days, lines.quantities, *lines.values.T):
        if numbers is not None:
            first = numbers[firsts]
            differs |= (numbers != first) & ~(np.isnan(numbers) & np.isnan(first))
    is_first = firsts == np.arange(len(firsts))
    repeats = np.flatnonzero(~is_first & ~differs)
    for cells in unread:
        differs[repeats] |= (
            cells.packed[cells.codes[repeats]] != cells.packed[cells.codes[firsts[repeats]]]
        )
    for index in np.flatnonzero(differs)[:MAX_FAULTS].tolist():
        findings.error(
            "repeated_reference",
            f"The reference {quote(references[index] or '')} is also that of another line, in row "
            f"{lines.rows[firsts[index]]}, and must identify one. {cure}",
            row=lines.rows[index],
            column=column,
            option="reference_column",
        )
    if differs.any() or is_first.all():
        return lines
    findings.warn(
        "repeated_lines",
        "Left out, as repeats of a line with the same reference: "
        f"{list_rows(list(compress(lines.rows, ~is_first)))}. If they are lines of their own, the "
        f"reference must tell them apart. {cure}",
        column=column,
        option="reference_column",
    )
    return Lines(
        rows=list(compress(lines.rows, is_first)),
        owners=lines.owners[is_first],
        days=lines.days[is_first],
        values=lines.values[is_first],
        references=list(compress(references, is_first)),
        quantities=None if lines.quantities is None else lines.quantities[is_first],
    )


def _reference_texts(cells: list[Cell]) -> list[str]:
    """Tidy the cells of references. A sign of a missing value, such as n/a, is no reference."""
    texts = cast(list[str], cells)
    is_text = set(map(type, cells)) == {str}
    joined = "|" + "|".join(texts) if is_text else "\n"
    if not (joined.isascii() and joined.isprintable()) or "|=" in joined or "|'" in joined:
        texts = list(map(single_line_of, cells))
    blanks = set(filter(_is_blank, _WORDY_LINE.findall("\n".join(["", *texts, ""]))))
    return ["" if text in blanks else text for text in texts] if blanks - {""} else texts


def _is_blank(text: str) -> bool:
    return text == UNCALCULATED or words.is_missing(text.lower())
