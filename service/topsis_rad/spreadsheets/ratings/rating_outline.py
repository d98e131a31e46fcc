"""Decides what each column of a sheet of ratings holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import ColumnChoices, resolve_choices
from topsis_rad.spreadsheets.columns.key_columns import find_key_columns
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.grid import Grid, GridRow, column_letter, single_line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.ratings.rating_headers import (
    describe_other_scale,
    is_worked_out,
    role_of,
    stems_of,
)
from topsis_rad.spreadsheets.ratings.rating_names import RatingNames
from topsis_rad.spreadsheets.ratings.rating_source import RatingSource
from topsis_rad.spreadsheets.ratings.rating_table import Part
from topsis_rad.text import quote, quote_all

_SAMPLE_ROWS = 20


@dataclass(frozen=True)
class RatingOutline:
    """A sheet's columns, by index."""

    headers: Headers
    choices: ColumnChoices
    # The columns in which each row names a part of its ratings, and the suppliers' names.
    parts: Mapping[Part, int]
    name: int | None
    # The part that the headers of the marks name. None if there is a row for each rating.
    across: Part | None
    # What each column of marks is of, and the column of its comments.
    marks: Mapping[int, str]
    comments: Mapping[int, int]


def find_rating_outline(
    grid: Grid,
    header_index: int,
    source: RatingSource,
    names: RatingNames,
    findings: FindingCollector,
) -> RatingOutline:
    """Outline a sheet, and report its doubtful columns. Raises for a bad option."""
    headers = read_headers(grid, header_index)
    findings.headers = headers.texts
    skipped, last = set(source.options.skip_row), source.options.last_row or grid.rows[-1].number
    body = [
        row
        for row in grid.rows[header_index + 1 :]
        if row.number <= last and row.number not in skipped
    ]
    return _Outliner(headers, body, source, names, findings).outline()


@dataclass
class _Outliner:
    headers: Headers
    body: Sequence[GridRow]
    source: RatingSource
    names: RatingNames
    findings: FindingCollector
    parts: dict[Part, int] = field(default_factory=dict)
    marks: dict[int, str] = field(default_factory=dict)
    # What each column of comments is of. None until its place shows that.
    comments: dict[int, str | None] = field(default_factory=dict)
    name: int | None = None
    unread: set[int] = field(default_factory=set)

    @cached_property
    def choices(self) -> ColumnChoices:
        return resolve_choices(self.source.options, self.headers)

    def outline(self) -> RatingOutline:
        self.unread |= self.choices.ignored
        self._take_options()
        if "criterion" not in self.parts:
            self._take_criteria()
        self._take_parts()
        across = self._across()
        if across != "key" and self.marks:
            self._take_suppliers()
        if across in ("key", "evaluator"):
            self._take_named(across)
        for column in self._free():
            if role_of(self.headers.texts[column]) == "comment":
                self.comments[column] = None
        comments = dict(self._pair_comments())
        self._report_repeats(self.marks, "marks")
        self._report_free(across)
        return RatingOutline(
            self.headers, self.choices, self.parts, self.name, across, self.marks, comments
        )

    def _free(self) -> list[int]:
        taken = {*self.parts.values(), *self.marks, *self.comments, self.name, *self.unread}
        return [column for column in range(len(self.headers.texts)) if column not in taken]

    def _claim(self, option: str, column: int) -> int:
        if column not in self._free():
            raise bad_option(
                option,
                f"`{option}=` names the column {quote(self.headers.reference(column))}, and so "
                "does another option. Remove one of them.",
            )
        return column

    def _take_options(self) -> None:
        options, given = self.source.options, self.source.columns

        def find(option: str, reference: str) -> int:
            return self._claim(option, self.headers.find(option, reference))

        references: dict[Part, str | None] = {
            "key": options.key_column,
            "evaluator": given.evaluator_column,
            "criterion": given.criterion_column,
            "period": given.period_column,
        }
        for part, reference in references.items():
            if reference is not None:
                self.parts[part] = find(f"{part}_column", reference)
        if options.name_column is not None:
            self.name = find("name_column", options.name_column)
        if given.mark_column is not None:
            self.marks[find("mark_column", given.mark_column)] = ""
        for column, criterion in self.choices.criteria.items():
            if "criterion" in self.parts or given.mark_column is not None:
                raise bad_option(
                    "column",
                    "`column=` is for a column of one criterion's marks, and `criterion_column=` "
                    "and `mark_column=` are for a row a rating. Remove one or the other.",
                )
            self.marks[self._claim("column", column)] = self._criterion("column", criterion)
        for reference in given.comment_column:
            if ":" in reference and not self.headers.has(reference):
                column, criterion = next(self.headers.pairs("comment_column", [reference], "key"))
                self._claim("comment_column", column)
                self.comments[column] = self._criterion("comment_column", criterion)
            else:
                self.comments[find("comment_column", reference)] = None

    def _criterion(self, option: str, text: str) -> str:
        if len(found := self.names.rated.find(text)) != 1:
            raise bad_option(option, self.names.describe_unrated(text))
        return found[0].key

    def _take_criteria(self) -> None:
        """Take the columns that a criterion heads. An exact header beats a looser one."""
        if self.source.columns.mark_column is not None:
            return
        matches = {
            column: match
            for column in self._free()
            if (match := self.names.match_rated(self.headers.texts[column]))
        }
        exact = {match.criteria[0].key for match in matches.values() if match.is_exact}
        exact.update(self.marks.values())
        for column, (criteria, is_comment, is_exact) in matches.items():
            key = criteria[0].key
            if len(criteria) > 1:
                option = "comment_column" if is_comment else "column"
                self.findings.error(
                    "ambiguous_header",
                    f"The header fits the criteria {quote_all(each.key for each in criteria)}. Say "
                    f"which, as in `{option}={self.headers.reference(column)}:{key}`.",
                    column=column,
                    option=option,
                )
            if is_comment:
                self.comments[column] = key
            elif is_exact or key not in exact:
                self.marks[column] = key
                if misfit := describe_other_scale(self.headers.texts[column], matches[column]):
                    self.findings.error(
                        "other_scale",
                        f"{misfit} Convert the marks and correct the header, or take them as they "
                        f"are with `column=@{column_letter(column)}:{key}`.",
                        column=column,
                        option="column",
                    )

    def _take_parts(self) -> None:
        wanted: list[Part] = ["evaluator"]
        wanted += ["period"] if self.names.committee.calendar else []
        wanted += [] if any(self.marks.values()) else ["criterion"]
        for part in wanted:
            if part not in self.parts and (found := self._columns_of(part)):
                self.parts[part] = found[0]

    def _columns_of(self, part: Part) -> list[int]:
        """The columns that may name a part, likeliest first: by their cells, then their header."""
        ranks = {}
        for column in self._free():
            header = self.headers.texts[column]
            cells = {row.cell(column) for row in self.body[:_SAMPLE_ROWS]} - {""}
            known = [cell for cell in cells if self.names.find(part, cell)]
            is_headed = role_of(header) == part
            is_plain = len(known) > len(cells) / 2 and not any(map(is_number, cells))
            is_other = role_of(header) or any(self.names.find("key", cell) for cell in known)
            if is_headed or (is_plain and not is_other and part != "period"):
                ranks[column] = (not known, not is_headed, -len(known))
        return sorted(ranks, key=ranks.__getitem__)

    def _across(self) -> Part | None:
        """Settle the layout, and take the columns of marks that settle it."""
        if "criterion" not in self.parts:
            if not any(self.marks.values()):
                self.marks.clear()
            return "criterion"
        if self.marks:
            return None
        for part in ("key", "evaluator"):
            if part not in self.parts and self._take_named(part):
                return part
        texts = self.headers.texts
        self.marks = {column: "" for column in self._free() if role_of(texts[column]) == "mark"}
        return None

    def _take_named(self, part: Part) -> bool:
        """Take the columns that suppliers or evaluators head, and say whether there are any."""
        for column in self._free():
            header = self.headers.texts[column]
            for stem, is_comment in ((header, False), *stems_of(header)):
                if len(found := self.names.find(part, stem)) == 1:
                    (self.comments if is_comment else self.marks)[column] = found[0]
                    break
        return bool(self.marks)

    def _take_suppliers(self) -> None:
        texts, options = self.headers.texts, self.source.options
        taken = set(range(len(texts))).difference(self._free(), [self.parts.get("key"), self.name])
        taken |= {column for column in self._free() if role_of(texts[column]) == "comment"}
        cells = {row.cell(column) for row in self.body[:SEARCHED_ROWS] for column in self._free()}
        known = {single_line_of(cell) for cell in cells if self.names.find("key", cell)}
        # Its doubts are of no use here, where every supplier must be a stored one.
        doubts = FindingCollector()
        found = find_key_columns(self.headers, self.body, options, taken, known, doubts)
        self.unread |= found.row_number_columns
        if found.key not in taken and not any(e.code == "no_key_column" for e in doubts.errors):
            self.parts["key"], self.name = found.key, found.name

    def _place_comments(self) -> None:
        """Give a column that is headed only Comment to the marks on its left, if that is plain."""
        unnamed = [column for column, subject in self.comments.items() if subject is None]
        if len(self.marks) == 1:
            if (
                unnamed
                and (subject := next(iter(self.marks.values()))) not in self.comments.values()
            ):
                self.comments[unnamed[0]] = subject
            return
        between = [column for column in unnamed if column < max(self.marks, default=0)]
        if all(column - 1 in self.marks for column in between):
            # One at the end is about the whole row, unless it is headed as those before it are.
            labels = {column: words.words_of(self.headers.texts[column])[:1] for column in unnamed}
            for column in unnamed:
                if any(labels[column] == labels[other] for other in between):
                    self.comments[column] = self.marks.get(column - 1)

    def _pair_comments(self) -> Iterator[tuple[int, int]]:
        """Pair each column of marks with that of its comments, and warn of comments on nothing."""
        self._place_comments()
        marks_of = {subject: column for column, subject in self.marks.items()}
        paired = {}
        for column, subject in self.comments.items():
            if subject is not None and subject in marks_of:
                paired[column] = subject
                yield marks_of[subject], column
            elif self.marks and self._is_filled(column):
                reference, is_wide = self.headers.reference(column), "criterion" not in self.parts
                self._leave_out(
                    column,
                    "a mark has one comment, and it is not plain which marks these are on. Say so "
                    f"with `comment_column={reference}{':criterion' if is_wide else ''}`.",
                )
        self._report_repeats(paired, "comments")

    def _report_repeats(self, subjects: Mapping[int, str], what: str) -> None:
        first: dict[str, int] = {}
        for column, subject in sorted(subjects.items()):
            if first.setdefault(subject, column) != column:
                self.findings.error(
                    "unusable_header",
                    f"Column {column_letter(first[subject])} holds the {what}"
                    f"{subject and f' of {quote(subject)}'} too. Leave one out, as in "
                    f"`ignore=@{column_letter(column)}`.",
                    column=column,
                    option="ignore",
                )

    def _report_free(self, across: Part | None) -> None:
        """Warn of the columns that are left out, and refuse those that may be a stranger's."""
        for column in self._free() if self.marks else ():
            header, reference = self.headers.texts[column], self.headers.reference(column)
            if column in self.choices.filters or not self._is_filled(column):
                continue
            if across in ("key", "evaluator") and self._may_be_marks(column):
                self.findings.error(
                    f"unknown_{'supplier' if across == 'key' else across}",
                    f"{self.names.describe_unknown(across, header)} Correct the header, or leave "
                    f"the column out with `ignore={reference}`.",
                    column=column,
                    option="ignore",
                )
            elif across == "criterion":
                self._leave_out(
                    column,
                    "its header names no rated criterion. If it holds marks, match it to one with "
                    f"`column={reference}:criterion`.",
                )
            else:
                self._leave_out(column, "it is no part of a rating.")

    def _may_be_marks(self, column: int) -> bool:
        header = self.headers.texts[column]
        if is_worked_out(header) or words.label_of(header) in words.ROW_NUMBER_HEADERS - {""}:
            return False
        return any(self.names.reads_like_mark(row.cell(column)) for row in self.body)

    def _is_filled(self, column: int) -> bool:
        return any(row.cell(column) != "" for row in self.body)

    def _leave_out(self, column: int, reason: str) -> None:
        self.findings.warn("column_left_out", f"It is left out, since {reason}", column=column)
