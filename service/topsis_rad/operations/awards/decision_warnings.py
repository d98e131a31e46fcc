"""What a buyer should know of the evaluation that an award is to rest on."""

from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import select

from topsis_rad.engine.model import Criterion, Group
from topsis_rad.engine.notices import Notice
from topsis_rad.operations.documents import criteria_from, groups_from
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.overview.data_changes import inputs_changed
from topsis_rad.operations.periods.timeline import find_newest
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow, ProfileRow

# Those of an evaluation's own warnings that bear on who won.
_CARRIED = {
    "evaluator_weights_changed",
    "exclusion_lifted",
    "mark_far_out",
    "marked_after_moderation",
    "marked_but_left_out",
    "ratings_outstanding",
}


def warn_of_decision(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> Iterator[Notice]:
    manifest = snapshot.manifest
    version, newest = manifest.version, find_newest(scope, problem, manifest.as_of)
    if manifest.restates:
        detail = (
            f"It rests on a restatement of version {manifest.restates}, which is never in force."
        )
        yield Notice("restatement", detail)
    if newest and newest.row.version > (manifest.restates or version):
        detail = f"It rests on version {version}, though {newest.row.version} is in force."
        yield Notice("later_version", detail)
    elif inputs_changed(scope, problem, snapshot):
        detail = f"The data or the marks have changed since version {version} was made."
        yield Notice("data_changed", detail)
    # With a calendar, today's rules may well be those of a later period.
    if not problem.calendar and _rules_changed(scope, problem, manifest):
        detail = f"The criteria or the profile have changed since version {version} was made."
        yield Notice("rules_changed", detail)
    yield from (warning for warning in manifest.warnings if warning.code in _CARRIED)
    if count := manifest.counts.incomplete:
        detail = f"Version {version} leaves alternatives unranked for want of a value ({count:,})."
        yield Notice("alternatives_incomplete", detail)


def _rules_changed(scope: Scope, problem: ProblemRow, manifest: Manifest) -> bool:
    """Whether its profile, or criteria that no lock froze, are others today but for their words."""
    if profile := manifest.profile:
        if profile.locked_at:
            return False
        revision = scope.session.scalar(select(ProfileRow.revision).filter_by(id=profile.id))
        if revision != profile.revision:
            return True

    def rules(criteria: list[Criterion], groups: list[Group]) -> set[Criterion | Group]:
        unnamed = {replace(each, name=None, unit=None, grades=None) for each in criteria}
        return unnamed | {replace(group, name=None) for group in groups}

    today = rules(criteria_from(problem.criteria), groups_from(problem.groups))
    return today != rules(manifest.criteria, manifest.groups)
