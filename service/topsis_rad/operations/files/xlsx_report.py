"""Lays out an evaluation as an XLSX report."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.operations.periods.withdrawals import Withdrawal
from topsis_rad.operations.reports.figures import Figures
from topsis_rad.operations.reports.rules import describe_scoring, rules_table
from topsis_rad.operations.reports.tables import SupplierTables
from topsis_rad.spreadsheets.writing.tables import Heading, Table
from topsis_rad.spreadsheets.writing.xlsx_writing import Workbook, write_workbook
from topsis_rad.text import number


def report_workbook(
    problem_name: str, contents: SnapshotRows, withdrawal: Withdrawal | None
) -> bytes:
    """Write an evaluation's XLSX report."""
    snapshot = contents.snapshot
    manifest, model = snapshot.manifest, snapshot.model
    values = [[each.values[key] for key in model.keys] for each in contents.alternatives()]
    scores = [result.score for result in contents.results() if result.rank]
    matrix = np.array(values, np.float64).reshape(-1, len(model.keys))
    figures = Figures(manifest, model, matrix, np.array(scores))
    suppliers = SupplierTables(contents, figures)
    tables = [suppliers.ranking()]
    if manifest.groups:
        tables.append(suppliers.group_scores())
    tables += [suppliers.vetoes(), suppliers.inputs(), rules_table(manifest, model, figures)]
    if model.formations:
        tables.append(suppliers.observations())
    if contents.has_notes:
        tables.append(suppliers.notes())
    facts = ([item, detail] for item, detail in _facts(snapshot, withdrawal) if detail)
    headings = [Heading("Item"), Heading("Detail")]
    tables.append(Table("Method", "How the scores came about.", headings, facts))
    label = f" ({manifest.label})" if manifest.label else ""
    withdrawn = ", withdrawn" * bool(withdrawal)
    subtitle = f"Evaluation {manifest.version}{label}, as of {manifest.as_of}{withdrawn}."
    footer = f"Digest {contents.digest}"
    return write_workbook(Workbook(problem_name, subtitle, footer, manifest.created_at, tables))


def _facts(snapshot: Snapshot, withdrawal: Withdrawal | None) -> Iterator[tuple[str, str | None]]:
    manifest, profile = snapshot.manifest, snapshot.manifest.profile
    yield from describe_scoring(manifest, snapshot.model)
    if profile:
        yield "Profile", f"{profile.name}, revision {profile.revision}"
    if profile and profile.locked_at:
        yield "Levels locked", f"{profile.locked_at:%Y-%m-%d %H:%M} UTC"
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
    yield "Evaluated", f"{manifest.created_at:%Y-%m-%d %H:%M} UTC"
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
