"""Importing a file, as a new problem or into one, and previewing it.

A dry run does all the work, so that it meets every check and gives the true counts. Its caller
rolls the transaction back.
"""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from topsis_rad.engine.notices import Notice
from topsis_rad.errors import InvalidError, TooLargeError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.documents import criteria_from
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions
from topsis_rad.operations.files.tables import (
    alternatives_of,
    criteria_of,
    groups_of,
    notices_of,
    profile_of,
    stored_criterion_of,
)
from topsis_rad.operations.files.text_sizes import check_stored_text, rows_to_show
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.problems.alternative_set import (
    alternatives_etag,
    require_same_alternatives,
)
from topsis_rad.operations.problems.alternatives import (
    Batch,
    BatchMode,
    BatchOutcome,
    upsert_alternatives,
)
from topsis_rad.operations.problems.problems import NewProblem, Problem, create_problem
from topsis_rad.operations.problems.profiles import NewProfile, create_profile
from topsis_rad.operations.problems.scoring_rules import Profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.findings import Finding, FindingCollector, warn_of_no_levels
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.reader import preview_table, read_table
from topsis_rad.spreadsheets.rows.row_kinds import MAX_LEFT_OUT_ROWS
from topsis_rad.spreadsheets.source import Source
from topsis_rad.spreadsheets.table import Column, ColumnGroup, LeftOutRow, SettingRow, Table
from topsis_rad.store.alternatives import read_current_keys
from topsis_rad.text import quote_all

PROFILE_NAME = "Imported levels"


@dataclass(frozen=True)
class ProblemImport:
    problem: Problem
    profile: Profile | None
    created: int
    observation_count: int
    dry_run: bool
    warnings: list[Notice]


@dataclass(kw_only=True)
class AlternativeImport(BatchOutcome):
    dry_run: bool
    warnings: list[Notice]


@dataclass(frozen=True)
class PreviewRow:
    row: int
    key: str
    name: str | None
    values: dict[str, float | None]
    attributes: dict[str, str]
    # For an order line.
    date: datetime.date | None = None
    reference: str | None = None
    quantity: float | None = None


@dataclass(frozen=True)
class PreviewPeriod:
    period: str
    line_count: int


@dataclass(frozen=True)
class Preview:
    ready: bool
    format: str
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    sheet: str | None
    sheets: list[str]
    header_row: int
    columns: list[Column]
    groups: list[ColumnGroup]
    tie_breakers: list[str]
    setting_rows: list[SettingRow]
    left_out_rows: list[LeftOutRow]
    row_count: int
    alternative_count: int
    rows: list[PreviewRow]
    warnings: list[Finding]
    errors: list[Finding]
    # For order lines.
    date_order: str | None = None
    periods: list[PreviewPeriod] = field(default_factory=list)


def import_problem(scope: Scope, table: Table, name: str, *, dry_run: bool) -> ProblemImport:
    """Make a problem of a table, with a profile if it has levels."""

    def fill(problem_id: str) -> tuple[int, int]:
        return upsert_alternatives(scope, problem_id, Batch(alternatives_of(table))).created, 0

    new = NewProblem(name, criteria_of(table), groups=groups_of(table))
    return create_from_table(scope, table, new, fill, dry_run=dry_run)


def create_from_table(
    scope: Scope,
    table: Table,
    new: NewProblem,
    fill: Callable[[str], tuple[int, int]],
    *,
    dry_run: bool,
) -> ProblemImport:
    """Create a problem and the table's profile, as one audit event.

    `fill` takes the problem's id, and returns how many alternatives and observations it stored.
    """
    check_fits(scope.settings, table, None, len(table.suppliers.keys))
    table = with_unkept_rules(table)
    with audit_writer.as_one_import(scope):
        problem = create_problem(scope, new)
        created, observations = fill(problem.id)
        rules, profile = profile_of(table), None
        if rules.levels:
            profile = create_profile(
                scope, problem.id, NewProfile(**vars(rules), name=PROFILE_NAME)
            )
    if dry_run:
        problem, profile = replace(problem, id=""), profile and replace(profile, id="")
    return ProblemImport(problem, profile, created, observations, dry_run, notices_of(table))


def import_alternatives(
    scope: Scope,
    problem_id: str,
    source: Source,
    mode: BatchMode,
    preconditions: Preconditions = UNCONDITIONAL,
    *,
    dry_run: bool,
) -> AlternativeImport:
    """Read a file against a stored problem, and write its suppliers as one batch."""
    problem = find_problem(scope, problem_id, lock=True)
    require_same_alternatives(problem, preconditions)  # before the work of reading the file
    etag_before = alternatives_etag(problem)
    destination = find_destination(scope, problem_id, lock=True)
    table = read_table(source, destination)
    check_fits(scope.settings, table, destination, len(table.suppliers.keys))
    counts = upsert_alternatives(scope, problem_id, Batch(alternatives_of(table), mode))
    if dry_run:
        counts.etag = etag_before
    warnings = notices_of(table)
    read = {column.criterion for column in table.criteria}
    stored = [each.key for each in destination.criteria if not (each.is_observed or each.is_rated)]
    if absent := [key for key in stored if key not in read]:
        fate = "stay as they are" if mode == "merge" else "are erased, since the mode is replace"
        detail = f"The file has no column for {quote_all(absent)}. Those values {fate}."
        warnings.append(Notice("criteria_not_in_file", detail))
    return AlternativeImport(**vars(counts), dry_run=dry_run, warnings=warnings)


def with_unkept_rules(table: Table) -> Table:
    """Add a warning if the table's tie breakers are lost, since it makes no profile."""
    if not table.tie_breakers or profile_of(table).levels:
        return table
    findings = FindingCollector(warnings=[*table.warnings])
    warn_of_no_levels(f"Breaking ties by {quote_all(table.tie_breakers)}", "tie_breaker", findings)
    return replace(table, warnings=findings.warnings)


def check_fits(
    settings: Settings, table: Table, destination: Destination | None, alternatives: int
) -> None:
    """Refuse a table that is too large to store, before its rows are made into a batch."""
    criteria = len((destination or table).criteria)
    check_size(settings, criteria=criteria, groups=len(table.groups), alternatives=alternatives)
    check_stored_text(settings, table)


def find_destination(scope: Scope, problem_id: str, *, lock: bool = False) -> Destination:
    """What the reader must know of a stored problem: its criteria and its keys."""
    problem = find_problem(scope, problem_id, lock=lock)
    criteria = [stored_criterion_of(each) for each in criteria_from(problem.criteria)]
    return Destination(criteria, read_current_keys(scope.session, problem))


def preview_import(
    settings: Settings, source: Source, destination: Destination | None, limit: int
) -> Preview:
    """How a file would be read, with its first `limit` suppliers and all that stops it."""
    table = preview_table(source, destination)
    shown = alternatives_of(table, rows_to_show(table, limit))
    rows = [
        PreviewRow(
            row,
            item["key"],
            item.get("name"),
            dict(item["values"]),
            {name: text for name, text in item.get("attributes", {}).items() if text},
        )
        for row, item in zip(table.suppliers.rows, shown, strict=False)
    ]
    return describe_table(settings, table, destination, rows)


def describe_table(
    settings: Settings, table: Table, destination: Destination | None, rows: list[PreviewRow]
) -> Preview:
    """The preview of a table that has been read, with any limit that it passes as an error."""
    table = with_unkept_rules(table)
    count, errors = table.suppliers_at_least, table.errors
    if count is None:
        count = len(set(table.suppliers.keys))
        try:
            check_fits(settings, table, destination, count)
        except (InvalidError, TooLargeError) as error:
            errors = [*errors, Finding(error.code, error.detail)]
    return Preview(
        ready=not errors,
        format=table.format,
        encoding=table.encoding,
        delimiter=table.delimiter,
        decimal=table.decimal,
        sheet=table.sheet,
        sheets=table.sheets,
        header_row=table.header_row,
        columns=table.columns,
        groups=table.groups,
        tie_breakers=table.tie_breakers,
        setting_rows=table.setting_rows,
        left_out_rows=table.left_out[:MAX_LEFT_OUT_ROWS],
        row_count=table.rows_read,
        alternative_count=count,
        rows=rows,
        warnings=table.warnings,
        errors=errors,
    )
