"""The manifest: all that a snapshot says of itself, and exactly what its digest covers."""

from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np

from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import Criterion, Formation, Group, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, Counts, Ranking
from topsis_rad.engine.releases import EngineRelease, engine_for_reading
from topsis_rad.engine.rules import formations_of
from topsis_rad.engine.scale import Scale, scoring_order
from topsis_rad.engine.standings import Standing, standings_in_force
from topsis_rad.operations.problems.scoring_rules import Profile, model_of
from topsis_rad.periods import Calendar


@dataclass(frozen=True)
class CriterionScale:
    """What one criterion was measured against: its best and worst values, and its divisor.

    A target has a best and a worst value on its upper side too.
    """

    criterion: str
    best: float
    worst: float
    divisor: float
    upper_best: float | None = None
    upper_worst: float | None = None


@dataclass(frozen=True)
class StandingCount:
    name: str
    count: int


@dataclass(frozen=True)
class ObservationsRead:
    """The observations that an evaluation formed values from."""

    # The criteria that it formed.
    criteria: list[str]
    # How many were in its window.
    count: int
    # How many alternatives had their first one later.
    left_out: int
    digest: str


@dataclass(frozen=True)
class CommitteeMember:
    """An evaluator as they were."""

    id: str
    name: str
    weight: float
    active: bool


@dataclass(frozen=True)
class RatingsRead:
    """The marks that an evaluation formed values from. `count` takes in the abstentions."""

    # The criteria that it formed.
    criteria: list[str]
    evaluators: list[CommitteeMember]
    count: int
    abstentions: int
    outstanding: int
    moderations: int
    digest: str


@dataclass(frozen=True)
class Exclusion:
    key: str
    reason: str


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
    groups: list[Group] = field(default_factory=list)
    calendar: Calendar | None = None
    period: str | None = None
    corrects: int | None = None
    reason: str | None = None
    observations: ObservationsRead | None = None
    ratings: RatingsRead | None = None
    excluded: list[Exclusion] = field(default_factory=list)

    @property
    def engine(self) -> EngineRelease:
        """The engine that scored it. To verify with it, first check that it is a known one."""
        return engine_for_reading(self.engine_version)

    @property
    def standings(self) -> list[Standing]:
        return standings_in_force(self.profile, METHODS[self.method])

    @property
    def formations(self) -> dict[str, Formation]:
        """How the values of each observed or rated criterion were formed."""
        return formations_of(self.criteria, self.calendar)

    @property
    def observed_keys(self) -> list[str]:
        return [criterion.key for criterion in self.criteria if criterion.is_observed]

    @property
    def rated_criteria(self) -> list[Criterion]:
        """The criteria whose values follow from the marks that it holds."""
        formed = self.ratings.criteria if self.ratings else ()
        return [criterion for criterion in self.criteria if criterion.key in formed]

    def exclusion_of(self, key: str) -> Exclusion | None:
        return next((each for each in self.excluded if each.key == key), None)

    def model(self) -> Model:
        """The model that scored this snapshot, to the bit."""
        return model_of(
            self.criteria,
            self.groups,
            self.profile,
            self.method,
            self.normalization,
            self.engine,
            self.calendar,
        )

    def stored_scale(self) -> Scale:
        """The scale as stored, so one that was drawn from the data needs none of that data."""
        model = self.model()
        stored = {each.criterion: (each.best, each.worst, each.divisor) for each in self.scale}
        parameters = np.array([stored.get(key, (0, 0, 0)) for key in model.keys], np.float64)
        return Scale(model, *parameters.T)


def describe_scale(scale: Scale) -> list[CriterionScale]:
    """The scale of each criterion that counts, in the order of the criteria."""
    model = scale.model
    table = np.array(
        [scale.best, scale.worst, scale.divisor, model.upper_desired, model.upper_veto]
    )
    return [
        CriterionScale(
            model.keys[column], *table[: 5 if model.is_target[column] else 3, column].tolist()
        )
        for column in sorted(scoring_order(model))
    ]


def tally_standings(
    engine: EngineRelease, profile: Profile | None, ranking: Ranking
) -> list[StandingCount]:
    """How many of the ranked hold each standing, from the highest down."""
    standings = standings_in_force(profile, ranking.scale.model.method)
    counts = engine.count_standings(standings, ranking.score[ranking.status == RANKED])
    return [StandingCount(name, count) for name, count in counts]
