"""Reads the ratings of an opened file: picks its sheets, and reads each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from topsis_rad.periods import Period
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Grid
from topsis_rad.spreadsheets.outline import header_index_of, refuse_no_table
from topsis_rad.spreadsheets.ratings.rating_header_row import find_rating_header
from topsis_rad.spreadsheets.ratings.rating_names import RatingNames
from topsis_rad.spreadsheets.ratings.rating_outline import RatingOutline, find_rating_outline
from topsis_rad.spreadsheets.ratings.rating_rows import RowReader
from topsis_rad.spreadsheets.ratings.rating_source import RatingSource
from topsis_rad.spreadsheets.ratings.rating_table import (
    Committee,
    FileRating,
    Part,
    Rated,
    RatingTable,
)
from topsis_rad.spreadsheets.ratings.rating_titles import named_in_title
from topsis_rad.text import quote, quote_all


class _Sheet(NamedTuple):
    grid: Grid
    # The index of the row that reads most like a header of ratings, if any does.
    header_index: int | None
    # The evaluator after whom it is named.
    owner: str | None


def read_ratings(source: RatingSource, committee: Committee) -> RatingTable:
    """Return the file's ratings, or raise an error that lists all that is wrong with them."""
    names, findings = RatingNames(committee), source.findings
    sheets = [
        _Sheet(
            grid,
            find_rating_header(grid, source, names),
            _only(names.find("evaluator", grid.sheet or "")),
        )
        for grid in source.grids
    ]
    ratings: list[FileRating] = []
    for sheet in _choose_sheets(sheets, source, committee):
        ratings += _read_sheet(sheet, source, names, len(ratings))
    ratings = _without_repeats(ratings)
    if findings.errors:
        raise findings.as_error()
    return RatingTable(ratings, findings)


def _only(found: Sequence[str]) -> str | None:
    return found[0] if len(found) == 1 else None


def _choose_sheets(
    sheets: Sequence[_Sheet], source: RatingSource, committee: Committee
) -> list[_Sheet]:
    """The sheet that holds marks, or those that are named after the evaluators in question."""
    tables = [sheet for sheet in sheets if sheet.header_index is not None]
    tables = tables or [sheet for sheet in sheets if sheet.grid.rows][:1] or [sheets[0]]
    if len(tables) == 1:
        return tables
    chosen = [each for each in tables if each.owner and committee.evaluator in (None, each.owner)]
    titles = [each.grid.sheet or "" for each in tables]
    if not chosen:
        source.findings.error(
            "ambiguous_sheet",
            f"The sheets {quote_all(titles)} each hold a table of marks. Say which to read, as in "
            f"`sheet={titles[0]}`, or name each after its evaluator.",
            option="sheet",
        )
    elif unread := [title for title in titles if all(title != one.grid.sheet for one in chosen)]:
        source.findings.warn(
            "sheets_left_out",
            f"Only the sheets named after {quote_all(each.owner or '' for each in chosen)} were "
            f"read, and not {quote_all(unread)}. To read another, set `sheet={unread[0]}` and "
            "`evaluator=`.",
        )
    return chosen


def _read_sheet(
    sheet: _Sheet, source: RatingSource, names: RatingNames, earlier: int
) -> list[FileRating]:
    grid, options, committee = sheet.grid, source.options, names.committee
    # It shares the lists of errors and warnings.
    findings = replace(source.findings, sheet=grid.sheet)
    header_index = sheet.header_index
    if header_index is None or options.header_row is not None:
        header_index = header_index_of(grid, options)
    if header_index is None:
        refuse_no_table(grid, options, findings)
    faults = len(findings.errors)
    outline = find_rating_outline(grid, header_index, source, names, findings)
    fixed: dict[Part, str] = {}
    if period := _period_of(sheet, header_index, outline, source, names, findings):
        fixed["period"] = period
    if evaluator := _evaluator_of(sheet, header_index, outline, source, names, findings):
        fixed["evaluator"] = evaluator
    _check_complete(outline, fixed, committee, grid.rows[header_index].number, findings)
    if len(findings.errors) > faults:
        return []
    ratings = RowReader(grid, header_index, outline, fixed, source, names, findings).ratings(
        earlier
    )
    if not ratings and not findings.errors:
        detail = "No row under the header names a supplier of the problem. Add a row for each."
        findings.error("no_rows", detail, row=grid.rows[header_index].number)
    return ratings


def _evaluator_of(
    sheet: _Sheet,
    header_index: int,
    outline: RatingOutline,
    source: RatingSource,
    names: RatingNames,
    findings: FindingCollector,
) -> str | None:
    """Whose sheet it is: as the request, its name and its title say, which must agree."""
    evaluator = names.committee.evaluator
    claims: list[tuple[str, str]] = []
    if outline.across == "evaluator":
        claims += [
            (name, f"leave its column out with `ignore={outline.headers.reference(column)}`")
            for column, name in outline.marks.items()
            if evaluator
        ]
    elif "evaluator" not in outline.parts and not source.record:
        if sheet.owner and not (evaluator and source.options.sheet):
            claims.append((sheet.owner, f"confirm it with `sheet={sheet.grid.sheet}`"))
        claims += _title_claims(
            sheet, header_index, "evaluator", evaluator or sheet.owner, source, names
        )
    return _agreed("evaluator", evaluator, claims, findings)


def _period_of(
    sheet: _Sheet,
    header_index: int,
    outline: RatingOutline,
    source: RatingSource,
    names: RatingNames,
    findings: FindingCollector,
) -> str | None:
    """Of when a sheet is: as the request, its name and its title say, which must agree."""
    asked, calendar = names.committee.period, names.committee.calendar
    period, claims = asked.name if asked else None, []
    if calendar and "period" not in outline.parts and not source.record:
        if not (period and source.options.sheet):
            cure = f"confirm it with `sheet={sheet.grid.sheet}`"
            claims += [(name, cure) for name in names.find("period", sheet.grid.sheet or "")]
        claims += _title_claims(sheet, header_index, "period", period, source, names)
        # A sheet named 2026 may well hold one of that year's quarters.
        claims = [
            claim
            for claim in claims
            if (own := Period.parse(claim[0])) and own.kind == calendar.period
        ]
    return _agreed("period", period, claims, findings)


def _title_claims(
    sheet: _Sheet,
    header_index: int,
    part: Part,
    asked: str | None,
    source: RatingSource,
    names: RatingNames,
) -> list[tuple[str, str]]:
    return [
        (name, f"leave that title out with `skip_row={row.number}`")
        for row in sheet.grid.rows[:header_index]
        if row.number not in source.options.skip_row
        and (name := named_in_title(row, part, names, asked))
    ]


def _agreed(
    part: Part, asked: str | None, claims: Sequence[tuple[str, str]], findings: FindingCollector
) -> str | None:
    """What the request says, or else the first claim. Any other is reported with its cure."""
    for name, cure in claims:
        asked = asked or name
        if name != asked:
            findings.error(
                f"other_{part}",
                f"It names the {part} {quote(name)}, but is taken as the marks of {quote(asked)}. "
                f"Check `{part}=`, or {cure}.",
                option=part,
            )
    return asked


def _check_complete(
    outline: RatingOutline,
    fixed: dict[Part, str],
    committee: Committee,
    header_row: int,
    findings: FindingCollector,
) -> None:
    """Report each part of a rating that nothing gives."""
    known = {*outline.parts, *fixed, outline.across}
    if not outline.marks and outline.across == "criterion":
        detail = (
            "No header names a rated criterion: "
            f"{quote_all(each.key for each in committee.criteria)}. Rename the columns, or match "
            "each with `column=HEADER:criterion`. For a row a rating, set `criterion_column=` and "
            "`mark_column=`."
        )
        findings.error("no_criteria", detail, row=header_row, option="column")
    elif not outline.marks:
        detail = "No header reads like Mark, or names a supplier. Set `mark_column=HEADER`."
        findings.error("no_marks", detail, row=header_row, option="mark_column")
    else:
        if "key" not in known:
            detail = "No column names the suppliers. Add one, or set `key_column=HEADER`."
            findings.error("no_key_column", detail, option="key_column")
        if "evaluator" not in known:
            detail = (
                "Nothing says whose marks these are. Set `evaluator=` to one of "
                f"{quote_all(committee.evaluators)}, or `evaluator_column=HEADER`."
            )
            findings.error("no_evaluator", detail, option="evaluator")
        if committee.calendar and "period" not in known:
            detail = (
                f"The problem goes by {committee.calendar.period}, and nothing says which these "
                "marks are of. Set `period=`, or `period_column=HEADER`."
            )
            findings.error("no_period", detail, option="period")


def _without_repeats(ratings: Sequence[FileRating]) -> list[FileRating]:
    """Report the ratings that are given twice. A blank one beside another gives way."""
    first: dict[Rated, FileRating] = {}
    for rating in ratings:
        earlier = first.setdefault(rating.rated, rating)
        if earlier is rating or not (rating.has_mark or rating.comment):
            continue
        if not (earlier.has_mark or earlier.comment):
            first[rating.rated] = rating
            continue
        evaluator, key, criterion, _ = rating.rated
        sheet = earlier.findings.sheet
        place = "" if sheet == rating.findings.sheet else f" of the sheet {quote(sheet or '')}"
        rating.report(
            "repeated_rating",
            f"{quote(evaluator)} rates {quote(key)} on {quote(criterion)} in row {earlier.row}"
            f"{place} too. Delete one of the two, or if the rows are of several evaluators or "
            "periods, set `evaluator_column=` or `period_column=`.",
        )
    return list(first.values())
