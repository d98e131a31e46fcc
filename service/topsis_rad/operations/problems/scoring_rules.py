"""What a profile makes with a problem's criteria and groups: the rules that are scored by."""

from dataclasses import dataclass, field
from datetime import datetime

from topsis_rad.engine.checks.methods import check_normalization
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import Criterion, Group, Level, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.releases import CURRENT_ENGINE, EngineRelease
from topsis_rad.engine.standings import Standing
from topsis_rad.errors import ConflictError, InvalidError
from topsis_rad.operations.documents import calendar_from, criteria_from, groups_from
from topsis_rad.operations.periods.calendars import require_calendar
from topsis_rad.periods import Calendar
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True)
class InlineProfile:
    """The rules of a profile that is not stored."""

    levels: dict[str, Level] = field(default_factory=dict)
    weights: dict[str, float] | None = None
    standings: list[Standing] = field(default_factory=list)
    group_minimums: dict[str, float] = field(default_factory=dict)
    tie_breakers: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Profile(InlineProfile):
    """A stored profile."""

    id: str
    name: str
    revision: int
    locked_at: datetime | None
    locked_by: str | None
    locked_scale_id: str | None
    locked_criteria: list[Criterion] | None
    locked_groups: list[Group] = field(default_factory=list)


@dataclass(frozen=True)
class ScoringRules:
    """What an evaluation scores by: a profile if it has one, criteria, groups and their model."""

    profile: Profile | None
    criteria: list[Criterion]
    groups: list[Group]
    model: Model
    warnings: list[Notice]
    calendar: Calendar | None


def model_of(
    criteria: list[Criterion],
    groups: list[Group],
    profile: InlineProfile | None,
    method: str,
    normalization: Normalization | None = None,
    engine: EngineRelease = CURRENT_ENGINE,
    calendar: Calendar | None = None,
) -> Model:
    """Check a profile against criteria and groups, and build their model."""
    profile = profile or InlineProfile()
    return engine.build_model(
        criteria,
        method,
        normalization,
        profile.levels,
        profile.weights,
        groups=groups,
        group_minimums=profile.group_minimums,
        tie_breakers=profile.tie_breakers,
        calendar=calendar,
    )


def apply_profile(
    problem: ProblemRow,
    profile: Profile | None,
    method: str,
    normalization: Normalization | None = None,
) -> ScoringRules:
    """The rules that a profile makes with today's criteria and groups, or those its lock froze."""
    check_normalization(METHODS[method], normalization)
    if profile and profile.locked_criteria:
        criteria, groups = profile.locked_criteria, profile.locked_groups
    else:
        criteria, groups = criteria_from(problem.criteria), groups_from(problem.groups)
    calendar = calendar_from(problem.calendar)
    if observed := [criterion.key for criterion in criteria if criterion.is_observed]:
        require_calendar(problem, f"Forming {quote_all(observed, 3)} from observations")
    if profile is None:
        model = model_of(criteria, groups, None, method, normalization, calendar=calendar)
        return ScoringRules(None, criteria, groups, model, [], calendar)
    try:
        model = model_of(criteria, groups, profile, method, normalization, calendar=calendar)
    except InvalidError as error:
        raise ConflictError(
            f"The profile {quote(profile.name)} no longer fits the problem's criteria. "
            f"{error.detail} Mend the profile, then try again.",
            code="profile_outgrown",
        ) from error
    ignored = [
        Notice(
            "criterion_ignored",
            f"{quote(key)} was added after the profile {quote(profile.name)} was locked, so it "
            "neither scores nor vetoes here. To apply it, create another profile.",
            key,
        )
        for key in problem.criterion_keys
        if key not in model.keys
    ]
    return ScoringRules(profile, criteria, groups, model, ignored, calendar)
