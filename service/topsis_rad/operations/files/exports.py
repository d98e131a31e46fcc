"""An evaluation as a file."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from topsis_rad.errors import InvalidError
from topsis_rad.operations.codecs.bundles import write_bundle
from topsis_rad.operations.evaluations.snapshots import find_snapshot
from topsis_rad.operations.files.reports import results_csv
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.operations.reports.html.analyses import analyse
from topsis_rad.operations.reports.html.page import content_policy, report_page
from topsis_rad.operations.reports.report import read_report
from topsis_rad.operations.reports.xlsx_report import report_workbook
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.spreadsheets.choices import decimal_mark
from topsis_rad.spreadsheets.formats.delimited import delimiter_sign

ExportFormat = Literal["csv", "xlsx", "json", "html"]

MEDIA_TYPES: dict[ExportFormat, str] = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "html": "text/html",
}


@dataclass(frozen=True)
class ExportRequest:
    format: ExportFormat = "csv"
    delimiter: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Export:
    """A file that is ready to be written: `write` returns its bytes."""

    # Writing is the slow part, and needs no database.
    write: Callable[[], bytes]
    media_type: str
    file_name: str
    # For a page: what a browser may let it load.
    content_policy: str | None = None


def export_evaluation(
    scope: Scope, problem_id: str, version: int, request: ExportRequest
) -> Export:
    """Read all that the file needs from the database, and leave the writing to the caller."""
    if request.format != "csv" and (request.delimiter or request.decimal):
        raise InvalidError.at(
            "/format",
            f"delimiter and decimal are for csv alone. Leave them out for {request.format}.",
        )
    decimal = decimal_mark(request.decimal) or "."
    delimiter = delimiter_sign(request.delimiter or (";" if decimal == "," else ","))
    problem = find_problem(scope, problem_id)
    snapshot = find_snapshot(scope, problem, version)
    policy = None
    if request.format == "csv":
        rows = SnapshotRows(scope, snapshot, with_marks=False)
        write = partial(_write_results, rows, delimiter, decimal)
    elif request.format == "json":
        write = partial(write_bundle, SnapshotRows(scope, snapshot))
    elif request.format == "xlsx":
        write = partial(report_workbook, read_report(scope, problem, snapshot))
    else:
        report, policy = read_report(scope, problem, snapshot), content_policy(snapshot.row.digest)
        write = partial(report_page, report, analyse(scope, report))
    file_name = f"{problem.id}-evaluation-{version}.{request.format}"
    return Export(write, MEDIA_TYPES[request.format], file_name, policy)


def _write_results(contents: SnapshotRows, delimiter: str, decimal: str) -> bytes:
    manifest = contents.snapshot.manifest
    criteria, groups = [c.key for c in manifest.criteria], [g.key for g in manifest.groups]
    return results_csv(
        contents.rows(),
        criteria,
        delimiter,
        decimal,
        groups=groups,
        targets=contents.targets,
        excluded=manifest.excluded,
    )
