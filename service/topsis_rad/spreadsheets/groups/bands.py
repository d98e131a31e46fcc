"""Finds the rows that name groups: those labelled Group, and headings merged over the criteria.

A band is one name with the columns that it spans. A workbook says which those are. In a text file,
a merged name stands in its first column and the others are blank.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence, Set
from dataclasses import dataclass
from itertools import groupby

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.columns.criterion_settings import percentage_in
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Grid, GridRow, single_line_of
from topsis_rad.spreadsheets.layout.setting_rows import names_groups
from topsis_rad.spreadsheets.numbers.numerals import is_bare_number, is_currency
from topsis_rad.spreadsheets.rows.row_kinds import ClassifiedRows
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import MAX_NAME_LENGTH, quote, quote_all

_PROSE = re.compile(r".*:$|[#*].*|(\S+ ){9}.*")
_YEAR = re.compile(r"\b(19|20)\d\d\b")
_CAPTION = re.compile(
    r"^(date|datum|fecha)$|^(prepared|checked|approved|evaluated|compiled) (by|on)\b"
    r"|(?<!:)\b(19|20)\d\d\b",
    re.I,
)
_UNIT_PADDING = {"in", "per", "of", "out", "to", "k", "scale", "unit"}
_DETAILS = words.SUPPLIER_WORDS | words.NAMES | words.IDS | words.CRITERION_HEADERS
_MOST_WORDS_ALONE = 4


@dataclass(frozen=True)
class Band:
    """A name, the columns that it spans, and the indices of the criteria among those."""

    label: str
    span: range
    criteria: Sequence[int]


@dataclass(frozen=True)
class Tier:
    """The groups that one row names."""

    row: GridRow
    bands: Sequence[Band]


def find_tiers(
    grid: Grid,
    columns: Sequence[Column],
    header_row: int,
    classified: ClassifiedRows,
    findings: FindingCollector,
    *,
    reads_bands: bool,
    may_ask: bool,
) -> list[Tier]:
    """Return the rows that name groups, from the outermost.

    Without `reads_bands`, only those that are labelled Group are found. Without `may_ask`, options
    place the criteria, so a name that runs on over all of them is taken as it is.
    """
    layout, tiers = _Layout(grid, columns), []
    rows = [*classified.titles, *classified.group_settings["group"]]
    # Headings stand on the header, with no empty row between.
    filled = {row.number for row in rows} | {each.row for each in classified.setting_rows}
    top = header_row
    while top - 1 in filled:
        top -= 1
    for row in sorted(rows, key=is_for_subgroups):
        if (label_column := layout.label_column_of(row)) is not None:
            bands = layout.bands_of(row, label_column)
            if layout.is_title(row, bands, row.number < header_row):
                if len(row.filled) > 2:
                    _warn_of_title(row, bands, "move it below the header, or ", findings)
                bands = []
            elif reads_bands and may_ask and layout.runs_over_all(row, bands):
                _ask_where_it_ends(row, bands[0].label, columns, findings)
            bands = [band for band in bands if band.criteria]
        elif reads_bands and row.number < header_row:
            bands = layout.headings_of(row, row.number >= top, findings)
        else:
            continue
        if bands:
            tiers.append(Tier(row, bands))
            layout.edges.update(
                edge for each in bands for edge in (each.span.start, each.span.stop)
            )
    return tiers


def _warn_of_title(
    row: GridRow, bands: Sequence[Band], other_cure: str, findings: FindingCollector
) -> None:
    findings.warn(
        "groups_not_read",
        f"It is taken for a title, and not for groups ({quote_all(each.label for each in bands)}). "
        f"If it names groups, {other_cure}set `group=HEADER:NAME`.",
        row=row.number,
        option="group",
    )


def _ask_where_it_ends(
    row: GridRow, name: str, columns: Sequence[Column], findings: FindingCollector
) -> None:
    last = [column for column in columns if column.role == "criterion"][-1]
    findings.error(
        "ambiguous_group",
        f"The blanks after {quote(name)} would put every criterion in that group. Write the name "
        f"in each of its columns, or take a criterion out, as in `group={last.reference}:`. To "
        "read the file without groups, set `group=none`.",
        row=row.number,
        option="group",
    )


def is_for_subgroups(row: GridRow) -> bool:
    """Whether a row's label, such as Subgroup, puts it under the outermost groups."""
    ends = (row.filled[0], row.filled[-1])
    labels = [label for label in map(words.label_of, ends) if label in words.RULES]
    return bool(labels) and labels[0] in words.SUBGROUP_LABELS


class _Layout:
    """A table's columns, and where the bands so far begin and end."""

    def __init__(self, grid: Grid, columns: Sequence[Column]) -> None:
        self._grid, self._columns = grid, {column.index: column for column in columns}
        self.criteria = {column.index for column in columns if column.role == "criterion"}
        self._suppliers = {column.index for column in columns if column.role in ("key", "name")}
        self._key = next(column.index for column in columns if column.role == "key")
        self._width = max(self._columns) + 1
        # A band ends at an empty column, and at the edge of one above it.
        self.edges = set(range(self._width + 1)) - self._columns.keys()

    def span_all(self, bands: Sequence[Band]) -> bool:
        return any(len(band.criteria) == len(self.criteria) for band in bands)

    def runs_over_all(self, row: GridRow, bands: Sequence[Band]) -> bool:
        """Whether one name covers all of several criteria, only by the blanks after it."""
        names = [cell for cell in row.filled if not words.is_missing(words.fold(cell))]
        is_written_once = len(bands) == 1 and names.count(bands[0].label) == 1
        is_merged = bool(self._grid.merged_ends(row.number))
        return is_written_once and not is_merged and len(self.criteria) > 1 and self.span_all(bands)

    def is_title(self, row: GridRow, bands: Sequence[Band], is_above_header: bool) -> bool:
        """Whether a labelled row is a caption, such as "Category, Castings"."""
        if not is_above_header:
            return False
        is_lone = len(row.filled) == 2 and self.span_all(bands)
        if is_lone and not _reads_like_group(bands[0].label):
            return True
        return any(_CAPTION.search(band.label) for band in bands)

    def label_column_of(self, row: GridRow) -> int | None:
        """The column that labels a row as one of groups: the key's, or the first that is filled."""
        for column in (self._key, row.cells.index(row.filled[0])):
            others = [cell for index, cell in enumerate(row.cells) if index != column]
            labelled = GridRow(row.number, [row.cell(column), *others])
            if row.cell(column) and column not in self.criteria and names_groups(labelled):
                return column
        return None

    def bands_of(self, row: GridRow, label_column: int = -1) -> list[Band]:
        """The bands of a row. Equal neighbours are one band."""
        labels = {
            index: single_line_of(cell)[:MAX_NAME_LENGTH]
            for index, cell in enumerate(row.cells[: self._width])
            if cell != ""
        }
        merged = self._grid.merged_ends(row.number)
        merged.pop(label_column, None)
        has_blanks_for_merges = not merged and not self._repeats(labels)
        bands: list[Band] = []
        for start, label in labels.items():
            stop = merged.get(start, start) + 1
            while has_blanks_for_merges and stop not in self.edges and stop not in labels:
                stop += 1
            is_joined = bands and (bands[-1].label, bands[-1].span.stop) == (label, start)
            span = range(bands.pop().span.start if is_joined else start, stop)
            bands.append(Band(label, span, [index for index in span if index in self.criteria]))
        return [
            band
            for band in bands
            if band.span.start != label_column
            and band.label != UNCALCULATED
            and not words.is_missing(words.fold(band.label))
        ]

    def _repeats(self, labels: dict[int, str]) -> bool:
        """Whether a name is written in each of its columns, so that a blank means no group."""
        edges = sorted(self.edges)
        for _, within in groupby(labels, lambda index: bisect_right(edges, index)):
            names = [words.fold(labels[index]) for index in within if index in self.criteria]
            names = [name for name in names if not words.is_missing(name)]
            if len(set(names)) < len(names):
                return True
        return False

    def headings_of(
        self, row: GridRow, is_on_header: bool, findings: FindingCollector
    ) -> list[Band]:
        """The bands of an unlabelled row above the header. None if it is a title or holds units."""
        all_bands = self.bands_of(row)
        bands = [band for band in all_bands if not self._is_header(band)]
        is_merged = bool(self._grid.merged_ends(row.number))
        headings = [band for band in bands if self._is_over_criteria(band, is_merged)]
        # It may be meant for only the first few criteria, so it gets the warning below.
        is_open_ended = self.runs_over_all(row, bands) and _reads_like_group(bands[0].label)
        is_title = (self.span_all(bands) and not is_open_ended) or any(
            self._key in band.span and band.criteria for band in bands
        )
        is_remark = any(_PROSE.fullmatch(band.label) for band in bands) or any(
            _is_unit(band.label) for band in headings
        )
        are_weighted = len(headings) > 1 and all(percentage_in(each.label) for each in headings)
        gathers = are_weighted or any(len(band.criteria) > 1 for band in headings)
        if is_title or is_remark or not gathers:
            return []
        is_doubtful = (
            is_open_ended
            or (not is_merged and any(map(self._is_caption, bands)))
            or any(_CAPTION.search(each.label) for each in headings)
        )
        is_lone_title = len(row.filled) == 1 and _reads_like_title(headings[0].label, is_merged)
        if is_on_header and not is_doubtful and not is_lone_title:
            # An option may name a criterion's own heading as a group, as in "Price" over "Price".
            own = [band for band in all_bands if band.criteria and band not in bands]
            return headings + [band for band in own if percentage_in(band.label) is None]
        _warn_of_title(row, headings, "start it with the word Group, or ", findings)
        return []

    def _is_header(self, band: Band) -> bool:
        """Whether the band is only a column's own header, merged down."""
        column = self._columns.get(band.span.start)
        return len(band.span) == 1 and column is not None and column.header == band.label

    def _is_over_criteria(self, band: Band, is_merged: bool) -> bool:
        """Whether the band is for criteria. Blanks may run on from one over other columns."""
        if not band.criteria or not self._suppliers.isdisjoint(band.span):
            return False
        first = self._columns.get(band.span.start)
        is_scorable = first is not None and (first.role == "criterion" or first.reason == "option")
        return is_merged or is_scorable or 2 * len(band.criteria) > len(band.span)

    def _is_caption(self, band: Band) -> bool:
        """Whether a lone word over the suppliers makes the row read like "Project, Depot"."""
        is_lone = band.span == range(self._key, self._key + 1)
        return is_lone and _DETAILS.isdisjoint(words.words_of(band.label))


def _is_unit(label: str) -> bool:
    """Whether a label is a unit, a scale, a number or a direction, as in "EUR/kg" and "(1-5)"."""
    parts = set(words.words_of(label)) - _UNIT_PADDING
    is_direction = words.fold(label) in ("higher is better", "lower is better", "min", "max")
    return (
        is_bare_number(label)
        or is_direction
        or all(
            part in words.UNITS or part.isdecimal() or is_currency(part.upper()) for part in parts
        )
    )


def _reads_like_group(label: str) -> bool:
    """Whether a name states a share, or is one that tenders give to criteria."""
    is_common = not words.COMMON_CRITERIA.isdisjoint(words.words_of(label))
    is_share = percentage_in(label) not in (None, 100)
    return is_share or (is_common and not _reads_like_title(label, is_merged=False))


def _reads_like_title(label: str, is_merged: bool) -> bool:
    """Whether the only text in a row is more likely a title or a remark than a group."""
    parts: Set[str] = set(words.words_of(label))
    if parts & words.TITLE_WORDS or _YEAR.search(label):
        return True
    if parts & words.COMMON_CRITERIA or percentage_in(label) is not None:
        return len(parts) > _MOST_WORDS_ALONE and not is_merged
    is_remark = len(parts) > _MOST_WORDS_ALONE or label[0].islower() or ": " in label
    return bool(parts & words.SUPPLIER_WORDS) or (is_remark and not is_merged)
