"""Importing a file of order lines, as a new problem or into one, and previewing it."""

import datetime
import math
from dataclasses import dataclass, replace

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.files.imports import (
    Preview,
    PreviewPeriod,
    PreviewRow,
    ProblemImport,
    check_fits,
    create_from_table,
    describe_table,
    find_destination,
)
from topsis_rad.operations.files.lines import (
    count_by_period,
    observations_of,
    observed_criteria_of,
    quantities_of,
)
from topsis_rad.operations.files.tables import groups_of, notices_of
from topsis_rad.operations.files.text_sizes import rows_to_show
from topsis_rad.operations.observations.batches import ObservationCounts, write_observations
from topsis_rad.operations.periods.calendars import require_calendar
from topsis_rad.operations.problems.alternatives import BatchMode
from topsis_rad.operations.problems.problems import NewProblem
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Calendar
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.lines.line_reader import preview_lines, read_lines
from topsis_rad.spreadsheets.lines.line_table import LineTable
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.source import Source
from topsis_rad.text import quote_all

_PURPOSE = "Importing observations"


@dataclass(kw_only=True)
class ObservationImport(ObservationCounts):
    dry_run: bool


def import_observed_problem(
    scope: Scope, table: LineTable, name: str, calendar: Calendar, *, dry_run: bool
) -> ProblemImport:
    """Make a problem whose criteria are observed, with a profile if the file has levels."""

    def fill(problem_id: str) -> tuple[int, int]:
        problem = find_problem(scope, problem_id, lock=True)
        counts = write_observations(scope, problem, observations_of(table), "merge")
        return counts.alternatives_created, counts.created

    new = NewProblem(name, observed_criteria_of(table), groups=groups_of(table), calendar=calendar)
    return create_from_table(scope, table, new, fill, dry_run=dry_run)


def import_observations(
    scope: Scope, problem_id: str, source: Source, mode: BatchMode, *, dry_run: bool
) -> ObservationImport:
    """Read a file of lines against a stored problem, and write them as one batch."""
    problem = find_problem(scope, problem_id, lock=True)
    require_calendar(problem, _PURPOSE)
    destination = find_destination(scope, problem_id, lock=True)
    table = read_lines(source, destination)
    check_fits(scope.settings, table, destination, len(table.suppliers.keys))
    counts = write_observations(scope, problem, observations_of(table), mode)
    counts.warnings += notices_of(table)
    read = {column.criterion for column in table.criteria}
    observed = [each.key for each in destination.criteria if each.is_observed]
    if absent := [key for key in observed if key not in read]:
        erased = "are erased in its periods, since the mode is replace"
        detail = (
            f"The file has no column for {quote_all(absent)}. Those values "
            f"{'stay as they are' if mode == 'merge' else erased}."
        )
        counts.warnings.append(Notice("criteria_not_in_file", detail))
    return ObservationImport(**vars(counts), dry_run=dry_run)


def preview_observations(scope: Scope, problem_id: str, source: Source, limit: int) -> Preview:
    """How a file of lines would be read into a stored problem."""
    calendar = require_calendar(find_problem(scope, problem_id), _PURPOSE)
    destination = find_destination(scope, problem_id)
    return preview_line_import(scope.settings, source, calendar, destination, limit)


def preview_line_import(
    settings: Settings,
    source: Source,
    calendar: Calendar,
    destination: Destination | None,
    limit: int,
) -> Preview:
    """How a file would be read, with its first `limit` lines and the count in each period."""
    table = preview_lines(source, destination)
    days = table.lines.days
    periods = count_by_period(calendar, days[days > 0])
    preview = describe_table(settings, table, destination, _first_lines(table, limit))
    # What is left without an option is a limit on the problem's size.
    errors = [replace(each, option=each.option or "ignore") for each in preview.errors]
    return replace(
        preview,
        errors=errors,
        date_order=table.date_order,
        periods=[PreviewPeriod(period.name, count) for period, count in periods.items()],
    )


def _first_lines(table: LineTable, limit: int) -> list[PreviewRow]:
    lines, suppliers = table.lines, table.suppliers
    criteria, quantities = (
        [column.criterion or "" for column in table.criteria],
        quantities_of(lines),
    )
    return [
        PreviewRow(
            row=lines.rows[line],
            key=suppliers.keys[owner],
            name=(suppliers.names[owner] or None) if suppliers.names else None,
            values=dict(zip(criteria, map(_or_none, lines.values[line]), strict=True)),
            attributes={
                name: texts[owner] for name, texts in suppliers.attributes.items() if texts[owner]
            },
            date=datetime.date.fromordinal(day) if (day := int(lines.days[line])) else None,
            reference=lines.references[line] if lines.references else None,
            quantity=_or_none(quantities[line]),
        )
        for line, owner in enumerate(lines.owners[: rows_to_show(table, limit, lines.owners)])
    ]


def _or_none(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
