"""What a buyer should know of the evaluation that an award is to rest on."""

from collections.abc import Iterator

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.overview.data_changes import alternatives_changed, marks_changed
from topsis_rad.operations.periods.timeline import find_newest
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow, ReadingRow


def warn_of_decision(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> Iterator[Notice]:
    manifest = snapshot.manifest
    version = manifest.version
    newest = find_newest(scope, problem, manifest.as_of)
    if newest and newest.row.version > version:
        detail = f"It rests on version {version}, though version {newest.row.version} is newer."
        yield Notice("later_version", detail)
    elif _data_changed(scope, problem, snapshot):
        detail = f"The data or the marks have changed since version {version} was made."
        yield Notice("data_changed", detail)
    if manifest.ratings and (owed := manifest.ratings.outstanding):
        yield Notice(
            "ratings_outstanding",
            f"Version {version} was made with ratings outstanding ({owed:,}).",
        )
    if count := manifest.counts.incomplete:
        detail = f"Version {version} leaves alternatives unranked for want of a value ({count:,})."
        yield Notice("alternatives_incomplete", detail)


def _data_changed(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> bool:
    reading = scope.session.get(ReadingRow, snapshot.row.pk)
    if (reading and reading.is_stale) or marks_changed(scope, problem, snapshot):
        return True
    # With a calendar, today's stored values may well be those of a later period.
    return not problem.calendar and alternatives_changed(
        scope, problem, snapshot, open_results(scope, snapshot).locations()
    )
