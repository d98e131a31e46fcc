"""The manifest: all that a snapshot says of itself, and exactly what its digest covers."""

from dataclasses import dataclass
from datetime import date, datetime

from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import Criterion, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, Counts, Ranking
from topsis_rad.engine.releases import EngineRelease, engine_for_reading
from topsis_rad.engine.scale import Scale, scoring_order
from topsis_rad.engine.standings import Standing, standings_in_force
from topsis_rad.operations.problems.profiles import Profile


@dataclass(frozen=True)
class CriterionScale:
    """What one criterion was measured against: its best and worst values, and its divisor."""

    criterion: str
    best: float
    worst: float
    divisor: float


@dataclass(frozen=True)
class StandingCount:
    name: str
    count: int


@dataclass(frozen=True)
class Manifest:
    """An evaluation's rules, scale, counts and digests: everything but its rows.

    A new field needs a default, which is what older manifests mean, and a new stored format.
    """

    problem_id: str
    version: int
    label: str | None
    as_of: date
    created_at: datetime
    created_by: str | None
    method: str
    normalization: Normalization | None
    scale_id: str
    scale: list[CriterionScale]
    criteria: list[Criterion]
    weights: dict[str, float]
    profile: Profile | None
    restates: int | None
    engine_version: str
    counts: Counts
    standing_counts: list[StandingCount]
    warnings: list[Notice]
    inputs_digest: str
    results_digest: str
    previous_digest: str | None

    @property
    def engine(self) -> EngineRelease:
        """The engine that scored it. To verify with it, first check that it is a known one."""
        return engine_for_reading(self.engine_version)

    @property
    def standings(self) -> list[Standing]:
        return standings_in_force(self.profile, METHODS[self.method])

    def model(self) -> Model:
        """The model that scored this snapshot, to the bit."""
        profile = self.profile
        levels, weights = (profile.levels, profile.weights) if profile else (None, None)
        return self.engine.build_model(
            self.criteria, self.method, self.normalization, levels, weights
        )


def describe_scale(scale: Scale) -> list[CriterionScale]:
    """The scale of each criterion that counts, in the order of the criteria."""
    parameters = zip(scale.best.tolist(), scale.worst.tolist(), scale.divisor.tolist(), strict=True)
    described = [
        CriterionScale(key, *own) for key, own in zip(scale.model.keys, parameters, strict=True)
    ]
    return [described[column] for column in sorted(scoring_order(scale.model))]


def tally_standings(
    engine: EngineRelease, profile: Profile | None, ranking: Ranking
) -> list[StandingCount]:
    """How many of the ranked hold each standing, from the highest down."""
    standings = standings_in_force(profile, ranking.scale.model.method)
    counts = engine.count_standings(standings, ranking.score[ranking.status == RANKED])
    return [StandingCount(name, count) for name, count in counts]
