"""Reads the rows of one sheet as ratings."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.periods import Period
from topsis_rad.spreadsheets.findings import FindingCollector, list_rows
from topsis_rad.spreadsheets.formats.grid import (
    UNCALCULATED,
    Grid,
    GridRow,
    single_line_of,
    text_of,
)
from topsis_rad.spreadsheets.layout.misaligned_cells import check_alignment
from topsis_rad.spreadsheets.ratings.mark_cells import MarkCell, read_marks
from topsis_rad.spreadsheets.ratings.rating_headers import is_worked_out
from topsis_rad.spreadsheets.ratings.rating_names import RatingNames
from topsis_rad.spreadsheets.ratings.rating_outline import RatingOutline
from topsis_rad.spreadsheets.ratings.rating_source import RatingSource
from topsis_rad.spreadsheets.ratings.rating_table import FileRating, Part, Rated
from topsis_rad.spreadsheets.ratings.rating_titles import named_in_title
from topsis_rad.spreadsheets.rows.filters import DateStyle, select_rows
from topsis_rad.text import MAX_TEXT_LENGTH, quote, quote_all

_NOUNS: dict[Part, str] = {
    "evaluator": "evaluator",
    "key": "supplier",
    "criterion": "criterion",
    "period": "period",
}
_REASONS = {
    "title": "above the header",
    "skipped": "as asked",
    "summary": "as totals, averages or settings",
    "note": "as notes",
    "unrated": "since their criteria are not rated",
}


class RowReader:
    """One reading of a sheet. `fixed` has the parts that hold for the whole of it."""

    def __init__(
        self,
        grid: Grid,
        header_index: int,
        outline: RatingOutline,
        fixed: dict[Part, str],
        source: RatingSource,
        names: RatingNames,
        findings: FindingCollector,
    ) -> None:
        self.grid, self.header_index, self.outline, self.fixed = grid, header_index, outline, fixed
        self.source, self.names, self.findings = source, names, findings
        self.left_out: dict[str, list[GridRow]] = defaultdict(list)

    def ratings(self, earlier: int) -> list[FileRating]:
        """The sheet's ratings, blank ones too. `earlier` counts those of the sheets before it."""
        outline, parse_period = self.outline, cache(Period.parse)
        cells: list[tuple[Rated, GridRow, int]] = []
        by_criterion = defaultdict(list)
        rows = self._selected_rows()
        self.names.committee.check_count(earlier + len(rows) * len(outline.marks))
        for row in rows:
            if len(self.findings.errors) == MAX_FAULTS:
                break
            if (parts := self._parts_of(row)) is None:
                continue
            for column, subject in outline.marks.items():
                if outline.across:
                    parts[outline.across] = subject
                period = parse_period(parts.get("period", ""))
                rated = Rated(parts["evaluator"], parts["key"], parts["criterion"], period)
                cells.append((rated, row, column))
                if (cell := row.cell(column)) != "":
                    by_criterion[rated.criterion].append(MarkCell(cell, row.number, column))
        criteria = {each.key: each for each in self.names.committee.criteria}
        is_comma_separated = self.source.delimiter == ","
        marks = read_marks(
            by_criterion, criteria, outline.choices, is_comma_separated, self.findings
        )
        self._warn_of_unseen({row for row, _ in marks})
        return [
            FileRating(
                rated,
                (row.number, column) in marks,
                marks.get((row.number, column)),
                self._comment(row, column),
                self.findings,
                row.number,
                column,
            )
            for rated, row, column in cells
        ]

    def _selected_rows(self) -> list[GridRow]:
        options, rows = self.source.options, self.grid.rows
        header, skipped = rows[self.header_index], set(options.skip_row)
        self.left_out["title"] += rows[: self.header_index]
        body = []
        for row in rows[self.header_index + 1 :]:
            if row.number in skipped or row.number > (options.last_row or row.number):
                self.left_out["skipped"].append(row)
            elif row.filled != header.filled:
                body.append(row)
        if self.source.delimiter:
            kept = set(options.keep_row)
            check_alignment(header, body, self.source.delimiter, kept, self.findings)
        if not (filters := self.outline.choices.filters):
            return body
        texts = self.outline.headers.texts
        columns = [
            [row.cell(column) for row in body] if column in (0, *filters) else []
            for column in range(len(texts))
        ]
        selected = select_rows(
            columns, filters, DateStyle(None, self.grid.epoch, texts), self.findings
        )
        return [row for row, is_selected in zip(body, selected, strict=True) if is_selected]

    def _parts_of(self, row: GridRow) -> dict[Part, str] | None:
        """Whose ratings of what a row holds. None for one that is left out or refused."""
        parts, unknown = dict(self.fixed), []
        for part, column in self.outline.parts.items():
            cell = row.cell(column)
            if len(found := self.names.find(part, cell)) == 1:
                parts[part] = found[0]
            elif cell != "" or part not in parts:
                unknown.append(part)
        if unknown:
            if self._starts_another_block(row):
                return None
            if reason := self._reason_to_leave_out(row, unknown):
                self.left_out[reason].append(row)
            else:
                self._report_unknown(row, unknown)
            return None
        is_sound = all(self._agrees(row, part, parts[part]) for part in self.fixed)
        return parts if is_sound and self._has_own_name(row, parts.get("key")) else None

    def _starts_another_block(self, row: GridRow) -> bool:
        """Report a title among the rows that names another evaluator or period."""
        for part, own in self.fixed.items():
            if (named := named_in_title(row, part, self.names, own)) not in (None, own):
                self.findings.error(
                    f"other_{part}",
                    f"It names the {part} {quote(named or '')}, but the sheet is taken as the "
                    f"marks of {quote(own)}. Give each a sheet, or stop with "
                    f"`last_row={row.number - 1}`.",
                    row=row.number,
                    option="last_row",
                )
                return True
        return False

    def _reason_to_leave_out(self, row: GridRow, unknown: Sequence[Part]) -> str | None:
        outline = self.outline
        labels = [row.cell(outline.parts[part]) for part in unknown]
        if "criterion" in unknown:
            criterion = single_line_of(row.cell(outline.parts["criterion"]))
            if self.names.unrated.find(criterion):
                return "unrated"
        if any(map(is_worked_out, [label for label in labels if label != ""] or row.filled[:1])):
            return "summary"
        is_blank = all(row.cell(at) == "" for at in (*outline.marks, *outline.comments.values()))
        return "note" if is_blank else None

    def _report_unknown(self, row: GridRow, unknown: Sequence[Part]) -> None:
        is_first = row.number == self.grid.rows[self.header_index].number + 1
        is_unnamed = all(row.cell(column) == "" for column in self.outline.parts.values())
        if is_first and is_unnamed and not any(map(self.names.reads_like_mark, row.filled)):
            self.findings.error(
                "ambiguous_row",
                "It reads like a second header. If it names evaluators, give each a row or a sheet "
                f"instead. If it only describes the columns, set `skip_row={row.number}`.",
                row=row.number,
                option="skip_row",
            )
            return
        for part in unknown:
            column = self.outline.parts[part]
            if (cell := row.cell(column)) == "":
                cause = f"The row names no {_NOUNS[part]}. Name one in every row"
            else:
                cause = f"{self.names.describe_unknown(part, cell)} Correct it"
            self.findings.error(
                f"unknown_{_NOUNS[part]}",
                f"{cause}, or leave the row out with `skip_row={row.number}`.",
                row=row.number,
                column=column,
            )

    def _agrees(self, row: GridRow, part: Part, named: str) -> bool:
        """Report a row of another evaluator or period than the whole file is said to be of."""
        if named == self.fixed[part]:
            return True
        column = self.outline.parts[part]
        self.findings.error(
            f"other_{part}",
            f"The row is of {quote(named)}, but the file is sent as that of "
            f"{quote(self.fixed[part])}. Leave `{part}=` out, or keep only its rows with "
            f"`filter={self.outline.headers.reference(column)}:{self.fixed[part]}`.",
            row=row.number,
            column=column,
            option=part,
        )
        return False

    def _has_own_name(self, row: GridRow, key: str | None) -> bool:
        """Report a key beside another supplier's name, as when one column alone was sorted."""
        if (column := self.outline.name) is None:
            return True
        named = self.names.suppliers.find_named(row.cell(column))
        if not named or key in named:
            return True
        self.findings.error(
            "other_supplier",
            f"The name is that of {quote_all(named)}, but the row's key is {quote(key or '')}. "
            "Make them agree, or go by the key alone with "
            f"`ignore={self.outline.headers.reference(column)}`.",
            row=row.number,
            column=column,
        )
        return False

    def _comment(self, row: GridRow, mark_column: int) -> str | None:
        if (column := self.outline.comments.get(mark_column)) is None:
            return None
        comment = text_of(row.cell(column))
        if comment == UNCALCULATED:
            detail = "It is a formula with no saved result. Write the comment as text."
            self.findings.error("uncalculated_formula", detail, row=row.number, column=column)
        elif len(comment) > MAX_TEXT_LENGTH:
            detail = (
                f"The comment has {len(comment):,} characters, and the most is "
                f"{MAX_TEXT_LENGTH:,}. Shorten it."
            )
            self.findings.error("comment_too_long", detail, row=row.number, column=column)
        return comment

    def _warn_of_unseen(self, marked: set[int]) -> None:
        """Warn of rows that were left out, and of marks that were read though hidden."""
        for reason, rows in self.left_out.items():
            if rows:
                texts = [single_line_of(row.filled[0]) for row in rows]
                self.findings.warn(
                    f"{reason}_rows_left_out",
                    f"Left out {_REASONS[reason]}: {list_rows([row.number for row in rows])} "
                    f"({quote_all(texts, 3)}).",
                )
        for column in sorted(self.grid.hidden_columns & self.outline.marks.keys()):
            reference = self.outline.headers.reference(column)
            detail = f"It is hidden, but was read. To leave it out, set `ignore={reference}`."
            self.findings.warn("hidden_column", detail, column=column)
        if hidden := sorted(self.grid.hidden_rows & marked):
            self.findings.warn(
                "hidden_rows",
                f"Read, though hidden or filtered away: {list_rows(hidden)}. To leave one out, "
                f"set `skip_row={hidden[0]}`.",
            )
