"""All that a report shows of one evaluation, read so that writing it needs no database."""

from dataclasses import dataclass

from topsis_rad.engine.model import Model
from topsis_rad.lazy import cached_property
from topsis_rad.operations.awards.decisions import Decision, decisions_on
from topsis_rad.operations.awards.standing import find_standing_decision
from topsis_rad.operations.documents import calendar_from
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.files.snapshot_rows import SnapshotRows
from topsis_rad.operations.overview.data_changes import inputs_changed
from topsis_rad.operations.periods.states import period_states
from topsis_rad.operations.periods.timeline import find_in_force, timeline_row, versions_beside
from topsis_rad.operations.periods.withdrawals import Withdrawal, withdrawal_of
from topsis_rad.operations.reports.figures import Figures
from topsis_rad.operations.reports.rules import titles_of
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import find_by_keys
from topsis_rad.store.models import ProblemRow


@dataclass(frozen=True)
class Report:
    """A snapshot, and what has become of it since."""

    problem_name: str
    contents: SnapshotRows
    withdrawal: Withdrawal | None
    # The version that is in force in its place.
    replaced_by: int | None
    # With no calendar: the latest version in force, if that comes after it.
    followed_by: int | None
    is_stale: bool
    # The version that the standing decision rests on, if it is another.
    decided_on: int | None
    # Those that rest on it, the newest first.
    decisions: list[Decision]
    # Today's, since a snapshot holds only their keys.
    excluded_names: dict[str, str | None]

    @property
    def manifest(self) -> Manifest:
        return self.contents.snapshot.manifest

    @property
    def model(self) -> Model:
        return self.contents.snapshot.model

    @cached_property
    def titles(self) -> dict[str, str]:
        return titles_of(self.manifest)

    @cached_property
    def awarded(self) -> dict[str, Result]:
        """The results of all that any of its decisions awards."""
        return self.contents.find({key for each in self.decisions for key in each.awarded})

    @cached_property
    def figures(self) -> Figures:
        return Figures(self.manifest, self.model, self.contents.values(), self.contents.scores)


def read_report(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> Report:
    version, own = snapshot.row.version, timeline_row(scope, snapshot)
    beside = [] if snapshot.manifest.restates else versions_beside(scope, problem, own)
    calendar = calendar_from(problem.calendar)
    states = period_states(scope, problem, calendar) if calendar else []
    latest = find_in_force(scope, problem) if version in beside and not calendar else None
    standing = find_standing_decision(scope, problem, snapshot.manifest.as_of)
    excluded = [each.key for each in snapshot.manifest.excluded]
    return Report(
        problem.name,
        SnapshotRows(scope, snapshot),
        withdrawal_of(own),
        replaced_by=beside[-1] if beside and beside[-1] != version else None,
        followed_by=latest.row.version if latest and latest.row.version not in beside else None,
        is_stale=any(each.version == version and each.state == "stale" for each in states)
        or (not calendar and inputs_changed(scope, problem, snapshot)),
        decided_on=standing.version if standing and standing.version != version else None,
        decisions=decisions_on(scope, problem, version),
        excluded_names=dict(
            find_by_keys(scope.session, problem, excluded).alternatives.identities()
        ),
    )
