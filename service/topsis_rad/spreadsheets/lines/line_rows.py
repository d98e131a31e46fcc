"""Tells order lines from titles, settings, totals and notes.

A row with a date and a supplier is a line, unless that supplier reads like a total. The few other
rows go through `classify_rows`, together with some lines that stand for all.
"""

from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.spreadsheets.coded.cells import CodedRows
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell, Grid, GridRow, single_line_of
from topsis_rad.spreadsheets.layout.setting_rows import bare_bound_of
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.rows.row_kinds import MAX_LEFT_OUT_ROWS, ClassifiedRows, classify_rows
from topsis_rad.spreadsheets.rows.summaries import (
    ask_if_summary,
    judge_summaries,
    summary_label,
    summary_label_of,
)
from topsis_rad.spreadsheets.words import STATISTICS, TOTALS

# Beyond so many, rows are taken for lines, and so are refused if they lack a date or a supplier.
_MOST_ODD_ROWS = 100_000
# A footer such as "Printed on, 31.03.2026" is among the last rows, and has two cells.
_FOOTER_ROWS, _FOOTER_CELLS = 20, 2


@dataclass
class LineSorter:
    """Sorts the rows of one table. `is_dated` flags those of the `body` that have a date."""

    top: Grid
    header_index: int
    body: CodedRows
    is_dated: Flags
    key_column: int
    date_column: int | None
    stored_keys: Set[str]
    options: ReadOptions
    findings: FindingCollector

    def sort(self, grade_labels: Set[str]) -> tuple[Flags, ClassifiedRows]:
        """Flag the body's lines, and classify and warn of all other rows."""
        body, classified = self.body, ClassifiedRows()
        is_read = ~self._skip(classified)
        is_named = self.is_dated & body.columns[self.key_column].is_filled & is_read
        keys = self._keys_of(is_named) | self.stored_keys
        odd = np.flatnonzero(is_read & self._flag_odd_rows(is_named, keys))
        if len(odd) > _MOST_ODD_ROWS:
            odd = np.concatenate([odd[: _MOST_ODD_ROWS // 2], odd[-_MOST_ODD_ROWS // 2 :]])
        is_line = is_read.copy()
        is_line[odd] = False
        rows = [*self.top.rows[: self.header_index + 1], *body[odd]]
        stand_ins = body[self._stand_ins(np.flatnonzero(is_line), rows)]
        classify_rows(
            replace(self.top, rows=sorted(rows + stand_ins, key=lambda row: row.number)),
            self.header_index,
            self.key_column,
            grade_labels,
            keys,
            replace(self.options, keep_row=[row.number for row in stand_ins]),
            self.findings,
            lambda left: self._find_summaries(left, is_line, is_named),
            classified,
        )
        is_line[self._places_of(classified.data)] = True
        classified.data = ()
        return is_line, classified

    def _skip(self, classified: ClassifiedRows) -> Flags:
        """Flag the rows that the options leave out, and note them."""
        numbers = self.body.numbers
        is_skipped = self._flag_numbers(self.options.skip_row)
        if self.options.last_row:
            is_skipped |= numbers > self.options.last_row
        if len(skipped := np.flatnonzero(is_skipped)):
            for row in self.body[skipped[:MAX_LEFT_OUT_ROWS]]:
                classified.leave_out(row, "skipped")
            unlisted = numbers[skipped[MAX_LEFT_OUT_ROWS:]]
            classified.left_out_numbers["skipped"].frombytes(unlisted.tobytes())
        return is_skipped

    def _flag_odd_rows(self, is_named: Flags, keys: Set[str]) -> Flags:
        """Flag the rows that may be no lines. `keys` are the suppliers that are known."""
        columns, cells = self.body.columns, self.body.columns[self.key_column]
        is_odd = cells.flags(self._may_be_total)
        # A known supplier's row with no date is a faulty line, unless it says that it is a total.
        rest = np.flatnonzero(~is_named)
        is_odd[rest] |= cells.take(rest).flags(lambda cell: single_line_of(cell) not in keys)
        for column in self._label_columns:
            is_odd[rest] |= columns[column].take(rest).flags(summary_label_of)
        footer = np.arange(len(self.body))[-_FOOTER_ROWS:]
        for place, row in zip(footer, self.body[footer], strict=True):
            if len(row.filled) <= _FOOTER_CELLS:
                is_odd[place] |= np.count_nonzero(cells.codes == cells.codes[place]) == 1
        return is_odd & ~self._flag_numbers(self.options.keep_row)

    def _may_be_total(self, key: Cell) -> bool:
        """Whether a row with this key may be a total even if it has a date. Max is a name then."""
        label = summary_label_of(key)
        return (
            bool(label and label not in STATISTICS) and single_line_of(key) not in self.stored_keys
        )

    @property
    def _label_columns(self) -> set[int]:
        """Where else than among the suppliers a total may be labelled."""
        return {0, self.date_column or 0} - {self.key_column}

    def _stand_ins(self, lines: Indices, other_rows: Sequence[GridRow]) -> Indices:
        """The first and the last line and, to judge a Min or Max row, those with extreme values."""
        found = [*lines[:1], *lines[-1:]]
        bounds = [row for row in other_rows if bare_bound_of(row, self.key_column)]
        for column, cells in enumerate(self.body.columns if len(lines) else ()):
            if any(is_number(row.cell(column)) for row in bounds):
                parsed = parse_cells(cells.take(lines))
                if not np.isnan(values := parsed.values_with(parsed.decimal_mark)).all():
                    found += [lines[np.nanargmin(values)], lines[np.nanargmax(values)]]
        return np.unique(np.array(found, np.int64))

    def _find_summaries(self, rows: Sequence[GridRow], is_line: Flags, is_named: Flags) -> set[int]:
        """The numbers of the totals among the odd `rows` that are no settings."""
        places = self._places_of(rows).tolist()
        odd = {place: row for place, row in zip(places, rows, strict=True) if not is_line[place]}
        found, labels = set(), {}
        for place, row in odd.items():
            if not is_named[place] and self._is_plain_total(row):
                found.add(row.number)
                labels[place] = "total"
            elif (label := summary_label(row, self.key_column)) is not None:
                labels[place] = label
        if len(found) == len(labels):
            return found
        in_table = is_line.copy()
        in_table[places] = True
        table, indices = self.body.take(in_table), in_table.cumsum() - 1
        by_index = {int(indices[place]): label for place, label in labels.items()}
        verdicts = judge_summaries(table, self.key_column, by_index, table.columns.__getitem__)
        by_key: dict[str, dict[int, bool | None]] = defaultdict(dict)
        for place, verdict in zip(labels, verdicts, strict=True):
            if key := single_line_of(odd[place].cell(self.key_column)):
                by_key[key][place] = verdict
            elif verdict or (verdict is None and not self.is_dated[place]):
                found.add(odd[place].number)
        confirmed = self._keys_of(self._flag_numbers(self.options.keep_row)) | self.stored_keys
        for key, own in by_key.items():
            # One of a supplier's many lines may add up by chance, so its rows are judged together.
            is_dated = self.is_dated[list(own)].any()
            if key in confirmed or False in own.values():
                continue
            if all(own.values()) or not is_dated:
                found.update(odd[place].number for place in own)
            else:
                place = next(place for place, verdict in own.items() if verdict is None)
                ask_if_summary(odd[place], self.key_column, labels[place], self.findings)
        return found

    def _is_plain_total(self, row: GridRow) -> bool:
        return any(summary_label_of(row.cell(column)) in TOTALS for column in self._label_columns)

    def _keys_of(self, rows: Flags) -> set[str]:
        cells = self.body.columns[self.key_column]
        is_used = np.bincount(cells.codes[rows]) > 0
        return {single_line_of(cell) for cell in compress(cells.distinct, is_used.tolist())}

    def _flag_numbers(self, numbers: Sequence[int]) -> Flags:
        last = int(self.body.numbers.max(initial=0))
        return np.isin(self.body.numbers, [number for number in numbers if number <= last])

    def _places_of(self, rows: Sequence[GridRow]) -> Indices:
        return np.searchsorted(self.body.numbers, [row.number for row in rows])
