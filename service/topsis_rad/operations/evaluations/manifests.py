"""The manifest: all that a snapshot says of itself, and exactly what its digest covers."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Self

from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.model import Criterion, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, Counts, Ranking
from topsis_rad.engine.rules import build_model
from topsis_rad.engine.scale import Scale, scoring_order
from topsis_rad.engine.standings import Standing, count_standings, standings_in_force
from topsis_rad.operations.documents import criteria_from
from topsis_rad.operations.problems.profiles import Profile


@dataclass(frozen=True)
class CriterionScale:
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

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        converted = {
            "as_of": date.fromisoformat(document["as_of"]),
            "created_at": datetime.fromisoformat(document["created_at"]),
            "scale": [CriterionScale(**entry) for entry in document["scale"]],
            "criteria": criteria_from(document["criteria"]),
            "profile": document["profile"] and Profile.from_document(document["profile"]),
            "counts": Counts(**document["counts"]),
            "standing_counts": [StandingCount(**entry) for entry in document["standing_counts"]],
            "warnings": [Notice(**entry) for entry in document["warnings"]],
        }
        return cls(**{**document, **converted})

    @property
    def standings(self) -> list[Standing]:
        return standings_in_force(self.profile, METHODS[self.method])

    def model(self) -> Model:
        """The model that scored this snapshot, to the bit."""
        profile = self.profile
        levels, weights = (profile.levels, profile.weights) if profile else (None, None)
        return build_model(self.criteria, self.method, self.normalization, levels, weights)


def describe_scale(scale: Scale) -> list[CriterionScale]:
    figures = zip(scale.best.tolist(), scale.worst.tolist(), scale.divisor.tolist(), strict=True)
    described = [
        CriterionScale(key, *at) for key, at in zip(scale.model.keys, figures, strict=True)
    ]
    return [described[column] for column in sorted(scoring_order(scale.model))]


def tally_standings(profile: Profile | None, ranking: Ranking) -> list[StandingCount]:
    standings = standings_in_force(profile, ranking.scale.model.method)
    counts = count_standings(standings, ranking.score[ranking.status == RANKED])
    return [StandingCount(name, count) for name, count in counts]
