"""Lays out an evaluation as an XLSX report."""

from collections.abc import Iterator

from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.periods.withdrawals import Withdrawal
from topsis_rad.operations.reports.committee_tables import (
    MarkTables,
    decisions_table,
    exclusions_table,
)
from topsis_rad.operations.reports.report import Report
from topsis_rad.operations.reports.rules import describe_scoring, moment, rules_table
from topsis_rad.operations.reports.tables import SupplierTables
from topsis_rad.spreadsheets.writing.tables import Heading, Table
from topsis_rad.spreadsheets.writing.xlsx_writing import Workbook, write_workbook
from topsis_rad.text import number


def report_workbook(report: Report) -> bytes:
    """Write an evaluation's XLSX report."""
    manifest, snapshot, withdrawal = report.manifest, report.contents.snapshot, report.withdrawal
    suppliers = SupplierTables(report)
    tables = [suppliers.ranking()]
    if manifest.groups:
        tables.append(suppliers.group_scores())
    if report.decisions:
        tables.append(decisions_table(report))
    if manifest.excluded:
        tables.append(exclusions_table(report))
    tables += [suppliers.vetoes(), suppliers.inputs()]
    tables += [rules_table(manifest, report.model, report.figures), *suppliers.evidence()]
    tables += _mark_tables(report)
    facts = ([item, detail] for item, detail in _facts(snapshot, withdrawal) if detail)
    headings = [Heading("Item"), Heading("Detail")]
    tables.append(Table("Method", "", headings, facts))
    label = f" ({manifest.label})" if manifest.label else ""
    subtitle = f"Evaluation {manifest.version}{label}, as of {manifest.as_of}{_fate(report)}."
    footer = f"Digest {report.contents.digest}"
    return write_workbook(
        Workbook(report.problem_name, subtitle, footer, manifest.created_at, tables)
    )


def _fate(report: Report) -> str:
    """What keeps the evaluation from speaking for today, each after a comma."""
    restates = report.manifest.restates
    fates = {
        "withdrawn": report.withdrawal,
        f"superseded by evaluation {report.replaced_by}": report.replaced_by
        and not report.withdrawal,
        f"a restatement of evaluation {restates}": restates,
        f"followed by evaluation {report.followed_by}": report.followed_by,
        "stale": report.is_stale and not (report.replaced_by or report.followed_by or restates),
        f"decided on evaluation {report.decided_on} instead": report.decided_on,
    }
    return "".join(f", {words}" for words, holds in fates.items() if holds)


def _mark_tables(report: Report) -> Iterator[Table]:
    if not report.manifest.ratings:
        return
    marks = MarkTables(report)
    yield from (marks.evaluators(), marks.all_marks())
    if any(sheet.comments for own in marks.sheets.values() for sheet in own.values()):
        yield marks.all_comments()
    if marks.moderations:
        yield marks.all_moderations()


def _facts(snapshot: Snapshot, withdrawal: Withdrawal | None) -> Iterator[tuple[str, str | None]]:
    manifest, profile = snapshot.manifest, snapshot.manifest.profile
    yield from describe_scoring(manifest, snapshot.model)
    if profile:
        yield "Profile", f"{profile.name}, revision {profile.revision}"
    if profile and profile.locked_at:
        yield "Levels locked", moment(profile.locked_at)
    for standing in manifest.standings:
        yield "Standing", f"{standing.name}: a score of {number(standing.min_score)} or more"
    if manifest.restates:
        yield "Restates", f"The data of version {manifest.restates}"
    yield "Period", manifest.period
    if manifest.corrects:
        yield "Corrects", f"Version {manifest.corrects}: {manifest.reason}"
    yield "Withdrawn", withdrawal.describe() if withdrawal else None
    for warning in manifest.warnings:
        yield "Warning", warning.detail
    yield "Evaluated", moment(manifest.created_at)
    yield "Evaluated by", manifest.created_by
    yield "Problem id", manifest.problem_id
    yield "Scale id", manifest.scale_id
    yield "Engine version", manifest.engine_version
    yield "Digest", snapshot.row.digest
    yield "Previous digest", manifest.previous_digest
    yield (
        "To check it",
        "Export this evaluation as JSON and run: topsis-rad verify BUNDLE. It recomputes "
        "every score and prints the digest, which must equal the one above.",
    )
